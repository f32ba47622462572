package text_test

import (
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
