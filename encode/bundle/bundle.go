// Package bundle writes the folder of certificates that "tricycle build" makes,
// and reads its manifest. It passes no verdict, and writes a false claim as
// readily as a true one: checks.Build is the call that lands only a checked bundle.
//
// Each [Claim] has its list of parts here, its README in templates/bundle, a
// constructor of [Contents], and its list of checks in package recheck.
package bundle

import (
	"path"
	"path/filepath"

	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

// File is the path of a file within a bundle, with forward slashes.
type File string

// The files of a bundle. A Lean namespace renames the .lean files: see [Manifest.Path].
const (
	Witness         File = "witness.json"
	Rule            File = "source.rule"
	Derivation      File = "derivation.json"
	Cycles          File = "cycles.txt"
	GoModule        File = "go/go.mod"
	GoSource        File = "go/decomposition.go"
	GoTest          File = "go/decomposition_test.go"
	SearchCNF       File = "search.cnf"
	SearchLRAT      File = "search.lrat"
	WitnessCNF      File = "witness.cnf"
	SubtourCNF      File = "subtour.cnf"
	SubtourLRAT     File = "subtour.lrat"
	LeanData        File = "lean/Data.lean"
	LeanCertificate File = "lean/Certificate.lean"
	LeanAllM        File = "lean/AllM.lean"
	LeanLakefile    File = "lean/lakefile.toml"
	LeanToolchain   File = "lean/lean-toolchain"
	CoqCertificate  File = "coq/Certificate.v"
	Readme          File = "README.md"
	ManifestFile    File = "manifest.json"
)

func (file File) in(dir string) string { return filepath.Join(dir, filepath.FromSlash(string(file))) }

func (file File) folder() File { return File(path.Dir(string(file))) }

// Path returns where the bundle has one of the files above. The name of a Lean
// file, which is that of its module, opens with the bundle's namespace.
func (m Manifest) Path(file File) File {
	folder, name := path.Split(string(file))
	return File(folder + m.leanProject().Name(lean.File(name)))
}

func (m Manifest) leanProject() lean.Project {
	return lean.Project{Options: lean.Options(m.Lean), Version: m.Versions.Lean}
}

// part is a file that a bundle may have.
type part struct {
	file File // by its usual name
	// It is written up to m = limit. No release may leave it out up to
	// m = floor, so there its absence is a fault.
	floor, limit int
}

const (
	maxCycles = 100
	maxCNF    = 32 // the three formulas then take 300 MB
)

func formula(file File) part { return part{file, 32, maxCNF} }

func always(file File) part { return part{file, torus.MaxM, torus.MaxM} }

// parts lists what a manifest of this kind must account for.
func (m Manifest) parts() []part {
	switch m.Claim {
	case Impossible:
		return []part{formula(SearchCNF), formula(SearchLRAT), always(Readme)}
	case AllM:
		return []part{
			always(Rule), always(Derivation),
			always(LeanAllM), always(LeanLakefile), always(LeanToolchain),
			always(GoModule), always(GoSource), always(GoTest), always(Readme),
		}
	default:
		return m.decompositionParts()
	}
}

func (m Manifest) decompositionParts() []part {
	parts := []part{
		{Witness, 200, witness.MaxM},
		{Cycles, 32, maxCycles},
		formula(SearchCNF), formula(WitnessCNF), formula(SubtourCNF), formula(SubtourLRAT),
		{LeanData, 32, lean.MaxData},
		{LeanCertificate, 8, lean.MaxLatest},
		{LeanLakefile, 8, lean.MaxLatest},
		{LeanToolchain, 8, lean.MaxLatest},
		{CoqCertificate, 20, coq.MaxCertificate},
		always(GoModule), always(GoSource), always(GoTest), always(Readme),
	}
	if m.Source.Kind == FromRule {
		parts = append(parts, always(Rule))
	}
	return parts
}

// paths returns where the bundle has, or would have, each of its parts.
func (m Manifest) paths() []File {
	var paths []File
	for _, p := range m.parts() {
		paths = append(paths, m.Path(p.file))
	}
	return paths
}
