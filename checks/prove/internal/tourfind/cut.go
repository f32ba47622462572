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

	base := v.lap.lowestIn(facts, first)
	shift := shiftBy(base)
	end := v.lap.endAt(shift)
	cut := &tour.Lap{
		M:   rebased(v.lap.m, base.n),
		I:   rebased(v.lap.i, base.x),
		J:   rebased(v.lap.j, base.y),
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

// lowestIn returns the start from which a cut counts its variables. The checker
// guesses quotients there, so it must meet the facts, as a known one does. One at
// a low m keeps the numbers small, and lets many laps have forms in common.
func (l *lap) lowestIn(fs facts, known indices) indices {
	const highest = 12
	for m := 2; m <= highest; m++ {
		for n := range m * m {
			at, ok := l.indicesOf(sample{m: m, i: n / m, j: n % m})
			if ok && fs.holdAt(at) {
				return at
			}
		}
	}
	return known
}

// rebased returns p with the member of some index as its base.
func rebased(p tour.Progression, index int) tour.Progression {
	return tour.Progression{Base: p.Base + p.Step*index, Step: p.Step}
}
