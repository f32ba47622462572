package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// excerpt returns a lap as the checker takes it: for a part of its domain that
// holds some visits, and is given by few facts.
func (w writer) excerpt(visits []visit) (*tour.Lap, error) {
	l := visits[0].lap
	facts, err := w.factsOf(visits)
	if err != nil {
		return nil, err
	}

	base := l.lowestIn(facts, firstOf(&visits[0].arguments))
	shift := shiftBy(base)
	end := l.endAt(shift)
	excerpt := &tour.Lap{
		M:   rebased(l.m, base.n),
		I:   rebased(l.i, base.x),
		J:   rebased(l.j, base.y),
		End: tour.Point{I: tour.Form(end.I), J: tour.Form(end.J)},
	}
	for _, fact := range facts {
		excerpt.Facts = append(excerpt.Facts, tour.Form(fact.At(shift)))
	}

	for _, stretch := range l.path {
		steps := make([]tour.Step, len(stretch.Body))
		for n, step := range stretch.Body {
			steps[n] = tour.Step{Direction: step.direction, Given: literalsFor(step.where.keeping(facts.show))}
			steps[n].Either, err = w.either(steps[n])
			if err != nil {
				return nil, err
			}
		}
		excerpt.Path = appendLoop(excerpt.Path, shifted(stretch, steps, shift))
	}
	return excerpt, nil
}

// factsOf returns facts that hold throughout some visits of one lap, and show all of its steps.
func (w writer) factsOf(visits []visit) (facts, error) {
	shown := map[affine.Form]bool{}
	throughout := func(f *affine.Form) bool {
		w.work.charge(2 * costOfPart)
		if _, known := shown[*f]; !known {
			w.work.charge(costOfPart * len(visits) / 2)
			shown[*f] = !slices.ContainsFunc(visits, func(v visit) bool { return !v.shows(f) })
		}
		return shown[*f]
	}

	usable := visits[0].lap.where.keeping(throughout)
	if usable == never {
		return nil, errLapTooNarrow
	}
	return factsFor(usable), nil
}

// lowestIn returns the start from which an excerpt counts its variables. The checker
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
