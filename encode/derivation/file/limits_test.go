package file_test

import (
	"io"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/derivation/file"
)

// endless repeats a text for ever, and counts the bytes that were read.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for n := range p {
		p[n] = e.text[(e.read+n)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	for _, test := range []struct{ start, repeated, want string }{
		{"", "a", "one JSON object"},
		{`{"source":"`, "a", "string or number is longer"},
		{`{"source":"`, `\", `, "string or number is longer"},
		{`{"format":`, "1", "string or number is longer"},
		{`{"root":[`, "{},", "more values"},
		{`{"root":`, "[", "nested deeper"},
		{`{`, "\n", "more lines"},
	} {
		rest := &endless{text: test.repeated}
		_, err := file.Read(t.Context(), io.MultiReader(strings.NewReader(test.start), rest))
		if err == nil || !strings.Contains(err.Error(), test.want) || rest.read > 20<<20 {
			t.Errorf("%s%q…: got %v after %d bytes, want %q", test.start, test.repeated, err, rest.read, test.want)
		}
	}
}
