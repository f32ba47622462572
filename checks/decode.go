package checks

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Decoded is a decomposition that a solver has found.
type Decoded struct {
	Table *torus.Table
	// Notes say what the answer left out, and what in it was passed over.
	Notes []string
}

// Decode returns the decomposition in a solver's answer to f, which is a formula
// of package cnf, perhaps with more clauses. It holds the answer against f, and
// walks the table.
//
// An answer that has no model of f gets an error of [dimacs.ParseAnswer] or
// [dimacs.Model.Check], and a model that is no decomposition a [*FlawedError].
func Decode(ctx context.Context, f dimacs.Formula, answer io.Reader) (Decoded, error) {
	t, err := cnf.Torus(f)
	if err != nil {
		return Decoded{}, err
	}
	said, err := dimacs.ParseAnswer(ctx, answer, f.Vars)
	if err != nil {
		return Decoded{}, err
	}
	table, notes, err := cnf.DecodeAnswer(said, f, t)
	if err != nil {
		return Decoded{}, err
	}

	flaws, err := walk.Check(ctx, table)
	if err != nil {
		return Decoded{}, err
	}
	if len(flaws) > 0 {
		return Decoded{}, &FlawedError{Source: "the answer", Torus: t, Flaws: flaws}
	}
	return Decoded{table, notes}, nil
}
