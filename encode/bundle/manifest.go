package bundle

import (
	"encoding/json"
	"io"
	"maps"
	"slices"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/witness"
)

const toolName = "tricycle"

// Format is the version of the bundle's layout and manifest.
const Format = 1

// Manifest is manifest.json. Whoever can edit a file can edit this too, so it
// is a table of contents and no evidence.
type Manifest struct {
	Format      int             `json:"format"`
	Tool        string          `json:"tool"`
	ToolVersion string          `json:"tool_version"`
	M           int             `json:"m,omitzero"` // 0 for the claim [AllM]
	Claim       Claim           `json:"claim"`
	Source      Source          `json:"source"`
	Versions    Versions        `json:"versions"`
	Lean        LeanOptions     `json:"lean,omitzero"`
	Files       map[File]string `json:"files"`    // the SHA-256 of each, in hex
	LeftOut     map[File]string `json:"left_out"` // and why

	unknownKeys []string
}

// Claim is what a bundle certifies.
type Claim string

// The claims.
const (
	Decomposition Claim = "decomposition" // the witness is one
	Impossible    Claim = "impossible"    // there is none for this m
	AllM          Claim = "all-m"         // the rule gives one for every m that it admits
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

// LeanOptions are the [lean.Options] of the bundle's Lake project.
type LeanOptions struct {
	Namespace string `json:"namespace,omitempty"`
	Module    bool   `json:"module,omitempty"`
}

// CurrentVersions returns the versions that this release writes.
func CurrentVersions() Versions {
	return Versions{witness.Format, cnf.Version, int(gocode.Latest), lean.Latest, int(coq.Latest)}
}

// Listed returns the files that have a hash, in order.
func (m Manifest) Listed() []File { return slices.Sorted(maps.Keys(m.Files)) }

// Has reports whether the manifest lists a file.
func (m Manifest) Has(file File) bool {
	_, ok := m.Files[file]
	return ok
}

// UnknownKeys returns the keys of manifest.json that mean nothing to this
// release, and were not read. A nested key is given as "source.author".
func (m Manifest) UnknownKeys() []string { return m.unknownKeys }

func (m Manifest) write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}
