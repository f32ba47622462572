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
			// A step along k keeps i and j, and so the number of the site.
			tail := i*m + j
			heads := [torus.Directions]int{(i+1)%m*m + j, i*m + (j+1)%m, tail}
			for d, head := range heads {
				arcs[tail].head[d] = site(head)
				arcs[head].tail[d] = site(tail)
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

// next returns the site of the next layer that color c leads to from x.
func (l *layer) next(c torus.Color, x site) site { return l.arcs[x].head[l.out[x].Dir(c)] }

// previous is the inverse of next.
func (l *layer) previous(c torus.Color, y site) site { return l.arcs[y].tail[l.in[y].Dir(c)] }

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
	x := start
	for len(buf) < limit {
		buf = append(buf, x)
		x = l.previous(pair.S, l.next(pair.R, x))
		if x == start {
			return buf, true
		}
	}
	return buf, false
}

// swap exchanges the pair's colors on one of their Kempe cycles.
func (l *layer) swap(pair kempe.Pair, cycle []site) {
	// Flipping the bits in which two directions differ turns each into the other.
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
	l.redrawColor0(rng)
	l.alternateColors1And2()
}

// redrawColor0 shuffles color 0, a perfect matching of this layer with the next.
// It leaves the other two colors undefined.
func (l *layer) redrawColor0(rng *rand.Rand) {
	steps := 0
	for steps < len(l.out) {
		// A site gives up its arc and takes another one. That ousts a second site,
		// which does the same, until one takes the head that was left vacant.
		x := site(rng.IntN(len(l.out)))
		vacant := l.next(0, x)
		for {
			turn := 1 + torus.Direction(rng.Uint64()&1)
			d := (l.out[x].Dir(0) + turn) % torus.Directions
			head := l.arcs[x].head[d]
			ousted := l.previous(0, head)
			l.out[x] = torus.NewWord(d, 0, 0)
			l.in[head] = torus.NewWord(d, 0, 0)
			if head == vacant {
				break
			}
			x = ousted
			steps++
		}
	}
}

// alternateColors1And2 colors the arcs that color 0 leaves. They form cycles of
// even length, on which the two colors take turns.
func (l *layer) alternateColors1And2() {
	// A word that is no permutation marks a site that is still to do.
	for x, w := range l.out {
		l.out[x] = torus.NewWord(w.Dir(0), w.Dir(0), w.Dir(0))
	}

	third := func(a, b torus.Direction) torus.Direction { return 3 - a - b }
	for start := range l.out {
		x := site(start)
		dir1 := (l.out[x].Dir(0) + 1) % torus.Directions
		for !l.out[x].IsPermutation() {
			// Color 1 leaves x in direction dir1, so color 2 takes the last way out.
			dir0 := l.out[x].Dir(0)
			dir2 := third(dir0, dir1)
			l.out[x] = torus.NewWord(dir0, dir1, dir2)

			// Where color 2 arrives, color 1 takes the last way in. Go on from its tail.
			head := l.next(2, x)
			dir0 = l.in[head].Dir(0)
			dir1 = third(dir0, dir2)
			l.in[head] = torus.NewWord(dir0, dir1, dir2)
			x = l.previous(1, head)
		}
	}
}
