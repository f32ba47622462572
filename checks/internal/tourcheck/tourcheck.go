// Package tourcheck checks tours. It searches for nothing, and it mirrors the
// checker that templates/lean/checker*.tmpl proves sound: the two make the same
// guesses, so Lean accepts the Hamilton cycles that this package accepts.
// Cycles that are too short are its own concern.
//
// The argument has four steps.
//
//  1. A lap is right wherever its facts hold: each step follows from comparisons
//     that the facts decide (lap.go, atom.go, logic.go).
//  2. A tour takes each lap where the lap's facts hold, and closes (tour.go). An
//     inequality over a nest of loops holds if it does at the worst corner (scope.go).
//  3. A tour that first returns to the origin after m² laps is a Hamilton cycle.
//     A shorter one, or one that misses the origin, shows that there is none (length.go).
//  4. The cover leaves out no m that the rule admits (cover.go).
package tourcheck

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// Verdict is what a set of tours shows.
type Verdict struct {
	// Hamilton says of each tour whether it is a Hamilton cycle.
	Hamilton []bool
	// Leaves are disjoint, and hold each m that the rule admits.
	Leaves []Leaf
}

// Leaf is a case with one verdict for all of its m.
type Leaf struct {
	Case
	// Tours are the places of the tours that serve it.
	Tours []int
	// Failing are those that are no Hamilton cycle. If there are any, the rule
	// admits each m of the case and fails at it. Otherwise it holds.
	Failing []int
}

// Holds reports whether no leaf fails.
func (v *Verdict) Holds() bool {
	return !slices.ContainsFunc(v.Leaves, func(leaf Leaf) bool { return leaf.Failing != nil })
}

type checker struct {
	ctx              context.Context
	rule             *tour.Rule
	lines            Lines
	admits, excludes Guard
	set              *tour.Set
	verdict          Verdict
}

// Check returns what the tours show of a rule, or an error that says where they
// show nothing. For numbers that are too large it wraps ErrUndecided of package torus.
func Check(ctx context.Context, r *tour.Rule, set *tour.Set) (_ *Verdict, err error) {
	defer affine.Catch(&err)
	c := &checker{
		ctx: ctx, rule: r, lines: NewLines(r), set: set,
		admits: NewGuard(r, r.Admits, true), excludes: NewGuard(r, r.Admits, false),
	}
	if !c.lines.arePermutations() {
		return nil, errors.New("a word of the rule is no permutation")
	}

	for n := range set.Tables {
		if err := c.table(&set.Tables[n]); err != nil {
			return nil, fmt.Errorf("table %d: %w", n, err)
		}
	}
	for n := range set.Tours {
		hamilton, err := c.tour(&set.Tours[n])
		if err != nil {
			return nil, fmt.Errorf("tour %d: %w", n, err)
		}
		c.verdict.Hamilton = append(c.verdict.Hamilton, hamilton)
	}
	if err := c.cover(&set.Cover, Everything()); err != nil {
		return nil, err
	}
	return &c.verdict, nil
}
