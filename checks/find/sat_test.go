package find_test

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// isShortCycle reports whether the clause lists, negated and in order, the arcs
// of one color on a closed path of fewer than m³ steps.
func isShortCycle(t torus.Torus, clause dimacs.Clause) bool {
	for n, l := range clause {
		arc, next := int(-l)-1, int(-clause[(n+1)%len(clause)])-1
		head := t.Vertex(t.Step(t.Point(torus.Vertex(arc/9)), torus.Direction(arc%3)))
		if arc < 0 || next/9 != int(head) || next%9/3 != arc%9/3 {
			return false
		}
	}
	return 0 < len(clause) && len(clause) < t.Size()
}

func clauses(f dimacs.Formula) (all []dimacs.Clause) {
	for c := range f.Clauses {
		all = append(all, slices.Clone(c))
	}
	return all
}

func TestRefutationIsSound(t *testing.T) {
	problems := problemsM3(t)
	problems["none: m = 2"] = search.Problem{Torus: 2}
	problems["none: m = 8, one layer"] = search.Problem{Torus: 8, CanonicalLayers: 7}
	problems["none: m = 4, stripes"] = search.Problem{Torus: 4, InvariantUnder: under(t, 4, "shift=1,-1,0")}
	for name, p := range problems {
		refutation, err := find.SAT{}.Refute(t.Context(), p)
		if !strings.HasPrefix(name, "none") {
			if !errors.Is(err, sat.ErrSatisfiable) {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		if err == nil {
			err = lrat.Check(t.Context(), refutation.Formula, bytes.NewReader(refutation.LRAT))
		}
		base, errBase := cnf.Coloring(p.Torus)
		base, errConstrain := cnf.Constrain(base, p)
		if err := errors.Join(err, errBase, errConstrain); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		want := clauses(base)
		for n, c := range clauses(refutation.Formula) {
			if n < len(want) && !slices.Equal(c, want[n]) || n >= len(want) && !isShortCycle(p.Torus, c) {
				t.Fatalf("%s: clause %v is neither a constraint nor a cut", name, c)
			}
		}
	}
}

var slow = flag.Bool("slow", false, "also have gophersat list the classes of the larger problems")

// The formula of "emit search-cnf" must have one model for each line of "search".
func TestConstrainedFormulaHasTheSameSolutions(t *testing.T) {
	problems := problemsM3(t)
	problems["classes"] = search.Problem{Torus: 3, UpToSymmetry: true}
	for name, p := range problems {
		if p.UpToSymmetry && p.InvariantUnder == nil && !*slow {
			continue
		}
		f, errSearch := cnf.Search(p.Torus)
		f, errConstrain := cnf.Constrain(f, p)
		solver, errSolver := sat.NewSolver(t.Context(), f)
		if err := errors.Join(errSearch, errConstrain, errSolver); err != nil {
			t.Fatal(err)
		}
		var got []string
		for {
			model, err := solver.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if model == nil {
				break
			}
			table, err := cnf.Decode(p.Torus, model)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, key(table))
			// Blocking all variables leaves a second model of this table to be found.
			var block dimacs.Clause
			for _, l := range model[1:] {
				block = append(block, -l)
			}
			solver.Add(block)
		}
		slices.Sort(got)
		if !slices.Equal(got, solutions(t, p)) {
			t.Errorf("%s: %d models, which are not the %d solutions", name, len(got), len(solutions(t, p)))
		}
	}
}

// The two engines share no method. In half of the tables a word is redrawn, which
// mostly leaves no solution.
func TestSATAgreesWithSampleOnRandomBlanks(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	some := map[bool]int{}
	for seed := range uint64(30) {
		p := search.Problem{Torus: torus.Torus(4 + seed%2)}
		var table *torus.Table
		for found, err := range (search.Kempe{Seed: seed}).Search(t.Context(), p) {
			table = found
			if err != nil {
				t.Fatal(err)
			}
			break
		}
		kept := rng.Perm(p.Torus.Size())[:p.Torus.Size()*(30+rng.IntN(30))/100]
		if seed%4 < 2 {
			table.Words()[kept[0]] = torus.Permutations()[rng.IntN(6)]
		}
		p.Fix = partial{table, func(at torus.Point) bool { return slices.Contains(kept, int(p.Torus.Vertex(at))) }}
		got := take(t, find.Witnesses(t.Context(), p, find.SAT{Seed: seed}), -1)
		want := take(t, find.Witnesses(t.Context(), p, search.Sample{}), -1)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: sat finds %d witnesses, and sample %d", seed, len(got), len(want))
		}
		some[want != nil]++
	}
	if some[true] < 5 || some[false] < 5 {
		t.Errorf("the problems are one-sided: %v", some)
	}
}

func TestOutsideSolvers(t *testing.T) {
	for _, name := range []string{"cadical", "minisat"} {
		t.Run(name, func(t *testing.T) {
			outsidetest.Need(t, name)
			engine := find.SAT{Solver: []string{name}}
			for m, want := range map[torus.Torus]int{2: 0, 3: 2, 8: 2} {
				if got := take(t, find.Witnesses(t.Context(), search.Problem{Torus: m}, engine), 2); len(got) != want {
					t.Errorf("m = %d: %d witnesses", m, len(got))
				}
			}
		})
	}
}

func TestWrongSolverIsNotBelieved(t *testing.T) {
	outsidetest.Need(t, "sh")
	for answer, undecided := range map[string]bool{
		"s UNSATISFIABLE":          true,
		"s UNKNOWN":                true,
		"s SATISFIABLE\nv 1 2 3 0": false,
		"":                         false,
	} {
		script := filepath.Join(t.TempDir(), "solver")
		if err := os.WriteFile(script, []byte("echo '"+answer+"'\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, m := range []torus.Torus{3, 6} {
			err := end(find.Witnesses(t.Context(), search.Problem{Torus: m}, find.SAT{Solver: []string{"sh", script}}))
			if err == nil || errors.Is(err, torus.ErrUndecided) != undecided {
				t.Errorf("m = %d, answer %q: %v", m, answer, err)
			}
		}
	}
}
