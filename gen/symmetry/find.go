package symmetry

import (
	"context"
	"iter"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// Find returns a map that takes a to b, and whether there is one. It prefers
// the identity, then maps that leave the axes alone. Only ctx can make it fail.
func Find(ctx context.Context, a, b *torus.Table) (Map, bool, error) {
	t := a.Torus()
	if t != b.Torus() {
		return Map{}, false, nil
	}
	inA, inB := tallyOf(ctx, a), tallyOf(ctx, b)
	if err := ctx.Err(); err != nil {
		return Map{}, false, err
	}

	// A map must send a vertex with a's rarest word to one with that word's image,
	// which leaves few translations to try.
	rare := inA.rarest()
	anchor := t.Point(torus.Vertex(slices.Index(a.Words(), rare)))
	s := sieve{a: a, b: b}
	for g := range linear(t) {
		words := g.words()
		if inA.image(words) != inB {
			continue
		}
		for image := range verticesWith(ctx, b, words[rare]) {
			g := g.sending(anchor, image)
			if !s.passes(g) {
				continue
			}
			p, differs := g.mismatch(ctx, a, b)
			if !differs {
				return g, true, nil
			}
			s.learn(probe{p, g.Point(p)})
		}
	}
	return Map{}, false, ctx.Err()
}

// verticesWith yields the vertices that have w, until ctx is done.
func verticesWith(ctx context.Context, t *torus.Table, w torus.Word) iter.Seq[torus.Point] {
	return func(yield func(torus.Point) bool) {
		m := t.Torus().M()
		for row := 0; row < m*m && ctx.Err() == nil; row++ {
			for k, here := range t.Words()[row*m:][:m] {
				if here == w && !yield(torus.Point{I: row / m, J: row % m, K: k}) {
					return
				}
			}
		}
	}
}

// tally counts the vertices that have each word.
type tally [len(wordMap{})]int

// tallyOf stops early once ctx is done.
func tallyOf(ctx context.Context, t *torus.Table) (n tally) {
	// Most neighbors have the same word, and one counter would make each wait for the last.
	var counters [4]tally
	for words := range slices.Chunk(t.Words(), pollEvery) {
		if ctx.Err() != nil {
			break
		}
		for v, w := range words {
			counters[v&3][w]++
		}
	}
	for w := range n {
		n[w] = counters[0][w] + counters[1][w] + counters[2][w] + counters[3][w]
	}
	return n
}

func (n *tally) image(words *wordMap) (image tally) {
	for w, count := range n {
		image[words[w]] += count
	}
	return image
}

func (n *tally) rarest() (rare torus.Word) {
	for w, count := range n {
		if count > 0 && (n[rare] == 0 || count < n[rare]) {
			rare = torus.Word(w)
		}
	}
	return rare
}

// sieve remembers where earlier maps failed. Tables made by a rule are regular
// but for a few vertices, so a wrong map can agree on nearly all of them; the
// vertex that refuted one such map, in a or in b, tends to refute the next.
type sieve struct {
	a, b   *torus.Table
	probes []probe
}

// probe is a vertex of a and a vertex of b.
type probe struct{ a, b torus.Point }

func (s *sieve) learn(p probe) { s.probes = slices.Insert(s.probes, 0, p) }

func (s *sieve) passes(g Map) bool {
	words, back := g.words(), g.Inverse()
	for n, p := range s.probes {
		if words[s.a.Word(p.a)] != s.b.Word(g.Point(p.a)) || words[s.a.Word(back.Point(p.b))] != s.b.Word(p.b) {
			// A probe that refutes moves toward the front.
			s.probes[n], s.probes[n/2] = s.probes[n/2], p
			return false
		}
	}
	return true
}
