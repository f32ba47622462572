// Package sat solves formulas with gophersat. It holds each model against every
// clause, and can turn a refutation into an LRAT proof that it has checked.
package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/rup"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// MaxPinned is the largest m for [Pinned], which gophersat's memory sets.
const MaxPinned = 32

// ErrSatisfiable is the error of [Refute] for a formula that has a model.
var ErrSatisfiable = errors.New("the formula is satisfiable")

// Solve returns a model of f, or nil if gophersat finds that there is none.
// For a proof of that, call [Refute].
func Solve(ctx context.Context, f dimacs.Formula) (dimacs.Model, error) {
	return solve(ctx, f, withUnitsApplied(f), nil)
}

// solve gives gophersat a formula with the models of f, and holds its model against f itself.
func solve(ctx context.Context, f, given dimacs.Formula, learned func(dimacs.Clause)) (dimacs.Model, error) {
	s, err := NewSolver(ctx, given)
	if err != nil {
		return nil, err
	}
	s.Learned = learned
	model, err := s.Solve(ctx)
	if model == nil {
		return nil, err
	}
	if err := model.Check(f); err != nil {
		return nil, fmt.Errorf("gophersat failed: %w", err)
	}
	return model, nil
}

// withUnitsApplied keeps the unit clauses of f, and takes from the others what
// those settle: a clause that they satisfy, and a literal that they falsify. The
// pins settle most of a formula, and gophersat takes 100 bytes for a clause.
func withUnitsApplied(f dimacs.Formula) dimacs.Formula {
	units := make(dimacs.Model, f.Vars+1)
	for c := range f.Clauses {
		if len(c) == 1 {
			units[c[0].Var()] = c[0]
		}
	}
	isFalse := func(l dimacs.Lit) bool { return units.Holds(-l) }

	return dimacs.Formula{Vars: f.Vars, Clauses: func(yield func(dimacs.Clause) bool) {
		var rest dimacs.Clause
		for c := range f.Clauses {
			if len(c) > 1 && slices.ContainsFunc(c, units.Holds) {
				continue
			}
			rest = slices.DeleteFunc(append(rest[:0], c...), isFalse)
			if !yield(rest) {
				return
			}
		}
	}}
}

// Refute writes an LRAT proof that f is unsatisfiable, once it has checked it.
func Refute(ctx context.Context, w io.Writer, f dimacs.Formula) error {
	var lemmas []dimacs.Clause
	model, err := solve(ctx, f, f, func(c dimacs.Clause) { lemmas = append(lemmas, c) })
	if err != nil {
		return err
	}
	if model != nil {
		return ErrSatisfiable
	}

	var proof bytes.Buffer
	err = rup.WriteLRAT(ctx, &proof, f, lemmas)
	if err == nil {
		err = lrat.Check(ctx, f, bytes.NewReader(proof.Bytes()))
	}
	if err != nil {
		return fmt.Errorf("gophersat's refutation: %w", err)
	}
	_, err = proof.WriteTo(w)
	return err
}

// Pinned reports whether [cnf.Witness] of the table is satisfiable, which is to
// say whether the table is a decomposition.
func Pinned(ctx context.Context, table *torus.Table) (bool, error) {
	if m := table.Torus().M(); m > MaxPinned {
		return false, &torus.LimitError{What: "gophersat", M: m, Max: MaxPinned, Instead: "use --method walk"}
	}
	f, err := cnf.Witness(table)
	if err != nil {
		return false, err
	}
	model, err := Solve(ctx, f)
	return model != nil, err
}
