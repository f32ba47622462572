package tourfind

import (
	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// writer turns the orbits of one variant into tours, and fills their table. The
// checker takes a lap with a plain list of facts, so one of our laps is written
// once for each part of its domain that the tours need.
type writer struct {
	*variant
	lines   tourcheck.Lines // the whole rule, as the checker has it
	table   tour.Table
	written map[*lap][]tour.LapID
	work    *budget
}

// visit is a place at which a tour takes a lap.
type visit struct {
	scope tourcheck.Scope
	at    affine.Position
}

// tour returns an orbit as a tour.
func (w *writer) tour(o *orbit) (t tour.Tour, err error) {
	t = tour.Tour{Class: o.class, Start: tour.Point{I: tour.Form(o.start.I), J: tour.Form(o.start.J)}}
	here := &visit{tourcheck.ClassScope(o.class), o.start}
	if o.opening != nil {
		opening, err := w.lap(here, o.opening)
		if err != nil {
			return t, err
		}
		t.Opening = &opening
	}

	writeLegs := func(here *visit, legs []leg) ([]tour.Leg, error) {
		return writeLoops(here, legs, func(here *visit, laps []*lap) (ids []tour.LapID, _ error) {
			for _, l := range laps {
				id, err := w.lap(here, l)
				if err != nil {
					return nil, err
				}
				ids = append(ids, id)
			}
			return ids, nil
		})
	}
	t.Stages, err = writeLoops(here, o.stages, writeLegs)
	return t, err
}

// writeLoops writes the body of each loop, and moves the visit past them.
func writeLoops[Old, New any](here *visit, loops []tour.Loop[Old], write func(*visit, []Old) ([]New, error)) ([]tour.Loop[New], error) {
	written := make([]tour.Loop[New], len(loops))
	for n, loop := range loops {
		inside := here
		if loop.Last != nil {
			last := affine.Form(*loop.Last)
			scope, turn := here.scope.Under(last)
			inside = &visit{scope, here.at.Moved(loop.Move, turn)}
			here.at = here.at.Moved(loop.Move, last.Plus(1))
		}
		body, err := write(inside, loop.Body)
		if err != nil {
			return nil, err
		}
		written[n] = tour.Loop[New]{Last: loop.Last, Move: loop.Move, Body: body}
	}
	return written, nil
}

// lap returns a lap of the table that serves a visit, and moves the visit to its end.
func (w *writer) lap(here *visit, l *lap) (tour.LapID, error) {
	if err := w.work.spend(costOfLap); err != nil {
		return 0, err
	}
	for _, id := range w.written[l] {
		if end, err := tourcheck.TakeLap(here.scope, &w.table.Laps[id], here.at); err == nil {
			here.at = end
			return id, nil
		}
	}

	cut, err := w.cut(l, *here)
	if err != nil {
		return 0, err
	}
	id := tour.LapID(len(w.table.Laps))
	w.table.Laps = append(w.table.Laps, cut)
	w.written[l] = append(w.written[l], id)
	here.at, err = tourcheck.TakeLap(here.scope, &cut, here.at)
	return id, err
}
