package bundle

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Contents is what a bundle's files are made from.
type Contents struct {
	torus    torus.Torus // 0 for all m
	claim    Claim
	source   Source
	versions Versions
	lean     lean.Options

	assignment torus.Assignment // of a decomposition
	table      *torus.Table     // of the same, made when first needed
	refutation []byte           // of an impossible m

	rule       *rule.Rule // of a claim for all m
	derivation *proof.Certificate
}

func newContents(t torus.Torus, claim Claim, kind SourceKind, name string) *Contents {
	// JSON holds only UTF-8, and the manifest must read back as it was written.
	source := Source{kind, strings.ToValidUTF8(name, "\uFFFD")}
	return &Contents{torus: t, claim: claim, source: source, versions: CurrentVersions()}
}

// FromInstance returns the contents that claim a rule's decomposition.
func FromInstance(in *rule.Instance) *Contents {
	c := newContents(in.Torus(), Decomposition, FromRule, in.Rule().Name())
	c.assignment = in
	return c
}

// FromTable returns the contents that claim a witness, known to people by name.
func FromTable(t *torus.Table, name string) *Contents {
	c := newContents(t.Torus(), Decomposition, FromWitness, name)
	c.assignment = t
	c.table = t
	return c
}

// FromRefutation returns the contents that claim that t has no decomposition,
// by an LRAT proof against [cnf.Search].
func FromRefutation(t torus.Torus, lrat []byte) *Contents {
	c := newContents(t, Impossible, FromSolver, "gophersat")
	c.refutation = lrat
	return c
}

// WithLean returns a copy of c whose Lake project has these options.
func (c *Contents) WithLean(options lean.Options) *Contents {
	changed := *c
	changed.lean = options
	return &changed
}

// Like returns a copy of c that writes its Go, Lean and Coq files as the bundle
// of that manifest has them: with its options, and its versions of the templates.
func (c *Contents) Like(m Manifest) *Contents {
	changed := c.WithLean(lean.Options(m.Lean))
	changed.versions.Go = m.Versions.Go
	changed.versions.Lean = m.Versions.Lean
	changed.versions.Coq = m.Versions.Coq
	return changed
}

// WriteFile writes one file, known by its usual name, but not the README or
// manifest. Only the limit of its encoder applies, which may be above the bundle's.
func (c *Contents) WriteFile(ctx context.Context, w io.Writer, file File) error {
	switch c.claim {
	case Impossible:
		return c.writeOfImpossible(ctx, w, file)
	case AllM:
		return c.writeOfAllM(ctx, w, file)
	default:
		return c.writeOfDecomposition(ctx, w, file)
	}
}

func noSuchPart(file File) error { return fmt.Errorf("this bundle has no %s", file) }

func (c *Contents) writeOfImpossible(ctx context.Context, w io.Writer, file File) error {
	switch file {
	case SearchCNF:
		return formulaWriter(cnf.Search)(ctx, w, c.torus)
	case SearchLRAT:
		_, err := w.Write(c.refutation)
		return err
	}
	return noSuchPart(file)
}

func (c *Contents) writeOfDecomposition(ctx context.Context, w io.Writer, file File) error {
	goCode := gocode.Edition(c.versions.Go)
	project := lean.Project{Options: c.lean, Version: c.versions.Lean}

	// The limit is tested here too, so that no table is made in vain.
	fromTable := func(limit int, write func(context.Context, io.Writer, *torus.Table) error) error {
		if c.torus.M() > limit {
			return &torus.LimitError{What: string(file), M: c.torus.M(), Max: limit}
		}
		if err := c.tabulate(ctx); err != nil {
			return err
		}
		return write(ctx, w, c.table)
	}

	switch file {
	case Rule:
		return c.writeRule(w)
	case Witness:
		return fromTable(witness.MaxM, witness.WriteJSON)
	case Cycles:
		return fromTable(witness.MaxM, witness.WriteCycles)
	case GoModule:
		return goCode.WriteModule(w)
	case GoSource:
		return goCode.WriteSource(ctx, w, c.assignment)
	case GoTest:
		return goCode.WriteTest(w, c.torus)
	case SearchCNF:
		return formulaWriter(cnf.Search)(ctx, w, c.torus)
	case WitnessCNF:
		return fromTable(cnf.MaxM, formulaWriter(cnf.Witness))
	case SubtourCNF:
		return fromTable(cnf.MaxM, formulaWriter(cnf.Subtour))
	case SubtourLRAT:
		return fromTable(cnf.MaxM, cnf.WriteSubtourProof)
	case LeanData:
		return fromTable(lean.MaxData, project.WriteData)
	case LeanCertificate:
		return fromTable(lean.MaxLatest, project.WriteCertificate)
	case LeanLakefile:
		return project.WriteLakefile(w)
	case LeanToolchain:
		return project.WriteToolchain(w)
	case CoqCertificate:
		return fromTable(coq.MaxCertificate, coq.Edition(c.versions.Coq).WriteCertificate)
	}
	return noSuchPart(file)
}

func (c *Contents) writeRule(w io.Writer) error {
	in, ok := c.assignment.(*rule.Instance)
	if !ok {
		return noSuchPart(Rule)
	}
	_, err := io.WriteString(w, in.Rule().Source())
	return err
}

func (c *Contents) tabulate(ctx context.Context) (err error) {
	if c.table == nil {
		c.table, err = torus.Tabulate(ctx, c.assignment)
	}
	return err
}

// formulaWriter turns an encoding into the writer of its DIMACS file.
func formulaWriter[T torus.Torus | *torus.Table](
	encode func(T) (dimacs.Formula, error),
) func(context.Context, io.Writer, T) error {
	return func(ctx context.Context, w io.Writer, subject T) error {
		f, err := encode(subject)
		if err != nil {
			return err
		}
		return dimacs.Write(ctx, w, f)
	}
}
