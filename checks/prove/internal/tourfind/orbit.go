package tourfind

import (
	"errors"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// maxClassStep bounds the modulus of the class of one orbit.
const maxClassStep = 5040

// orbit is a tour whose laps still have their whole domains.
type orbit struct {
	*variant
	class    tour.Class
	start    affine.Position
	opening  *lap // nil if the orbit misses the origin
	stages   []stage
	hamilton bool
	// citation is its place among the orbits that the cover names, if it has one.
	citation int
}

// orbitAt returns the cycle into which the origin leads at one m, for as many m
// around it as go the same way. With a step of 0 it speaks of that m alone.
func (v *variant) orbitAt(m, step int) (*orbit, error) {
	for {
		t := newTracer(v, affine.Linear(m, step, affine.N))
		first, err := t.follow()
		if err == nil {
			o := t.orbit(first)
			v.orbits = append(v.orbits, o)
			return o, nil
		}

		need, isCoarse := errors.AsType[coarseError](err)
		switch {
		case errors.Is(err, errNoFit):
			return nil, stuck("its numbers overflow")
		case !isCoarse:
			return nil, err
		case need.by > maxClassStep/step:
			return nil, stuckBeyond("it needs classes of m with a modulus beyond %d", maxClassStep)
		}
		step *= need.by
	}
}

// orbit returns the cycle that the pieces form from an index on.
func (t *tracer) orbit(first int) *orbit {
	valid := t.spanFrom(first)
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

// spanFrom returns the n for which the pieces from an index on are a cycle.
func (t *tracer) spanFrom(first int) span {
	if t.m[affine.N] == 0 {
		return span{}
	}

	// That the cycle closes may be a coincidence of this m.
	start := t.pieces[first].start
	closes := all(zero(t.at.I.Minus(start.I)), zero(t.at.J.Minus(start.J)))
	valid := all(closes, atLeastZero(t.m.Plus(-2))).span()
	for _, piece := range t.pieces[first:] {
		valid = valid.meet(piece.span)
	}
	return valid
}

// orbitOver writes the pieces for some values of n, of which the least becomes 0.
func (t *tracer) orbitOver(first int, valid span) *orbit {
	shift := shiftBy(indices{n: valid.low})
	if valid.low == valid.high {
		shift[0] = affine.Constant(valid.low)
	}

	start := t.pieces[first].start
	o := &orbit{variant: t.variant, class: classOf(t.m, valid)}
	o.start = affine.Position{I: start.I.At(shift), J: start.J.At(shift)}
	if first == 0 {
		o.opening, first = t.pieces[0].leg().Body[0], 1
	}

	for _, piece := range t.pieces[first:] {
		var legs []leg
		for _, l := range piece.stage.Body {
			l = shifted(l, l.Body, shift)
			if lastOf(l) == (affine.Form{}) {
				l = leg{Body: l.Body} // it has one turn at each m
			}
			legs = append(legs, l)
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

// outline returns the orbit as a tour that has the right counts, but names no laps.
func (o *orbit) outline() *tour.Tour {
	t := &tour.Tour{Class: o.class, Start: tour.Point{I: tour.Form(o.start.I), J: tour.Form(o.start.J)}}
	if o.opening != nil {
		t.Opening = new(tour.LapID)
	}
	t.Stages = make([]tour.Stage, len(o.stages))
	for n, s := range o.stages {
		t.Stages[n] = tour.Stage{Last: s.Last, Move: s.Move}
		for _, l := range s.Body {
			unnamed := tour.Leg{Last: l.Last, Move: l.Move, Body: make([]tour.LapID, len(l.Body))}
			t.Stages[n].Body = append(t.Stages[n].Body, unnamed)
		}
	}
	return t
}

// shiftBy returns the arguments that move the 0 of each variable to a value.
func shiftBy(to indices) *affine.Arguments {
	n := affine.Linear(to.n, 1, affine.N)
	x := affine.Linear(to.x, 1, affine.X)
	y := affine.Linear(to.y, 1, affine.Y)
	return &affine.Arguments{n, x, y}
}

// shifted returns a loop with another body, and its count in other variables.
func shifted[Old, New any](loop tour.Loop[Old], body []New, shift *affine.Arguments) tour.Loop[New] {
	if loop.Last == nil {
		return tour.Loop[New]{Body: body}
	}
	return tour.Loop[New]{Last: new(tour.Form(lastOf(loop).At(shift))), Move: loop.Move, Body: body}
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
