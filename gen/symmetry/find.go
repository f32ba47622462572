package symmetry

import (
	"context"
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
	inA, inB := tallyOf(a), tallyOf(b)
	rare := inA.rarest()
	anchor := t.Point(torus.Vertex(slices.Index(a.Words(), rare)))
	s := sieve{a: a, b: b}
	for g := range linear(t) {
		words := g.words()
		if inA.image(words) != inB {
			continue
		}
		for v, w := range b.Words() {
			if v%pollEvery == 0 && ctx.Err() != nil {
				return Map{}, false, ctx.Err()
			}
			if w != words[rare] {
				continue
			}
			g := g.sending(anchor, t.Point(torus.Vertex(v)))
			if !s.passes(g) {
				continue
			}
			p, differs := g.mismatch(a, b)
			if !differs {
				return g, true, nil
			}
			if err := ctx.Err(); err != nil {
				return Map{}, false, err
			}
			s.learn(probe{p, g.Point(p)})
		}
	}
	return Map{}, false, nil
}

// tally counts the vertices that have each word.
type tally [len(wordMap{})]int

func tallyOf(t *torus.Table) (n tally) {
	for _, w := range t.Words() {
		n[w]++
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
			s.probes[n], s.probes[n/2] = s.probes[n/2], p
			return false
		}
	}
	return true
}
