package kempe_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func coloring(t *testing.T, table *torus.Table) *kempe.Coloring {
	t.Helper()
	c, err := kempe.New(t.Context(), table)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func signs(t *testing.T, c *kempe.Coloring) kempe.Signs {
	t.Helper()
	s, err := c.Signs(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFiveSwapsGiveTheRule(t *testing.T) {
	for m := 3; m <= 16; m++ {
		plane := func(s int) []torus.Point { return kempe.Plane(torus.Torus(m), s) }
		line := func(s int) []torus.Point {
			return slices.DeleteFunc(plane(s), func(p torus.Point) bool { return p.K != 0 })
		}
		c := coloring(t, ruletest.Table(t, "canonical", m))
		if err := errors.Join(
			c.Swap(kempe.Pair{R: 0, S: 1}, line(0)),
			c.Swap(kempe.Pair{R: 0, S: 2}, plane(0)),
			c.Swap(kempe.Pair{R: 0, S: 1}, plane(0)),
			c.Swap(kempe.Pair{R: 0, S: 1}, line(1)),
			c.Swap(kempe.Pair{R: 0, S: 2}, plane(1)),
		); err != nil {
			t.Fatalf("m = %d: %v", m, err)
		}
		if !c.Table().Equal(ruletest.Table(t, "five-swap", m)) {
			t.Errorf("m = %d: the five swaps do not give five-swap", m)
		}
	}
}

// inversionSign computes a sign from its definition, with no cycle counted.
func inversionSign(table *torus.Table, c torus.Color) kempe.Sign {
	sign := kempe.Sign(1)
	var images []torus.Vertex
	for _, p := range table.Torus().Points() {
		image := table.Torus().Vertex(table.Next(c, p))
		for _, earlier := range images {
			if earlier > image {
				sign = -sign
			}
		}
		images = append(images, image)
	}
	return sign
}

func TestRandomSwapsKeepTheSignProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for _, name := range []string{"canonical", "paper"} {
		for m := 3; m <= 6; m++ {
			c := coloring(t, ruletest.Table(t, name, m))
			start := signs(t, c)
			want := start
			for range 200 {
				pair := kempe.Pairs()[rng.IntN(3)]
				cycle := c.Cycle(pair, torus.Point{I: rng.IntN(m), J: rng.IntN(m), K: rng.IntN(m)})
				if err := c.Swap(pair, cycle); err != nil {
					t.Fatal(err)
				}
				if len(cycle)%2 == 0 {
					want[pair.R], want[pair.S] = -want[pair.R], -want[pair.S]
				}
				table := c.Table()
				got := signs(t, coloring(t, table))
				byDefinition := kempe.Signs{inversionSign(table, 0), inversionSign(table, 1), inversionSign(table, 2)}
				if got != want || got != byDefinition || got.Product() != start.Product() {
					t.Fatalf("%s, m = %d: signs %v, want %v, by definition %v", name, m, got, want, byDefinition)
				}
			}
		}
	}
}

func TestParityBarrier(t *testing.T) {
	for m := 3; m <= 12; m++ {
		for name, want := range map[string]bool{"canonical": m%2 == 0, "five-swap": m%2 == 0, "paper": false} {
			c := coloring(t, ruletest.Table(t, name, m))
			if got := signs(t, c).Barred(c.Torus()); got != want {
				t.Errorf("%s, m = %d: barred = %t", name, m, got)
			}
		}
	}
}

func TestCyclesPartitionEachLayer(t *testing.T) {
	c := coloring(t, ruletest.Table(t, "paper", 10))
	for _, pair := range kempe.Pairs() {
		met, total := map[torus.Point]bool{}, 0
		for cycle := range c.Cycles(pair) {
			total += len(cycle)
			for n, p := range cycle {
				met[p] = true
				next := cycle[(n+1)%len(cycle)]
				if c.Torus().Step(p, c.Word(p).Dir(pair.R)) != c.Torus().Step(next, c.Word(next).Dir(pair.S)) {
					t.Fatalf("colors %v do not meet from %v and %v", pair, p, next)
				}
			}
		}
		if len(met) != 1000 || total != 1000 {
			t.Errorf("colors %v: the cycles hold %d vertices, %d of them distinct", pair, total, len(met))
		}
	}
}

func TestSwapRefusesAndChangesNothing(t *testing.T) {
	start := ruletest.Table(t, "canonical", 5)
	c := coloring(t, start)
	pair := kempe.Pair{R: 0, S: 1}
	cycle := c.Cycle(pair, torus.Point{})

	err := c.Swap(pair, append(slices.Clone(cycle), torus.Point{K: 1}))
	if refused, ok := errors.AsType[*kempe.SupportError](err); !ok || refused.Inside != (torus.Point{K: 1}) {
		t.Errorf("a cycle and a stray vertex: %v", err)
	}
	for name, err := range map[string]error{
		"another pair's cycle": c.Swap(kempe.Pair{R: 0, S: 2}, cycle),
		"one color twice":      c.Swap(kempe.Pair{R: 1, S: 1}, cycle),
		"color 3":              c.Swap(kempe.Pair{R: 0, S: 3}, cycle),
		"outside the torus":    c.Swap(pair, []torus.Point{{I: 5}}),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if !c.Table().Equal(start) {
		t.Error("a refused swap changed the coloring")
	}
}

func TestSupportIsASet(t *testing.T) {
	start := ruletest.Table(t, "canonical", 5)
	once, twice := coloring(t, start), coloring(t, start)
	pair := kempe.Pair{R: 1, S: 2}
	cycle := once.Cycle(pair, torus.Point{})
	if err := errors.Join(once.Swap(pair, cycle), twice.Swap(pair, slices.Repeat(cycle, 2))); err != nil {
		t.Fatal(err)
	}
	if !once.Table().Equal(twice.Table()) || once.Table().Equal(start) {
		t.Error("a repeated vertex must be swapped once")
	}
}

func TestNewRefusesWhatIsNoColoring(t *testing.T) {
	for _, w := range []torus.Word{torus.NewWord(0, 0, 2), torus.NewWord(1, 0, 2)} {
		table := ruletest.Table(t, "canonical", 4)
		table.Set(torus.Point{I: 1}, w)
		if _, err := kempe.New(t.Context(), table); !errors.Is(err, kempe.ErrNotColoring) {
			t.Errorf("one word %v: %v", w, err)
		}
	}
}

func TestCancel(t *testing.T) {
	table := ruletest.Table(t, "paper", 5)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, errNew := kempe.New(ctx, table)
	_, errSigns := coloring(t, table).Signs(ctx)
	if !errors.Is(errNew, context.Canceled) || !errors.Is(errSigns, context.Canceled) {
		t.Errorf("New: %v; Signs: %v", errNew, errSigns)
	}
}
