package tourfind

import (
	"errors"
	"math"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// orbit is a tour whose laps are not yet cut down to what it needs of them.
type orbit struct {
	*variant
	class    tour.Class
	start    affine.Position
	opening  *lap // nil if the orbit misses the origin
	stages   []stage
	hamilton bool
}

// orbitAt returns the cycle into which the origin leads at one m, for as many m
// around it as go the same way. With a step of 0 it speaks of that m alone.
func (v *variant) orbitAt(m, step int, work *budget) (*orbit, error) {
	for {
		t := &tracer{variant: v, m: affine.Linear(m, step, affine.N), work: work, starts: map[sample]int{}, retry: map[int]int{}}
		first, err := t.follow()
		if err == nil {
			o := t.orbit(first)
			v.orbits = append(v.orbits, o)
			return o, nil
		}

		need, isCoarse := errors.AsType[coarse](err)
		switch {
		case errors.Is(err, errNoFit):
			return nil, stuck("its numbers overflow")
		case !isCoarse:
			return nil, err
		case need.by > maxClassStep/step:
			return nil, stuck("it needs classes of m with a modulus beyond %d", maxClassStep)
		}
		step *= need.by
	}
}

// orbit returns the cycle that the pieces form from an index on.
func (t *tracer) orbit(first int) *orbit {
	start := t.pieces[first].start
	// That the cycle closes may be a coincidence of this m.
	valid := all(zero(t.at.I.Minus(start.I)), zero(t.at.J.Minus(start.J)), atLeastZero(t.m.Plus(-2))).span()
	for _, piece := range t.pieces[first:] {
		valid = valid.meet(piece.span)
	}
	if t.m[affine.N] == 0 {
		valid = span{}
	}

	for {
		o := t.orbitOver(first, valid)
		if o.opening == nil {
			return o
		}
		missing := tourcheck.MissingLaps(o.outline())
		o.hamilton = missing.IsZero()
		root, found := missing.Root()
		if o.hamilton || !found || !root.IsInt64() {
			return o
		}

		// A short cycle is a Hamilton cycle at one m: keep to the sample's side of it.
		switch n := valid.low + int(root.Int64()); {
		case n < 0:
			valid.low = n + 1
		case n > 0:
			valid.high = n - 1
		default:
			valid = span{}
		}
	}
}

// orbitOver writes the pieces for some values of n, of which the least becomes 0.
func (t *tracer) orbitOver(first int, valid span) *orbit {
	m := func(n int) int { return t.m.At(&affine.Arguments{affine.Constant(n)})[affine.One] }
	o := &orbit{variant: t.variant, class: tour.Class{First: m(valid.low), Step: max(1, t.m[affine.N])}}
	if valid.high != math.MaxInt {
		o.class.Last = m(valid.high)
	}

	shift := &affine.Arguments{affine.Linear(valid.low, 1, affine.N), affine.Linear(0, 1, affine.X), affine.Linear(0, 1, affine.Y)}
	if valid.low == valid.high {
		o.class.Step, shift[0] = 1, affine.Constant(valid.low)
	}
	start := t.pieces[first].start
	o.start = affine.Position{I: start.I.At(shift), J: start.J.At(shift)}
	if first == 0 {
		o.opening, first = t.pieces[0].stage.Body[0].Body[0], 1
	}

	for _, piece := range t.pieces[first:] {
		legs := make([]leg, 0, len(piece.stage.Body))
		for _, l := range piece.stage.Body {
			legs = appendLoop(legs, shifted(l, l.Body, shift))
		}
		o.stages = appendLoop(o.stages, shifted(piece.stage, legs, shift))
	}
	for n, s := range o.stages {
		o.stages[n].Body = nil
		for _, l := range s.Body {
			o.stages[n].Body = appendLoop(o.stages[n].Body, l)
		}
	}
	return o
}

// shifted returns a loop with another body, and its count in other variables.
func shifted[Old, New any](loop tour.Loop[Old], body []New, shift *affine.Arguments) tour.Loop[New] {
	result := tour.Loop[New]{Move: loop.Move, Body: body}
	if loop.Last != nil {
		result.Last = new(tour.Form(affine.Form(*loop.Last).At(shift)))
	}
	return result
}

// appendLoop joins the bodies of neighbors that are each taken once.
func appendLoop[Item any](loops []tour.Loop[Item], next tour.Loop[Item]) []tour.Loop[Item] {
	last := len(loops) - 1
	if last >= 0 && loops[last].Last == nil && next.Last == nil {
		loops[last].Body = append(loops[last].Body, next.Body...)
		return loops
	}
	next.Body = append([]Item(nil), next.Body...)
	return append(loops, next)
}

// outline returns the orbit as a tour that has the right counts, but names no laps.
func (o *orbit) outline() *tour.Tour {
	t := &tour.Tour{Class: o.class, Opening: new(tour.LapID)}
	for _, s := range o.stages {
		legs := make([]tour.Leg, len(s.Body))
		for n, l := range s.Body {
			legs[n] = tour.Leg{Last: l.Last, Body: make([]tour.LapID, len(l.Body))}
		}
		t.Stages = append(t.Stages, tour.Stage{Last: s.Last, Body: legs})
	}
	return t
}
