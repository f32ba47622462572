package shorten_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/discover/internal/shorten"
	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// observed returns a writer that has seen a sketch at m = 3 to 12.
func observed(t *testing.T, text string) (w *shorten.Writer, space *unknowns.Space, grids []*unknowns.Grid) {
	t.Helper()
	sketch, err := rule.ParseSketch("sketch", "requires m >= 3\n"+text, nil)
	if err != nil {
		t.Fatal(err)
	}
	space, err = unknowns.New(sketch)
	if err != nil {
		t.Fatal(err)
	}
	w = shorten.New(space)
	for m := 3; m <= 12; m++ {
		grid, err := space.At(t.Context(), m)
		if err == nil {
			err = w.Observe(t.Context(), grid)
		}
		if err != nil {
			t.Fatal(err)
		}
		grids = append(grids, grid)
	}
	return w, space, grids
}

func source(t *testing.T, w *shorten.Writer, space *unknowns.Space, filling unknowns.Filling) string {
	t.Helper()
	lines, err := w.Lines(t.Context(), filling, 2)
	if err != nil {
		t.Fatal(err)
	}
	return lines.Source("", "short", space.Sketch.Preamble())
}

func TestTheRuleIsItsFilling(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{
		"otherwise -> ?",
		"when (i,j,k) == (0,0,0) -> 012\notherwise -> ? by s in {0, m-1}, i in {0, m-1}, j in {0, m-1}",
		"when s <= 2 -> ? by s in {0, 5}, i in {0, 1, m-1}, k in {0, 2}\notherwise -> 012",
		"when s == 0 or s == 3 -> ? by s in {3}, j in {0}\nwhen s < 5 -> ? by s in {1}\notherwise -> ? by m % 2 in {0}",
		"let h = m/2\nlet d = (i-j) % m\nwhen s == h -> ? by d in {0, 1}, i in {h}\notherwise -> ? by i+j in {0, m-1}",
		"when s == 0 -> ? by j in {0, 1, 2, 3, m-3, m-2, m-1}\nwhen i == 0 or j == 0 -> 120\notherwise -> ?",
		"when s == 1 -> ? by i in {0}\nwhen m > 5 -> use paper\nwhen s == 1 -> 210\notherwise -> ? by k in {0}",
	} {
		w, space, grids := observed(t, text)
		empty := map[unknowns.Cell]bool{}
		for cell := unknowns.Known; cell < space.Size; cell++ {
			empty[cell] = space.Sketch.Excludes(space.Condition(cell))
		}
		for round := range 6 {
			// With few words, there is much to merge.
			filling := space.Blank()
			for cell := unknowns.Known; cell < space.Size; cell++ {
				filling[cell] = torus.Permutations()[rng.IntN(round+1)]
			}
			written := source(t, w, space, filling)
			if warnings := ruletest.Rule(t, written).Warnings(); len(warnings) > 0 {
				t.Errorf("%s\n%v", written, warnings)
			}
			wantFilling(t, written, filling, grids)
			literal := shorten.Literal(space, filling, empty)
			wantFilling(t, literal.Source("", "literal", space.Sketch.Preamble()), filling, grids)
		}
	}
}

func wantFilling(t *testing.T, written string, filling unknowns.Filling, grids []*unknowns.Grid) {
	t.Helper()
	for _, grid := range grids {
		for v, word := range ruletest.Table(t, written, grid.Torus.M()).Words() {
			if word != filling[grid.Cells[v]] {
				t.Fatalf("%s\nis not the filling %v at m = %d", written, filling, grid.Torus.M())
			}
		}
	}
}

func TestWording(t *testing.T) {
	for _, test := range []struct{ sketch, words, want string }{
		{
			"when s <= 1 -> ? by s in {0}, k in {0}\notherwise -> 012", "021 201 120 210",
			"when s == 0 and k == 0 -> 021\nwhen s == 0 -> 201\n" +
				"when s == 1 and k == 0 -> 120\nwhen s == 1 -> 210\notherwise -> 012",
		},
		{
			"when i == 0 -> 210\notherwise -> ? by j in {0, 1, m-1}", "120 210 120 210",
			"when i == 0 -> 210\nwhen j in {0, m-1} -> 120\notherwise -> 210",
		},
		{
			"let h = m/2\nwhen s == h -> 021\notherwise -> ? by i in {0, 1}, j in {0, 1}",
			"021 120 021 120 021 021 021 021 021",
			"let h = m/2\n\nwhen s == h -> 021\nwhen (i,j) in {(0,1), (1,0)} -> 120\notherwise -> 021",
		},
		{"let h = m/2\nwhen s == h -> 021\notherwise -> ?", "021", "requires m >= 3\n\notherwise -> 021"},
	} {
		w, space, _ := observed(t, test.sketch)
		filling := space.Blank()
		for n, text := range strings.Fields(test.words) {
			filling[int(unknowns.Known)+n], _ = torus.ParseWord(text)
		}
		got := source(t, w, space, filling)
		unaligned := func(s string) string { return strings.Join(strings.Fields(s), " ") }
		if !strings.HasSuffix(unaligned(got), unaligned(test.want)) {
			t.Errorf("got\n%s\nwant\n%s", got, test.want)
		}
	}
}

func TestLinesStopWithTheContext(t *testing.T) {
	w, space, _ := observed(t, "when s == 0 -> ?\notherwise -> 120")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := w.Lines(ctx, space.Blank(), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
