package unknowns_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func writeOut(t *testing.T, text string, moduli ...int) (space *unknowns.Space, grids []*unknowns.Grid) {
	t.Helper()
	sketch, err := rule.ParseSketch("sketch", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	space, err = unknowns.New(sketch)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range moduli {
		grid, err := space.At(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		grids = append(grids, grid)
	}
	return space, grids
}

// A sketch without unknown words is a rule, so its cells must be the compiler's words.
func TestKnownCellsAreTheRulesWords(t *testing.T) {
	texts := []string{"when m > 9 -> use paper\notherwise -> 210"}
	for seed := range uint64(20) {
		texts = append(texts, ruletest.FreeRule(seed), ruletest.PlanesRule(seed))
	}
	for _, text := range texts {
		in := ruletest.From(t, text, 10)
		space, grids := writeOut(t, text, in.Torus().M())
		known := space.Blank()
		for v, p := range in.Torus().Points() {
			if got := known[grids[0].Cells[v]]; got != in.Word(p) {
				t.Fatalf("%s\nat %v: got %v, want %v", text, p, got, in.Word(p))
			}
		}
	}
}

func TestTheFirstClassThatMatchesWins(t *testing.T) {
	_, grids := writeOut(t, "when s == 0 -> ?\notherwise -> ? by i in {2, m-1}, j in {0}", 3)
	for p, want := range map[torus.Point]unknowns.Cell{
		{I: 2, J: 0, K: 1}: 0,
		{I: 2, J: 0, K: 0}: 1,
		{I: 2, J: 1, K: 1}: 2,
		{I: 0, J: 0, K: 1}: 5,
		{I: 1, J: 1, K: 0}: 6,
	} {
		if got := grids[0].Cells[grids[0].Torus.Vertex(p)] - unknowns.Known; got != want {
			t.Errorf("%v has unknown word %d, want %d", p, got, want)
		}
	}
}

func solve(t *testing.T, clauses []dimacs.Clause, vars int) dimacs.Model {
	t.Helper()
	model, err := sat.Solve(t.Context(), dimacs.Formula{Vars: vars, Clauses: slices.Values(clauses)})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func pins(filling unknowns.Filling) (units []dimacs.Clause) {
	for cell, word := range filling {
		for c := range torus.Colors {
			units = append(units, dimacs.Clause{unknowns.Arc(unknowns.Cell(cell), c, word.Dir(c))})
		}
	}
	return units
}

// cycles counts the cycles of all three colors, or returns 0 if one is no permutation.
func cycles(grid *unknowns.Grid, filling unknowns.Filling) (count int) {
	t := grid.Torus
	for c := range torus.Colors {
		visited := make([]bool, t.Size())
		for v, start := range t.Points() {
			if visited[v] {
				continue
			}
			p := start
			for !visited[t.Vertex(p)] {
				visited[t.Vertex(p)] = true
				p = t.Step(p, filling[grid.Cells[t.Vertex(p)]].Dir(c))
			}
			if p != start {
				return 0
			}
			count++
		}
	}
	return count
}

func TestConstraintsAreThoseOfAColoring(t *testing.T) {
	space, grids := writeOut(t, "when s == 0 -> ? by i in {0, 1}\nwhen j == 0 -> ?\notherwise -> 120", 4)
	clauses, vars := space.Constraints(grids, false)
	words := torus.Permutations()
	colorings := 0
	for code := range 6 * 6 * 6 * 6 {
		filling := space.Blank()
		for cell := unknowns.Known; cell < space.Size; cell++ {
			filling[cell] = words[code%6]
			code /= 6
		}
		want := cycles(grids[0], filling) > 0
		if got := solve(t, slices.Concat(clauses, pins(filling)), vars) != nil; got != want {
			t.Fatalf("%v: the clauses say %v, want %v", filling, got, want)
		}
		if want {
			colorings++
		}
	}
	if colorings == 0 {
		t.Error("no filling was a coloring")
	}
}

// randomColoring has a model's words, after a few random arcs are asked for.
func randomColoring(t *testing.T, space *unknowns.Space, grids []*unknowns.Grid, rng *rand.Rand) unknowns.Filling {
	clauses, vars := space.Constraints(grids, false)
	var model dimacs.Model
	for model == nil {
		wishes := slices.Clone(clauses)
		for range 8 {
			wishes = append(wishes, dimacs.Clause{dimacs.Lit(1 + rng.IntN(vars))})
		}
		model = solve(t, wishes, vars)
	}
	filling := space.Blank()
	for cell := range space.Size {
		for c := range torus.Colors {
			for d := range torus.Directions {
				if model.Holds(unknowns.Arc(cell, c, d)) {
					filling[cell] = filling[cell].With(c, d)
				}
			}
		}
	}
	return filling
}

// A decomposition has 3 cycles, so its sign product is that of any coloring with an odd number.
func TestSignClausesAgainstCountedCycles(t *testing.T) {
	const stars = "otherwise -> ? by s in {0}, i in {0, 1, m-1}, j in {0, 1, m-1}, (i+j) % m in {0, 1, m-1}"
	rng := rand.New(rand.NewPCG(1, 2))
	for _, moduli := range [][]int{{4}, {6}, {3, 4}, {5, 6}} {
		space, grids := writeOut(t, stars, moduli...)
		clauses, vars := space.Constraints(grids, true)
		outcomes := map[bool]int{}
		for range 25 {
			filling := randomColoring(t, space, grids, rng)
			total := 0
			for _, grid := range grids {
				total += cycles(grid, filling)
			}
			want := total%2 == len(grids)%2
			if got := solve(t, slices.Concat(clauses, pins(filling)), vars) != nil; got != want {
				t.Fatalf("m = %v, %d cycles: the clauses say %v", moduli, total, got)
			}
			outcomes[want]++
		}
		if len(outcomes) < 2 {
			t.Errorf("m = %v: the colorings all have one sign", moduli)
		}
	}
}

func TestHeader(t *testing.T) {
	for _, want := range []unknowns.Header{{Moduli: []int{3}}, {Moduli: []int{17, 18}, Signs: true}} {
		if got, err := unknowns.ReadHeader(want.Comment()); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
	for _, text := range []string{"", "1", "1\nm: 4 4", "1\nm: 5 3", "1\nm: 0", "1\nm: x", "2\nm: 3"} {
		_, err := unknowns.ReadHeader(strings.Split(unknowns.Title+text, "\n"))
		if err == nil || errors.Is(err, torus.ErrUndecided) != strings.HasPrefix(text, "2") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzReadHeader(f *testing.F) {
	f.Add(strings.Join(unknowns.Header{Moduli: []int{17, 18}, Signs: true}.Comment(), "\n"))
	f.Fuzz(func(t *testing.T, comment string) {
		want, err := unknowns.ReadHeader(strings.Split(comment, "\n"))
		if err != nil {
			return
		}
		if got, err := unknowns.ReadHeader(want.Comment()); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%v is read back as %v, %v", want, got, err)
		}
	})
}
