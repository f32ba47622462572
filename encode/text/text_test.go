package text_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tricycle/tricycle/encode/text"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	const want = "0 → 1\n\nlast\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := text.ReadAll(t.Context(), iotest.OneByteReader(strings.NewReader(saved)), 100); got != want || err != nil {
				t.Errorf("%v with %q: got %q, %v", e, end, got, err)
			}
		}
	}
}

func TestLimit(t *testing.T) {
	_, err := text.ReadAll(t.Context(), strings.NewReader(strings.Repeat("x", 2049)), 2048)
	if err == nil || !strings.Contains(err.Error(), "limit of 2 KiB") {
		t.Errorf("got %v", err)
	}
}

func TestLine(t *testing.T) {
	if got := text.Line("a\nb\r\x1b[1m\u2028\uFEFFé"); got != "a b  [1m  é" {
		t.Errorf("got %q", got)
	}
}

func FuzzFields(f *testing.F) {
	f.Add("c a comment\n\n 1\t-2 0\nlast")
	f.Fuzz(func(t *testing.T, s string) {
		if len(s) > 1<<12 {
			t.Skip()
		}
		for _, r := range []io.Reader{strings.NewReader(s), iotest.OneByteReader(strings.NewReader(s))} {
			in := text.NewFields(r)
			for n, line := range strings.Split(s, "\n") {
				for _, want := range slices.DeleteFunc(strings.Split(strings.ReplaceAll(line, "\t", " "), " "), func(s string) bool { return s == "" }) {
					if got := string(in.Next()); got != want || in.Line() != n+1 {
						t.Fatalf("got %q in line %d, want %q in line %d", got, in.Line(), want, n+1)
					}
					if want == "c" {
						in.RestOfLine()
						break
					}
				}
			}
			if extra := in.Next(); extra != nil || in.Err() != nil {
				t.Fatalf("got %q, %v at the end", extra, in.Err())
			}
		}
	})
}

func TestNamesAndMessagesAreSafe(t *testing.T) {
	const raw = "caf\xe9 é\n\x1b[1m\u202e"
	if got, want := text.Name(raw), `caf\xe9 é  [1m `; got != want {
		t.Errorf("Name gave %q, want %q", got, want)
	}
	if got, want := text.Safe(raw), `caf\xe9 é`+"\n"+`\x1b[1m\u202e`; got != want {
		t.Errorf("Safe gave %q, want %q", got, want)
	}
}

func TestLimitsOnLinesAndFields(t *testing.T) {
	const lines = "1234\n\n1234\n12345\n"
	for _, r := range []io.Reader{strings.NewReader(lines), iotest.OneByteReader(strings.NewReader(lines))} {
		got, err := io.ReadAll(text.LimitLines(r, 4))
		if !strings.HasPrefix(string(got), "1234\n\n1234\n") || fmt.Sprint(err) != "line 4 is longer than the limit of 4 bytes" {
			t.Errorf("got %q, %v", got, err)
		}
	}
	in := text.NewFields(strings.NewReader(strings.Repeat("1", 2<<20)))
	if in.Next() != nil || !strings.Contains(fmt.Sprint(in.Err()), "limit of 1 MiB") {
		t.Errorf("a long field gave %v", in.Err())
	}
}
