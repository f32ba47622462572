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

// runner follows orbits over a course. It stops at every point and wherever it
// crosses a line, and passes all that lies between in one step.
type runner struct {
	*course
	watches []watch
	stay    *jump // at a vertex of a line that is no defect
	stops   int   // in all cycles so far
}

// watch keeps a line's countdown up to date, so that no stop has to solve the
// congruence again.
type watch struct {
	countdown
	gain, period int // the lanes that meet the line do so once in period beats
	line         *line
}

const never = math.MaxInt

func newRunner(co *course) *runner {
	r := &runner{course: co, stay: co.jumps[cells.Vec{}]}
	for _, l := range co.lines {
		r.watches = append(r.watches, watch{gain: l.gain, period: co.m / l.gain << co.shift, line: l})
	}
	return r
}

var errNoReturn = errors.New("lanes: an orbit of a permutation does not close; this is a bug")

// cycle returns the laps until defect n of sp first comes back. It adds the
// defects on the way to seen, unless that is nil.
func (r *runner) cycle(ctx context.Context, sp *span, n int, seen marks.Set) (laps int, err error) {
	u, t := r.locate(sp, n)
	beat, jump, m := sp.beat, sp.jump, r.m
	r.setWatches(u, t, beat)
	if seen != nil {
		seen.Add(sp.first + n)
	}
	// Each turn goes from one stop to the next, which lies wait+1 beats ahead.
	// A cycle stops at no vertex twice, and that bounds the turns.
	for left, wait := len(r.lines)*m+r.defects, 0; left > 0; left-- {
		if r.stops++; r.stops&0x3fff == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		u, t = reduce(u+jump.u, m), reduce(t+jump.t, m)
		var next *watch
		next, wait = r.leave(jump, wait+1)
		var hit *point
		if r.hasPoints[uint(u)%uint(len(r.hasPoints))] {
			hit, wait = r.nextPoint(u, t, beat+1, wait)
		}
		if wait == never {
			break
		}
		beat += wait + 1
		passed := beat >> r.shift // whole laps, at most those of a lane
		beat -= passed << r.shift
		t, laps = reduce(t+passed*r.tick, m), laps+passed

		var number int
		if hit != nil {
			number, jump = hit.number, hit.jump
		} else if number, jump = next.line.find(u, t, m); jump == nil {
			if number, jump = r.findOnAny(u, t, wait); jump == nil {
				jump = r.stay
				continue
			}
		}
		if number == sp.first+n {
			return laps, nil
		}
		if seen != nil {
			seen.Add(number)
		}
	}
	return 0, errNoReturn
}

// setWatches solves each line's congruence, counting from a beat at (u,t).
func (r *runner) setWatches(u, t, beat int) {
	for at := range r.watches {
		w := &r.watches[at]
		w.countdown = r.countdown(w.line, w.line.height-w.line.level.a*u-w.line.level.b*t)
		w.wait = ir.FloorMod(w.wait+w.line.beat-beat, w.period)
	}
}

// reduce is x mod m for 0 ≤ x < 2m.
func reduce(x, m int) int {
	if x >= m {
		return x - m
	}
	return x
}

// leave lets some beats pass and a jump happen, and returns the next line. A
// countdown is a number of two digits, miss and wait, which add with a carry.
func (r *runner) leave(j *jump, beats int) (next *watch, wait int) {
	wait = never
	lap, changes := 1<<r.shift, j.changes[:len(r.watches)]
	for at := range r.watches {
		w := &r.watches[at]
		left, miss := w.wait+changes[at].wait-beats, w.miss+changes[at].miss
		if miss >= w.gain {
			left, miss = left+lap, miss-w.gain
		}
		if left >= w.period {
			left -= w.period
		} else if left < 0 {
			if left += w.period; left < 0 {
				left = ir.FloorMod(left, w.period)
			}
		}
		w.wait, w.miss = left, miss
		if miss == 0 && left < wait {
			next, wait = w, left
		}
	}
	return next, wait
}

// nextPoint returns the first point on the lane, if the wait is at most limit.
func (r *runner) nextPoint(u, t, beat, limit int) (next *point, wait int) {
	l, now := r.onLane(u, t, beat)
	points := r.points[l]
	if len(points) == 0 {
		return nil, limit
	}
	at, _ := slices.BinarySearchFunc(points, now, func(p point, time int) int { return cmp.Compare(p.time, time) })
	next = &points[at%len(points)]
	if wait = ir.FloorMod(next.time-now, r.laneLaps()<<r.shift); wait > limit {
		return nil, limit
	}
	return next, wait
}

// find returns the defect of l at (u,t), a vertex of l, or else a nil jump.
func (l *line) find(u, t, m int) (number int, j *jump) {
	place := int(uint(l.place.a*u+l.place.b*t) % uint(m))
	for _, sp := range l.spans {
		switch n := reduce(place-sp.from+m, m); {
		case n > sp.reach:
		case sp.stride == 1:
			return sp.first + n, sp.jump
		case n%sp.stride == 0:
			return sp.first + n/sp.stride, sp.jump
		}
	}
	return 0, nil
}

// findOnAny tries all lines that cross at the stop.
func (r *runner) findOnAny(u, t, wait int) (number int, j *jump) {
	for _, w := range r.watches {
		if w.countdown == (countdown{wait: wait}) {
			if number, j = w.line.find(u, t, r.m); j != nil {
				break
			}
		}
	}
	return number, j
}
