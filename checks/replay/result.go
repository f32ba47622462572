package replay

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Result is the verdict of a derivation that has been accepted. It is safe for
// concurrent use.
type Result struct {
	rule    *rule.Rule
	claimed *proof.Certificate
	walked  map[int][]torus.Flaw
	least   int // the least m that fails, or 0

	admitsSome bool
}

// Rule returns the rule that the verdict is about.
func (r *Result) Rule() *rule.Rule { return r.rule }

// Certificate returns the derivation that was replayed, which callers must not change.
func (r *Result) Certificate() *proof.Certificate { return r.claimed }

// Counterexample returns the least m at which the rule is no decomposition, or
// false if it is one for every m that it admits.
func (r *Result) Counterexample() (m int, found bool) { return r.least, r.least != 0 }

// Vacuous reports whether the rule admits no m, and so holds for want of any.
func (r *Result) Vacuous() bool { return !r.admitsSome }

// DecidedUpTo reports whether the result is partial: the rule fails, its least
// failing m is known, and some larger m are not decided. All up to m are.
func (r *Result) DecidedUpTo() (m int, partial bool) { return r.claimed.Root.DecidedUpTo() }

// At returns no flaw exactly when the rule is a decomposition at m. Once a color
// fails, a derivation may leave others open; they then have no flaw here. An m
// that [rule.Rule.At] refuses is refused with that error, and one that a partial
// result does not decide with an error that wraps [torus.ErrUndecided].
func (r *Result) At(ctx context.Context, m int) ([]torus.Flaw, error) {
	if _, err := r.rule.At(m); err != nil {
		return nil, err
	}
	if flaws, ok := r.walked[m]; ok {
		return slices.Clone(flaws), nil
	}
	for leaf := range r.claimed.Root.Leaves() {
		if leaf.Method != proof.Derived && leaf.Method != proof.Toured {
			continue
		}
		member, err := leaf.Moduli.Has(ctx, r.rule, m)
		if err != nil {
			return nil, err
		}
		if member && leaf.Method == proof.Toured {
			return flawsOfTours(r.claimed.Tours, leaf.Tours, m), nil
		}
		if member {
			at := modulus{m: m, n: (m - leaf.Moduli.First) / leaf.Moduli.Step}
			return at.flaws(leaf.Colors), nil
		}
	}
	return nil, fmt.Errorf("%w: the derivation does not decide m = %d", torus.ErrUndecided, m)
}

// modulus is an m, with its index in its class.
type modulus struct{ m, n int }

func (at modulus) value(f proof.Form) *big.Int {
	v := big.NewInt(int64(f.N))
	v.Mul(v, big.NewInt(int64(at.n)))
	return v.Add(v, big.NewInt(int64(f.C)))
}

func (at modulus) residue(f proof.Form) int {
	v := at.value(f)
	return int(v.Mod(v, big.NewInt(int64(at.m))).Int64())
}

func (at modulus) flaws(colors []proof.Argument) (flaws []torus.Flaw) {
	for c, argument := range colors {
		flaw := torus.Flaw{Color: torus.Color(c)}
		switch argument.Verdict {
		case proof.Collides:
			flaw.Cause = torus.Collision
			flaw.At = at.collision(argument.Collision)
		case proof.Subtours:
			flaw.Cause = torus.Subtours
			flaw.Cycles, flaw.Detail = at.cycles(argument.LaneMap)
		default:
			continue
		}
		flaws = append(flaws, flaw)
	}
	return flaws
}

func (at modulus) collision(c *proof.Collision) []torus.Point {
	t := torus.Torus(at.m)
	head := torus.Point{I: at.residue(c.Head.I), K: at.residue(c.Head.K)}
	head.J = ir.FloorMod(at.residue(c.Layer)+1-head.I-head.K, at.m)
	return []torus.Point{t.Back(head, c.First), t.Back(head, c.Second), head}
}

// cycles returns all cycles of a color if the blocks hold them all, and else
// describes the first.
func (at modulus) cycles(t *proof.LaneMap) (classes []torus.CycleClass, detail string) {
	m := big.NewInt(int64(at.m))
	left := new(big.Int).Exp(m, big.NewInt(3), nil) // vertices on no cycle so far
	seen := make([]bool, len(t.Blocks))
	for start := range seen {
		if seen[start] {
			continue
		}
		length := new(big.Int)
		for b := start; !seen[b]; b = t.Splice[b] {
			seen[b] = true
			length.Add(length, at.laps(t, t.Blocks[b]))
		}
		length.Mul(length, m)

		if start == 0 {
			detail = fmt.Sprintf("its cycle through (0,0,0) has length %v of %v", length, left)
		}
		classes = withCycle(classes, length)
		left.Sub(left, length)
	}
	if left.Sign() == 0 {
		return classes, ""
	}
	return nil, detail
}

// laps returns the sum of the return times of a block's lanes.
func (at modulus) laps(t *proof.LaneMap, block proof.Block) *big.Int {
	total := new(big.Int)
	for _, run := range block {
		for _, strand := range run.Strands {
			laps := at.value(run.Count)
			laps.Mul(laps, at.value(t.Pieces[strand.Piece].Time))
			total.Add(total, laps)
		}
	}
	return total
}

// withCycle counts one more cycle in classes that ascend by length.
func withCycle(classes []torus.CycleClass, length *big.Int) []torus.CycleClass {
	byLength := func(c torus.CycleClass, length *big.Int) int { return c.Length.Cmp(length) }
	n, found := slices.BinarySearchFunc(classes, length, byLength)
	if !found {
		classes = slices.Insert(classes, n, torus.CycleClass{Length: length})
	}
	classes[n].Count++
	return classes
}
