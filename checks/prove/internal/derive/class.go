package derive

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/layers"
	"github.com/tricycle/tricycle/checks/prove/internal/orbits"
	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Once a color fails, the others are decided only if that keeps the step of the
// class within this bound.
const maxIdleStep = 24

type deriver struct {
	ctx    context.Context
	rule   *rule.Rule
	cases  []ir.Case
	domain ir.Cond

	attempts, classes, traces int
	counterexample            int
}

func (d *deriver) walked(set proof.Moduli) proof.Case {
	c := proof.Case{Moduli: set, Method: proof.Walked}
	for m := set.First; m <= set.Last; m += set.Step {
		instance, err := d.rule.At(m)
		if _, excluded := errors.AsType[*rule.DomainError](err); excluded || !must(set.Has(d.ctx, d.rule, m)) {
			continue
		}
		found := proof.Walk{M: m}
		for _, flaw := range must(walk.Check(d.ctx, must(must(instance, err).Table(d.ctx)))) {
			found.Failing = append(found.Failing, int(flaw.Color))
			d.failsAt(m)
		}
		c.Walks = append(c.Walks, found)
	}
	return c
}

// derived settles a class by one argument, or raises the signal that says why
// it cannot. It fills in the layers as soon as it has them.
func (d *deriver) derived(set proof.Moduli, known *[]proof.Layers) proof.Case {
	s := symbolic.NewScope(d.ctx, set)
	if !s.Settle(d.domain, set.Assume).(ir.Bool) {
		return proof.Case{Moduli: set, Method: proof.Excluded}
	}
	cases := s.Cases(d.cases, set.Assume)
	s.Less(s.M, symbolic.Int(firstDerived))
	if *known == nil {
		*known = layers.Find(s, cases)
	}
	c := proof.Case{Moduli: set, Method: proof.Derived, Layers: *known, Colors: make([]proof.Argument, torus.Colors)}

	// Every color gets its turn before the class is split for one of them, as a
	// failure may make that needless.
	var signals []symbolic.Signal
	for n := range torus.Colors {
		color, argument := orbits.New(n, cases, c.Layers), &c.Colors[n]
		argument.Verdict = proof.Open
		signal := attempt(func() {
			if collision := color.Collision(s); collision != nil {
				*argument = proof.Argument{Verdict: proof.Collides, Collision: collision}
			} else {
				*argument = color.Decide(s)
			}
		})
		switch signal := signal.(type) {
		case nil:
		case symbolic.Stuck:
			signals = append(signals, symbolic.Stuck{Reason: fmt.Sprintf("in color %d, %s", n, signal.Reason)})
		case symbolic.Threshold:
			if signal.At <= (proof.MaxWalk-set.First)/set.Step {
				panic(signal)
			}
			signals = slices.Insert(signals, 0, symbolic.Signal(signal))
		default:
			signals = slices.Insert(signals, 0, signal)
		}
	}
	fails := slices.ContainsFunc(c.Colors, func(a proof.Argument) bool { return a.Verdict.Fails() })
	if signal := cheapest(signals); signal != nil {
		if split, ok := signal.(symbolic.Residues); !fails || ok && split.By <= maxIdleStep/set.Step {
			panic(signal)
		}
	}
	d.classes++
	for _, argument := range c.Colors {
		if argument.LaneMap != nil {
			for _, piece := range argument.LaneMap.Pieces {
				d.traces += len(piece.Traces)
			}
		}
	}
	return c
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
