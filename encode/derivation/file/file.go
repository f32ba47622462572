// Package file is the saved form of a derivation: one JSON object, whose fields
// package proof documents. It stands apart from the reports of package
// derivation, so that the checker imports a reader and nothing that reasons.
//
// Format 1 settles every m. Format 2 adds tours, and the case that is [proof.Unsettled].
// A derivation is written in the earliest format that holds it.
package file

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/proof"
)

const (
	kind         = "tricycle-derivation"
	latestFormat = 2
)

// header is what every format, present or future, starts with.
type header struct {
	Kind   string `json:"certificate"`
	Format int    `json:"format"`
}

type saved struct {
	header
	proof.Certificate
}

// formatOf returns the earliest format that holds d.
func formatOf(d *proof.Certificate) int {
	if d.Tours != nil {
		return 2
	}
	for leaf := range d.Root.Leaves() {
		if leaf.Method == proof.Unsettled {
			return 2
		}
	}
	return 1
}

// lineStarts are the keys before which Write breaks the line. A quote inside a
// string is escaped, so none of them can match there.
const lineStarts = `"(source|valid_for_all|root)":|"(tours":\{|cover":)|` +
	`\{"(m":\{|first":\[[-0-9,]*\],"last"|verdict"|lanes"|strands"|color":\d,"(known|laps)"|table")`

// Write saves a derivation as JSON, with a line for each case, piece and run.
func Write(w io.Writer, d *proof.Certificate) error {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(saved{header{kind, formatOf(d)}, *d}); err != nil {
		return err
	}
	if b.Len() > maxContent || bytes.Count(b.Bytes(), []byte(",")) > maxValues {
		return fmt.Errorf("the derivation takes %d bytes, and so could not be read back", b.Len())
	}
	_, err := w.Write(regexp.MustCompile(lineStarts).ReplaceAll(b.Bytes(), []byte("\n$0")))
	return err
}

// Read reads what [Write] wrote, in any encoding that package text knows. A key
// that is unknown, repeated or missing is an error.
func Read(ctx context.Context, r io.Reader) (*proof.Certificate, error) {
	data, err := readCompact(text.NewReader(ctx, r, maxBytes))
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New(`it is empty, not a derivation saved by "prove --out"`)
	}

	if err := checkUTF8(data); err != nil {
		return nil, err
	}

	// The header comes first, since a later format may have other keys.
	var h header
	if err := json.Unmarshal(data, &h); err != nil {
		return nil, located(data, err)
	}
	if h.Kind != kind {
		return nil, fmt.Errorf(`it is no derivation saved by "prove --out", which has "certificate": %q`, kind)
	}
	if h.Format == 0 {
		return nil, errors.New(`the derivation has no "format"`)
	}
	if h.Format < 1 || h.Format > latestFormat {
		return nil, fmt.Errorf("the derivation has format %d, and this release of tricycle reads formats 1 to %d",
			h.Format, latestFormat)
	}

	if err := checkKeys(ctx, data); err != nil {
		return nil, err
	}
	var s saved
	if err := json.Unmarshal(data, &s); err != nil {
		return nil, located(data, err)
	}
	if needed := formatOf(&s.Certificate); needed > h.Format {
		return nil, fmt.Errorf("the derivation says format %d, but has a case of format %d", h.Format, needed)
	}
	return &s.Certificate, nil
}

// checkUTF8 refuses the bytes that package json would replace in silence.
func checkUTF8(data []byte) error {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			return fmt.Errorf("line %d is not UTF-8", number)
		}
	}
	return nil
}

func lineAt(data []byte, offset int64) int {
	return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n"))
}

// oneObject is what is said of a file that has another shape.
const oneObject = "a derivation is one JSON object"

// located restates an error of package json for someone who has the file open.
func located(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %s: %w", lineAt(data, syntax.Offset), oneObject, err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := wrong.Field[strings.LastIndex(wrong.Field, ".")+1:]
		return fmt.Errorf("line %d: %q cannot be a JSON %.40s", lineAt(data, wrong.Offset), key, wrong.Value)
	}
	return errors.New(text.Line(strings.TrimPrefix(err.Error(), "json: ")))
}
