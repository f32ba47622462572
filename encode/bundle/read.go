package bundle

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/torus"
)

const maxManifestBytes = 1 << 20

// Open opens a file of the bundle in dir. It refuses a device or a pipe, which
// might never end.
func Open(dir string, file File) (*os.File, error) {
	info, err := os.Stat(file.in(dir))
	if err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is no regular file", text.Name(file.in(dir)))
	}
	return os.Open(file.in(dir))
}

// ReadManifest reads the manifest of the bundle in dir, of at most 1 MiB. It
// refuses a key that is missing, repeated, null or in other letter case, since
// readers of JSON disagree on those. For other keys, see [Manifest.UnknownKeys].
func ReadManifest(ctx context.Context, dir string) (Manifest, error) {
	f, err := Open(dir, ManifestFile)
	if err != nil {
		return Manifest{}, fmt.Errorf("%s is no bundle: %w", text.Name(dir), err)
	}
	defer f.Close() //nolint:errcheck // nothing was written

	var m Manifest
	document, err := text.ReadAll(ctx, f, maxManifestBytes)
	if err == nil {
		err = m.parse(document)
	}
	if err != nil {
		return m, fmt.Errorf("%s: %w", text.Name(f.Name()), err)
	}
	return m, nil
}

func (m *Manifest) parse(document string) error {
	// Unmarshal reads on past a value of the wrong type. So another tool's file,
	// or a later format, is named as such whatever else it holds.
	err := json.Unmarshal([]byte(document), m)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", 1+strings.Count(document[:syntax.Offset], "\n"), err)
	}
	if m.Tool != toolName {
		return errors.New("this is not the manifest of a tricycle bundle")
	}
	if m.Format > Format {
		return m.unknownFormat()
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%.80q cannot be the %.40s that it is", mismatch.Field, mismatch.Value)
	}
	if err != nil {
		return err
	}

	m.unknownKeys, err = checkKeys(document, m.Claim)
	if err != nil {
		return err
	}
	// A reason is read only for a part that is missing.
	for _, file := range slices.Sorted(maps.Keys(m.LeftOut)) {
		if m.Has(file) || !slices.Contains(m.paths(), file) {
			m.unknownKeys = append(m.unknownKeys, "left_out."+string(file))
		}
	}
	return m.validate()
}

func (m Manifest) unknownFormat() error {
	return fmt.Errorf("format %d is unknown: this tricycle reads format %d", m.Format, Format)
}

var sourceKinds = map[Claim][]SourceKind{
	Decomposition: {FromRule, FromWitness},
	Impossible:    {FromSolver},
	AllM:          {FromRule},
}

func (m Manifest) validate() error {
	v := m.Versions
	switch {
	case m.Format != Format:
		return m.unknownFormat()
	case min(v.Witness, v.CNF, v.Go, v.Lean, v.Coq) < 1:
		return errors.New(`"versions" must give witness, cnf, go, lean and coq, each from 1 up`)
	case !slices.Contains(sourceKinds[m.Claim], m.Source.Kind):
		return fmt.Errorf("the claim %.40q from a source of kind %.40q is unknown", m.Claim, m.Source.Kind)
	}

	// The options name files, so they are checked for later templates too.
	project := m.leanProject()
	project.Version = min(project.Version, lean.Latest)
	if err := project.Validate(); err != nil {
		return err
	}

	for _, file := range m.Listed() {
		if !fs.ValidPath(string(file)) || !filepath.IsLocal(string(file)) {
			return fmt.Errorf("the file %.80q is not inside the bundle", file)
		}
	}
	if m.Claim == AllM {
		return nil
	}
	_, err := torus.New(m.M)
	return err
}

// shape gives the keys of an object in the manifest.
type shape struct{ required, optional []string }

// shapes has each object by its own key. The keys of "files" and "left_out" are free.
var shapes = map[string]shape{
	"": {
		required: []string{"format", "tool", "tool_version", "claim", "source", "versions", "files", "left_out"},
		optional: []string{"m", "lean"}, // the claim decides on "m"
	},
	"source":   {required: []string{"kind", "name"}},
	"versions": {required: []string{"witness", "cnf", "go", "lean", "coq"}},
	"lean":     {optional: []string{"namespace", "module"}},
}

// checkKeys looks at what [json.Unmarshal] passes over in silence. The document
// has been through that, so its syntax and types are right.
func checkKeys(document string, claim Claim) (unknown []string, _ error) {
	var visit func(name string, object json.RawMessage) error
	visit = func(name string, object json.RawMessage) error {
		values, err := members(object)
		if err != nil {
			return err
		}
		shape, isFixed := shapes[name]
		known := slices.Concat(shape.required, shape.optional)
		qualified := func(key string) string { return strings.TrimPrefix(name+"."+key, ".") }

		// Unmarshal takes a key in any letter case, and null for any value.
		for _, key := range slices.Sorted(maps.Keys(values)) {
			meant := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, key) })
			switch {
			case isFixed && meant < 0:
				unknown = append(unknown, qualified(key))
			case isFixed && known[meant] != key:
				err = fmt.Errorf("the key %q must be spelled %q", qualified(key), qualified(known[meant]))
			case string(values[key]) == "null":
				err = fmt.Errorf("%.80q is null", qualified(key))
			case values[key][0] == '{':
				err = visit(key, values[key])
			}
			if err != nil {
				return err
			}
		}
		for _, key := range shape.required {
			if values[key] == nil {
				return fmt.Errorf("the key %q is missing", qualified(key))
			}
		}
		if name == "" {
			return checkKeyM(values["m"] != nil, claim)
		}
		return nil
	}
	err := visit("", json.RawMessage(document))
	return unknown, err
}

// checkKeyM holds that a manifest gives m just if its claim is about one m.
func checkKeyM(isGiven bool, claim Claim) error {
	switch {
	case isGiven && claim == AllM:
		return fmt.Errorf(`the claim %q is about no single m, but the key "m" is given`, claim)
	case !isGiven && claim != AllM && sourceKinds[claim] != nil:
		return errors.New(`the key "m" is missing`)
	}
	return nil
}

// members returns the values of an object by their keys, none of which may repeat.
func members(object json.RawMessage) (map[string]json.RawMessage, error) {
	decoder := json.NewDecoder(strings.NewReader(string(object)))
	if _, err := decoder.Token(); err != nil { // the opening brace
		return nil, err
	}
	values := map[string]json.RawMessage{}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		key := fmt.Sprint(token)
		if values[key] != nil {
			return nil, fmt.Errorf("the key %.80q is given twice", key)
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		values[key] = value
	}
	return values, nil
}
