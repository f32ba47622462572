package orbits

import (
	"cmp"
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
)

// piece is a [proof.Piece], to compute with.
type piece struct {
	symbolic.Family
	shift, time form
	traces      []proof.Trace
}

// join unites pieces with one formula wherever they make one progression, so
// that T and ρ come out as short as one would write them.
func join(s scope, pieces []piece) []piece {
	// Sort by the first lane, as it is at the largest m.
	slices.SortStableFunc(pieces, func(a, b piece) int {
		d := a.First.Sub(b.First)
		if s.Top < 0 {
			return cmp.Or(d.N, d.C)
		}
		return symbolic.Add(d.C, symbolic.Mul(d.N, s.Top))
	})

	// Adjacent lanes come first, since a wider step would tear them apart. Any
	// union may allow others, so it starts the round again.
	for before := -1; before != len(pieces); {
		before = len(pieces)
		for _, way := range []finder{adjacent, interleaved, continued} {
			pieces = joinBy(s, pieces, way)
			if len(pieces) < before {
				break
			}
		}
	}
	return pieces
}

// finder returns other pieces that make one family with pieces[n], and that family.
type finder func(pieces []piece, n int) (others []int, union symbolic.Family)

// joinBy makes all the unions that one finder sees.
func joinBy(s scope, pieces []piece, find finder) []piece {
	for n := 0; n < len(pieces); {
		s.Spend(1 + len(pieces)/4)
		others, union := find(pieces, n)
		if len(others) == 0 {
			n++
			continue
		}
		pieces[n].Family = union
		for _, other := range others {
			pieces[n].traces = append(pieces[n].traces, pieces[other].traces...)
			pieces[other].traces = nil
		}
		pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.traces == nil })
	}
	return pieces
}

// startingAt returns the index of a piece like pieces[n] that starts at a lane
// and can have the given step, or -1.
func startingAt(pieces []piece, n int, lane form, step int) int {
	return slices.IndexFunc(pieces, func(p piece) bool {
		if p.First != lane || p.Step != step && p.Step != 0 {
			return false
		}
		return p.shift == pieces[n].shift && p.time == pieces[n].time
	})
}

// appended finds the piece that continues pieces[n] by a step.
func appended(pieces []piece, n, step int) ([]int, symbolic.Family) {
	p := pieces[n]
	next := startingAt(pieces, n, p.Last().Plus(step), step)
	if next < 0 || p.Step != 0 && p.Step != step {
		return nil, symbolic.Family{}
	}
	return []int{next}, symbolic.Progression(p.First, step, p.Count.Add(pieces[next].Count))
}

func adjacent(pieces []piece, n int) ([]int, symbolic.Family) { return appended(pieces, n, 1) }

// continued tries the steps of all pieces with the same shift.
func continued(pieces []piece, n int) ([]int, symbolic.Family) {
	for _, other := range pieces {
		if other.Step > 0 && other.shift == pieces[n].shift {
			if next, union := appended(pieces, n, other.Step); next != nil {
				return next, union
			}
		}
	}
	return nil, symbolic.Family{}
}

// interleaved finds the pieces that fill the gaps of pieces[n] evenly.
func interleaved(pieces []piece, n int) ([]int, symbolic.Family) {
	p := pieces[n]
	for step := 1; step < p.Step; step++ {
		if p.Step%step != 0 {
			continue
		}
		var others []int
		total, previous := p.Count, p.Count
		for offset := step; offset < p.Step; offset += step {
			next := startingAt(pieces, n, p.First.Plus(offset), p.Step)
			// The later pieces may each be one lane shorter.
			if next < 0 || pieces[next].Count != previous && pieces[next].Count != p.Count.Plus(-1) {
				break
			}
			previous = pieces[next].Count
			others = append(others, next)
			total = total.Add(previous)
		}
		if len(others) == p.Step/step-1 {
			return others, symbolic.Progression(p.First, step, total)
		}
	}
	return nil, symbolic.Family{}
}
