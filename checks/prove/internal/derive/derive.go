// Package derive searches for a rule's derivation. It is not trusted: package
// prove hands all that it finds to package replay.
package derive

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on the cases of m.
const (
	maxClasses  = 2000 // that get an argument
	maxAttempts = 10_000
	maxStep     = 5040
	maxTraces   = 100_000 // in all classes together
	// Below this m too many defects coincide for a shared argument to pay.
	firstDerived = 12
)

// Unlimited is a number of steps that no search spends.
const Unlimited = math.MaxInt

// Limits says how far a search goes.
type Limits struct {
	// Steps bounds the work, and StepsIfFalse does from when some m is seen to fail.
	Steps, StepsIfFalse int
	// UpTo, if it is not 0, leaves all larger m unsettled.
	UpTo int
}

// Stop is what a search knew when it ended. Nothing has checked it.
type Stop struct {
	Failing int // the least m that it saw to fail, or 0
	StuckAt int // the least m of the class that was out of reach, or 0
}

// deriver is the state of one search.
type deriver struct {
	ctx    context.Context
	rule   *rule.Rule
	cases  []ir.Case
	domain ir.Cond
	limits Limits
	budget *symbolic.Budget

	attempts, classes, traces int
	layerSteps                int // what it last took to find layers
	stop                      Stop
}

// Search derives the verdict on r. A rule outside the method's reach or the limits
// is an error that gives the reason and wraps [torus.ErrUndecided].
func Search(ctx context.Context, r *rule.Rule, limits Limits) (*proof.Certificate, Stop, error) {
	d := &deriver{
		ctx: ctx, rule: r, cases: r.Program().Cases(), domain: r.Program().Domain(),
		limits: limits, budget: symbolic.NewBudget(ctx, limits.Steps),
	}
	var root proof.Case
	halt, raised := symbolic.Catch[symbolic.Halt](func() {
		root = d.settle(proof.Moduli{First: 2, Step: 1, Last: limits.UpTo}, nil)
	})
	if raised {
		return nil, d.stop, halt.Err
	}
	return derivationOf(r, root, d.stop.Failing), d.stop, nil
}

// derivationOf states the verdict of a case that starts at m = 2. If that has a
// last m, the rest are unsettled.
func derivationOf(r *rule.Rule, root proof.Case, counterexample int) *proof.Certificate {
	if last := root.Moduli.Last; last != 0 {
		all := proof.Moduli{First: 2, Step: 1}
		rest := proof.Case{Moduli: proof.Moduli{First: last + 1, Step: 1}, Method: proof.Unsettled}
		root = proof.Case{Moduli: all, Method: proof.ByRange, Parts: []proof.Case{root, rest}}
	}
	found := &proof.Certificate{Rule: r.Name(), Source: r.Source(), ValidForAll: counterexample == 0, Root: root}
	if counterexample != 0 {
		found.Counterexample = &counterexample
	}
	return found
}

func must[T any](result T, err error) T {
	if err != nil {
		panic(symbolic.Halt{Err: err})
	}
	return result
}

func (d *deriver) failsAt(m int) {
	d.budget.Tighten(d.limits.StepsIfFalse)
	if d.stop.Failing == 0 || m < d.stop.Failing {
		d.stop.Failing = m
	}
}

// settle returns the case of some moduli. The layers, if known, save finding
// them again.
func (d *deriver) settle(set proof.Moduli, layers []proof.Layers) proof.Case {
	least := must(set.Least(d.ctx, d.rule, 0))
	if least == 0 {
		return proof.Case{Moduli: set, Method: proof.Excluded}
	}
	if set.Last != 0 && set.Last <= proof.MaxWalk {
		return d.walked(set)
	}
	d.attempts++
	if d.attempts > maxAttempts || d.classes > maxClasses || d.traces > maxTraces {
		reason := fmt.Sprintf("it needs more than %d classes of m or %d families of lanes", maxClasses, maxTraces)
		d.giveUp(least, reason)
	}

	// Try one argument for the whole set. A signal says how to cut the set instead.
	var c proof.Case
	signal := attempt(func() { c = d.derived(set, &layers) })
	switch signal := signal.(type) {
	case symbolic.Threshold:
		return d.byRange(set, layers, least, signal.At)
	case symbolic.Residues:
		return d.byResidue(set, layers, least, signal.By)
	case symbolic.Guard:
		return d.byGuard(set, layers, signal.Text)
	case symbolic.Stuck:
		d.giveUp(least, signal.Reason)
	}
	if someColorFails(c) {
		d.failsAt(least)
	}
	return c
}

