package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// cut returns the part of a lap that has a visit in it and is given by a list of facts.
func (w *writer) cut(l *lap, here visit) (tour.Lap, error) {
	at := here.at.Reduce(here.scope.M)
	arguments, err := l.arguments(here.scope.M, at)
	if err != nil {
		return tour.Lap{}, err
	}
	c := &chooser{holds: func(f *affine.Form) bool { return here.scope.NonNegative(f.At(arguments)) }}
	if !l.domain.holds(c.holds) {
		return tour.Lap{}, stuck("a lap does not serve the whole of its loop")
	}

	// The checker guesses quotients where the variables are 0, so that must be
	// inside the part: the visit's first turn.
	var shift affine.Arguments
	for n, argument := range arguments {
		shift[n] = affine.Linear(argument[affine.One], 1, affine.N+affine.Variable(n))
	}
	cut := tour.Lap{
		M:   tour.Progression{Base: here.scope.M[affine.One], Step: l.m.Step},
		I:   tour.Progression{Base: at.I[affine.One], Step: l.i.Step},
		J:   tour.Progression{Base: at.J[affine.One], Step: l.j.Step},
		End: tour.Point{I: tour.Form(l.end.I.At(&shift)), J: tour.Form(l.end.J.At(&shift))},
	}

	c.choose(l.shape)
	for _, stretch := range l.path {
		steps := make([]tour.Step, len(stretch.Body))
		for n, step := range stretch.Body {
			c.given = nil
			c.choose(step.where)
			steps[n] = tour.Step{Direction: step.direction, Given: c.given}
			steps[n].Either, err = w.either(steps[n])
			if err != nil {
				return cut, err
			}
		}
		cut.Path = appendLoop(cut.Path, shifted(stretch, steps, &shift))
	}

	cut.Facts = make([]tour.Form, len(c.facts))
	for n, fact := range c.facts {
		cut.Facts[n] = tour.Form(fact.At(&shift))
	}
	return cut, nil
}

// chooser picks one reason wherever a condition offers several.
type chooser struct {
	holds func(*affine.Form) bool
	facts []affine.Form
	given []tour.Literal
}

// choose notes facts and literals that make a condition true. It must hold.
func (c *chooser) choose(where *condition) {
	switch where.kind {
	case inequality:
		c.add(where.form)
		return
	case anyOf:
		cheapest, _ := c.cheapest(where)
		c.choose(cheapest)
		return
	case reason:
		if slices.Contains(c.given, where.literal) {
			return
		}
		c.given = append(c.given, where.literal)
	}
	for _, part := range where.parts {
		c.choose(part)
	}
}

// cheapest returns the reason that holds and costs least.
func (c *chooser) cheapest(where *condition) (best *condition, least int) {
	for _, part := range where.parts {
		if !part.holds(c.holds) {
			continue
		}
		if cost := c.cost(part); best == nil || cost < least {
			best, least = part, cost
		}
	}
	return best, least
}

// cost weighs what a condition would add. Worst is a new fact on the start, as it
// narrows the lap and is checked at each visit.
func (c *chooser) cost(where *condition) (total int) {
	const ofLiteral, ofFactOnM, ofFactOnStart = 1, 1, 16
	switch where.kind {
	case inequality:
		n := c.parallel(where.form)
		switch {
		case n >= 0 && c.facts[n][affine.One] <= where.form[affine.One]:
			return 0
		case where.form.Within(affine.N):
			return ofFactOnM
		}
		return ofFactOnStart
	case anyOf:
		_, least := c.cheapest(where)
		return least
	case reason:
		if slices.Contains(c.given, where.literal) {
			return 0
		}
		total = ofLiteral
	}
	for _, part := range where.parts {
		total += c.cost(part)
	}
	return total
}

// parallel returns the place of the fact that has f's coefficients, or -1.
func (c *chooser) parallel(f affine.Form) int {
	return slices.IndexFunc(c.facts, func(fact affine.Form) bool { return fact.Minus(f).Within(affine.One) })
}

func (c *chooser) add(f affine.Form) {
	n := c.parallel(f)
	if n < 0 {
		c.facts = append(c.facts, f)
	} else {
		c.facts[n][affine.One] = min(c.facts[n][affine.One], f[affine.One])
	}
}

// either returns atoms that the checker must try both ways for a step. There are
// some only if the lines that were followed lack the idle atoms.
func (w *writer) either(step tour.Step) (atoms []tour.AtomID, _ error) {
	known := w.known.With(step.Given...)
	for {
		open, found := w.openCase(step, known, atoms)
		if !found {
			break
		}
		if len(atoms) == tourcheck.MaxEither {
			return nil, stuck("a step depends on more than %d comparisons that cancel out", tourcheck.MaxEither)
		}
		atom, found := w.obstruction(step, open)
		if !found {
			return nil, stuck("a step has no reason")
		}
		atoms = append(atoms, atom)
	}

	for n := len(atoms) - 1; n >= 0; n-- {
		fewer := slices.Delete(slices.Clone(atoms), n, n+1)
		if w.lines.Give(w.color, step.Direction, known, fewer) {
			atoms = fewer
		}
	}
	return atoms, nil
}

// openCase returns outcomes of some atoms that still leave a step's direction open.
func (w *writer) openCase(step tour.Step, known tourcheck.Known, atoms []tour.AtomID) (tourcheck.Known, bool) {
	if w.lines.Give(w.color, step.Direction, known, nil) {
		return nil, false
	}
	if len(atoms) == 0 {
		return known, true
	}
	if open, found := w.openCase(step, known.With(atoms[0].Is(true)), atoms[1:]); found {
		return open, true
	}
	return w.openCase(step, known.With(atoms[0].Is(false)), atoms[1:])
}

// obstruction returns an atom that keeps a step's direction open: an idle one if it can.
func (w *writer) obstruction(step tour.Step, known tourcheck.Known) (tour.AtomID, bool) {
	// The lines below the first that gives another direction can wait.
	lines := fold(w.lines, known)
	other := slices.IndexFunc(lines, func(line tourcheck.Line) bool { return line.Word.Dir(w.color) != step.Direction })
	atoms := atomsOfLines(lines[:other+1])
	if len(atoms) == 0 {
		return 0, false
	}
	idle := slices.IndexFunc(atoms, func(atom tour.AtomID) bool { return slices.Contains(w.idle, atom) })
	return atoms[max(idle, 0)], true
}
