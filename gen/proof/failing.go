package proof

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// Failure is a set of m at which a rule fails. Its First is its least member.
type Failure struct {
	Moduli Moduli
	Colors []int // those that fail at every m of the set
}

// Failures returns the m that the cases under c show to fail, in as few sets as
// it can find, by their least members. The sets may overlap. They say nothing
// of the m in a case that is [Unsettled].
func (c *Case) Failures(ctx context.Context, r *rule.Rule) ([]Failure, error) {
	// Only cases with the same assumptions can be joined.
	var assumptions [][]Assumption
	stretches := map[string][]stretch{}
	for leaf := range c.Leaves() {
		found, err := leaf.failingStretches(ctx, r)
		if err != nil {
			return nil, err
		}
		key := fmt.Sprint(leaf.Moduli.Assume)
		if stretches[key] == nil && found != nil {
			assumptions = append(assumptions, leaf.Moduli.Assume)
		}
		stretches[key] = append(stretches[key], found...)
	}

	var all []Failure
	for _, assumed := range assumptions {
		for _, s := range join(stretches[fmt.Sprint(assumed)]) {
			set := Moduli{First: s.first, Step: s.step, Assume: assumed}
			if s.last != endless {
				set.Last = s.last
			}
			least, err := set.Least(ctx, r, 0)
			if err != nil {
				return nil, err
			}
			if least != 0 {
				set.First = least
				all = append(all, Failure{set, s.colors.list()})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Failure) int { return cmp.Compare(a.Moduli.First, b.Moduli.First) })
	return all, nil
}

// failingStretches returns the failing m of a case without parts. Those that
// miss its assumptions count too: that joins more, and they drop out again when
// the assumptions are put back.
func (c *Case) failingStretches(ctx context.Context, r *rule.Rule) ([]stretch, error) {
	set := c.Moduli
	whole := stretch{first: set.First, step: set.Step, last: cmp.Or(set.Last, endless)}
	switch c.Method {
	case Derived, Toured:
		whole.colors = setOf(c.failingThroughout())
	case Excluded:
		least, err := set.Least(ctx, r, 0)
		if least != 0 || err != nil {
			return nil, err
		}
		whole.colors = allColors
	case Walked:
		return c.failingWalks(ctx, r)
	}
	if whole.colors == 0 {
		return nil, nil
	}
	return []stretch{whole}, nil
}

func (c *Case) failingWalks(ctx context.Context, r *rule.Rule) (found []stretch, err error) {
	set := c.Moduli
	for m := set.First; m <= set.Last; m += set.Step {
		member, err := set.Has(ctx, r, m)
		if err != nil {
			return nil, err
		}
		colors := allColors
		if member {
			colors = setOf(c.FailingColors(m))
		}
		if colors != 0 {
			found = append(found, stretch{first: m, step: 1, last: m, colors: colors})
		}
	}
	return found, nil
}

// FailingColors returns the colors that a case without parts shows to fail at
// m, which must be one of its moduli.
func (c *Case) FailingColors(m int) []int {
	for _, walk := range c.Walks {
		if walk.M == m {
			return slices.Clone(walk.Failing)
		}
	}
	return c.failingThroughout()
}

// failingThroughout returns the colors that the argument of a case shows to fail.
func (c *Case) failingThroughout() []int {
	var colors []int
	for color, argument := range c.Colors {
		if argument.Verdict.Fails() {
			colors = append(colors, color)
		}
	}
	for _, cited := range c.Tours {
		if !cited.Hamilton {
			colors = append(colors, int(cited.Color))
		}
	}
	slices.Sort(colors)
	return slices.Compact(colors)
}

// ExcludesOnlyByRequires reports whether it is certain that the cases under c
// leave out only m that the rule's own "requires" excludes. A rule that it uses
// may exclude more.
func (c *Case) ExcludesOnlyByRequires(ctx context.Context, r *rule.Rule) bool {
	requires := r.Program().Requires
	for leaf := range c.Leaves() {
		set := leaf.Moduli
		switch leaf.Method {
		case Walked:
			for m := set.First; m <= set.Last; m += set.Step {
				_, err := r.At(m)
				if err != nil && (ir.Values{ir.M: m}).Cond(requires) == ir.Bool(true) {
					return false
				}
			}
		case Excluded:
			if !set.isEmpty(ctx, r) && !set.misses(ctx, r, requires) {
				return false
			}
		}
	}
	return true
}

// isEmpty reports whether it is certain that s has no member.
func (s Moduli) isEmpty(ctx context.Context, r *rule.Rule) bool {
	least, err := s.Least(ctx, r, 0)
	return least == 0 && err == nil
}

// misses reports whether it is certain that no member of s meets a condition.
func (s Moduli) misses(ctx context.Context, r *rule.Rule, c ir.Cond) bool {
	switch c := c.(type) {
	case ir.And:
		return slices.ContainsFunc(c, func(operand ir.Cond) bool { return s.misses(ctx, r, operand) })
	case ir.Compare:
		s.Assume = append(slices.Clip(s.Assume), Assumption{Guard: Spell(c), Holds: true})
		return s.isEmpty(ctx, r)
	}
	return false
}
