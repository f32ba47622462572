package derive

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/layers"
	"github.com/tricycle/tricycle/checks/prove/internal/orbits"
	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Once a color fails, the others are decided only if that keeps the step of the
// class within this bound.
const maxIdleStep = 24

// derived settles a class by one argument, or raises the signal that says why
// it cannot. It fills in the layers as soon as it has them.
func (d *deriver) derived(set proof.Moduli, known *[]proof.Layers) proof.Case {
	s := symbolic.NewScope(d.budget, set)
	if !s.Settle(d.domain, set.Assume).(ir.Bool) {
		return proof.Case{Moduli: set, Method: proof.Excluded}
	}
	cases := s.Cases(d.cases, set.Assume)

	// The question alone cuts off the smallest m, for the walk.
	s.Less(s.M, symbolic.Int(firstDerived))
	if *known == nil {
		before := d.budget.Spent()
		*known = layers.Find(s, cases)
		d.layerSteps = d.budget.Spent() - before
	}
	c := proof.Case{Moduli: set, Method: proof.Derived, Layers: *known, Colors: make([]proof.Argument, torus.Colors)}

	// Every color gets its turn before the class is split for one of them, as a
	// failure may make that needless.
	var signals []symbolic.Signal
	for n := range torus.Colors {
		c.Colors[n].Verdict = proof.Open
		signal := attempt(func() { c.Colors[n] = argue(s, orbits.New(n, cases, c.Layers)) })
		switch signal := signal.(type) {
		case nil:
		case symbolic.Stuck:
			signals = append(signals, symbolic.Stuck{Reason: fmt.Sprintf("in color %d, %s", n, signal.Reason)})
		case symbolic.Threshold:
			// A cut that leaves its lower part to the walk costs no further class.
			if signal.At <= (proof.MaxWalk-set.First)/set.Step {
				panic(signal)
			}
			signals = slices.Insert(signals, 0, symbolic.Signal(signal))
		default:
			signals = slices.Insert(signals, 0, signal)
		}
	}
	if signal := cheapest(signals); signal != nil {
		split, isSplit := signal.(symbolic.Residues)
		isCheap := isSplit && split.By <= maxIdleStep/set.Step
		if isCheap || !someColorFails(c) {
			panic(signal)
		}
	}
	d.count(c)
	return c
}

// argue decides a color: by a collision if it has one, and else by its lanes.
func argue(s symbolic.Scope, color orbits.Color) proof.Argument {
	if collision := color.Collision(s); collision != nil {
		return proof.Argument{Verdict: proof.Collides, Collision: collision}
	}
	return color.Decide(s)
}

func someColorFails(c proof.Case) bool {
	return slices.ContainsFunc(c.Colors, func(a proof.Argument) bool { return a.Verdict.Fails() })
}

// count adds a settled class to the totals that have limits.
func (d *deriver) count(c proof.Case) {
	d.classes++

	// The prover finds layers once for many classes, but the checker confirms them in each.
	d.budget.Spend(d.layerSteps)

	for _, argument := range c.Colors {
		if argument.LaneMap == nil {
			continue
		}
		for _, piece := range argument.LaneMap.Pieces {
			d.traces += len(piece.Traces)
		}
	}
}

// cheapest prefers the split into the fewest residues, and else the first signal.
func cheapest(signals []symbolic.Signal) (best symbolic.Signal) {
	for _, signal := range signals {
		split, isSplit := signal.(symbolic.Residues)
		old, wasSplit := best.(symbolic.Residues)
		if best == nil || isSplit && (!wasSplit || split.By < old.By) {
			best = signal
		}
	}
	return best
}
