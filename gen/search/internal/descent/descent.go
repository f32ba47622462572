// Package descent turns a coloring into a random decomposition by Kempe swaps.
//
// A swap changes one layer, so it acts on the three return maps of that layer,
// which have m² points instead of m³. A swap on a cycle of odd length keeps all
// signs, and there are many of length 3 once a layer is scrambled. So the signs
// are settled while scrambling, and short odd swaps then merge the cycles.
package descent

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

// These were tuned on tori with all layers free and with three.
const (
	sweeps    = 4    // over a layer that has been redrawn
	redraws   = 2000 // before the signs are given up on
	longest   = 31   // of the Kempe cycles that are weighed
	proposals = 16   // times m: the swaps weighed on one visit to a layer
	uphill    = 32   // one in this many swaps that split a cycle is made
	patience  = 100  // visits in a row with no new least number of cycles
)

// State is a coloring under way.
type State struct {
	torus  torus.Torus
	layers []layer
	free   int
	rng    *rand.Rand

	at      int // the layer on which returns holds the return maps
	returns [torus.Colors]orbits

	// Scratch space, with one element for each site.
	seen []bool
	buf  []site
}

// New returns a state on t whose layers from free on stay canonical. At least
// one layer must be free.
func New(t torus.Torus, free int, rng *rand.Rand) *State {
	m := t.M()
	st := &State{torus: t, free: free, rng: rng, seen: make([]bool, m*m), buf: make([]site, m*m)}

	// The layers that stay canonical are never written, so they share their words.
	arcs := newLattice(m)
	st.layers = slices.Repeat([]layer{newLayer(arcs)}, m)
	for s := range free {
		st.layers[s] = newLayer(arcs)
	}
	for c := range st.returns {
		st.returns[c] = newOrbits(m * m)
	}
	return st
}

// Table writes out the present coloring.
func (st *State) Table() (*torus.Table, error) {
	table, err := torus.NewTable(st.torus)
	if err != nil {
		return nil, err
	}
	m := st.torus.M()
	for x := range m * m {
		// The vertices with the i and j of this site are adjacent in the table, and
		// climb through the layers as k grows.
		row := table.Words()[x*m:][:m]
		s := (x/m + x%m) % m
		for k := range row {
			row[k] = st.layers[s].out[x]
			s++
			if s == m {
				s = 0
			}
		}
	}
	return table, nil
}

// Try draws a coloring, whatever the last one was, and merges its cycles. It
// reports whether that has led to a decomposition.
func (st *State) Try(ctx context.Context) (bool, error) {
	signsFit, err := st.Scramble(ctx)
	if err != nil || !signsFit {
		return false, err
	}
	if err := st.rewind(ctx); err != nil {
		return false, err
	}
	return st.merge(ctx)
}

// Scramble redraws every free layer, and then goes on until each color has the
// sign of a Hamilton cycle. That is the product of its signs in the free
// layers, as those of a canonical layer are +1. It reports whether they have
// come out right.
func (st *State) Scramble(ctx context.Context) (bool, error) {
	signs := slices.Repeat([]kempe.Signs{{1, 1, 1}}, st.free)
	total := kempe.Signs{1, 1, 1}
	hamilton := kempe.SignOf(st.torus, 1)
	want := kempe.Signs{hamilton, hamilton, hamilton}

	for n := range st.free + redraws {
		s := n % st.free
		l := &st.layers[s]
		l.redraw(st.rng)
		for sweep := range sweeps {
			pair := kempe.Pairs()[2-sweep%3] // first (1,2), whose colors redraw did not mix
			l.sweep(pair, st.rng, st.seen, st.buf)
		}

		// A sign is its own inverse, so multiplying by the old one takes it out.
		for c := range torus.Colors {
			sign := kempe.SignOf(st.torus, l.countCycles(c, st.seen))
			total[c] *= signs[s][c] * sign
			signs[s][c] = sign
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}

		allRedrawn := n+1 >= st.free
		if allRedrawn && total == want {
			return true, nil
		}
	}
	return false, nil
}

// rewind computes the return maps on layer 0.
func (st *State) rewind(ctx context.Context) error {
	st.at = 0
	for c := range torus.Colors {
		next := st.returns[c].next
		for x := range next {
			next[x] = site(x)
		}
		for _, l := range st.layers {
			for x, y := range next {
				next[x] = l.next(c, y)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		st.returns[c].label()
	}
	return nil
}

// step moves the return maps to the next free layer.
func (st *State) step(ctx context.Context) error {
	if st.at+1 == st.free {
		return st.rewind(ctx)
	}

	// The next layer's return map is this one's, conjugated by the step between them.
	l := &st.layers[st.at]
	for c := range torus.Colors {
		o := &st.returns[c]
		for x, y := range o.next {
			st.buf[l.next(c, site(x))] = l.next(c, y)
		}
		copy(o.next, st.buf)
		o.label()
	}
	st.at++
	return ctx.Err()
}

// cycles counts the cycles of all three colors.
func (st *State) cycles() int {
	return st.returns[0].count() + st.returns[1].count() + st.returns[2].count()
}

// merge swaps until each color is one cycle, or its patience runs out.
func (st *State) merge(ctx context.Context) (bool, error) {
	best := st.cycles()
	for idle := 0; idle < patience; idle++ {
		for range proposals * st.torus.M() {
			if st.cycles() == int(torus.Colors) {
				return true, nil
			}
			swapped := st.propose()
			if swapped && ctx.Err() != nil {
				return false, ctx.Err()
			}
		}

		if st.cycles() < best {
			best = st.cycles()
			idle = 0
		}
		if err := st.step(ctx); err != nil {
			return false, err
		}
	}
	return false, nil
}

// propose weighs one swap, and reports whether it has made it.
func (st *State) propose() bool {
	// Draw a color r that has several cycles, and another color s.
	r := torus.Color(st.rng.IntN(3))
	for st.returns[r].count() == 1 {
		r = torus.Color(st.rng.IntN(3))
	}
	s := (r + 1 + torus.Color(st.rng.IntN(2))) % torus.Colors
	pair := kempe.Pair{R: r, S: s}

	// Draw one of their Kempe cycles. It must be short, and odd to keep the signs.
	l := &st.layers[st.at]
	start := st.returns[r].pick(st.rng)
	cycle, short := l.cycle(st.buf[:0], pair, start, longest)
	if !short || len(cycle)%2 == 0 {
		return false
	}

	// Color s takes over the arcs of color r from the next site, and color r
	// those of color s from the site before.
	saved := st.returns[s].cyclesSaved(cycle)
	slices.Reverse(cycle)
	saved += st.returns[r].cyclesSaved(cycle)

	// Now and then accept the least step uphill, which is two cycles more.
	if saved < -2 {
		return false
	}
	if saved < 0 && st.rng.IntN(uphill) != 0 {
		return false
	}

	st.returns[r].rewire(cycle)
	slices.Reverse(cycle)
	st.returns[s].rewire(cycle)
	l.swap(pair, cycle)
	return true
}
