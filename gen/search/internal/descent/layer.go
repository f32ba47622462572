package descent

import (
	"math/rand/v2"
	"slices"

	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

// site is a vertex within its layer, by i*m + j.
type site int32

// lattice has the arcs from one layer to the next, which are the same for all.
type lattice []struct{ head, tail [4]site }

func newLattice(m int) lattice {
	arcs := make(lattice, m*m)
	for i := range m {
		for j := range m {
			for d, head := range []int{(i+1)%m*m + j, i*m + (j+1)%m, i*m + j} {
				arcs[i*m+j].head[d], arcs[head].tail[d] = site(head), site(i*m+j)
			}
		}
	}
	return arcs
}

// layer colors the arcs that leave one layer. It keeps each color's direction
// at both ends of the arcs, so that a Kempe map is two look-ups.
type layer struct {
	arcs    lattice
	out, in []torus.Word
}

// newLayer returns the canonical layer.
func newLayer(arcs lattice) layer {
	words := slices.Repeat([]torus.Word{torus.Canonical}, len(arcs))
	return layer{arcs, words, slices.Clone(words)}
}

func (l *layer) next(c torus.Color, x site) site { return l.arcs[x].head[l.out[x].Dir(c)] }

// countCycles counts the cycles of color c, as a permutation of the sites.
func (l *layer) countCycles(c torus.Color, seen []bool) (cycles int) {
	clear(seen)
	for start := range seen {
		if !seen[start] {
			cycles++
		}
		for x := site(start); !seen[x]; x = l.next(c, x) {
			seen[x] = true
		}
	}
	return cycles
}

// cycle appends to buf the Kempe cycle through start. It gives up, and
// returns false, at more than limit sites.
func (l *layer) cycle(buf []site, pair kempe.Pair, start site, limit int) ([]site, bool) {
	for x := start; len(buf) < limit; {
		buf = append(buf, x)
		head := l.next(pair.R, x)
		if x = l.arcs[head].tail[l.in[head].Dir(pair.S)]; x == start {
			return buf, true
		}
	}
	return buf, false
}

// swap exchanges the pair's colors on one of their Kempe cycles.
func (l *layer) swap(pair kempe.Pair, cycle []site) {
	exchange := func(w *torus.Word) {
		differ := torus.Word(w.Dir(pair.R) ^ w.Dir(pair.S))
		*w ^= differ<<(2*pair.R) | differ<<(2*pair.S)
	}
	for _, x := range cycle {
		exchange(&l.in[l.next(pair.R, x)])
		exchange(&l.out[x])
	}
}

// sweep swaps each Kempe cycle of the pair with probability 1/2.
func (l *layer) sweep(pair kempe.Pair, rng *rand.Rand, seen []bool, buf []site) {
	clear(seen)
	for start := range seen {
		if seen[start] {
			continue
		}
		cycle, _ := l.cycle(buf[:0], pair, site(start), len(seen))
		for _, x := range cycle {
			seen[x] = true
		}
		if rng.Uint64()&1 == 0 {
			l.swap(pair, cycle)
		}
	}
}

// redraw starts the layer afresh. Swaps alone would not do: they keep the sign
// product, and for prime m they lead from the canonical layer only to striped
// ones, which have no short Kempe cycle.
func (l *layer) redraw(rng *rand.Rand) {
	// Color 0 is a perfect matching. A site gives up its arc and takes another
	// one, whose head it takes from the next site, until the chain closes.
	for steps := 0; steps < len(l.out); {
		x := site(rng.IntN(len(l.out)))
		for vacant := l.next(0, x); ; steps++ {
			d := (l.out[x].Dir(0) + 1 + torus.Direction(rng.Uint64()&1)) % torus.Directions
			head := l.arcs[x].head[d]
			ousted := l.arcs[head].tail[l.in[head].Dir(0)]
			l.out[x], l.in[head] = torus.Word(d), torus.Word(d)
			if x = ousted; head == vacant {
				break
			}
		}
	}
	// The other arcs form even cycles, on which colors 1 and 2 alternate.
	for x, w := range l.out {
		l.out[x] = torus.NewWord(w.Dir(0), w.Dir(0), w.Dir(0))
	}
	third := func(a, b torus.Direction) torus.Direction { return 3 - a - b }
	for start := range l.out {
		x, d := site(start), (l.out[start].Dir(0)+1)%torus.Directions
		for !l.out[x].IsPermutation() {
			zero := l.out[x].Dir(0)
			l.out[x] = torus.NewWord(zero, d, third(zero, d))
			head := l.next(2, x)
			zero, two := l.in[head].Dir(0), l.out[x].Dir(2)
			d = third(zero, two)
			l.in[head] = torus.NewWord(zero, d, two)
			x = l.arcs[head].tail[d]
		}
	}
}
