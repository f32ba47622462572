package symmetry_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

func parse(tb testing.TB, m int, text string) symmetry.Map {
	tb.Helper()
	g, err := symmetry.Parse(torus.Torus(m), text)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// scribble returns the canonical coloring with n random words written over it,
// some of them no permutations.
func scribble(tb testing.TB, rng *rand.Rand, m, n int) *torus.Table {
	table := ruletest.Table(tb, "otherwise -> 012", m)
	dir := func() torus.Direction { return torus.Direction(rng.IntN(3)) }
	for range n {
		table.Words()[rng.IntN(m*m*m)] = torus.NewWord(dir(), dir(), dir())
	}
	return table
}

func digits(table *torus.Table) (text string) {
	for _, w := range table.Words() {
		text += w.String()
	}
	return text
}

func TestMapsKeepDecompositions(t *testing.T) {
	table := ruletest.Table(t, "paper", 4)
	seen := map[symmetry.Map]bool{}
	for g := range symmetry.All(4) {
		seen[g] = true
		image := g.Table(table)
		if flaws, err := walk.Check(t.Context(), image); err != nil || flaws != nil {
			t.Fatalf("%v: %v, %v", g, flaws, err)
		}
		p := torus.Point{I: 1, J: 3, K: 2}
		for c := range torus.Colors {
			if image.Next(g.Color(c), g.Point(p)) != g.Point(table.Next(c, p)) {
				t.Fatalf("%v does not carry the arc of color %d at %v", g, c, p)
			}
		}
		if g.Fixes(table) != image.Equal(table) {
			t.Fatalf("%v: Fixes disagrees with Table", g)
		}
	}
	if len(seen) != 36*64 {
		t.Errorf("%d maps, want %d", len(seen), 36*64)
	}
}

func TestGroupLaws(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	all, table := slices.Collect(symmetry.All(5)), scribble(t, rng, 5, 500)
	for range 300 {
		g, h := all[rng.IntN(len(all))], all[rng.IntN(len(all))]
		if !g.Then(h).Table(table).Equal(h.Table(g.Table(table))) {
			t.Fatalf("%v then %v is not %v", g, h, g.Then(h))
		}
		if g.Then(g.Inverse()) != symmetry.Identity(5) {
			t.Fatalf("%v does not undo %v", g.Inverse(), g)
		}
	}
}

func TestText(t *testing.T) {
	for g := range symmetry.All(3) {
		if back := parse(t, 3, g.String()); back != g {
			t.Fatalf("%v reads back as %v", g, back)
		}
	}
	if got := parse(t, 4, " Shift=-1,4,9 colors=120+axes=120").String(); got != "rotate+shift=3,0,1" {
		t.Errorf("got %s", got)
	}
	for text, want := range map[string]string{
		"":                "write rotate",
		"spin":            "write rotate",
		"rotate=1":        "write rotate",
		"axes=112":        "axes takes the digits",
		"colors":          "colors takes the digits",
		"shift=1,2":       "three integers",
		"shift=1, 2, 3":   "three integers",
		"rotate+axes=021": "axes twice",
	} {
		if _, err := symmetry.Parse(4, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(4, "rotate+shift=1,0,-1")
	f.Add(torus.MaxM, "axes=021 colors=210 shift=-9223372036854775808,0,1")
	f.Fuzz(func(t *testing.T, m int, text string) {
		if g, err := symmetry.Parse(torus.Torus(m), text); err == nil && parse(t, m, g.String()) != g {
			t.Errorf("%v does not read back", g)
		}
	})
}

func TestCanonicalAndFindAgainstEveryImage(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for round := range 60 {
		m, n := 2+round%2, 1+round%5*round%23
		a, b := scribble(t, rng, m, n), scribble(t, rng, m, n)
		if round%3 == 0 { // the same words in other places
			b = a.Clone()
			w := b.Words()
			rng.Shuffle(len(w), func(x, y int) { w[x], w[y] = w[y], w[x] })
		}
		least, related := digits(a), false
		var images []*torus.Table
		for g := range symmetry.All(a.Torus()) {
			image := g.Table(a)
			least, related = min(least, digits(image)), related || image.Equal(b)
			images = append(images, image)
		}
		image := images[rng.IntN(len(images))]
		canonical, err := symmetry.Canonical(t.Context(), image)
		if err != nil || digits(canonical) != least {
			t.Fatalf("canonical table %v, %v; want %s", canonical, err, least)
		}
		for _, table := range []*torus.Table{a, image, canonical} {
			if got, err := symmetry.IsCanonical(t.Context(), table); err != nil || got != table.Equal(canonical) {
				t.Fatalf("IsCanonical(%v) = %v, %v", table, got, err)
			}
		}
		for to, want := range map[*torus.Table]bool{image: true, b: related} {
			g, ok, err := symmetry.Find(t.Context(), a, to)
			if err != nil || ok != want || ok && !g.Table(a).Equal(to) {
				t.Fatalf("Find(%v, %v) = %v, %v, %v", a, to, g, ok, err)
			}
		}
		if g, _, _ := symmetry.Find(t.Context(), a, a); g != symmetry.Identity(a.Torus()) {
			t.Fatalf("a table goes to itself by %v", g)
		}
	}
}

func TestFindAcrossSizes(t *testing.T) {
	_, ok, err := symmetry.Find(t.Context(), ruletest.Table(t, "canonical", 3), ruletest.Table(t, "canonical", 4))
	if ok || err != nil {
		t.Errorf("got %v, %v", ok, err)
	}
}

func TestCancel(t *testing.T) {
	table := ruletest.Table(t, "canonical", 30)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, errCanonical := symmetry.Canonical(ctx, table)
	_, errIs := symmetry.IsCanonical(ctx, table)
	_, _, errFind := symmetry.Find(ctx, table, table)
	for _, err := range []error{errCanonical, errIs, errFind} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	const m = 200
	g := parse(b, m, "axes=210+colors=201+shift=150,7,190")
	paper := ruletest.Table(b, "paper", m)
	// Two words change places: the tallies agree, and so does nearly every vertex.
	nearMiss := paper.Clone()
	p, q := torus.Point{I: m - 1, J: 100, K: 101}, torus.Point{I: m - 1, J: 100, K: 150}
	nearMiss.Set(p, paper.Word(q))
	nearMiss.Set(q, paper.Word(p))
	random := scribble(b, rand.New(rand.NewPCG(3, 0)), m, 3*m*m*m)
	for _, c := range []struct {
		name     string
		from, to *torus.Table
		want     bool
	}{{"paper", paper, paper, true}, {"near-miss", paper, nearMiss, false}, {"random", random, random, true}} {
		to := g.Table(c.to)
		b.Run("m=200/"+c.name, func(b *testing.B) {
			for b.Loop() {
				if _, ok, err := symmetry.Find(b.Context(), c.from, to); ok != c.want || err != nil {
					b.Fatal(ok, err)
				}
			}
		})
	}
}

func BenchmarkCanonical(b *testing.B) {
	for _, m := range []int{4, 32} {
		table := ruletest.Table(b, "paper", m)
		b.Run(fmt.Sprintf("m=%d", m), func(b *testing.B) {
			for b.Loop() {
				if _, err := symmetry.Canonical(b.Context(), table); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func ExampleParse() {
	g, err := symmetry.Parse(4, "axes=120 colors=120 shift=0,0,-1")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(g, g.Point(torus.Point{I: 1, J: 2, K: 3}), g.Color(0))
	// Output: rotate+shift=0,0,3 (3,1,1) 1
}
