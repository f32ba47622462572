package walk_test

import (
	"fmt"
	"iter"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// A decomposition with one word changed is none, wherever that word is.
func TestEveryChangeOfOneWordIsCaught(t *testing.T) {
	table := ruletest.Table(t, "paper", 3)
	for _, p := range table.Torus().Points() {
		own := table.Word(p)
		for n := range torus.Direction(27) {
			w := torus.NewWord(n%3, n/3%3, n/9)
			table.Set(p, w)
			flaws := check(t, table)
			if (flaws == nil) != (w == own) {
				t.Fatalf("%v at %v gives %v", w, p, flaws)
			}
			if !w.IsPermutation() && (len(flaws) != 1 || flaws[0].Cause != torus.BadWord || flaws[0].At[0] != p) {
				t.Fatalf("%v at %v gives %v, want that word", w, p, flaws)
			}
		}
		table.Set(p, own)
	}
}

func TestABadWordNamesItsColors(t *testing.T) {
	table := ruletest.Table(t, "paper", 3)
	for w, want := range map[torus.Word]string{
		torus.NewWord(1, 1, 0): "110 sends color 0 and color 1 in direction 1",
		torus.NewWord(0, 2, 2): "022 sends color 1 and color 2 in direction 2",
		torus.NewWord(0, 1, 0): "010 sends color 0 and color 2 in direction 0",
	} {
		table.Set(torus.Point{}, w)
		if got := check(t, table)[0].Detail; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// In these tables the origin's cycle misses a single lap.
func TestTheNearestMissIsCaught(t *testing.T) {
	met := 0
	for table := range coloringsOfD2(t) {
		flaws := check(t, table)
		for c := range torus.Colors {
			if originCycle(table, c) != table.Torus().Size()-2 {
				continue
			}
			met++
			want := fmt.Sprintf("color %d has 2 cycles: 1 of length 2, 1 of length 6", c)
			if !slices.ContainsFunc(flaws, func(f torus.Flaw) bool { return f.String() == want }) {
				t.Fatalf("%v has the flaws %v, want %s", table.Words(), flaws, want)
			}
		}
	}
	if met == 0 {
		t.Error("no table came that near")
	}
}

// coloringsOfD2 yields the colorings among the 6⁸ tables that start with 012.
func coloringsOfD2(t *testing.T) iter.Seq[*torus.Table] {
	table := ruletest.Table(t, "otherwise -> 012", 2)
	return func(yield func(*torus.Table) bool) {
		for n := range 6 * 6 * 6 * 6 * 6 * 6 * 6 {
			for v := 1; v < len(table.Words()); v++ {
				table.Words()[v] = torus.Permutations()[n%6]
				n /= 6
			}
			if isColoring(table) && !yield(table) {
				return
			}
		}
	}
}

func isColoring(table *torus.Table) bool {
	var entered [torus.Colors][8]bool
	for _, p := range table.Torus().Points() {
		for c := range torus.Colors {
			head := table.Torus().Vertex(table.Next(c, p))
			if entered[c][head] {
				return false
			}
			entered[c][head] = true
		}
	}
	return true
}

func originCycle(table *torus.Table, c torus.Color) int {
	length := 1
	for p := table.Next(c, torus.Point{}); p != (torus.Point{}); p = table.Next(c, p) {
		length++
	}
	return length
}

// Three arcs of color 0 enter (1,1,1), and no other vertex has two.
func TestAThreefoldCollisionIsACollision(t *testing.T) {
	const text = "when (i,j,k) == (1,0,1) -> 102 when (i,j,k) == (1,1,0) -> 210 otherwise -> 012"
	flaw := check(t, ruletest.Table(t, text, 3))[0]
	if flaw.Color != 0 || flaw.Cause != torus.Collision || flaw.At[2] != (torus.Point{I: 1, J: 1, K: 1}) {
		t.Errorf("got %v", flaw)
	}
}
