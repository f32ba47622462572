package census

import (
	"errors"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestLayerColorings(t *testing.T) {
	for m, want := range map[torus.Torus]int{2: 24, 3: 120, 4: 2160, 5: 49416} {
		if got := len(newCatalog(m).layers); got != want {
			t.Errorf("%v: %d colorings of a layer, want %d", m, got, want)
		}
	}
}

// The walk alone says what the decompositions of a small space are. Listing
// must find those, and each must be on exactly one of the urn's tickets.
func TestSmallSpacesAgainstTheWalk(t *testing.T) {
	for m, perLayer := range map[torus.Torus]int{3: 20, 4: 12, 5: 7} {
		cat, rng := newCatalog(m), newRand(3, 0)
		sp := cat.restricted(func(int, layerID) bool { return rng.IntN(len(cat.layers)) < perLayer })
		want := map[stack]bool{}
		product(sp.choices, stack{}, 0, func(st stack) {
			table, err := cat.table(&st)
			if err != nil {
				t.Fatal(err)
			}
			flaws, err := walk.Check(t.Context(), table)
			if err != nil || cat.decomposes(&st) != (flaws == nil) {
				t.Fatalf("%v: %v has flaws %v, %v", m, st, flaws, err)
			}
			if flaws == nil {
				want[st] = true
			}
		})
		listed, tickets, urn := map[stack]int{}, map[stack]int{}, sp.urn()
		err := sp.each(t.Context(), Shard{}, func(st *stack) bool { listed[*st]++; return true })
		if err != nil || len(want) == 0 || len(listed) != len(want) {
			t.Fatalf("%v: listed %d of %d, %v", m, len(listed), len(want), err)
		}
		product(sp.choices[:urn.lead], stack{}, 0, func(st stack) {
			for n := range urn.tickets {
				if urn.unrank(n, &st) {
					tickets[st]++
				}
			}
		})
		for st := range want {
			if listed[st] != 1 || tickets[st] != 1 {
				t.Fatalf("%v: %v is listed %d times and has %d tickets", m, st, listed[st], tickets[st])
			}
		}
	}
}

func product(choices [][]layerID, st stack, s int, visit func(stack)) {
	if s == len(choices) {
		visit(st)
		return
	}
	for _, st[s] = range choices[s] {
		product(choices, st, s+1, visit)
	}
}

func TestGivingUpIsUndecided(t *testing.T) {
	const patience = 3
	err := newCatalog(4).filtered(nil).shuffled(t.Context(), newRand(1, 0), patience, func(*stack) bool { return true })
	if !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}
