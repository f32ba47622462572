package tourfind

import (
	"errors"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// tracer follows the orbit of the origin at a sample m. It writes down lap after
// lap, and whenever the last few pieces repeat, it tries a loop in their place.
type tracer struct {
	*variant
	m    affine.Form // the sample, plus a multiple of n
	work *budget

	pieces []piece
	at     affine.Position // where the last piece ends
	// starts finds a piece by its start at the sample.
	starts map[sample]int
	// retry has for each period the number of pieces at which a family may be tried again.
	retry map[int]int
}

// piece is a stage of the tour: one lap, one leg that is a loop, or one family of lanes.
type piece struct {
	start affine.Position
	stage stage
	span  span
	// kind is the same for pieces that take the same laps. A family has kind 0.
	kind uint64
}

// follow traces until the orbit closes, and returns the first piece of its cycle.
func (t *tracer) follow() (first int, _ error) {
	if err := t.takeLap(fitOpening); err != nil {
		return 0, err
	}
	for {
		if first, closed := t.starts[t.sampleAt(t.at)]; closed {
			return first, nil
		}
		if len(t.pieces) > maxPieces {
			return 0, stuck("its orbit falls into no pattern within %d pieces", maxPieces)
		}
		if err := t.takeLap(fitLap); err != nil {
			return 0, err
		}
		if err := t.compress(); err != nil {
			return 0, err
		}
	}
}

func (t *tracer) sampleAt(at affine.Position) sample { return vertex{t.m, at.Reduce(t.m)}.sample() }

func (t *tracer) place(at affine.Position) place { return place{t.m, at, affine.N, t.work} }

func (t *tracer) takeLap(fit fitter[*lap]) error {
	l, err := t.lapFrom(t.sampleAt(t.at), t.work)
	if err != nil {
		return err
	}
	taken, err := fit(t.place(t.at), l)
	if err != nil {
		return err
	}
	once := stage{Body: []leg{{Body: []*lap{l}}}}
	t.replace(len(t.pieces), fitted[stage]{once, taken.end, taken.where})
	return nil
}

// replace puts a stage in place of the pieces from some index on.
func (t *tracer) replace(from int, with fitted[stage]) {
	for _, old := range slices.Backward(t.pieces[from:]) {
		delete(t.starts, t.sampleAt(old.start))
		t.at = old.start
	}
	t.starts[t.sampleAt(t.at)] = from
	t.pieces = append(t.pieces[:from], piece{t.at, with.item, with.where.span(), kindOf(with.item)})
	t.at = with.end.Reduce(t.m)
}

func kindOf(s stage) (hash uint64) {
	if s.Last != nil {
		return 0
	}
	const multiplier = 0x9e3779b97f4a7c15
	hash = 1
	if s.Body[0].Last != nil {
		hash = 2
	}
	for _, l := range s.Body[0].Body {
		hash = hash*multiplier + uint64(l.id)
	}
	return hash<<1 | 1
}

// compress tries loops in place of the last pieces, the shortest period first,
// until none fits. A single lap is tried at once, and more when they have come twice.
func (t *tracer) compress() error {
	for period := 1; period <= maxPeriod && period < len(t.pieces); period++ {
		count := len(t.pieces)
		if t.pieces[count-period].kind == 0 {
			break // a tour has no loop around a family
		}
		from := count - 2*period
		if period == 1 && t.pieces[count-1].stage.Body[0].Last == nil {
			from = count - 1
		} else if from < 1 || !t.repeats(from, period) {
			continue
		}

		err := t.loop(from, period)
		if err == nil {
			period = 0
		} else if !errors.Is(err, errNoFit) {
			return err
		}
	}
	return nil
}

// repeats reports whether two periods from an index on take the same laps, and
// make the same move.
func (t *tracer) repeats(from, period int) bool {
	for n := from + period - 1; n >= from; n-- {
		if t.pieces[n].kind != t.pieces[n+period].kind {
			return false
		}
	}
	first, middle := t.pieces[from].start, t.pieces[from+period].start
	move, constant := t.move(first, middle)
	return constant && t.at.Same(middle.Moved(move, affine.Constant(1)), t.m)
}

// move returns the shortest displacement from a to b, if it is the same for each m.
func (t *tracer) move(a, b affine.Position) (_ tour.Move, constant bool) {
	half := t.m[affine.One] / 2
	shortest := func(f affine.Form) affine.Form { return f.Plus(half).Reduce(t.m).Plus(-half) }
	i, j := shortest(b.I.Minus(a.I)), shortest(b.J.Minus(a.J))
	move := tour.Move{I: i[affine.One], J: j[affine.One]}
	return move, i[affine.N] == 0 && j[affine.N] == 0 && move != tour.Move{}
}

// loop puts a loop in place of the pieces from an index on, whose first period it repeats.
func (t *tracer) loop(from, period int) error {
	next := t.at
	if from+period < len(t.pieces) {
		next = t.pieces[from+period].start
	}
	move, constant := t.move(t.pieces[from].start, next)
	if !constant {
		return errNoFit
	}

	if laps, plain := t.plainLaps(from, period); plain {
		return t.fitAt(from, move, func(at place) (fitted[stage], error) {
			fit, err := fitLoop(at, leg{Last: new(tour.Form), Move: move, Body: laps}, fitLaps, 2)
			return fitted[stage]{stage{Body: []leg{fit.item}}, fit.end, fit.where}, err
		})
	}
	return t.family(from, period, move)
}

// plainLaps writes out one period, if it has only single laps and short loops
// that stay as they are. It is then one turn of a leg, and not of a family.
func (t *tracer) plainLaps(from, period int) (laps []*lap, plain bool) {
	most := min(maxLapPeriod, t.m[affine.One]/8)
	for n := from; n < from+period; n++ {
		l := t.pieces[n].stage.Body[0]
		turns := 1
		if l.Last != nil {
			turns = l.Last[affine.One] + 1
			if turns > most || *l.Last != *t.pieces[n+period].stage.Body[0].Last {
				return nil, false
			}
		}
		laps = append(laps, slices.Repeat(l.Body, turns)...)
	}
	return laps, len(laps) == period || len(laps) <= most
}

// family tries a loop of legs. If a count inside it has no form, a multiple of
// the period may mend that.
func (t *tracer) family(from, period int, move tour.Move) error {
	if len(t.pieces) < t.retry[period] {
		return errNoFit
	}
	guess := stage{Last: new(tour.Form), Move: move}
	for _, piece := range t.pieces[from : from+period] {
		guess.Body = append(guess.Body, piece.stage.Body[0])
	}

	// A short family may be part of a longer period, which it would hide.
	fewest := min(max(2, t.m[affine.One]/64), 8)
	for len(guess.Body) <= maxPeriod {
		err := t.fitAt(from, guess.Move, func(at place) (fitted[stage], error) { return fitLoop(at, guess, fitLegs, fewest) })
		need, isCoarse := errors.AsType[coarse](err)
		if !isCoarse || need.variable == affine.N {
			if !errors.Is(err, errNoFit) {
				return err
			}
			break
		}
		if need.by > maxPeriod {
			break
		}
		guess.Body = slices.Repeat(guess.Body, need.by)
		guess.Move = tour.Move{I: need.by * guess.Move.I, J: need.by * guess.Move.J}
	}
	t.retry[period] = len(t.pieces) + period
	return errNoFit
}

// fitAt fits a loop at a piece's start, or at an earlier one: the first turns of
// a loop often look otherwise, as the loops inside them are too short to be seen.
func (t *tracer) fitAt(from int, move tour.Move, fit func(place) (fitted[stage], error)) error {
	best, err := fit(t.place(t.pieces[from].start))
	if err != nil {
		return err
	}
	for {
		before := t.pieces[from].start.Moved(move, affine.Constant(-1))
		earlier, seen := t.starts[t.sampleAt(before)]
		if !seen || earlier == 0 || earlier >= from {
			break
		}
		longer, err := fit(t.place(t.pieces[earlier].start))
		if err != nil || turnsOf(longer.item) <= turnsOf(best.item) {
			break
		}
		from, best = earlier, longer
	}

	t.replace(from, best)
	clear(t.retry)
	return nil
}

// turnsOf returns how often the outermost loop of a stage turns at the sample.
func turnsOf(s stage) int {
	if s.Last != nil {
		return s.Last[affine.One] + 1
	}
	return s.Body[0].Last[affine.One] + 1
}
