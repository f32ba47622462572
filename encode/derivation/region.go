package derivation

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/tour"
)

// interval is what the facts of a lap say of one combination of i and j.
type interval struct {
	subject      string
	lower, upper []*linear // in m alone
}

// region writes the starts, and the m, for which a lap is stated.
func (n notation) region(l *tour.Lap) []string {
	in := frameOfLap(l)
	intervals, onM := n.intervals(in, l.Facts)

	conditions := []string{}
	for _, v := range intervals {
		value := v.onlyValue()
		if value == nil {
			conditions = append(conditions, n.bounds(v)...)
			continue
		}

		// The other bounds then speak of m alone.
		conditions = append(conditions, v.subject+n.equals+n.polynomial(&value.inM))
		for _, bound := range v.lower {
			onM = append(onM, value.minus(bound))
		}
		for _, bound := range v.upper {
			onM = append(onM, bound.minus(value))
		}
	}

	for at, p := range []tour.Progression{l.I, l.J, l.M} {
		if p.Step > 1 {
			residue := (p.Base%p.Step + p.Step) % p.Step
			conditions = append(conditions, fmt.Sprintf(n.congruent, []string{"i", "j", "m"}[at], residue, p.Step))
		}
	}
	return append(conditions, n.rangeOfM(onM)...)
}

// intervals sorts the facts of a lap by their subjects. Those on m alone stay as they are.
func (n notation) intervals(in frame, facts []tour.Form) (all []interval, onM []*linear) {
	for _, form := range facts {
		fact := in.of(form, 0)
		if fact.isInM() {
			onM = append(onM, fact)
			continue
		}
		part, bound, isLower := fact.solve()
		subject := n.linear(part, in.names)
		at := slices.IndexFunc(all, func(v interval) bool { return v.subject == subject })
		if at < 0 {
			at = len(all)
			all = append(all, interval{subject: subject})
		}
		if isLower {
			all[at].lower = append(all[at].lower, bound)
		} else {
			all[at].upper = append(all[at].upper, bound)
		}
	}
	slices.SortFunc(all, func(a, b interval) int { return strings.Compare(a.subject, b.subject) })
	return all, onM
}

// solve restates l ≥ 0 as a bound on its part in i and j, which it must have.
// That part gets whole coefficients, the first of them positive.
func (l *linear) solve() (part, bound *linear, isLower bool) {
	part = new(linear)
	part.other[0].Set(&l.other[0])
	part.other[1].Set(&l.other[1])

	leading := &part.other[0]
	if leading.Sign() == 0 {
		leading = &part.other[1]
	}
	scale := new(big.Rat).Inv(leading)
	scale.Mul(scale, new(big.Rat).SetInt(part.times(scale).other[1].Denom()))
	return part.times(scale), part.minus(l).times(scale), scale.Sign() > 0
}

// onlyValue returns a bound that is both a lower and an upper one, or nil.
func (v interval) onlyValue() *linear {
	for _, bound := range v.lower {
		if slices.ContainsFunc(v.upper, bound.equal) {
			return bound
		}
	}
	return nil
}

func (n notation) bounds(v interval) (conditions []string) {
	for at := range max(len(v.lower), len(v.upper)) {
		switch {
		case at >= len(v.upper):
			conditions = append(conditions, v.subject+n.atLeast+n.polynomial(&v.lower[at].inM))
		case at >= len(v.lower):
			conditions = append(conditions, v.subject+n.atMost+n.polynomial(&v.upper[at].inM))
		default:
			low, high := n.polynomial(&v.lower[at].inM), n.polynomial(&v.upper[at].inM)
			conditions = append(conditions, low+n.atMost+v.subject+n.atMost+high)
		}
	}
	return conditions
}

// rangeOfM writes the m ≥ 2 at which some forms in m alone are all at least 0.
func (n notation) rangeOfM(facts []*linear) []string {
	low := big.NewInt(2)
	var high *big.Int
	for _, fact := range facts {
		slope := &fact.inM[1]
		if slope.Sign() == 0 {
			continue
		}

		// The fact is m + q ≥ 0 or m - q ≤ 0, and q may be rounded down.
		q := floor(new(big.Rat).Quo(&fact.inM[0], new(big.Rat).Abs(slope)))
		switch {
		case slope.Sign() > 0 && new(big.Int).Neg(q).Cmp(low) > 0:
			low = q.Neg(q)
		case slope.Sign() < 0 && (high == nil || q.Cmp(high) < 0):
			high = q
		}
	}

	switch {
	case high == nil && low.Cmp(big.NewInt(2)) == 0:
		return nil
	case high == nil:
		return []string{"m" + n.atLeast + low.String()}
	case high.Cmp(low) == 0:
		return []string{"m" + n.equals + low.String()}
	}
	return []string{low.String() + n.atMost + "m" + n.atMost + high.String()}
}
