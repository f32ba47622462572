package descent

import (
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestGainForetellsTheCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		o := newOrbits(2 + rng.IntN(30))
		for x, y := range rng.Perm(len(o.next)) {
			o.next[x] = site(y)
		}
		o.label()
		var sites []site
		for _, x := range rng.Perm(len(o.next))[:1+rng.IntN(len(o.next))] {
			sites = append(sites, site(x))
		}
		want := o.count() - o.cyclesSaved(sites)
		o.rewire(sites)
		if o.count() != want {
			t.Fatalf("rewiring %v leaves %d cycles, not %d", sites, o.count(), want)
		}
	}
}

// Swaps from the canonical coloring fail both halves of this test: the first
// for even m, the second for prime m.
func TestScrambleHasTheRightSignsAndShortCycles(t *testing.T) {
	for _, m := range []torus.Torus{9, 10, 11, 12, 13} {
		state := New(m, m.M(), rand.New(rand.NewPCG(1, 2)))
		if ok, err := state.Scramble(t.Context()); !ok {
			t.Fatalf("m = %d: no scramble: %v", m, err)
		}
		table, err := state.Table()
		if err != nil {
			t.Fatal(err)
		}
		coloring, err := kempe.New(t.Context(), table)
		if err != nil {
			t.Fatal(err)
		}
		want := kempe.SignOf(m, 1)
		if signs, err := coloring.Signs(t.Context()); err != nil || signs != (kempe.Signs{want, want, want}) {
			t.Errorf("m = %d: signs %v, %v", m, signs, err)
		}
		hexagons := 0
		for cycle := range coloring.Cycles(kempe.Pair{R: 0, S: 1}) {
			if len(cycle) == 3 {
				hexagons++
			}
		}
		if hexagons < m.M() {
			t.Errorf("m = %d: only %d Kempe cycles of length 3", m, hexagons)
		}
	}
}
