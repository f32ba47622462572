package derive

import (
	"context"
	"errors"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// flawSteps is what the walk spends on a vertex to say why a color fails.
const flawSteps = 1

// Scan walks each m that r admits, up to last, and stops at the first that fails.
// It returns the derivation of that alone, or nil if none fails.
func Scan(ctx context.Context, r *rule.Rule, last int) (*proof.Certificate, error) {
	var walks []proof.Walk
	for m := 2; m <= min(last, r.Program().MaxM()); m++ {
		found, admitted, err := walkAt(ctx, r, m)
		if err != nil {
			return nil, err
		}
		if !admitted {
			continue
		}
		walks = append(walks, found)
		if len(found.Failing) > 0 {
			set := proof.Moduli{First: 2, Step: 1, Last: m}
			return derivationOf(r, proof.Case{Moduli: set, Method: proof.Walked, Walks: walks}, m), nil
		}
	}
	return nil, nil
}

// walked settles a set of small m, one by one.
func (d *deriver) walked(set proof.Moduli) proof.Case {
	c := proof.Case{Moduli: set, Method: proof.Walked}
	for m := set.First; m <= set.Last; m += set.Step {
		if !must(set.Has(d.ctx, d.rule, m)) {
			continue
		}
		found, admitted, err := walkAt(d.ctx, d.rule, m)
		if !must(admitted, err) {
			continue
		}
		if len(found.Failing) > 0 {
			d.failsAt(m)
			d.budget.Spend(len(found.Failing) * flawSteps * m * m * m)
		}
		d.budget.Spend(d.walkSteps(m))
		c.Walks = append(c.Walks, found)
	}
	return c
}

// walkSteps is about what the prover and the checker spend on walking m: a step
// for a vertex, and one more for every 8 operands of the guards left in its layer.
func (d *deriver) walkSteps(m int) (steps int) {
	cases := ir.Values{ir.M: m}.Cases(d.cases)
	for s := range m {
		operands := 0
		for _, c := range (ir.Values{ir.S: s}).Cases(cases) {
			ir.Inspect(c.Guard, func(ir.Expr) { operands++ })
		}
		steps += m * m * (1 + operands/8)
	}
	return steps
}

func walkAt(ctx context.Context, r *rule.Rule, m int) (found proof.Walk, admitted bool, err error) {
	instance, err := r.At(m)
	if _, excluded := errors.AsType[*rule.DomainError](err); excluded {
		return found, false, nil
	}
	if err != nil {
		return found, false, err
	}
	table, err := instance.Table(ctx)
	if err != nil {
		return found, false, err
	}
	flaws, err := walk.Check(ctx, table)
	found.M = m
	for _, flaw := range flaws {
		found.Failing = append(found.Failing, int(flaw.Color))
	}
	return found, true, err
}
