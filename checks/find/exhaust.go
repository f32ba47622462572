package find

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxBlocks is how many solutions one solver is made to avoid. Their clauses are
// long and alike, so each one slows the search for the next.
const maxBlocks = 128

var errStopped = errors.New("no more solutions are wanted")

// part is the colorings that satisfy some unit clauses, less the solutions
// among them that have been yielded. Its zero value is the whole problem.
type part struct{ units, blocks []dimacs.Clause }

// exhaust yields the solutions in a part, and then refutes that there is another.
// A part with many solutions is split, and has no single refutation to return.
func (r *run) exhaust(ctx context.Context, in part, yield func(*torus.Table) bool) (*Refutation, error) {
	colorings, err := r.colorings(ctx, slices.Concat(in.units, in.blocks))
	if err != nil {
		return nil, err
	}
	for len(in.blocks) < maxBlocks {
		t, err := colorings.next(ctx)
		if errors.Is(err, errNoColoring) {
			return refute(ctx, colorings.formula())
		}
		if err != nil {
			return nil, err
		}

		// A coloring that needs no cut is a solution. Either way it must not come again.
		clauses := cuts(t)
		if len(clauses) == 0 {
			clauses = []dimacs.Clause{block(t)}
			in.blocks = append(in.blocks, clauses...)
			if !yield(t) {
				return nil, errStopped
			}
		}
		for _, c := range clauses {
			colorings.add(c)
		}
	}

	for _, half := range in.halves() {
		if _, err := r.exhaust(ctx, half, yield); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// halves splits a part on the arc that divides its known solutions most evenly.
func (p part) halves() [2]part {
	// A block lists the arcs of its solution, negated.
	negated := slices.Concat(p.blocks...)
	uses := map[dimacs.Lit]int{}
	for _, l := range negated {
		uses[l]++
	}
	largerHalf := func(l dimacs.Lit) int { return max(uses[l], len(p.blocks)-uses[l]) }
	arc := -slices.MinFunc(negated, func(a, b dimacs.Lit) int { return largerHalf(a) - largerHalf(b) })

	with := part{units: append(slices.Clip(p.units), dimacs.Clause{arc})}
	without := part{units: append(slices.Clip(p.units), dimacs.Clause{-arc})}
	for _, block := range p.blocks {
		if slices.Contains(block, -arc) {
			with.blocks = append(with.blocks, block)
		} else {
			without.blocks = append(without.blocks, block)
		}
	}
	return [2]part{with, without}
}

// refute confirms a solver's word that f has no model.
func refute(ctx context.Context, f dimacs.Formula) (*Refutation, error) {
	var proof bytes.Buffer
	err := sat.Refute(ctx, &proof, f)
	if errors.Is(err, sat.ErrSatisfiable) {
		return nil, fmt.Errorf("%w: the solver called a formula unsatisfiable that has a model", torus.ErrUndecided)
	}
	if err != nil {
		return nil, err
	}
	return &Refutation{f, proof.Bytes()}, nil
}
