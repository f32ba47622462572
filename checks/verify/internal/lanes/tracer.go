package lanes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/checks/verify/internal/marks"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

const (
	never     = math.MaxInt // the wait for what a lane does not meet
	pollEvery = 1 << 14     // stops between two looks at the context
)

var errNoReturn = errors.New("lanes: an orbit of a permutation does not close; this is a bug")

// tracer follows the orbits of one color. It stops at every point and wherever
// it crosses a line, and passes all that lies between in one step.
type tracer struct {
	*defectSet
	crossings []crossing // the next one with each line
	noStall   *stall     // at a vertex of a line that is no defect
	stops     uint       // in all cycles so far
}

// crossing is the countdown to a line. The tracer keeps it up to date, so that
// no stop has to solve the line's congruence again.
type crossing struct {
	countdown
	perLap int // the line's, and the bound of miss
	period int // the time between two meetings of a lane with the line, and the bound of wait
	line   *line
}

func newTracer(ds *defectSet) *tracer {
	tr := &tracer{defectSet: ds, noStall: ds.stalls[cells.Vec{}]}
	for _, l := range ds.lines {
		laps := ds.m / l.perLap
		tr.crossings = append(tr.crossings, crossing{perLap: l.perLap, period: laps << ds.phaseBits, line: l})
	}
	return tr
}

// cycle returns the laps until defect n of sg first comes back. It adds the
// defects on the way to seen, unless that is nil.
func (tr *tracer) cycle(ctx context.Context, sg *segment, n int, seen marks.Set) (laps int, err error) {
	m := tr.m
	start := sg.first + n
	if seen != nil {
		seen.Add(start)
	}

	// The orbit stands at a stop: a vertex, a phase, and the stall there.
	u, t := tr.coordinates(sg.At(n))
	phase, st := sg.phase, sg.stall
	tr.startCountdowns(u, t, phase)
	elapsed := 0 // since the countdowns were last brought up to date

	// Each turn goes on to the next stop. A cycle stops at no vertex twice, and
	// that bounds the turns.
	for range len(tr.lines)*m + tr.size {
		tr.stops++
		if tr.stops%pollEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}

		// Take the stall, which ends this phase.
		u = reduce(u+st.u, m)
		t = reduce(t+st.t, m)
		phase++

		// Find what the new lane meets first, a line or a point.
		next, wait := tr.advanceCountdowns(elapsed+1, st)
		var pt *point
		if tr.hasPoints[uint(u)%uint(len(tr.hasPoints))] {
			pt, wait = tr.nextPoint(u, t, phase, wait)
		}
		if wait == never {
			break
		}

		// Follow the lane that far. The whole laps are at most those of a lane.
		elapsed = wait
		phase += wait
		wholeLaps := phase >> tr.phaseBits
		phase -= wholeLaps << tr.phaseBits
		t = reduce(t+wholeLaps*tr.clockStep, m)
		laps += wholeLaps

		// See which defect is here, if any.
		var number int
		if pt != nil {
			number, st = pt.number, pt.stall
		} else {
			number, st = next.line.defectAt(u, t, m)
		}
		if st == nil {
			number, st = tr.defectOnAnyLine(u, t, wait)
		}
		if st == nil {
			st = tr.noStall
			continue
		}

		if number == start {
			return laps, nil
		}
		if seen != nil {
			seen.Add(number)
		}
	}
	return 0, errNoReturn
}

// startCountdowns solves each line's congruence, counting from a phase at (u,t).
func (tr *tracer) startCountdowns(u, t, phase int) {
	for n := range tr.crossings {
		cr := &tr.crossings[n]
		l := cr.line
		level := l.level.a*u + l.level.b*t
		cr.countdown = tr.countdown(l, l.height-level)
		cr.wait = ir.FloorMod(cr.wait+l.phase-phase, cr.period)
	}
}

// advanceCountdowns lets some time pass and a stall happen. It returns the first
// crossing on the new lane and the wait for it, which may be never.
func (tr *tracer) advanceCountdowns(elapsed int, st *stall) (next *crossing, shortest int) {
	shortest = never
	oneLap := 1 << tr.phaseBits
	changes := st.changes[:len(tr.crossings)]
	for n := range tr.crossings {
		cr := &tr.crossings[n]

		// A countdown is a number of two digits, miss and wait, which add with a carry.
		miss := cr.miss + changes[n].miss
		wait := cr.wait + changes[n].wait - elapsed
		if miss >= cr.perLap {
			miss -= cr.perLap
			wait += oneLap
		}
		wait = wrap(wait, cr.period)
		cr.countdown = countdown{wait: wait, miss: miss}

		if miss == 0 && wait < shortest {
			next, shortest = cr, wait
		}
	}
	return next, shortest
}

// nextPoint returns the first point on the lane of (u,t) from a phase on, and the
// wait for it. If that is more than limit, it returns nil and limit.
func (tr *tracer) nextPoint(u, t, phase, limit int) (next *point, wait int) {
	l, now := tr.onLane(u, t, phase)
	points := tr.points[l]
	if len(points) == 0 {
		return nil, limit
	}

	// A lane is a cycle: after its last point comes the first.
	at, _ := slices.BinarySearchFunc(points, now, func(p point, time int) int { return cmp.Compare(p.time, time) })
	next = &points[at%len(points)]
	wait = ir.FloorMod(next.time-now, tr.laneLaps()<<tr.phaseBits)
	if wait > limit {
		return nil, limit
	}
	return next, wait
}

// defectAt returns the defect of l at (u,t), a vertex of l, or else a nil stall.
func (l *line) defectAt(u, t, m int) (number int, st *stall) {
	place := int(uint(l.place.a*u+l.place.b*t) % uint(m))
	for _, sg := range l.segments {
		distance := reduce(place-sg.from+m, m)
		switch {
		case distance > sg.reach:
			continue
		case sg.stride == 1: // the common case, without a division
			return sg.first + distance, sg.stall
		case distance%sg.stride == 0:
			return sg.first + distance/sg.stride, sg.stall
		}
	}
	return 0, nil
}

// defectOnAnyLine is [line.defectAt] for all the lines that the orbit has met
// after the same wait. Where lines cross, the defect belongs to one of them only.
func (tr *tracer) defectOnAnyLine(u, t, wait int) (number int, st *stall) {
	for _, cr := range tr.crossings {
		if cr.miss != 0 || cr.wait != wait {
			continue
		}
		number, st = cr.line.defectAt(u, t, tr.m)
		if st != nil {
			return number, st
		}
	}
	return 0, nil
}

// reduce is x mod m for 0 ≤ x < 2m.
func reduce(x, m int) int {
	if x >= m {
		return x - m
	}
	return x
}

// wrap is x mod period for x < 2*period. It divides only if x is far below 0.
func wrap(x, period int) int {
	switch {
	case x >= period:
		return x - period
	case x >= 0:
		return x
	case x >= -period:
		return x + period
	}
	return ir.FloorMod(x, period)
}
