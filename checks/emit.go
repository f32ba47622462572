package checks

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// Format is a kind of artifact that [Emit] writes.
type Format string

// The formats.
const (
	FormatJSON        Format = "json"         // the witness
	FormatCycles      Format = "cycles"       // its three cycles, for people
	FormatTable       Format = "table"        // its words, for people
	FormatGo          Format = "go"           // a package with no dependencies
	FormatSearchCNF   Format = "search-cnf"   // one model for each decomposition; it depends on m alone
	FormatWitnessCNF  Format = "witness-cnf"  // the same, pinned to the source
	FormatSubtourCNF  Format = "subtour-cnf"  // unsatisfiable if the source is a decomposition
	FormatSubtourLRAT Format = "subtour-lrat" // the refutation of that
	FormatLeanData    Format = "lean-data"    // the table and cycles, for a formalization
	FormatLean        Format = "lean"         // the theorem
	FormatCoq         Format = "coq"          // the theorem
	FormatDOT         Format = "dot"          // the colored graph
	FormatLaTeX       Format = "latex"        // the table, for a paper
)

// EmitOptions adjust [Emit]. One that does not apply to the format is an error.
type EmitOptions struct {
	// Unchecked writes what is no decomposition too: a false claim, for a
	// checker to reject.
	Unchecked bool
	// Lean fits a Lean file into the user's project.
	Lean lean.Options
	// NoComments starts a CNF at its "p" line.
	NoComments bool
	// Constraints, if set, narrow [FormatSearchCNF].
	Constraints *search.Problem
}

// validate reports whether the format is known, and the options apply to it.
func (o EmitOptions) validate(format Format) error {
	_, isKnown := o.encoder(format)
	isLean := format == FormatLean || format == FormatLeanData
	isCNF := format == FormatSearchCNF || format == FormatWitnessCNF || format == FormatSubtourCNF
	switch {
	case !isKnown && format != FormatSearchCNF:
		return fmt.Errorf("the format %.40q is unknown", format)
	case o.Constraints != nil && format != FormatSearchCNF:
		return errors.New("constraints apply to search-cnf alone")
	case o.Lean != (lean.Options{}) && !isLean:
		return errors.New("--namespace and --module apply to lean and lean-data alone")
	case o.NoComments && !isCNF:
		return errors.New("--no-comments applies to search-cnf, witness-cnf and subtour-cnf alone")
	}
	return o.Lean.Validate()
}

// Emit writes one artifact of a source. It first verifies the source, and
// writes nothing if that is no decomposition, which is a [*FlawedError], or is
// too large for the format, which is a [*torus.LimitError].
func Emit(ctx context.Context, w io.Writer, source Source, format Format, options EmitOptions) error {
	if err := options.validate(format); err != nil {
		return err
	}
	return source.emit(ctx, w, format, options)
}

func (c claim) emit(ctx context.Context, w io.Writer, format Format, options EmitOptions) error {
	if format == FormatSearchCNF {
		return emitSearch(ctx, w, c.Torus(), options)
	}
	encoder, _ := options.encoder(format)
	if m := c.Torus().M(); m > encoder.maxM {
		return tooLarge(format, m, encoder.maxM)
	}
	if !options.Unchecked {
		if err := c.verify(ctx); err != nil {
			return err
		}
	}

	// Code for a rule comes from its lines, and needs no table.
	if format == FormatGo {
		return c.files.WriteFile(ctx, w, bundle.GoSource)
	}
	table, err := torus.Tabulate(ctx, c.assignment)
	if err != nil {
		return err
	}
	return encoder.write(ctx, w, table)
}

func tooLarge(format Format, m, maxM int) error {
	instead := "emit go serves any m"
	switch {
	case format == FormatLean && m <= min(lean.MaxData, coq.MaxCertificate):
		instead = "emit lean all serves every m of a rule, and emit lean-data and emit coq serve this m"
	case format == FormatLean:
		instead = "emit lean all serves every m of a rule"
	}
	return &torus.LimitError{What: "emit " + string(format), M: m, Max: maxM, Instead: instead}
}

type tableWriter func(context.Context, io.Writer, *torus.Table) error

// encoder writes a format that states something of an assignment.
type encoder struct {
	maxM  int
	write tableWriter
}

func (o EmitOptions) encoder(format Format) (encoder, bool) {
	e, ok := map[Format]encoder{
		FormatJSON:        {witness.MaxM, witness.WriteJSON},
		FormatCycles:      {witness.MaxM, witness.WriteCycles},
		FormatTable:       {witness.MaxM, witness.WriteTable},
		FormatGo:          {maxM: torus.MaxM},
		FormatWitnessCNF:  {cnf.MaxM, o.formulaWriter(cnf.Witness)},
		FormatSubtourCNF:  {cnf.MaxM, o.formulaWriter(cnf.Subtour)},
		FormatSubtourLRAT: {cnf.MaxM, cnf.WriteSubtourProof},
		FormatLeanData:    {lean.MaxData, o.Lean.WriteData},
		FormatLean:        {lean.MaxLatest, o.Lean.WriteCertificate},
		FormatCoq:         {coq.MaxCertificate, coq.Latest.WriteCertificate},
		FormatDOT:         {picture.MaxDOT, picture.WriteDOT},
		FormatLaTeX:       {picture.MaxLaTeX, picture.WriteLaTeX},
	}[format]
	return e, ok
}

func (o EmitOptions) formulaWriter(encode func(*torus.Table) (dimacs.Formula, error)) tableWriter {
	return func(ctx context.Context, w io.Writer, table *torus.Table) error {
		f, err := encode(table)
		if err != nil {
			return err
		}
		return o.writeFormula(ctx, w, f)
	}
}

func (o EmitOptions) writeFormula(ctx context.Context, w io.Writer, f dimacs.Formula) error {
	if o.NoComments {
		f = f.WithoutComments()
	}
	return dimacs.Write(ctx, w, f)
}

// emitSearch claims nothing, so there is nothing to verify.
func emitSearch(ctx context.Context, w io.Writer, t torus.Torus, options EmitOptions) error {
	f, err := cnf.Search(t)
	if err != nil {
		return err
	}
	if p := options.Constraints; p != nil {
		if p.Torus != t {
			return fmt.Errorf("the constraints are for %v, and the source is about %v", p.Torus, t)
		}
		f, err = cnf.Constrain(f, *p)
		if err != nil {
			return err
		}
	}
	return options.writeFormula(ctx, w, f)
}
