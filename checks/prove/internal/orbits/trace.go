package orbits

import (
	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
)

// Limits on one itinerary.
const (
	maxLegs  = 600
	maxCycle = 128 // laps in one round of a leg
)

// astray is the signal that an orbit keeps missing the transversal.
type astray struct{}

// tracer follows families of lanes from the first rows of the frame back to them.
type tracer struct {
	Color
	rows int
}

// stop is a point of an orbit, with the laps that it took to get there.
type stop struct {
	point
	laps form
}

func (t tracer) home(s scope, p point) bool {
	return s.Less(s.Wrap(t.row(p)), symbolic.Int(t.rows))
}

// pieces traces every lane.
func (t tracer) pieces(s scope) (pieces []piece) {
	s.Less(symbolic.Int(t.rows), s.M)
	for row := range t.rows {
		offset := s.M.Times(row)
		s.Each(symbolic.Progression(offset, 1, s.M), func(s scope, f symbolic.Family) {
			start := point{}.add(t.along, f.Lane().Sub(offset)).add(t.across, symbolic.Int(row))
			legs, end := t.trace(s, start)
			endRow := s.Wrap(t.row(end.point))
			if !endRow.IsConst() {
				symbolic.GiveUp("a family of lanes returns to several rows")
			}
			shift := s.Wrap(t.lane(end.point)).Add(s.M.Times(endRow.C)).Sub(f.Lane())
			if shift.X != 0 || end.laps.X != 0 {
				// The few lanes of such a family go one by one.
				s.Less(f.First, f.Lane())
				symbolic.GiveUp("its lane map is no exchange of families")
			}
			pieces = append(pieces, piece{f, shift, end.laps, []proof.Trace{{Lanes: f.Proof(), Legs: legs}}})
		})
	}
	return pieces
}

// trace returns the itinerary of a point, and where it ends.
func (t tracer) trace(s scope, start point) ([]proof.Leg, stop) {
	legs := []proof.Leg{{Laps: 1, Count: symbolic.One.Proof()}}
	trail := []stop{{t.lap(s, start), symbolic.One}}
	for {
		here := trail[len(trail)-1]
		if t.home(s, here.point) {
			return legs, here
		}
		if s.Poll(); len(legs) > maxLegs {
			panic(astray{})
		}
		leg := t.nextLeg(s, trail)
		count := symbolic.From(leg.Count)
		next := stop{here.add(leg.Move, count).center(s), here.laps.Add(count.Times(leg.Laps))}
		if count == symbolic.One {
			next.point, _ = t.laps(s, here.point, leg.Laps)
			leg.Move = proof.Vector{}
		}
		legs, trail = append(legs, leg), append(trail, next)
	}
}

// nextLeg goes as far as it can in one leg: along a line of defects if the
// trail has begun to repeat, by the bulk move, or else by one lap.
func (t tracer) nextLeg(s scope, trail []stop) proof.Leg {
	last := len(trail) - 1
	here := trail[last]
	for back := 1; 2*back <= last; back++ {
		mid, old := trail[last-back], trail[last-2*back]
		laps := here.laps.Sub(mid.laps)
		if !laps.IsConst() || laps.C > maxCycle {
			break
		}
		move, small := here.sub(mid.point).vector(s, maxCycle*maxBulk)
		if !small || laps != mid.laps.Sub(old.laps) || mid.sub(old.point).center(s) != here.sub(mid.point).center(s) {
			continue
		}
		if leg, ok := t.repeat(s, here.point, laps.C, move); ok && isLong(symbolic.From(leg.Count)) {
			return leg
		}
	}
	if leg, ok := t.repeat(s, here.point, t.phases, t.bulk()); ok {
		return leg
	}
	return proof.Leg{Laps: 1, Count: symbolic.One.Proof()}
}

// isLong reports whether a loop of so many rounds is worth stating as one.
func isLong(count form) bool { return !count.IsConst() || count.C > 3 }

// repeat returns the longest leg from p whose rounds make the given move.
func (t tracer) repeat(s scope, p point, laps int, move proof.Vector) (proof.Leg, bool) {
	end, away := t.laps(s, p, laps)
	if rest := end.sub(p.add(move, symbolic.One)).center(s); !away || rest != (point{}) || move == (proof.Vector{}) {
		return proof.Leg{}, false
	}
	count := s.Rounds(func(s scope) { t.laps(s, p.add(move, form{T: 1}), laps) })
	return proof.Leg{Laps: laps, Count: count.Proof(), Move: move}, true
}

// laps takes n laps, unless one of them would start on the transversal.
func (t tracer) laps(s scope, p point, n int) (point, bool) {
	for range n {
		if t.home(s, p) {
			return p, false
		}
		p = t.lap(s, p)
	}
	return p, true
}
