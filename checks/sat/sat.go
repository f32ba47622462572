// Package sat solves formulas with gophersat. It holds each model against every
// clause, and can turn a refutation into an LRAT proof that it has checked.
package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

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
	return solve(ctx, f, nil)
}

func solve(ctx context.Context, f dimacs.Formula, learned func(dimacs.Clause)) (dimacs.Model, error) {
	s, err := NewSolver(ctx, f)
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

// Refute writes an LRAT proof that f is unsatisfiable, once it has checked it.
func Refute(ctx context.Context, w io.Writer, f dimacs.Formula) error {
	var lemmas []dimacs.Clause
	model, err := solve(ctx, f, func(c dimacs.Clause) { lemmas = append(lemmas, c) })
	if err != nil {
		return err
	}
	if model != nil {
		return ErrSatisfiable
	}
	var proof bytes.Buffer
	if err = rup.WriteLRAT(ctx, &proof, f, lemmas); err == nil {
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
