package proof

import (
	"cmp"
	"math"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// maxPeriod is the largest common step over which failing cases are joined.
const maxPeriod = 1 << 14

// colorSet has bit c for color c.
type colorSet uint8

const allColors colorSet = 1<<torus.Colors - 1

func setOf(colors []int) (s colorSet) {
	for _, c := range colors {
		s |= 1 << c
	}
	return s
}

func (s colorSet) list() []int {
	return slices.DeleteFunc([]int{0, 1, 2}, func(c int) bool { return s&(1<<c) == 0 })
}

// stretch is a progression of failing m, with the colors that fail at each.
type stretch struct {
	first, step, last int
	colors            colorSet
}

// endless is the last of a stretch that has none.
const endless = math.MaxInt

func byFirst(a, b stretch) int { return cmp.Compare(a.first, b.first) }

// within reports whether s lies in t, whose step must divide that of s.
func (s stretch) within(t stretch) bool {
	return s.first >= t.first && (s.first-t.first)%t.step == 0 && s.last <= t.last
}

// join covers the union of disjoint stretches by few, which may overlap.
func join(stretches []stretch) (joined []stretch) {
	period, ok := commonStep(stretches)
	if !ok {
		return stretches
	}
	byResidue := refine(stretches, period)
	all := slices.Concat(byResidue...)
	slices.SortFunc(all, byFirst)

	// From each m that is not yet covered, go on by the smallest step that serves.
	for _, s := range all {
		if slices.ContainsFunc(joined, s.within) {
			continue
		}
		for step := 1; step <= period; step++ {
			if period%step != 0 {
				continue
			}
			t := longest(byResidue, s.first, step)
			isPattern := t.last-t.first > step // two moduli alone make none
			if s.within(t) && (isPattern || step == period) {
				joined = append(joined, t)
				break
			}
		}
	}
	return joined
}

// commonStep returns the least common multiple of the steps, if that is small.
func commonStep(stretches []stretch) (period int, ok bool) {
	period = 1
	for _, s := range stretches {
		factor := s.step / torus.GCD(period, s.step)
		if factor > maxPeriod/period {
			return 0, false
		}
		period *= factor
	}
	return period, true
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

	// Within a residue, a part that follows another at once lengthens it.
	for residue, parts := range byResidue {
		slices.SortFunc(parts, byFirst)
		var runs []stretch
		for _, part := range parts {
			last := len(runs) - 1
			if last >= 0 && runs[last].last == part.first-period {
				runs[last].last = part.last
				runs[last].colors &= part.colors
			} else {
				runs = append(runs, part)
			}
		}
		byResidue[residue] = runs
	}
	return byResidue
}

// longest returns the longest stretch from a failing m, by a step that divides
// the period. It ends before the first gap in any residue that it meets.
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
		s.colors &= runs[n].colors
		if runs[n].last != endless {
			s.last = min(s.last, runs[n].last+period-step)
		}
	}
	return s
}
