package find_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// scripted is an engine that yields its tables, and then its error if it has one.
type scripted struct {
	tables []*torus.Table
	err    error
}

func (scripted) Check(search.Problem) error { return nil }

func (s scripted) Search(context.Context, search.Problem) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		for _, t := range s.tables {
			if !yield(t, nil) {
				return
			}
		}
		if s.err != nil {
			yield(nil, s.err)
		}
	}
}

func TestDriverRejectsWhatIsNoSolution(t *testing.T) {
	for name, table := range map[string]*torus.Table{
		"no decomposition":    ruletest.Table(t, "canonical", 5),
		"another torus":       ruletest.Table(t, "five-swap", 3),
		"a broken constraint": ruletest.Table(t, "knuth", 5),
	} {
		for _, classes := range []bool{false, true} {
			p := search.Problem{Torus: 5, CanonicalLayers: 1, UpToSymmetry: classes}
			var errs []error
			for _, err := range find.Witnesses(t.Context(), p, scripted{tables: []*torus.Table{table}}) {
				errs = append(errs, err)
			}
			if len(errs) != 1 || errs[0] == nil {
				t.Errorf("%s: the driver yields %v", name, errs)
			}
		}
	}
}

func TestNextEngineTakesOverWithoutRepeats(t *testing.T) {
	a, b, p := ruletest.Table(t, "knuth", 3), ruletest.Table(t, "five-swap", 3), search.Problem{Torus: 3}
	weak, strong := scripted{[]*torus.Table{a, a}, torus.ErrUndecided}, scripted{tables: []*torus.Table{b, a}}
	got := take(t, find.Witnesses(t.Context(), p, weak, strong, weak), -1)
	if !slices.Equal(got, []string{key(a), key(b)}) {
		t.Errorf("got %v", got)
	}
	if err := end(find.Witnesses(t.Context(), p, weak, weak)); !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("all engines gave up, and the search ends with %v", err)
	}
	if end(find.Witnesses(t.Context(), p)) == nil {
		t.Error("a search by no engine says that nothing exists")
	}
}

func TestKempeGivesUpRatherThanDeny(t *testing.T) {
	p := search.Problem{Torus: 6, CanonicalLayers: 5}
	if err := end(find.Witnesses(t.Context(), p, search.Kempe{})); !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("kempe alone: %v", err)
	}
	if got := take(t, find.Witnesses(t.Context(), p, find.Auto(p, 0)...), -1); got != nil {
		t.Errorf("auto: %v", got)
	}
}

func TestAutoReachesEveryM(t *testing.T) {
	problems := []search.Problem{{Torus: 16, CanonicalLayers: 13}, {Torus: 8, CanonicalLayers: 6}, {Torus: 64}}
	for m := torus.Torus(3); m <= 32; m++ {
		problems = append(problems, search.Problem{Torus: m})
	}
	problems = append(problems,
		search.Problem{Torus: 6, InvariantUnder: under(t, 6, "rotate")},
		search.Problem{Torus: 8, Fix: fix(t, "paper", 8, func(p torus.Point) bool { return p.I == 0 && p.J == 0 })})
	for _, p := range problems {
		if got := take(t, find.Witnesses(t.Context(), p, find.Auto(p, 5)...), 2); len(got) != 2 {
			t.Errorf("%+v: %d witnesses", p, len(got))
		}
	}
}

func TestShardsAddUp(t *testing.T) {
	got := slices.Compact(solutions(t, search.Problem{Torus: 3}))
	if len(got) != labelledM3 || len(everyM3()) != labelledM3 {
		t.Fatalf("m = 3 has %d witnesses, %d of them distinct", len(everyM3()), len(got))
	}
	for _, p := range []search.Problem{{Torus: 3}, {Torus: 3, UpToSymmetry: true}, problemsM3(t)["fix, classes"]} {
		var got []string
		for k := 1; k <= 7; k++ {
			got = append(got, take(t, find.All(t.Context(), p, census.Shard{K: k, N: 7}), -1)...)
		}
		slices.Sort(got)
		if !slices.Equal(got, solutions(t, p)) {
			t.Errorf("%+v: the parts hold %d witnesses, which are not the solutions", p, len(got))
		}
	}
}

// Each of the 27,324 must come up equally often early in a run. The kempe engine
// is not uniform, which shows that the test can tell.
func TestSampleIsUniform(t *testing.T) {
	deviation := func(name string, runs int) float64 {
		const perRun = 1000
		hits := map[string]float64{}
		for seed := range uint64(runs) {
			tables := subjects[name].seeded(seed).Search(t.Context(), search.Problem{Torus: 3})
			for _, k := range take(t, tables, perRun) {
				hits[k]++
			}
		}
		// A run has no repeats, so each count is binomial.
		chance := float64(perRun) / labelledM3
		mean, chi2 := float64(runs)*chance, 0.0
		for _, table := range everyM3() {
			chi2 += math.Pow(hits[key(table)]-mean, 2) / (mean * (1 - chance))
		}
		return (chi2 - labelledM3) / math.Sqrt(2*labelledM3)
	}
	if z := deviation("sample", 140); math.Abs(z) > 4 {
		t.Errorf("sample: χ² is %.1f standard deviations off", z)
	}
	if z := deviation("kempe", 20); z < 4 {
		t.Errorf("kempe: χ² is only %.1f standard deviations off", z)
	}
}
