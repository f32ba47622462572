package tourfind

import (
	"errors"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// Limits on an orbit.
const (
	maxPieces = 20_000
	maxPeriod = 3000 // legs in one turn of a family
)

// tracer follows the orbit of the origin at a sample m. It writes down lap after
// lap, and whenever the last few pieces repeat, it tries a loop in their place.
type tracer struct {
	*variant
	m affine.Form // the sample, plus a multiple of n

	pieces []piece
	// routes has a number for each piece: the same for those that take the same
	// laps, however often, and noRoute for a family.
	routes []route
	at     affine.Position // where the last piece ends
	// starts finds a piece by its start at the sample.
	starts map[sample]int
	// retry has for each period the number of pieces at which a loop may be tried again.
	retry map[int]int
}

// piece is a stage of the tour: one lap, one leg that is a loop, or one family of lanes.
type piece struct {
	start affine.Position
	stage stage
	span  span
}

// leg returns all there is to a piece that is no family.
func (p *piece) leg() leg { return p.stage.Body[0] }

// route is a hash of the laps in a leg.
type route uint64

const noRoute route = 0

func routeOf(s stage) (hash route) {
	if s.Last != nil {
		return noRoute
	}
	const multiplier = 0x9e3779b97f4a7c15
	for _, l := range s.Body[0].Body {
		hash = hash*multiplier + route(l.id) + 1
	}
	return hash<<1 | 1
}

func newTracer(v *variant, m affine.Form) *tracer {
	return &tracer{variant: v, m: m, starts: map[sample]int{}, retry: map[int]int{}}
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
			return 0, stuckBeyond("its orbit falls into no pattern within %d legs", maxPieces)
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
	l, err := t.lapFrom(t.sampleAt(t.at))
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
	t.pieces = append(t.pieces[:from], piece{t.at, with.item, with.where.span()})
	t.routes = append(t.routes[:from], routeOf(with.item))
	t.at = with.end.Reduce(t.m)
}

// compress tries loops in place of the last pieces, the shortest period first,
// until none fits. A single lap is tried at once, and more when they have come twice.
func (t *tracer) compress() error {
	if err := t.tryLoop(len(t.pieces)-1, 1); err != nil {
		return err
	}

	compared := 0
	for period := 1; period <= maxPeriod && 2*period < len(t.pieces); period++ {
		count := len(t.pieces)
		if t.routes[count-period] == noRoute {
			break // a tour has no loop around a family
		}
		from := count - 2*period
		alike := t.alike(from, period)
		compared += alike + 1
		if alike < period || count < t.retry[period] || !t.movesAlike(from, period) {
			continue
		}

		if err := t.tryLoop(from, period); err != nil {
			return err
		}
		if len(t.pieces) < count {
			period = 0
		} else if period > 1 {
			t.retry[period] = count + period
		}
	}
	return t.work.spend(costOfRoute * compared)
}

// alike returns how many pieces at the end of a period have the route of the one a period later.
func (t *tracer) alike(from, period int) (count int) {
	for n := from + period - 1; n >= from && t.routes[n] == t.routes[n+period]; n-- {
		count++
	}
	return count
}

// movesAlike reports whether the last two periods make the same move.
func (t *tracer) movesAlike(from, period int) bool {
	middle := t.pieces[from+period].start
	move, constant := t.move(t.pieces[from].start, middle)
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

// tryLoop puts a loop in place of the pieces from an index on, if one that repeats
// their first period fits.
func (t *tracer) tryLoop(from, period int) error {
	next := t.at
	if from+period < len(t.pieces) {
		next = t.pieces[from+period].start
	}
	move, constant := t.move(t.pieces[from].start, next)
	if !constant {
		return nil
	}

	var err error
	if laps, plain := t.plainLaps(from, period); plain {
		err = t.loopOfLaps(from, leg{Last: new(tour.Form), Move: move, Body: laps})
	} else {
		err = t.family(from, stage{Last: new(tour.Form), Move: move, Body: t.legs(from, period)})
	}
	if errors.Is(err, errNoFit) {
		return nil
	}
	return err
}
