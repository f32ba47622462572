package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// cut returns a part of a lap that has some visits of it in it, and is given by few facts.
func (w writer) cut(visits []visit) (*tour.Lap, error) {
	// Only the reasons that hold throughout each visit are of use.
	v, first := visits[0], firstOf(&visits[0].arguments)
	shown := map[affine.Form]bool{}
	throughout := func(f *affine.Form) bool {
		w.work.charge(2 * costOfPart)
		if _, known := shown[*f]; !known {
			w.work.charge(costOfPart * len(visits) / 2)
			shown[*f] = !slices.ContainsFunc(visits, func(v visit) bool { return !v.shows(f) })
		}
		return shown[*f]
	}
	conditions := []*condition{v.lap.shape.keeping(throughout)}
	for _, stretch := range v.lap.path {
		for _, step := range stretch.Body {
			conditions = append(conditions, step.where.keeping(throughout))
		}
	}
	if slices.Contains(conditions, never) {
		return nil, stuck("a lap does not serve the whole of its loop")
	}
	facts := factsFor(all(conditions...))

	// The checker guesses quotients where the variables are 0, so that must be
	// inside the part: the visit's first turn.
	shift := shiftBy(first)
	end := v.lap.endAt(shift)
	cut := &tour.Lap{
		M:   tour.Progression{Base: v.scope.M[affine.One], Step: v.lap.m.Step},
		I:   tour.Progression{Base: v.at.I[affine.One], Step: v.lap.i.Step},
		J:   tour.Progression{Base: v.at.J[affine.One], Step: v.lap.j.Step},
		End: tour.Point{I: tour.Form(end.I), J: tour.Form(end.J)},
	}
	for _, fact := range facts {
		cut.Facts = append(cut.Facts, tour.Form(fact.At(shift)))
	}

	for _, stretch := range v.lap.path {
		steps := make([]tour.Step, len(stretch.Body))
		for n, step := range stretch.Body {
			var err error
			steps[n] = tour.Step{Direction: step.direction, Given: literalsFor(step.where.keeping(facts.show))}
			steps[n].Either, err = w.either(steps[n])
			if err != nil {
				return nil, err
			}
		}
		cut.Path = appendLoop(cut.Path, shifted(stretch, steps, shift))
	}
	return cut, nil
}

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
