package replay

import (
	"errors"
	"fmt"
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
		require(sameModuli(node.Moduli, set), "it states other moduli than its place gives it")
		require(node.Method == proof.Walked || len(node.Walks) == 0, "it has stray walks")
		require(node.Method == proof.Derived || len(node.Layers)+len(node.Colors) == 0, "it has a stray argument")
		require(node.Method != proof.Toured && len(node.Tours) == 0, "it cites tours, and there are none")
		switch node.Method {
		case proof.Excluded:
			require(c.leastOf(set) == 0 || c.admits(set) == ir.Bool(false), "the rule may admit an m of it")
		case proof.Walked:
			c.walk(node)
		case proof.Derived:
			c.derived(node)
		case proof.Unsettled:
			// It claims nothing. Whether it may is seen once the least failure is known.
		default:
			parts = partsOf(node)
		}
		require(len(node.Parts) == len(parts), "it has stray parts")
	})
	for n, part := range parts {
		c.settle(&node.Parts[n], part)
	}
}

func sameModuli(a, b proof.Moduli) bool {
	return a.First == b.First && a.Step == b.Step && a.Last == b.Last && slices.Equal(a.Assume, b.Assume)
}

// partsOf returns the sets into which a case claims to be cut. They partition
// it whatever the case says.
func partsOf(node *proof.Case) []proof.Moduli {
	require(len(node.Parts) >= 2, "it is cut into fewer than two parts")
	switch node.Method {
	case proof.ByRange:
		return byRange(node.Moduli, node.Parts[1].Moduli.First)
	case proof.ByResidue:
		return byResidue(node.Moduli, len(node.Parts))
	}
	require(node.Method == proof.ByGuard, "its method is unknown")
	stated := node.Parts[0].Moduli.Assume
	require(len(stated) > 0, "it names no guard")
	return byGuard(node.Moduli, stated[len(stated)-1].Guard)
}

// byRange cuts a set before one of its moduli.
func byRange(set proof.Moduli, at int) []proof.Moduli {
	inRange := at > set.First && (set.Last == 0 || at <= set.Last)
	require(inRange && (at-set.First)%set.Step == 0, "its threshold is none of its moduli")
	low, high := set, set
	low.Last = at - set.Step
	high.First = at
	return []proof.Moduli{low, high}
}

// byResidue cuts a set by the index n mod q.
func byResidue(set proof.Moduli, q int) (parts []proof.Moduli) {
	for residue := range q {
		part := set
		part.First = add(set.First, mul(residue, set.Step))
		part.Step = mul(q, set.Step)
		if set.Last != 0 {
			require(part.First <= set.Last, "it has more residues than moduli")
			part.Last -= (part.Last - part.First) % part.Step
		}
		parts = append(parts, part)
	}
	return parts
}

// byGuard cuts a set into the m that pass a guard, and the rest.
func byGuard(set proof.Moduli, guard string) []proof.Moduli {
	passing, rest := set, set
	passing.Assume = append(slices.Clip(set.Assume), proof.Assumption{Guard: guard, Holds: true})
	rest.Assume = append(slices.Clip(set.Assume), proof.Assumption{Guard: guard, Holds: false})
	return []proof.Moduli{passing, rest}
}

func (c *checker) leastOf(set proof.Moduli) int {
	least, err := set.Least(c.ctx, c.rule, 0)
	c.rejectUnlessUndecided(err)
	return least
}

// rejectUnlessUndecided ends the replay at an error, which is a rejection unless it is one of limits.
func (c *checker) rejectUnlessUndecided(err error) {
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

// walk confirms what a case states of each m that the rule admits.
func (c *checker) walk(node *proof.Case) {
	set := node.Moduli
	require(set.Last != 0 && set.Last <= proof.MaxWalk, "its moduli are too large for the walk")
	require(slices.EqualFunc(c.walksUpTo(set.Last, set), node.Walks, sameWalk), "the walk disagrees with it")
}

func sameWalk(a, b proof.Walk) bool { return a.M == b.M && slices.Equal(a.Failing, b.Failing) }

// walksUpTo walks each m of a set that the rule admits, up to last.
func (c *checker) walksUpTo(last int, set proof.Moduli) (walks []proof.Walk) {
	for m := set.First; m <= last; m++ {
		member, err := set.Has(c.ctx, c.rule, m)
		c.rejectUnlessUndecided(err)
		instance, err := c.rule.At(m)
		_, excluded := errors.AsType[*rule.DomainError](err)
		if excluded || !member {
			continue
		}
		if err != nil {
			// The caller did not ask for this m, so its limit is none of the caller's.
			check(fmt.Errorf("%w: %s", torus.ErrUndecided, err.Error()))
		}
		walks = append(walks, c.walkAt(instance))
	}
	return walks
}

func (c *checker) walkAt(instance *rule.Instance) proof.Walk {
	table, err := instance.Table(c.ctx)
	check(err)
	flaws, err := walk.Check(c.ctx, table)
	check(err)

	m := instance.Torus().M()
	c.walked[m] = flaws
	c.admitsSome = true
	found := proof.Walk{M: m}
	for _, flaw := range flaws {
		found.Failing = append(found.Failing, int(flaw.Color))
		c.failsAt(m)
	}
	return found
}

// derived confirms the one argument that a case gives for all its m.
func (c *checker) derived(node *proof.Case) {
	set := node.Moduli
	least := c.leastOf(set)
	require(least != 0, "it has no m")
	c.admitsSome = true
	require(c.admits(set) == ir.Bool(true), "the rule may not admit all its moduli")

	// Within the class, the rule has only its guards on the vertex left.
	a := argument{ctx: c.ctx, class: classOf(set), layers: node.Layers}
	for _, line := range c.rule.Program().Cases() {
		a.cases = append(a.cases, ir.Case{Guard: a.class.fold(line.Guard, set.Assume), Word: line.Word})
	}
	a.cases = ir.Values{}.Cases(a.cases)
	a.checkLayers()

	// Each color must show what it states. One may stay open only if another fails.
	require(len(node.Colors) == int(torus.Colors), "it has not three colors")
	fails, open := false, false
	for n, stated := range node.Colors {
		a.color = torus.Color(n)
		within("color", n, func() {
			shown := a.verdict(stated)
			require(shown == stated.Verdict,
				fmt.Sprintf("its verdict does not follow: it says %.40q, and shows %q", stated.Verdict, shown))
		})
		fails = fails || stated.Verdict.Fails()
		open = open || stated.Verdict == proof.Open
	}
	require(fails || !open, "a color is left open, though none fails")
	if fails {
		c.failsAt(least)
	}
}
