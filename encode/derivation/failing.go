package derivation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxPeriod is the largest common step over which failing cases are joined.
const maxPeriod = 1 << 14

// colorSet has bit c for color c.
type colorSet uint8

const allColors colorSet = 1<<torus.Colors - 1

func (s colorSet) list() []int {
	return slices.DeleteFunc([]int{0, 1, 2}, func(c int) bool { return s>>c&1 == 0 })
}

// stretch is a progression of failing m, with the colors that fail at each.
type stretch struct {
	first, step, last int
	colors            colorSet
}

const endless = math.MaxInt

// failure is a set of failing m, with the colors that fail at each.
type failure struct {
	set    proof.Moduli
	colors colorSet
}

// failures returns the m at which a rule fails, in as few sets as it can find.
func failures(ctx context.Context, r *rule.Rule, root *proof.Case) (all []failure, err error) {
	var assumptions [][]proof.Assumption
	stretches := map[string][]stretch{}
	for leaf := range root.Leaves() {
		found, err := failingIn(ctx, r, leaf)
		if err != nil {
			return nil, err
		}
		key := fmt.Sprint(leaf.Moduli.Assume)
		if stretches[key] == nil && found != nil {
			assumptions = append(assumptions, leaf.Moduli.Assume)
		}
		stretches[key] = append(stretches[key], found...)
	}
	for _, assumed := range assumptions {
		for _, s := range join(stretches[fmt.Sprint(assumed)]) {
			set := proof.Moduli{First: s.first, Step: s.step, Assume: assumed}
			if s.last != endless {
				set.Last = s.last
			}
			if set.First, err = set.Least(ctx, r, 0); err != nil {
				return nil, err
			}
			if set.First != 0 {
				all = append(all, failure{set, s.colors})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b failure) int { return cmp.Compare(a.set.First, b.set.First) })
	return all, nil
}

// failingIn returns the failing m of a case. Those that miss its assumptions
// count too, as they will not be meant.
func failingIn(ctx context.Context, r *rule.Rule, leaf *proof.Case) (found []stretch, err error) {
	set := leaf.Moduli
	if colors := failingColors(leaf, 0); colors != 0 {
		return []stretch{{set.First, set.Step, cmp.Or(set.Last, endless), colors}}, nil
	}
	if leaf.Method == proof.Excluded {
		if least, err := set.Least(ctx, r, 0); least != 0 || err != nil {
			return nil, err
		}
		return []stretch{{set.First, set.Step, cmp.Or(set.Last, endless), allColors}}, nil
	}
	for m := set.First; leaf.Method == proof.Walked && m <= set.Last; m += set.Step {
		member, err := set.Has(ctx, r, m)
		if err != nil {
			return nil, err
		}
		if !member {
			found = append(found, stretch{m, 1, m, allColors})
		} else if colors := failingColors(leaf, m); colors != 0 {
			found = append(found, stretch{m, 1, m, colors})
		}
	}
	return found, nil
}

// failingColors returns the colors that a case shows to fail at a member m.
func failingColors(leaf *proof.Case, m int) (colors colorSet) {
	for c, argument := range leaf.Colors {
		if argument.Verdict.Fails() {
			colors |= 1 << c
		}
	}
	for _, walk := range leaf.Walks {
		for _, c := range walk.Failing {
			if walk.M == m {
				colors |= 1 << c
			}
		}
	}
	return colors
}

// join covers the union of disjoint stretches by few, which may overlap.
func join(stretches []stretch) (joined []stretch) {
	period := 1
	for _, s := range stretches {
		if s.step > maxPeriod {
			return stretches
		}
		multiple := period
		for multiple%s.step != 0 {
			multiple += period
		}
		if period = multiple; period > maxPeriod {
			return stretches
		}
	}
	byResidue := refine(stretches, period)
	all := slices.Concat(byResidue...)
	slices.SortFunc(all, func(a, b stretch) int { return cmp.Compare(a.first, b.first) })
	for _, s := range all {
		covers := func(t stretch) bool { return s.first >= t.first && (s.first-t.first)%t.step == 0 && s.last <= t.last }
		if slices.ContainsFunc(joined, covers) {
			continue
		}
		for step := 1; step <= period; step++ {
			if period%step != 0 {
				continue
			}
			// Two moduli alone make no pattern.
			if t := longest(byResidue, s.first, step); covers(t) && (t.last-t.first > step || step == period) {
				joined = append(joined, t)
				break
			}
		}
	}
	return joined
}

// refine restates stretches as the longest ones of each residue mod period.
func refine(stretches []stretch, period int) [][]stretch {
	byResidue := make([][]stretch, period)
	for _, s := range stretches {
		for m := s.first; m < s.first+period && m <= s.last; m += s.step {
			part := stretch{m, period, s.last, s.colors}
			if s.last != endless {
				part.last -= (s.last - m) % period
			}
			byResidue[m%period] = append(byResidue[m%period], part)
		}
	}
	for residue, parts := range byResidue {
		slices.SortFunc(parts, func(a, b stretch) int { return cmp.Compare(a.first, b.first) })
		var runs []stretch
		for _, part := range parts {
			if n := len(runs) - 1; n >= 0 && runs[n].last == part.first-period {
				runs[n].last, runs[n].colors = part.last, runs[n].colors&part.colors
			} else {
				runs = append(runs, part)
			}
		}
		byResidue[residue] = runs
	}
	return byResidue
}

// longest returns the longest stretch from a failing m, by a step that divides
// the period.
func longest(byResidue [][]stretch, first, step int) stretch {
	period := len(byResidue)
	s := stretch{first, step, endless, allColors}
	for m := first; m < first+period; m += step {
		runs := byResidue[m%period]
		n := slices.IndexFunc(runs, func(run stretch) bool { return run.first <= m && m <= run.last })
		if n < 0 {
			s.last = m - step
			break
		}
		if s.colors &= runs[n].colors; runs[n].last != endless {
			s.last = min(s.last, runs[n].last+period-step)
		}
	}
	return s
}
