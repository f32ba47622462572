// Package derive searches for a rule's certificate. It is not trusted: package
// prove hands all that it finds to package replay.
package derive

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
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

// Certificate decides r for every m. A rule outside the method's reach is an
// error that gives the reason and wraps [torus.ErrUndecided].
func Certificate(ctx context.Context, r *rule.Rule) (*proof.Certificate, error) {
	d := &deriver{ctx: ctx, rule: r, cases: r.Program().Cases(), domain: r.Program().Domain()}
	cert := &proof.Certificate{Rule: r.Name(), Source: r.Source()}
	if halt, raised := symbolic.Catch[symbolic.Halt](func() {
		cert.Root = d.settle(proof.Moduli{First: 2, Step: 1}, nil)
	}); raised {
		return nil, halt.Err
	}
	if cert.ValidForAll = d.counterexample == 0; !cert.ValidForAll {
		cert.Counterexample = &d.counterexample
	}
	return cert, nil
}

func must[T any](result T, err error) T {
	if err != nil {
		panic(symbolic.Halt{Err: err})
	}
	return result
}

func (d *deriver) failsAt(m int) {
	if d.counterexample == 0 || m < d.counterexample {
		d.counterexample = m
	}
}

// settle returns the case of some moduli. The layers, if known, save finding
// them again.
func (d *deriver) settle(set proof.Moduli, layers []proof.Layers) (c proof.Case) {
	least := must(set.Least(d.ctx, d.rule, 0))
	if least == 0 {
		return proof.Case{Moduli: set, Method: proof.Excluded}
	}
	if set.Last != 0 && set.Last <= proof.MaxWalk {
		return d.walked(set)
	}
	if d.attempts++; d.attempts > maxAttempts || d.classes > maxClasses || d.traces > maxTraces {
		d.giveUp(least, fmt.Sprintf("it needs more than %d classes of m or %d families of lanes", maxClasses, maxTraces))
	}
	switch signal := attempt(func() { c = d.derived(set, &layers) }).(type) {
	case symbolic.Threshold:
		return d.byRange(set, layers, least, signal.At)
	case symbolic.Residues:
		return d.byResidue(set, layers, least, signal.By)
	case symbolic.Guard:
		c = proof.Case{Moduli: set, Method: proof.ByGuard}
		for _, holds := range []bool{true, false} {
			part := set
			part.Assume = append(slices.Clip(set.Assume), proof.Assumption{Guard: signal.Text, Holds: holds})
			c.Parts = append(c.Parts, d.settle(part, layers))
		}
	case symbolic.Stuck:
		d.giveUp(least, signal.Reason)
	default:
		if slices.ContainsFunc(c.Colors, func(a proof.Argument) bool { return a.Verdict.Fails() }) {
			d.failsAt(least)
		}
	}
	return c
}

// attempt runs f, and returns the signal about the class that it raises, if any.
func attempt(f func()) symbolic.Signal {
	signal, _ := symbolic.Catch[symbolic.Signal](f)
	return signal
}

func (d *deriver) giveUp(m int, reason string) {
	panic(symbolic.Halt{Err: fmt.Errorf("%w: rule %s is out of reach in the class of m = %d: %s",
		torus.ErrUndecided, d.rule.Name(), m, reason)})
}

// terms returns the moduli of set with the indices first + by·n below end,
// where an end of 0 is none, and its layers in the new index.
func (d *deriver) terms(set proof.Moduli, layers []proof.Layers, least, first, by, end int) proof.Case {
	part := set
	if stuck, raised := symbolic.Catch[symbolic.Stuck](func() {
		part.First, part.Step = symbolic.Add(set.First, symbolic.Mul(set.Step, first)), symbolic.Mul(set.Step, by)
		if end != 0 {
			part.Last = set.First + set.Step*(end-1)
		}
		if part.Last != 0 {
			if part.Last -= (part.Last - part.First) % part.Step; part.Last == part.First {
				by = 0
			}
		}
		layers = reindexed(layers, first, by)
	}); raised {
		d.giveUp(least, stuck.Reason)
	}
	return d.settle(part, layers)
}

func (d *deriver) byRange(set proof.Moduli, layers []proof.Layers, least, at int) proof.Case {
	c := proof.Case{Moduli: set, Method: proof.ByRange}
	// The larger moduli come first: they show soonest if a rule is out of reach.
	high := d.terms(set, layers, least, at, 1, 0)
	low := d.terms(set, layers, least, 0, 1, at)
	c.Parts = []proof.Case{low, high}
	// One range of walks reads better than a threshold that rose step by step.
	if low.Method == proof.Walked && high.Method == proof.ByRange && high.Parts[0].Method == proof.Walked {
		next := high.Parts[0]
		low.Moduli.Last, low.Walks = next.Moduli.Last, append(low.Walks, next.Walks...)
		c.Parts = []proof.Case{low, high.Parts[1]}
	}
	return c
}

func (d *deriver) byResidue(set proof.Moduli, layers []proof.Layers, least, by int) proof.Case {
	if top := (set.Last - set.First) / set.Step; set.Last != 0 && top < by {
		return d.byRange(set, layers, least, (top+1)/2)
	}
	if by > maxStep/set.Step {
		d.giveUp(least, fmt.Sprintf("it needs residue classes of m with a modulus beyond %d", maxStep))
	}
	c := proof.Case{Moduli: set, Method: proof.ByResidue}
	for residue := range by {
		c.Parts = append(c.Parts, d.terms(set, layers, least, residue, by, 0))
	}
	return c
}

// reindexed substitutes first + by·n for n.
func reindexed(layers []proof.Layers, first, by int) []proof.Layers {
	move := func(forms ...*proof.Form) {
		for _, f := range forms {
			f.C, f.N = symbolic.Add(f.C, symbolic.Mul(f.N, first)), symbolic.Mul(f.N, by)
		}
	}
	layers = slices.Clone(layers)
	for n := range layers {
		l := &layers[n]
		l.Lines, l.Points = slices.Clone(l.Lines), slices.Clone(l.Points)
		move(&l.First, &l.Last)
		for n := range l.Lines {
			move(&l.Lines[n].Offset)
		}
		for n := range l.Points {
			move(&l.Points[n].I, &l.Points[n].K)
		}
	}
	return layers
}
