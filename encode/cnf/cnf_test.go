package cnf_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// must unwraps a result that no test here expects to be an error.
func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func count(f dimacs.Formula) (n int) {
	for range f.Clauses {
		n++
	}
	return n
}

// recolor exchanges two colors along one of their alternating cycles, which
// turns a coloring into another.
func recolor(rng *rand.Rand, table *torus.Table) {
	t, before := table.Torus(), table.Clone()
	a := torus.Color(rng.IntN(3))
	b := (a + 1) % 3
	start := t.Point(torus.Vertex(rng.IntN(t.Size())))
	for p, first := start, true; first || p != start; first = false {
		w := before.Word(p)
		table.Set(p, w.With(a, w.Dir(b)).With(b, w.Dir(a)))
		head := before.Next(a, p)
		for d := range torus.Directions {
			if q := t.Back(head, d); before.Next(b, q) == head {
				p = q
			}
		}
	}
}

// samples returns seeded colorings, valid and not, and witnesses with one word changed.
func samples(t *testing.T) (tables []*torus.Table) {
	rng := rand.New(rand.NewPCG(3, 4))
	for m := 3; m <= 6; m++ {
		tables = append(tables, ruletest.Table(t, "paper", m), ruletest.Table(t, "canonical", m))
		for range 1500 / (m * m * m) {
			coloring, mutant := ruletest.Table(t, "paper", m), ruletest.Table(t, "paper", m)
			for range 1 + rng.IntN(6) {
				recolor(rng, coloring)
			}
			d := func() torus.Direction { return torus.Direction(rng.IntN(3)) }
			mutant.Words()[rng.IntN(m*m*m)] = torus.NewWord(d(), d(), d())
			tables = append(tables, coloring, mutant)
		}
	}
	return tables
}

func TestFormulasMeanWhatTheySay(t *testing.T) {
	causes := map[torus.Cause]int{}
	for n, table := range samples(t) {
		flaws := must(walk.Check(t.Context(), table))
		valid := len(flaws) == 0
		causes[append(flaws, torus.Flaw{})[0].Cause]++
		if got := must(sat.Pinned(t.Context(), table)); got != valid {
			t.Errorf("sample %d: witness formula satisfiable: %v; flaws: %v", n, got, flaws)
		}
		subtour := must(cnf.Subtour(table))
		if model := must(sat.Solve(t.Context(), subtour)); (model == nil) != valid {
			t.Errorf("sample %d: subtour formula satisfiable: %v; flaws: %v", n, model != nil, flaws)
		}
		var proof bytes.Buffer
		if err := cnf.WriteSubtourProof(t.Context(), &proof, table); err != nil {
			t.Fatal(err)
		}
		if err := lrat.Check(t.Context(), subtour, &proof); (err == nil) != valid {
			t.Errorf("sample %d: proof: %v; flaws: %v", n, err, flaws)
		}
	}
	for _, cause := range []torus.Cause{"", torus.BadWord, torus.Collision, torus.Subtours} {
		if causes[cause] < 8 {
			t.Errorf("too few samples with the cause %q: %v", cause, causes)
		}
	}
}

func TestNoDecompositionOfTheSmallestTorus(t *testing.T) {
	if err := sat.Refute(t.Context(), io.Discard, must(cnf.Search(2))); err != nil {
		t.Error(err)
	}
}

func TestUnpinnedModelIsADecomposition(t *testing.T) {
	for m := torus.Torus(3); m <= 4; m++ {
		model := must(sat.Solve(t.Context(), must(cnf.Search(m))))
		if flaws := must(walk.Check(t.Context(), must(cnf.Decode(m, model)))); flaws != nil {
			t.Errorf("%v: %v", m, flaws)
		}
	}
}

func TestOneModelEach(t *testing.T) {
	for m := 3; m <= 5; m++ {
		f := must(cnf.Witness(ruletest.Table(t, "paper", m)))
		var differs dimacs.Clause
		for _, l := range must(sat.Solve(t.Context(), f))[1:] {
			differs = append(differs, -l)
		}
		if must(sat.Solve(t.Context(), f.And(slices.Values([]dimacs.Clause{differs})))) != nil {
			t.Errorf("m = %d: one witness has two models", m)
		}
	}
}

func TestColoringsOfTheSmallestTorus(t *testing.T) {
	s, found := must(sat.NewSolver(t.Context(), must(cnf.Coloring(2)))), 0
	for model := must(s.Solve(t.Context())); model != nil; model = must(s.Solve(t.Context())) {
		found++
		var differs dimacs.Clause
		for _, l := range model[1:] {
			differs = append(differs, -l)
		}
		s.Add(differs)
	}
	if found != 24*24 {
		t.Errorf("got %d colorings, want 24 for each of two layers", found)
	}
}

func TestSearchIsNoLargerThanAPlainCounter(t *testing.T) {
	if f := must(cnf.Search(4)); f.Vars > 1632 || count(f) > 8031 {
		t.Errorf("%d variables and %d clauses", f.Vars, count(f))
	}
}

func TestOnlyThePinsDependOnTheWitness(t *testing.T) {
	const pins = 9 * 27
	table := ruletest.Table(t, "paper", 3)
	for name, encode := range map[string]func(*torus.Table) (dimacs.Formula, error){
		"witness": cnf.Witness, "subtour": cnf.Subtour,
	} {
		var files [2][]dimacs.Clause
		for n, table := range []*torus.Table{table, ruletest.Table(t, "knuth", 3)} {
			var text bytes.Buffer
			if err := dimacs.Write(t.Context(), &text, must(encode(table))); err != nil {
				t.Fatal(err)
			}
			f := must(dimacs.Read(t.Context(), &text))
			if got := must(cnf.Torus(f)); got != 3 {
				t.Errorf("%s: the comment gives %v", name, got)
			}
			files[n] = slices.Collect(f.Clauses)
		}
		rest := len(files[0]) - pins
		if !slices.EqualFunc(files[0][:rest], files[1][:len(files[1])-pins], slices.Equal) {
			t.Errorf("%s: clauses before the pins depend on the witness", name)
		}
		for n, pin := range files[0][rest:] {
			want := dimacs.Lit(n + 1)
			if int(table.Words()[n/9].Dir(torus.Color(n/3%3))) != n%3 {
				want = -want
			}
			if !slices.Equal(pin, dimacs.Clause{want}) {
				t.Fatalf("%s: pin %d is %v, want %d", name, n+1, pin, want)
			}
		}
	}
}

func TestLimit(t *testing.T) {
	if _, err := cnf.Search(1_000_000_000); !errors.As(err, new(*torus.LimitError)) {
		t.Errorf("got %v, want a limit", err)
	}
}

func BenchmarkSubtour32(b *testing.B) {
	table := ruletest.Table(b, "paper", 32)
	var formula, proof bytes.Buffer
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			formula.Reset()
			proof.Reset()
			err := dimacs.Write(b.Context(), &formula, must(cnf.Subtour(table)))
			err = errors.Join(err, cnf.WriteSubtourProof(b.Context(), &proof, table))
			if err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("check", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			f := must(dimacs.Read(b.Context(), bytes.NewReader(formula.Bytes())))
			if err := lrat.Check(b.Context(), f, bytes.NewReader(proof.Bytes())); err != nil {
				b.Fatal(err)
			}
		}
	})
}
