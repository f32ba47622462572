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

// missesTransversal is the signal that an orbit keeps missing the transversal.
type missesTransversal struct{}

// tracer follows families of lanes from the first rows of the frame back to them.
type tracer struct {
	Color
	rows int
}

// visit is a point of an orbit, with the laps that it took to get there.
type visit struct {
	point
	laps form
}

func (t tracer) onTransversal(s scope, p point) bool {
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

			// T must add one shift to every lane of the family, after one time.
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
			traces := []proof.Trace{{Lanes: f.Proof(), Legs: legs}}
			pieces = append(pieces, piece{f, shift, end.laps, traces})
		})
	}
	return pieces
}

// trace returns the itinerary of a point, and where it ends.
func (t tracer) trace(s scope, start point) ([]proof.Leg, visit) {
	legs := []proof.Leg{{Laps: 1, Count: symbolic.One.Proof()}}
	orbit := []visit{{t.lap(s, start), symbolic.One}}
	for {
		here := orbit[len(orbit)-1]
		if t.onTransversal(s, here.point) {
			return legs, here
		}
		s.Spend(len(orbit))
		if len(legs) > maxLegs {
			panic(missesTransversal{})
		}
		leg := t.nextLeg(s, orbit)
		count := symbolic.From(leg.Count)
		next := visit{here.add(leg.Move, count).center(s), here.laps.Add(count.Times(leg.Laps))}
		if count == symbolic.One {
			next.point, _ = t.laps(s, here.point, leg.Laps)
			leg.Move = proof.Vector{}
		}
		legs = append(legs, leg)
		orbit = append(orbit, next)
	}
}

// nextLeg goes as far as it can in one leg: along a line of defects if the
// orbit has begun to repeat, by the bulk move, or else by one lap.
func (t tracer) nextLeg(s scope, orbit []visit) proof.Leg {
	last := len(orbit) - 1
	here := orbit[last]

	// Look for two stretches in a row that took the same time and made the same move.
	for back := 1; 2*back <= last; back++ {
		mid, old := orbit[last-back], orbit[last-2*back]
		laps := here.laps.Sub(mid.laps)
		if !laps.IsConst() || laps.C > maxCycle {
			break
		}
		move, small := here.sub(mid.point).vector(s, maxCycle*maxBulk)
		if !small || laps != mid.laps.Sub(old.laps) {
			continue
		}
		if mid.sub(old.point).center(s) != here.sub(mid.point).center(s) {
			continue
		}
		leg, ok := t.repeat(s, here.point, laps.C, move)
		if ok && isLong(symbolic.From(leg.Count)) {
			return leg
		}
	}
	if leg, ok := t.repeat(s, here.point, t.bulkLaps, t.bulk()); ok {
		return leg
	}
	return proof.Leg{Laps: 1, Count: symbolic.One.Proof()}
}

// isLong reports whether a loop of so many rounds is worth stating as one.
func isLong(count form) bool { return !count.IsConst() || count.C > 3 }

// repeat returns the longest leg from p whose rounds make the given move.
func (t tracer) repeat(s scope, p point, laps int, move proof.Vector) (proof.Leg, bool) {
	end, away := t.laps(s, p, laps)
	rest := end.sub(p.add(move, symbolic.One)).center(s)
	if !away || rest != (point{}) || move == (proof.Vector{}) {
		return proof.Leg{}, false
	}
	count := s.Rounds(func(s scope) { t.laps(s, p.add(move, form{T: 1}), laps) })
	return proof.Leg{Laps: laps, Count: count.Proof(), Move: move}, true
}

// laps takes n laps, unless one of them would start on the transversal.
func (t tracer) laps(s scope, p point, n int) (point, bool) {
	for range n {
		if t.onTransversal(s, p) {
			return p, false
		}
		p = t.lap(s, p)
	}
	return p, true
}
