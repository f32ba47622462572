package replay

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// settle confirms that a case decides every m of a set.
func (c *checker) settle(node *proof.Case, set proof.Moduli) {
	var parts []proof.Moduli
	within("the case from m =", set.First, func() {
		require(reflect.DeepEqual(node.Moduli, set), "it states other moduli than its place gives it")
		require(node.Method == proof.Walked || len(node.Walks) == 0, "it has stray walks")
		require(node.Method == proof.Derived || len(node.Layers)+len(node.Colors) == 0, "it has a stray argument")
		switch node.Method {
		case proof.Excluded:
			require(c.leastOf(set) == 0 || c.admits(set) == ir.Bool(false), "the rule may admit an m of it")
		case proof.Walked:
			c.walk(node)
		case proof.Derived:
			c.derived(node)
		default:
			parts = partsOf(node)
		}
		require(len(node.Parts) == len(parts), "it has stray parts")
	})
	for n, part := range parts {
		c.settle(&node.Parts[n], part)
	}
}

// partsOf returns the sets into which a case claims to be cut. They partition
// it whatever the case says.
func partsOf(node *proof.Case) []proof.Moduli {
	set := node.Moduli
	require(len(node.Parts) >= 2, "it is cut into fewer than two parts")
	parts := []proof.Moduli{set, set}
	switch node.Method {
	case proof.ByRange:
		at := node.Parts[1].Moduli.First
		require(at > set.First && (at-set.First)%set.Step == 0 && (set.Last == 0 || at <= set.Last),
			"its threshold is none of its moduli")
		parts[0].Last, parts[1].First = at-set.Step, at
	case proof.ByResidue:
		parts = slices.Repeat(parts[:1], len(node.Parts))
		for r := range parts {
			part := &parts[r]
			part.First, part.Step = add(set.First, mul(r, set.Step)), mul(len(parts), set.Step)
			if set.Last != 0 {
				require(part.First <= set.Last, "it has more residues than moduli")
				part.Last -= (part.Last - part.First) % part.Step
			}
		}
	case proof.ByGuard:
		stated := node.Parts[0].Moduli.Assume
		require(len(stated) > 0, "it names no guard")
		for n := range parts {
			outcome := proof.Assumption{Guard: stated[len(stated)-1].Guard, Holds: n == 0}
			parts[n].Assume = append(slices.Clip(set.Assume), outcome)
		}
	default:
		require(false, "its method is unknown")
	}
	return parts
}

func (c *checker) leastOf(set proof.Moduli) int {
	least, err := set.Least(c.ctx, c.rule, 0)
	c.checkSet(err)
	return least
}

// checkSet rejects a set that assumes a guard which the rule does not have.
func (c *checker) checkSet(err error) {
	check(c.ctx.Err())
	if err != nil && !errors.Is(err, torus.ErrUndecided) {
		require(false, err.Error())
	}
	check(err)
}

// admits returns the rule's requirement, as far as the set decides it.
func (c *checker) admits(set proof.Moduli) ir.Cond {
	return classOf(set).fold(c.rule.Program().Domain(), set.Assume)
}

func (c *checker) failsAt(m int) {
	if m != 0 && (c.least == 0 || m < c.least) {
		c.least = m
	}
}

func (c *checker) walk(node *proof.Case) {
	set := node.Moduli
	require(set.Last != 0 && set.Last <= proof.MaxWalk, "its moduli are too large for the walk")
	var walks []proof.Walk
	for m := set.First; m <= set.Last; m++ {
		member, err := set.Has(c.ctx, c.rule, m)
		c.checkSet(err)
		instance, err := c.rule.At(m)
		if _, excluded := errors.AsType[*rule.DomainError](err); excluded || !member {
			continue
		} else if err != nil {
			check(fmt.Errorf("%w: %v", torus.ErrUndecided, err)) //nolint:errorlint // it is no limit of the caller's request
		}
		table, err := instance.Table(c.ctx)
		check(err)
		c.walked[m], err = walk.Check(c.ctx, table)
		check(err)
		found := proof.Walk{M: m}
		for _, flaw := range c.walked[m] {
			found.Failing = append(found.Failing, int(flaw.Color))
			c.failsAt(m)
		}
		walks, c.admitsSome = append(walks, found), true
	}
	same := func(a, b proof.Walk) bool { return a.M == b.M && slices.Equal(a.Failing, b.Failing) }
	require(slices.EqualFunc(walks, node.Walks, same), "the walk disagrees with it")
}

func (c *checker) derived(node *proof.Case) {
	set := node.Moduli
	least := c.leastOf(set)
	require(least != 0, "it has no m")
	c.admitsSome = true
	require(c.admits(set) == ir.Bool(true), "the rule may not admit all its moduli")
	a := argument{ctx: c.ctx, class: classOf(set), layers: node.Layers}
	for _, line := range c.rule.Program().Cases() {
		a.cases = append(a.cases, ir.Case{Guard: a.class.fold(line.Guard, set.Assume), Word: line.Word})
	}
	a.cases = ir.Values{}.Cases(a.cases)
	a.checkLayers()

	require(len(node.Colors) == int(torus.Colors), "it has not three colors")
	fails, open := false, false
	for n, stated := range node.Colors {
		a.color = torus.Color(n)
		within("color", n, func() {
			shown := a.verdict(stated)
			require(shown == stated.Verdict, fmt.Sprintf("its verdict does not follow: it says %.40q, and shows %q", stated.Verdict, shown))
		})
		fails, open = fails || stated.Verdict.Fails(), open || stated.Verdict == proof.Open
	}
	require(fails || !open, "a color is left open, though none fails")
	if fails {
		c.failsAt(least)
	}
}
