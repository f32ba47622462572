package bundle

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

// Format is the version of the bundle's layout and manifest.
const Format = 1

// Manifest is manifest.json. Whoever can edit a file can edit this too, so it
// is a table of contents and no evidence.
type Manifest struct {
	Format      int             `json:"format"`
	Tool        string          `json:"tool"`
	ToolVersion string          `json:"tool_version"`
	M           int             `json:"m"`
	Claim       Claim           `json:"claim"`
	Source      Source          `json:"source"`
	Versions    Versions        `json:"versions"`
	Files       map[File]string `json:"files"`    // the SHA-256 of each, in hex
	LeftOut     map[File]string `json:"left_out"` // and why
}

// Claim is what a bundle certifies.
type Claim string

// The claims.
const (
	Decomposition Claim = "decomposition" // the witness is one
	Impossible    Claim = "impossible"    // there is none for this m
)

// Source says what a bundle was built from.
type Source struct {
	Kind SourceKind `json:"kind"`
	Name string     `json:"name"`
}

// SourceKind is the kind of a [Source].
type SourceKind string

// The kinds of source.
const (
	FromRule    SourceKind = "rule"
	FromWitness SourceKind = "witness"
	FromSolver  SourceKind = "solver"
)

// Versions has the version of each encoding and template.
type Versions struct {
	Witness int `json:"witness"`
	CNF     int `json:"cnf"`
	Go      int `json:"go"`
	Lean    int `json:"lean"`
	Coq     int `json:"coq"`
}

// CurrentVersions returns the versions that this release writes.
func CurrentVersions() Versions {
	return Versions{witness.Format, cnf.Version, gocode.Version, lean.Version, coq.Version}
}

const (
	toolName         = "tricycle"
	maxManifestBytes = 1 << 20
)

// ReadManifest reads the manifest of the bundle in dir.
func ReadManifest(ctx context.Context, dir string) (m Manifest, _ error) {
	f, err := Open(dir, ManifestFile)
	if err != nil {
		return m, fmt.Errorf("%s is no bundle: %w", text.Line(dir), err)
	}
	defer f.Close() //nolint:errcheck // nothing was written
	data, err := text.ReadAll(ctx, f, maxManifestBytes)
	if err == nil {
		err = json.Unmarshal([]byte(data), &m)
	}
	if err == nil {
		err = m.validate()
	}
	if err != nil {
		return m, fmt.Errorf("%s: %w", text.Line(f.Name()), err)
	}
	return m, nil
}

func (m Manifest) validate() error {
	kinds := map[Claim][]SourceKind{Decomposition: {FromRule, FromWitness}, Impossible: {FromSolver}}
	switch {
	case m.Tool != toolName:
		return errors.New("this is not the manifest of a tricycle bundle")
	case m.Format != Format:
		return fmt.Errorf("format %d is unknown: this tricycle reads format %d", m.Format, Format)
	case min(m.Versions.Witness, m.Versions.CNF, m.Versions.Go, m.Versions.Lean, m.Versions.Coq) < 1:
		return errors.New(`"versions" must give witness, cnf, go, lean and coq, each from 1 up`)
	case !slices.Contains(kinds[m.Claim], m.Source.Kind):
		return fmt.Errorf("the claim %.40q from a source of kind %.40q is unknown", m.Claim, m.Source.Kind)
	}
	for _, file := range m.Listed() {
		if !fs.ValidPath(string(file)) || !filepath.IsLocal(string(file)) {
			return fmt.Errorf("the file %.80q is not inside the bundle", file)
		}
	}
	_, err := torus.New(m.M)
	return err
}

// Listed returns the files that have a hash, in order.
func (m Manifest) Listed() []File { return slices.Sorted(maps.Keys(m.Files)) }

// Has reports whether the manifest lists a file.
func (m Manifest) Has(file File) bool {
	_, ok := m.Files[file]
	return ok
}

// Verify returns an error unless dir has each listed file with its hash, and
// each part that a bundle of this m must have, and no part that is unlisted.
func (m Manifest) Verify(ctx context.Context, dir string) error {
	var faults []error
	for _, file := range m.Listed() {
		if !slices.ContainsFunc(m.parts(), func(p part) bool { return p.file == file }) {
			faults = append(faults, fmt.Errorf("%.80q is no part of such a bundle", file))
		} else if sum, err := hash(ctx, dir, file); err != nil {
			faults = append(faults, err)
		} else if sum != m.Files[file] {
			faults = append(faults, fmt.Errorf("%s does not have the SHA-256 that the manifest gives", text.Line(string(file))))
		}
	}
	for _, p := range m.parts() {
		if _, err := os.Lstat(p.file.in(dir)); !m.Has(p.file) && (err == nil || m.M <= p.floor || m.LeftOut[p.file] == "") {
			faults = append(faults, fmt.Errorf("the manifest does not list %s", p.file))
		}
	}
	if _, err := os.Lstat(Rule.in(dir)); err == nil && m.Source.Kind != FromRule {
		faults = append(faults, fmt.Errorf("the bundle has %s, but its manifest names another source", Rule))
	}
	return errors.Join(faults...)
}

// Unlisted returns what else lies in dir and in the folders of its code.
func (m Manifest) Unlisted(dir string) (others []File) {
	folders := []string{".", path.Dir(string(GoSource)), path.Dir(string(LeanData)), path.Dir(string(CoqCertificate))}
	for _, folder := range folders {
		entries, _ := os.ReadDir(File(folder).in(dir)) // not every bundle has each
		for _, entry := range entries {
			file := File(path.Join(folder, entry.Name()))
			if !m.Has(file) && file != ManifestFile && (!entry.IsDir() || !slices.Contains(folders, string(file))) {
				others = append(others, file)
			}
		}
	}
	return others
}

func (m Manifest) write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}

func (file File) in(dir string) string { return filepath.Join(dir, filepath.FromSlash(string(file))) }

// Open opens a file of the bundle in dir. It refuses a device or a pipe, which
// might never end.
func Open(dir string, file File) (*os.File, error) {
	if info, err := os.Stat(file.in(dir)); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is no regular file", text.Line(file.in(dir)))
	}
	return os.Open(file.in(dir))
}

func hash(ctx context.Context, dir string, file File) (string, error) {
	f, err := Open(dir, file)
	if err != nil {
		return "", err
	}
	defer f.Close() //nolint:errcheck // nothing was written
	sum := sha256.New()
	for err == nil {
		if _, err = io.CopyN(sum, f, 1<<22); err == nil {
			err = ctx.Err()
		}
	}
	if !errors.Is(err, io.EOF) {
		return "", err
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}
