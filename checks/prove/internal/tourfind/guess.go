package tourfind

import (
	"errors"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// maxLapPeriod is the most laps in one turn of a leg, if they come from short loops.
const maxLapPeriod = 256

// plainLaps writes out one period, if it has only single laps and short loops
// that stay as they are. It is then one turn of a leg, and not of a family.
func (t *tracer) plainLaps(from, period int) (laps []*lap, plain bool) {
	most := max(1, min(maxLapPeriod, t.m[affine.One]/8))
	for n := from; n < from+period; n++ {
		l := t.pieces[n].leg()
		changes := n+period < len(t.pieces) && lastOf(l) != lastOf(t.pieces[n+period].leg())
		if changes || turnsOf(l) > most {
			return nil, false
		}
		laps = append(laps, slices.Repeat(l.Body, turnsOf(l))...)
	}
	return laps, len(laps) == period || len(laps) <= most
}

// legs returns one turn of a family from two periods. A lap that comes once in
// the first may be a loop in the second.
func (t *tracer) legs(from, period int) []leg {
	legs := make([]leg, period)
	for n := range legs {
		legs[n] = t.pieces[from+n].leg()
		if legs[n].Last == nil {
			legs[n] = t.pieces[from+period+n].leg()
		}
	}
	return legs
}

// loopOfLaps puts a leg in place of the pieces from an index on.
func (t *tracer) loopOfLaps(from int, guess leg) error {
	lapsIn := func(p *piece) int { return turnsOf(p.leg()) * len(p.leg().Body) }
	from, fit, err := fitEarliest(t, from, guess, fitLaps, 2, lapsIn)
	if need, isCoarse := errors.AsType[coarseError](err); isCoarse && need.variable != affine.N {
		return errNoFit // the next turn takes other laps, so the period is a longer one
	}
	if err != nil {
		return err
	}
	t.replace(from, fitted[stage]{stage{Body: []leg{fit.item}}, fit.end, fit.where})
	return nil
}

// family puts a loop of legs in place of the pieces from an index on. If a count
// inside it has no form, a multiple of the period may mend that.
func (t *tracer) family(from int, guess stage) error {
	// A short family may be part of a longer period, which it would hide.
	fewest := min(max(2, t.m[affine.One]/64), 8)
	for {
		first, fit, err := fitEarliest(t, from, guess, fitLegs, fewest, func(*piece) int { return 1 })
		if err == nil {
			t.replace(first, fit)
			clear(t.retry)
			return nil
		}

		need, isCoarse := errors.AsType[coarseError](err)
		switch {
		case !isCoarse || need.variable == affine.N:
			return err
		case need.variable != affine.X || need.by > maxPeriod/len(guess.Body):
			return errNoFit
		}
		guess.Body = slices.Repeat(guess.Body, need.by)
		guess.Move = tour.Move{I: times(need.by, guess.Move.I), J: times(need.by, guess.Move.J)}
	}
}

// fitEarliest fits a loop at a piece's start, and then moves that start back as far
// as it can, in the middle of a turn if need be. The first turns often look otherwise,
// as other laps serve them too. Each that is gained shortens the tour, and lets it
// serve a smaller m. A piece stands for some items of the loop's body.
func fitEarliest[Item any](
	t *tracer, from int, guess tour.Loop[Item], fit fitter[[]Item], fewest int, itemsIn func(*piece) int,
) (first int, best fitted[tour.Loop[Item]], _ error) {
	best, err := fitLoop(t.place(t.pieces[from].start), guess, fit, fewest)
	if err != nil {
		return 0, best, err
	}

	// The stride doubles for as long as it succeeds.
	period, turns := len(guess.Body), turnsOf(best.item)
	first = from
	for stride := 1; stride > 0; {
		earlier := first - stride
		if earlier < 1 || slices.Contains(t.routes[earlier:first], noRoute) {
			stride /= 2
			continue
		}
		back := 0
		for n := earlier; n < from; n++ {
			back += itemsIn(&t.pieces[n])
		}

		// It must end no earlier than in the last turn of the first fit.
		longer, err := fitLoop(t.place(t.pieces[earlier].start), rotated(guess, back), fit, turns+back/period)
		if err != nil {
			stride /= 2
			continue
		}
		first, best = earlier, longer
		stride *= 2
	}
	return first, best, nil
}

// rotated returns the loop that starts some items earlier.
func rotated[Item any](loop tour.Loop[Item], back int) tour.Loop[Item] {
	cut := len(loop.Body) - back%len(loop.Body)
	loop.Body = slices.Concat(loop.Body[cut:], loop.Body[:cut])
	return loop
}

// lastOf returns the index of a loop's last turn.
func lastOf[Item any](loop tour.Loop[Item]) affine.Form {
	if loop.Last == nil {
		return affine.Form{}
	}
	return affine.Form(*loop.Last)
}

// turnsOf returns how often a loop turns at the sample.
func turnsOf[Item any](loop tour.Loop[Item]) int { return lastOf(loop)[affine.One] + 1 }
