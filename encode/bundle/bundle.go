// Package bundle writes the folder of certificates that "tricycle build" makes,
// and reads its manifest. It passes no verdict; package recheck does.
package bundle

import (
	"context"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// File is the path of a file within a bundle, with forward slashes.
type File string

// The files of a bundle.
const (
	Witness         File = "witness.json"
	Rule            File = "source.rule"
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
	LeanLakefile    File = "lean/lakefile.toml"
	LeanToolchain   File = "lean/lean-toolchain"
	CoqCertificate  File = "coq/Certificate.v"
	Readme          File = "README.md"
	ManifestFile    File = "manifest.json"
)

// part is a file that a bundle may have.
type part struct {
	file File
	// It is written up to m = limit. No release may leave it out up to
	// m = floor, so there its absence is a fault.
	floor, limit int
}

const (
	maxCycles = 100
	maxCNF    = 32 // the three formulas then take 300 MB
)

// parts lists what a manifest of this kind must account for.
func (m Manifest) parts() []part {
	formula := func(file File) part { return part{file, 32, maxCNF} }
	always := func(file File) part { return part{file, torus.MaxM, torus.MaxM} }
	if m.Claim == Impossible {
		return []part{formula(SearchCNF), formula(SearchLRAT), always(Readme)}
	}
	parts := []part{
		{Witness, 200, witness.MaxM},
		{Cycles, 32, maxCycles},
		formula(SearchCNF), formula(WitnessCNF), formula(SubtourCNF), formula(SubtourLRAT),
		{LeanData, 32, lean.MaxData},
		{LeanCertificate, 8, lean.MaxCertificate},
		{LeanLakefile, 8, lean.MaxCertificate},
		{LeanToolchain, 8, lean.MaxCertificate},
		{CoqCertificate, 20, coq.MaxCertificate},
		always(GoModule), always(GoSource), always(GoTest), always(Readme),
	}
	if m.Source.Kind == FromRule {
		parts = append(parts, always(Rule))
	}
	return parts
}

// Contents is what a bundle's files are made from.
type Contents struct {
	torus      torus.Torus
	claim      Claim
	source     Source
	assignment torus.Assignment
	table      *torus.Table // made when first needed
	refutation []byte
}

// FromInstance returns the contents that claim a rule's decomposition.
func FromInstance(in *rule.Instance) *Contents {
	return &Contents{torus: in.Torus(), claim: Decomposition, source: Source{FromRule, in.Rule().Name()}, assignment: in}
}

// FromTable returns the contents that claim a witness, known to people by name.
func FromTable(t *torus.Table, name string) *Contents {
	return &Contents{torus: t.Torus(), claim: Decomposition, source: Source{FromWitness, name}, assignment: t, table: t}
}

// FromRefutation returns the contents that claim that t has no decomposition,
// by an LRAT proof against [cnf.Search].
func FromRefutation(t torus.Torus, proof []byte) *Contents {
	return &Contents{torus: t, claim: Impossible, source: Source{FromSolver, "gophersat"}, refutation: proof}
}

// WriteFile writes one file, but not the README or manifest. Only the limit of
// its encoder applies, which may be above the bundle's.
func (c *Contents) WriteFile(ctx context.Context, w io.Writer, file File) error {
	in, isRule := c.assignment.(*rule.Instance)
	switch {
	case file == SearchCNF:
		return writeFormula(ctx, w, cnf.Search, c.torus)
	case file == SearchLRAT && c.claim == Impossible:
		_, err := w.Write(c.refutation)
		return err
	case c.claim == Impossible:
	case file == Rule && isRule:
		_, err := io.WriteString(w, in.Rule().Source())
		return err
	case file == GoModule:
		return gocode.WriteModule(w)
	case file == GoSource:
		return gocode.WriteSource(ctx, w, c.assignment)
	case file == GoTest:
		return gocode.WriteTest(w, c.torus)
	case file == LeanLakefile:
		return lean.WriteLakefile(w)
	case file == LeanToolchain:
		return lean.WriteToolchain(w)
	case fromTable[file].write != nil:
		return c.writeFromTable(ctx, w, file)
	}
	return fmt.Errorf("this bundle has no %s", file)
}

func (c *Contents) writeFromTable(ctx context.Context, w io.Writer, file File) (err error) {
	encoder := fromTable[file]
	if c.torus.M() > encoder.limit { // before a table is made in vain
		return &torus.LimitError{What: string(file), M: c.torus.M(), Max: encoder.limit}
	}
	if c.table == nil {
		if c.table, err = c.assignment.(*rule.Instance).Table(ctx); err != nil {
			return err
		}
	}
	return encoder.write(ctx, w, c.table)
}

// fromTable has the files that depend on the table alone.
var fromTable = map[File]struct {
	limit int
	write func(context.Context, io.Writer, *torus.Table) error
}{
	Witness:         {witness.MaxM, witness.WriteJSON},
	Cycles:          {witness.MaxM, witness.WriteCycles},
	SubtourLRAT:     {cnf.MaxM, cnf.WriteSubtourProof},
	LeanData:        {lean.MaxData, lean.WriteData},
	LeanCertificate: {lean.MaxCertificate, lean.WriteCertificate},
	CoqCertificate:  {coq.MaxCertificate, coq.WriteCertificate},
	WitnessCNF: {cnf.MaxM, func(ctx context.Context, w io.Writer, t *torus.Table) error {
		return writeFormula(ctx, w, cnf.Witness, t)
	}},
	SubtourCNF: {cnf.MaxM, func(ctx context.Context, w io.Writer, t *torus.Table) error {
		return writeFormula(ctx, w, cnf.Subtour, t)
	}},
}

func writeFormula[T torus.Torus | *torus.Table](ctx context.Context, w io.Writer, encode func(T) (dimacs.Formula, error), of T) error {
	f, err := encode(of)
	if err != nil {
		return err
	}
	return dimacs.Write(ctx, w, f)
}
