package binarylrat_test

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tricycle/tricycle/checks/internal/binarylrat"
)

func decode(proof string) (text string, wasBinary bool, _ error) {
	r, wasBinary, err := binarylrat.Text(strings.NewReader(proof))
	if err != nil {
		return "", false, err
	}
	all, err := io.ReadAll(iotest.OneByteReader(r))
	return string(all), wasBinary, err
}

const sample = "a\x0a\x02\x81\x01\x00\x02\x07\x00" + "d\x02\x80\x80\x01\x00" + "a\x0c\x00\x0a\x00"

func TestText(t *testing.T) {
	for proof, want := range map[string]string{
		sample:            "5 1 -64 0 1 -3 0\n0 d 1 8192 0\n6 0 5 0\n",
		"d\x20\x00":       "0 d 16 0\n",
		"5 1 0 1 2 0":     "5 1 0 1 2 0",
		"d 1 2 0\n":       "d 1 2 0\n",
		"5\x00 \x000\x00": "5\x00 \x000\x00", // UTF-16
		"":                "",
	} {
		got, wasBinary, err := decode(proof)
		if got != want || wasBinary != (proof != want) || err != nil {
			t.Errorf("%q: got %q, %v, %v, want %q", proof, got, wasBinary, err, want)
		}
	}
}

func TestMalformed(t *testing.T) {
	for proof, want := range map[string]string{
		sample + "\n":                     "step number 4, it opens with the byte 0x0a",
		sample[:4]:                        "ends inside",
		sample[:6]:                        "ends inside",
		"a\x0a\x01\x00\x00":               "-0",
		"a" + strings.Repeat("\xff", 100): "64 bits",
	} {
		_, _, err := decode(proof)
		if !errors.Is(err, binarylrat.ErrMalformed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", proof, err, want)
		}
	}
}

// encode writes text that decode has given as binary again.
func encode(t *testing.T, text string) (proof []byte) {
	for line := range strings.Lines(text) {
		fields, kind := strings.Fields(line), byte('a')
		if slices.Contains(fields, "d") {
			fields, kind = fields[2:], 'd'
		}
		proof = append(proof, kind)
		for _, field := range fields {
			n, err := strconv.ParseInt(field, 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			proof = binary.AppendUvarint(proof, 2*uint64(max(n, -n))+uint64(n)>>63)
		}
	}
	return proof
}

func FuzzText(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, proof string) {
		text, wasBinary, err := decode(proof)
		if err != nil || !wasBinary {
			return
		}
		// Only a number that was padded with high zeros may come out shorter.
		again := string(encode(t, text))
		if len(again) > len(proof) || len(again) == len(proof) && again != proof {
			t.Fatalf("%q gives %q, and that %q", proof, text, again)
		}
	})
}
