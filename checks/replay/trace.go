package replay

import (
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxLaps bounds the laps in one round of a leg.
const maxLaps = 1024

// point is a vertex of a known layer, by i and k mod m.
type point struct{ i, k form }

func (r *region) point(p proof.Point) point { return point{r.read(p.I), r.read(p.K)} }

func (p point) moved(v proof.Vector, times form) point {
	return point{p.i.add(v.I, times), p.k.add(v.K, times)}
}

// arcs are the three directions, as they change i and k.
var arcs = [torus.Directions]proof.Vector{{I: 1}, {}, {K: 1}}

func (p point) stepped(d torus.Direction, times form) point {
	return p.moved(arcs[d], times)
}

// det returns the determinant of p and v.
func (p point) det(v proof.Vector) form { return p.i.times(v.K).minus(p.k.times(v.I)) }

// same reports whether p and q are congruent mod m throughout r.
func (r *region) same(p, q point) bool {
	return r.reduce(p.i.minus(q.i)) == form{} && r.reduce(p.k.minus(q.k)) == form{}
}

// ruleAt evaluates the rule itself.
func (a argument) ruleAt(r *region, layer form, p point) torus.Direction {
	v := &vertex{r, r.m, layer, p.i, p.k}
	return v.word(a.cases).Dir(a.color)
}

// checkCollision confirms that the color takes both arcs into the head.
func (a argument) checkCollision(c *proof.Collision) {
	r := &a.class
	layer := r.read(c.Layer)
	require(r.between(form{}, layer, r.m.plus(-1)), "its collision lies in no layer")
	require(c.First < c.Second && c.Second < torus.Directions, "its collision has not two directions")
	for _, d := range []torus.Direction{c.First, c.Second} {
		tail := r.point(c.Head).stepped(d, constant(-1))
		require(a.ruleAt(r, layer, tail) == d, "an arc of its collision has another color")
	}
}

// transversal is a color with its lanes and their map.
type transversal struct {
	argument
	*proof.LaneMap
	sign int // the determinant of Along and Across
}

func (a argument) transversal(t *proof.LaneMap) transversal {
	sign := t.Along.I*t.Across.K - t.Along.K*t.Across.I
	require(isPrimitive(t.Along) && isPrimitive(t.Across) && abs(sign) == 1, "its transversal's vectors are no basis")
	require(a.class.between(constant(1), constant(t.Rows), a.class.m), "its transversal has not 1 to m rows")
	return transversal{a, t, sign}
}

// lanes returns the number of lanes.
func (s transversal) lanes() form { return s.class.m.times(s.Rows) }

// start returns the point of the transversal that is a lane.
func (s transversal) start(r *region, x form) point {
	require(r.between(form{}, x, s.lanes().plus(-1)), "a lane lies outside the transversal")
	require(r.clears(x, 0), "a family spans two rows of the transversal")
	row := constant(x[unit] / r.m[unit])
	return point{}.moved(s.Along, r.reduce(x)).moved(s.Across, row)
}

// row returns the coefficient of Across in p. The transversal is rows 0 to Rows-1, mod m.
func (s transversal) row(p point) form { return p.det(s.Along).times(-s.sign) }

// lap follows the color from layer 0 to layer 0, at every point of r.
func (s transversal) lap(r *region, p point) point {
	mayHitLine := func(l proof.Line) bool { return !r.avoids(r.read(l.Offset).add(l.I, p.i).add(l.K, p.k)) }
	mayHitPoint := func(q proof.Point) bool {
		d := point{p.i.minus(r.read(q.I)), p.k.minus(r.read(q.K))}
		return !r.avoids(d.det(s.Across)) && !r.avoids(d.det(s.Along))
	}
	for _, run := range s.layers {
		// Where a defect may lie, the rule itself must give one step for all of r.
		if slices.ContainsFunc(run.Lines, mayHitLine) || slices.ContainsFunc(run.Points, mayHitPoint) {
			p = p.stepped(s.ruleAt(r, r.read(run.First), p), constant(1))
			continue
		}
		for _, word := range run.Words() {
			p = p.stepped(word.Dir(s.color), r.turns(run))
		}
	}
	return point{r.reduce(p.i), r.reduce(p.k)}
}

// checkTrace confirms that each lane of a family first returns to the transversal
// as its piece says.
func (s transversal) checkTrace(piece proof.Piece, t proof.Trace) {
	// The lane x stands for the whole family.
	f := s.class.family(t.Lanes)
	r := s.class
	r.lastLane = f.count.plus(-1)
	x := f.first.add(f.step, variable(lane))

	require(len(t.Legs) > 0, "a trace has no legs")
	p := s.start(&r, x)
	var time form
	for n, leg := range t.Legs {
		p = s.checkLeg(&r, p, leg, n == 0)
		time = time.add(leg.Laps, r.read(leg.Count))
	}

	require(time == s.class.read(piece.Time), "its return time is not that of a trace")
	image := x.add(1, s.class.read(piece.Shift))
	require(r.same(p, s.start(&r, image)), "its shift is not that of a trace")
}

// checkLeg confirms a leg from p, and returns its end. Only the first leg of a
// trace starts on the transversal, and no other lap does.
func (s transversal) checkLeg(r *region, p point, leg proof.Leg, isFirst bool) point {
	count := r.read(leg.Count)
	once := count == constant(1)
	require(r.proves(count.plus(-1)) && 1 <= leg.Laps && leg.Laps <= maxLaps, "a leg is empty or too long")
	require(once == (leg.Move == proof.Vector{}), "a leg's move does not suit its count")
	require(!isFirst || once && leg.Laps == 1, "the first leg is not a single lap")

	// Follow one round, which stands for all, from where the rounds before would end.
	rounds := *r
	rounds.lastRound = count.plus(-1)
	from := p.moved(leg.Move, variable(round))
	to := from
	for range leg.Laps {
		check(s.ctx.Err())
		require(isFirst || rounds.clears(s.row(to), s.Rows), "a leg may cross the transversal")
		to = s.lap(&rounds, to)
	}
	if once {
		return to
	}

	// It ends where the next is taken to start, so by induction each starts there.
	require(rounds.same(to, from.moved(leg.Move, constant(1))), "a leg does not make its move")
	return p.moved(leg.Move, count)
}
