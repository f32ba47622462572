package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// facts are forms that are at least 0, of which no two are parallel.
type facts []affine.Form

// factsFor returns facts that show a condition, of which none can be spared.
func factsFor(c *condition) facts {
	var chosen facts
	c.eachForced(func(forced *condition) {
		if forced.kind == inequality {
			chosen.add(forced.form)
		}
	})
	forced := len(chosen)

	c.choose(chosen.costOf, func(part *condition) {
		if part.kind == inequality {
			chosen.add(part.form)
		}
	})
	for n := len(chosen) - 1; n >= forced; n-- {
		fewer := slices.Delete(slices.Clone(chosen), n, n+1)
		if c.holds(fewer.show) {
			chosen = fewer
		}
	}
	return chosen
}

// show reports whether the checker sees from one of the facts that f is at least 0.
func (fs facts) show(f *affine.Form) bool {
	n := fs.parallel(f)
	return n >= 0 && fs[n][affine.One] <= f[affine.One]
}

func (fs facts) holdAt(p indices) bool {
	for n := range fs {
		if !p.meet(&fs[n]) {
			return false
		}
	}
	return true
}

// parallel returns the place of the fact that has f's coefficients, or -1.
func (fs facts) parallel(f *affine.Form) int {
	for n := range fs {
		if fs[n][affine.X] == f[affine.X] && fs[n][affine.Y] == f[affine.Y] && fs[n][affine.N] == f[affine.N] {
			return n
		}
	}
	return -1
}

func (fs *facts) add(f affine.Form) {
	n := fs.parallel(&f)
	if n < 0 {
		*fs = append(*fs, f)
	} else if !fs.show(&f) {
		(*fs)[n] = f
	}
}

// costOf weighs what one part of a condition would add. Worst is a new fact on the
// start, as it narrows the lap and is checked at each visit.
func (fs *facts) costOf(part *condition) int {
	const ofFactOnM, ofTighterFact, ofNewFact = 1, 6, 16
	switch {
	case part.kind != inequality || fs.show(&part.form):
		return 0
	case part.form.Within(affine.N):
		return ofFactOnM
	case fs.parallel(&part.form) >= 0:
		return ofTighterFact
	}
	return ofNewFact
}

// literalsFor returns few literals whose reasons make up a condition.
func literalsFor(c *condition) (given []tour.Literal) {
	isNew := func(part *condition) bool { return part.kind == reason && !slices.Contains(given, part.literal) }
	cost := func(part *condition) int {
		if isNew(part) {
			return 1
		}
		return 0
	}
	take := func(part *condition) {
		if isNew(part) {
			given = append(given, part.literal)
		}
	}
	c.eachForced(take)
	c.choose(cost, take)
	return given
}

// choose takes parts of c that together make it true: of alternatives, the cheapest.
func (c *condition) choose(cost func(*condition) int, take func(*condition)) {
	if c.kind == anyOf {
		best, _ := c.cheapest(cost)
		best.choose(cost, take)
		return
	}
	take(c)
	for _, part := range c.parts {
		part.choose(cost, take)
	}
}

// cheapest returns the alternative that c offers at the least cost, or c if it offers none.
func (c *condition) cheapest(cost func(*condition) int) (best *condition, total int) {
	if c.kind != anyOf {
		best, total = c, cost(c)
	}
	for _, part := range c.parts {
		_, next := part.cheapest(cost)
		switch {
		case c.kind != anyOf:
			total += next
		case best == nil || next < total:
			best, total = part, next
		}
	}
	return best, total
}
