// Package derivation saves and reads the certificate of a rule's verdict for
// every m, and prints its argument as text, JSON or LaTeX. It checks nothing:
// print only a certificate that package replay has accepted.
package derivation

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/proof"
)

// The largest saved certificate that [Read] takes. Its values are counted by
// their commas, since one of two bytes can take hundreds in memory.
const (
	maxBytes  = 256 << 20
	maxValues = 1 << 22
)

const (
	kind   = "tricycle-derivation"
	format = 1
)

// header is what every format, present or future, starts with.
type header struct {
	Kind   string `json:"certificate"`
	Format int    `json:"format"`
}

type file struct {
	header
	*proof.Certificate
}

// lineStarts are the keys before which Write breaks the line. A quote inside a
// string is escaped, so none of them can match there.
var lineStarts = regexp.MustCompile(`"(source|valid_for_all|root)":|\{"(m":\{|first":\[[-0-9,]*\],"last"|verdict"|lanes"|strands")`)

// Write saves a certificate as JSON, with a line for each case, piece and run.
func Write(w io.Writer, cert *proof.Certificate) error {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(file{header{kind, format}, cert}); err != nil {
		return err
	}
	if b.Len() > maxBytes/2 || bytes.Count(b.Bytes(), []byte(",")) > maxValues {
		return fmt.Errorf("the certificate takes %d bytes, and so could not be read back", b.Len())
	}
	_, err := w.Write(lineStarts.ReplaceAll(b.Bytes(), []byte("\n$0")))
	return err
}

// Read reads what [Write] wrote, in any encoding that package text knows.
func Read(ctx context.Context, r io.Reader) (*proof.Certificate, error) {
	data, err := text.ReadAll(ctx, r, maxBytes)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(data) == "" {
		return nil, errors.New("it is empty, not a certificate saved by \"prove --out\"")
	}
	var h header
	if err := json.Unmarshal([]byte(data), &h); err != nil {
		return nil, located(data, err)
	}
	if h.Kind != kind {
		return nil, fmt.Errorf("it is no certificate saved by \"prove --out\", which has \"certificate\": %q", kind)
	}
	if h.Format != format {
		return nil, fmt.Errorf("the certificate has format %d, and this release of tricycle reads format %d", h.Format, format)
	}
	if strings.Count(data, ",") > maxValues {
		return nil, fmt.Errorf("the certificate has more values than the limit of %d", maxValues)
	}
	if err := repeatedKey(ctx, data); err != nil {
		return nil, err
	}
	f := file{Certificate: new(proof.Certificate)}
	decoder := json.NewDecoder(strings.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return nil, located(data, err)
	}
	return f.Certificate, nil
}

func lineAt(data string, offset int64) int {
	return 1 + strings.Count(data[:min(offset, int64(len(data)))], "\n")
}

// located restates an error of package json for someone who has the file open.
func located(data string, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: a certificate is one JSON object: %w", lineAt(data, syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := wrong.Field[strings.LastIndex(wrong.Field, ".")+1:]
		if key == "" {
			return errors.New("a certificate is one JSON object")
		}
		return fmt.Errorf("line %d: %q cannot be a JSON %.40s", lineAt(data, wrong.Offset), key, wrong.Value)
	}
	return errors.New(text.Line(strings.TrimPrefix(err.Error(), "json: ")))
}

// repeatedKey refuses valid JSON that another reader could take differently.
// Like package json, it ignores the case of a key.
func repeatedKey(ctx context.Context, data string) error {
	type level struct {
		keys    map[string]bool // nil in an array
		inValue bool
	}
	decoder := json.NewDecoder(strings.NewReader(data))
	decoder.UseNumber()
	for open := []level{{}}; ctx.Err() == nil; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		top := &open[len(open)-1]
		if key, ok := token.(string); ok && top.keys != nil && !top.inValue {
			folded := strings.ToUpper(strings.ToLower(key))
			if top.keys[folded] {
				return fmt.Errorf("line %d: the key %.40q is repeated", lineAt(data, decoder.InputOffset()), key)
			}
			top.keys[folded], top.inValue = true, true
			continue
		}
		top.inValue = false
		switch token {
		case json.Delim('{'):
			open = append(open, level{keys: map[string]bool{}})
		case json.Delim('['):
			open = append(open, level{})
		case json.Delim('}'), json.Delim(']'):
			open = open[:len(open)-1]
		}
	}
	return ctx.Err()
}
