package tourfind

import (
	"cmp"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// write turns the cited orbits into tours, in the order in which a reader would look for them.
func (f *finder) write(cover tour.Cover) (*tour.Set, error) {
	sorted := slices.Clone(f.cited)
	slices.SortStableFunc(sorted, func(a, b *orbit) int {
		byVariant := cmp.Or(slices.Compare(a.known, b.known), cmp.Compare(a.color, b.color))
		return cmp.Or(byVariant, cmp.Compare(a.class.First, b.class.First))
	})

	set := &tour.Set{Tables: []tour.Table{}, Tours: []tour.Tour{}, Cover: cover}
	numbers := make([]int, len(sorted))
	var visits []visit
	for n, o := range sorted {
		t := o.outline()
		t.Table = len(set.Tables)
		numbers[o.citation] = n
		set.Tours = append(set.Tours, *t)
		visits = append(visits, o.visits(t)...)
		if n+1 < len(sorted) && sorted[n+1].variant == o.variant {
			continue
		}

		table, err := writer{o.variant, f.lines}.table(visits)
		if err != nil {
			return nil, err
		}
		set.Tables, visits = append(set.Tables, table), nil
	}
	renumber(&set.Cover, numbers)
	return set, nil
}

func renumber(cover *tour.Cover, numbers []int) {
	for n, old := range cover.Tours {
		cover.Tours[n] = numbers[old]
	}
	for n := range cover.Parts {
		renumber(&cover.Parts[n], numbers)
	}
}

// spot is a position in a nest of loops.
type spot struct {
	scope tourcheck.Scope
	at    affine.Position
	// freedom counts the variables that the position has, n among them.
	freedom int
}

// enter returns the spot inside a loop, and moves here past the loop. A body that
// is taken once has no spot of its own, and moves here as it goes.
func enter[Item any](here *spot, loop tour.Loop[Item]) *spot {
	if loop.Last == nil {
		return here
	}
	scope, turn := here.scope.Under(lastOf(loop))
	inside := &spot{scope, here.at.Moved(loop.Move, turn), here.freedom + 1}
	here.at = here.at.Moved(loop.Move, lastOf(loop).Plus(1))
	return inside
}

// visit is a spot at which a tour takes a lap.
type visit struct {
	spot
	lap       *lap
	arguments affine.Arguments
	// name is where the tour says which lap of its table it takes.
	name *tour.LapID
}

// visits lists the laps of an orbit, each with its place in the orbit's outline.
func (o *orbit) visits(outline *tour.Tour) (visits []visit) {
	take := func(here *spot, l *lap, name *tour.LapID) {
		here.at = here.at.Reduce(here.scope.M)
		arguments, _ := l.arguments(here.scope.M, here.at) // the lap was fitted here
		visits = append(visits, visit{*here, l, arguments, name})
		here.at = l.endAt(&arguments)
	}

	here := &spot{scope: tourcheck.ClassScope(o.class), at: o.start}
	if o.class.First != o.class.Last {
		here.freedom = 1
	}
	if o.opening != nil {
		take(here, o.opening, outline.Opening)
	}
	for s, stage := range o.stages {
		inStage := enter(here, stage)
		for g, leg := range stage.Body {
			inLeg := enter(inStage, leg)
			for n, l := range leg.Body {
				take(inLeg, l, &outline.Stages[s].Body[g].Body[n])
			}
		}
	}
	return visits
}
