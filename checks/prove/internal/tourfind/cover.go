package tourfind

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Limits on the cuts of a cover.
const (
	// An atom that needs a class with a longer step is assumed true and false in turn.
	maxAtomStep = 24
	// A cut by residues has at most maxParts. Past fewParts, it is made in stages.
	fewParts, maxParts = 100, 5040
)

// settle returns the cover of a case. Until [finder.write] numbers them, its
// tours are places in f.cited.
func (f *finder) settle(c tourcheck.Case) (tour.Cover, error) {
	if err := f.work.spend(costOfCase + costOfPart*len(f.rule.Atoms)); err != nil {
		return tour.Cover{}, err
	}
	known := c.Known(f.rule)
	if c.Contradicts(known) || f.excludes.Follows(known) {
		return tour.Cover{By: tour.Excluded}, nil
	}
	if open := atomsOf(foldGuard(f.excludes, known), nil); len(open) > 0 {
		return f.cutForAtom(c, open[0])
	}

	m, err := f.sampleOf(c)
	switch {
	case err != nil:
		return tour.Cover{}, err
	case m == 0:
		return f.cutEmpty(c)
	}
	return f.serve(admitted{c, known, m})
}

// cutForAtom cuts a case so that an atom on m alone gets one outcome in each part.
func (f *finder) cutForAtom(c tourcheck.Case, id tour.AtomID) (tour.Cover, error) {
	steady, parts := f.steadyPart(c.Class, id)
	switch {
	case c.Members() > 1 && c.Members() <= fewMembers:
		return f.cutByResidue(c, c.Members())
	case parts == 1 && !c.Within(steady):
		return f.cutToward(c, steady)
	case parts > 1 && parts <= maxAtomStep/c.Class.Step:
		return f.cutByResidue(c, parts)
	}
	return f.cut(tour.Cover{By: tour.ByAtom, Atom: id}, c.ByAtom(id))
}

// cutEmpty cuts a case whose assumptions no m seems to meet, until the checker sees that too.
func (f *finder) cutEmpty(c tourcheck.Case) (tour.Cover, error) {
	shown := tourcheck.Case{Class: c.Class}.Known(f.rule)
	for _, assumed := range c.Assumed {
		if shown.Has(assumed) {
			continue
		}
		steady, parts := f.steadyPart(c.Class, assumed.Atom())
		if parts == 1 && !c.Within(steady) {
			return f.cutToward(c, steady)
		}

		if q := firstCut(parts); q > 1 && c.Members() != 1 {
			return f.cutByResidue(c, q)
		}
	}
	return tour.Cover{}, stuck(fmt.Sprintf(
		"no m from %d in steps of %d seems to meet its guards on m, but their moduli are too large to show that",
		c.Class.First, c.Class.Step))
}

// firstCut returns into how many parts to cut a class that needs so many, or 0 if
// they are too many. One factor of a large modulus often excludes all parts but one.
func firstCut(parts int) int {
	if parts <= fewParts {
		return parts
	}
	for q := 2; q <= maxParts; q++ {
		if parts%q == 0 {
			return q
		}
	}
	return 0
}

// steadyPart returns a range of a class in which an atom on m alone has one outcome,
// and 1. Or else it returns into how many residues the class must first be cut.
func (f *finder) steadyPart(class tour.Class, id tour.AtomID) (steady tour.Class, parts int) {
	atom, m := f.rule.Atoms[id], typicalOf(class)
	for parts = 1; ; {
		at := vertex{m: affine.Linear(m, times(class.Step, parts), affine.N)}
		where, err := at.outcome(atom, at.sample().holds(atom))
		need, isCoarse := errors.AsType[coarseError](err)
		switch {
		case !isCoarse && parts == 1:
			return classOf(at.m, all(where, atLeastZero(at.m.Plus(-2))).span()), 1
		case !isCoarse:
			return class, parts
		case need.by > maxParts/parts:
			return class, max(parts, need.by) // no more could be cut at once
		}
		parts *= need.by
	}
}

// classOf returns the values of the form m over a span.
func classOf(m affine.Form, over span) tour.Class {
	sample, step := m[affine.One], m[affine.N]
	class := tour.Class{First: sample + over.low*step, Step: step}
	switch {
	case over.low == over.high:
		class.Step, class.Last = 1, class.First
	case over.high < (math.MaxInt-sample)/step:
		class.Last = sample + over.high*step
	}
	return class
}

// cutToward cuts a case so that one part comes closer to lying within a class.
func (f *finder) cutToward(c tourcheck.Case, class tour.Class) (tour.Cover, error) {
	first, step := c.Class.First, c.Class.Step
	var at int
	switch {
	case class.First-first >= max(step, class.Step):
		at = (class.First-class.Step-first)/step + 1
	case step%class.Step != 0:
		return f.cutByResidue(c, class.Step/torus.GCD(step, class.Step))
	case first < class.First:
		at = 1
	default:
		at = (class.Last-first)/step + 1
	}
	return f.cut(tour.Cover{By: tour.ByRange, At: at}, c.ByRange(at))
}

func (f *finder) cutByResidue(c tourcheck.Case, q int) (tour.Cover, error) {
	if members := c.Members(); members > 0 {
		q = min(q, members)
	}
	return f.cut(tour.Cover{By: tour.ByResidue}, c.ByResidue(q))
}

// cut settles the parts of a case. The large m go first: their laps serve the small ones too.
func (f *finder) cut(cover tour.Cover, parts []tourcheck.Case) (_ tour.Cover, err error) {
	cover.Parts = make([]tour.Cover, len(parts))
	for n, part := range slices.Backward(parts) {
		cover.Parts[n], err = f.settle(part)
		if err != nil {
			return cover, err
		}
	}
	return cover, nil
}
