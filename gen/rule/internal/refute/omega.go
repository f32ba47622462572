package refute

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// constraint is x ≥ 0, or x = 0.
type constraint struct {
	linear
	isEquation bool
}

// solve decides a system of constraints over the integers by Pugh's Omega test,
// and leaves a solution in the model. A variable that the system leaves free
// keeps its value. Once the prover has given up, the answer is true.
func (p *Prover) solve(system []constraint) bool {
	p.spend(1 + 4*len(system))
	if p.gaveUp {
		return true
	}
	system, consistent := normalized(system)
	switch {
	case !consistent:
		return false
	case len(system) == 0:
		return true
	}
	if n := slices.IndexFunc(system, func(c constraint) bool { return c.isEquation }); n >= 0 {
		return p.solveEquation(system, system[n].linear)
	}
	return p.solveInequalities(tightest(system))
}

// normalized returns a copy of a system, with each constraint divided by the
// common factor of its terms, and without those that have no terms.
func normalized(system []constraint) (result []constraint, consistent bool) {
	result = make([]constraint, 0, len(system))
	for _, c := range system {
		factor := commonFactor(c.terms)
		if factor == 0 {
			if c.constant < 0 || c.isEquation && c.constant != 0 {
				return nil, false
			}
			continue
		}
		if c.isEquation && c.constant%factor != 0 {
			return nil, false
		}
		if factor > 1 {
			c.terms = slices.Clone(c.terms)
			for n := range c.terms {
				c.terms[n].coef /= factor
			}
			c.constant = ir.FloorDiv(c.constant, factor)
		}
		result = append(result, c)
	}
	return result, true
}

func commonFactor(terms []term) int {
	factor := 0
	for _, t := range terms {
		for rest := abs(t.coef); rest != 0; {
			factor, rest = rest, factor%rest
		}
	}
	return factor
}

// tightest keeps the strongest of the inequalities that have the same terms.
func tightest(system []constraint) []constraint {
	slices.SortFunc(system, func(a, b constraint) int {
		return cmp.Or(compareTerms(a.terms, b.terms), cmp.Compare(a.constant, b.constant))
	})
	return slices.CompactFunc(system, func(a, b constraint) bool { return slices.Equal(a.terms, b.terms) })
}

// solveEquation replaces a variable v of zero = 0 by v + shift throughout. If v
// has the coefficient ±1, the shift cancels v. Otherwise it changes variables so
// that the other coefficients shrink, as in Euclid's algorithm.
func (p *Prover) solveEquation(system []constraint, zero linear) bool {
	pivot := slices.MinFunc(zero.terms, func(s, t term) int { return cmp.Compare(abs(s.coef), abs(t.coef)) })
	var shift linear
	if abs(pivot.coef) == 1 {
		shift = p.combine(-pivot.coef, zero, 0, linear{})
	} else {
		for _, t := range zero.terms {
			if t.v != pivot.v {
				shift.terms = append(shift.terms, term{t.v, -t.coef / pivot.coef})
			}
		}
	}

	for n, c := range system {
		if coef := c.coef(pivot.v); coef != 0 {
			system[n].linear = p.combine(1, c.linear, coef, shift)
		}
	}
	if !p.solve(system) {
		return false
	}
	p.model[pivot.v] = p.mulAdd(1, p.model[pivot.v], p.evaluate(shift))
	return true
}

// bounds is a system of inequalities, sorted by what they say of one variable.
type bounds struct {
	v                    variable
	lower, upper, others []constraint
}

// solveInequalities eliminates a variable as Fourier and Motzkin do, and takes
// care where a gap between its bounds may hold no integer.
func (p *Prover) solveInequalities(system []constraint) bool {
	b := bounds{v: p.cheapest(system)}
	for _, c := range system {
		switch coef := c.coef(b.v); {
		case coef > 0:
			b.lower = append(b.lower, c)
		case coef < 0:
			b.upper = append(b.upper, c)
		default:
			b.others = append(b.others, c)
		}
	}

	if !p.solve(p.shadow(b, realShadow)) {
		return false
	}
	if p.gaveUp || p.choose(b) {
		return true
	}
	if p.solve(p.shadow(b, darkShadow)) {
		p.choose(b)
		return true
	}

	// A solution outside the dark shadow lies close to one of the lower bounds.
	steepest := 1
	for _, c := range b.upper {
		steepest = max(steepest, -c.coef(b.v))
	}
	for _, c := range b.lower {
		coef := c.coef(b.v)
		farthest := ir.FloorDiv(p.mulAdd(steepest-1, coef, -steepest), steepest)
		for distance := range farthest + 1 {
			onPlane := constraint{p.plus(c.linear, -distance), true}
			if p.solve(append(slices.Clip(system), onPlane)) {
				return true
			}
		}
	}
	return false
}

// cheapest returns the variable whose elimination makes the fewest inequalities.
// It prefers one whose lower or upper bounds have no factor, as that is exact.
func (p *Prover) cheapest(system []constraint) variable {
	type side struct{ count, steepest int }
	sides := map[variable][2]side{}
	for _, c := range system {
		p.spend(4 * len(c.terms))
		for _, t := range c.terms {
			both := sides[t.v]
			s := &both[0]
			if t.coef < 0 {
				s = &both[1]
			}
			s.count++
			s.steepest = max(s.steepest, abs(t.coef))
			sides[t.v] = both
		}
	}
	cost := func(v variable) int {
		lower, upper := sides[v][0], sides[v][1]
		if lower.steepest > 1 && upper.steepest > 1 {
			return lower.count*upper.count + len(system)*len(system)
		}
		return lower.count * upper.count
	}
	variables := slices.Sorted(maps.Keys(sides)) // so that ties fall the same way each time
	return slices.MinFunc(variables, func(a, b variable) int { return cmp.Compare(cost(a), cost(b)) })
}

type shadowKind bool

const (
	realShadow shadowKind = false // where a real number lies between the bounds
	darkShadow shadowKind = true  // where they are so far apart that an integer does
)

// shadow returns the system without its variable.
func (p *Prover) shadow(b bounds, kind shadowKind) []constraint {
	system := slices.Clone(b.others)
	for _, lower := range b.lower {
		for _, upper := range b.upper {
			if p.gaveUp {
				return nil
			}
			below, above := lower.coef(b.v), -upper.coef(b.v)
			gap := p.combine(above, lower.linear, below, upper.linear)
			if kind == darkShadow {
				gap.constant = p.mulAdd(1-above, below-1, gap.constant)
			}
			system = append(system, constraint{linear: gap})
		}
	}
	return system
}

// choose gives the variable a value within its bounds, the least if there is
// one, and reports whether it could.
func (p *Prover) choose(b bounds) bool {
	p.model[b.v] = 0 // so that a bound evaluates to its other terms
	least, most := -largest, largest
	for _, c := range b.lower {
		least = max(least, -ir.FloorDiv(p.evaluate(c.linear), c.coef(b.v)))
	}
	for _, c := range b.upper {
		most = min(most, ir.FloorDiv(p.evaluate(c.linear), -c.coef(b.v)))
	}
	p.model[b.v] = least
	if b.lower == nil {
		p.model[b.v] = most
	}
	return least <= most
}