// attempt runs f, and returns the signal about the class that it raises, if any.
func attempt(f func()) symbolic.Signal {
	signal, _ := symbolic.Catch[symbolic.Signal](f)
	return signal
}

func (d *deriver) giveUp(m int, reason string) {
	d.stop.StuckAt = m
	panic(symbolic.Halt{Err: fmt.Errorf("%w: rule %s is out of reach in the class of m = %d: %s",
		torus.ErrUndecided, d.rule.Name(), m, reason)})
}

// indices are the n = first + by·t below end, for t ≥ 0. An end of 0 is none.
type indices struct{ first, by, end int }

// part settles the moduli of set that have some indices.
func (d *deriver) part(set proof.Moduli, layers []proof.Layers, least int, of indices) proof.Case {
	part := set
	stuck, overflows := symbolic.Catch[symbolic.Stuck](func() {
		part.First = symbolic.Add(set.First, symbolic.Mul(set.Step, of.first))
		part.Step = symbolic.Mul(set.Step, of.by)
		if of.end != 0 {
			part.Last = set.First + set.Step*(of.end-1)
		}
		if part.Last != 0 {
			part.Last -= (part.Last - part.First) % part.Step
		}
		// The forms of a single m have no index.
		if part.Last == part.First {
			of.by = 0
		}
		layers = reindexed(layers, of.first, of.by)
	})
	if overflows {
		d.giveUp(least, stuck.Reason)
	}
	return d.settle(part, layers)
}

func (d *deriver) byRange(set proof.Moduli, layers []proof.Layers, least, at int) proof.Case {
	// The larger moduli come first: they show soonest if a rule is out of reach.
	high := d.part(set, layers, least, indices{first: at, by: 1})
	low := d.part(set, layers, least, indices{by: 1, end: at})

	// One range of walks reads better than a threshold that rose step by step.
	if low.Method == proof.Walked && high.Method == proof.ByRange && high.Parts[0].Method == proof.Walked {
		next := high.Parts[0]
		low.Moduli.Last = next.Moduli.Last
		low.Walks = append(low.Walks, next.Walks...)
		high = high.Parts[1]
	}
	return proof.Case{Moduli: set, Method: proof.ByRange, Parts: []proof.Case{low, high}}
}

func (d *deriver) byResidue(set proof.Moduli, layers []proof.Layers, least, by int) proof.Case {
	// A set with no more moduli than residues is halved instead.
	top := (set.Last - set.First) / set.Step
	if set.Last != 0 && top < by {
		return d.byRange(set, layers, least, (top+1)/2)
	}
	if by > maxStep/set.Step {
		d.giveUp(least, fmt.Sprintf("it needs residue classes of m with a modulus beyond %d", maxStep))
	}
	c := proof.Case{Moduli: set, Method: proof.ByResidue}
	for residue := range by {
		c.Parts = append(c.Parts, d.part(set, layers, least, indices{first: residue, by: by}))
	}
	return c
}

func (d *deriver) byGuard(set proof.Moduli, layers []proof.Layers, guard string) proof.Case {
	c := proof.Case{Moduli: set, Method: proof.ByGuard}
	for _, holds := range []bool{true, false} {
		part := set
		part.Assume = append(slices.Clip(set.Assume), proof.Assumption{Guard: guard, Holds: holds})
		c.Parts = append(c.Parts, d.settle(part, layers))
	}
	return c
}

// reindexed substitutes first + by·n for n.
func reindexed(layers []proof.Layers, first, by int) []proof.Layers {
	substitute := func(f *proof.Form) {
		f.C = symbolic.Add(f.C, symbolic.Mul(f.N, first))
		f.N = symbolic.Mul(f.N, by)
	}
	layers = slices.Clone(layers)
	for n := range layers {
		run := &layers[n]
		substitute(&run.First)
		substitute(&run.Last)

		run.Lines = slices.Clone(run.Lines)
		for n := range run.Lines {
			substitute(&run.Lines[n].Offset)
		}
		run.Points = slices.Clone(run.Points)
		for n := range run.Points {
			substitute(&run.Points[n].I)
			substitute(&run.Points[n].K)
		}
	}
	return layers
}
