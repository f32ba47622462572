package discover_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/discover"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var (
	seeds = flag.Uint64("seeds", 4, "how many seeds to try for even m, and a fifth of the random sketches")
	long  = flag.Bool("long", false, "also list Knuth's 760 rules")
)

const (
	even = "m >= 4 and m % 2 == 0"

	knuth = `requires m >= 3 and m % 2 == 1
		when (i,j,k) == (0,0,0) -> 012
		otherwise -> ? by s in {0, m-1}, i in {0, m-1}, j in {0, m-1}`

	stars = `requires m >= 3
		let t = (i+j) % m
		when s == 2 -> ?
		when s == 0 -> ? by i in {0, 1, m-1}, j in {0, 1, m-1}, t in {0, 1, m-1}
		otherwise   -> ? by i in {0, 1, m-1}, j in {0, 1, m-1}, t in {0, 1, m-1}`

	// twoLines has the five Kempe swaps among its fillings.
	twoLines = "when s == 0 -> ? by k in {0}\nwhen s == 1 -> ? by k in {0}\notherwise -> 012"

	all = -1
)

func sketch(tb testing.TB, text string) *rule.Sketch {
	tb.Helper()
	s, err := rule.ParseSketch("sketch", text, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// collect returns so many rules, or fewer and the error that has ended the search.
func collect(tb testing.TB, options discover.Options, count int) (rules []*rule.Rule, _ error) {
	for proved, err := range discover.Rules(tb.Context(), options) {
		if err != nil {
			return rules, err
		}
		rules = append(rules, proved.Rule())
		if len(rules) == count {
			break
		}
	}
	return rules, nil
}

func first(tb testing.TB, options discover.Options) *rule.Rule {
	tb.Helper()
	rules, err := collect(tb, options, 1)
	if len(rules) == 0 {
		tb.Fatalf("%+v: no rule: %v", options, err)
	}
	return rules[0]
}

func whenLines(r *rule.Rule) int { return len(r.Program().Lines) - 1 }

// wantReadable walks a rule at some m, and wants no dead line and the commonest word last.
func wantReadable(t *testing.T, r *rule.Rule, m int) {
	t.Helper()
	table := ruletest.Table(t, r.Source(), m)
	if flaws, err := walk.Check(t.Context(), table); len(flaws) > 0 || err != nil {
		t.Errorf("%s\nat m = %d: %v, %v", r.Source(), m, flaws, err)
	}
	if warnings := r.Warnings(); len(warnings) > 0 {
		t.Errorf("%s\n%v", r.Source(), warnings)
	}
	count := map[torus.Word]int{}
	for _, word := range table.Words() {
		count[word]++
	}
	last := r.Program().Lines[whenLines(r)].Word
	for word := range count {
		if count[word] > count[last] {
			t.Errorf("%s\nat m = %d, %v is commoner than %v", r.Source(), m, word, last)
		}
	}
}

func TestEvenRuleWhateverTheSeed(t *testing.T) {
	t.Parallel()
	distinct := map[string]bool{}
	for seed := range *seeds {
		r := first(t, discover.Options{For: even, Seed: seed})
		wantReadable(t, r, 40)
		if whenLines(r) > 9 {
			t.Errorf("seed %d gives %d lines:\n%s", seed, whenLines(r), r.Source())
		}
		if _, err := prove.Tours(t.Context(), r); err != nil {
			t.Errorf("%s\nhas no tours, and so no Lean file: %v", r.Source(), err)
		}
		distinct[r.Source()] = true
	}
	if len(distinct) < min(int(*seeds), 6) {
		t.Errorf("%d seeds give %d rules", *seeds, len(distinct))
	}
	if again := first(t, discover.Options{For: even}); !distinct[again.Source()] {
		t.Errorf("the same seed gives another rule:\n%s", again.Source())
	}
}

func TestAGuardAloneIsEnough(t *testing.T) {
	t.Parallel()
	for guard, m := range map[string]int{
		"odd": 35, "m % 6 == 4": 34, "m == 3": 3, "m == 4": 4, "m == 6": 6, "m >= 3": 36, "m % 30 == 10": 40,
		"m == 4 or m == 41": 41, "m == 50 or m > 1000000000": 50,
	} {
		r := first(t, discover.Options{For: guard})
		wantReadable(t, r, m)
		if _, err := r.At(2); err == nil || whenLines(r) > 13 {
			t.Errorf("for %s:\n%s", guard, r.Source())
		}
	}
}

func TestRulesOfSeveralSketchesDiffer(t *testing.T) {
	t.Parallel()
	rules, err := collect(t, discover.Options{For: "m == 5"}, 20)
	distinct := map[string]bool{}
	for _, r := range rules {
		distinct[wordsOf(t, r, []int{5})] = true
	}
	if err != nil || len(distinct) != 20 {
		t.Errorf("got %d different rules, %v", len(distinct), err)
	}
}

func TestBuiltinsAreFoundAgain(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]discover.Options{
		"short-even":  {For: even, Shortest: 500},
		"parity-free": {Sketch: sketch(t, stars)},
	} {
		found, builtin := first(t, options), ruletest.Rule(t, name)
		if whenLines(found) > whenLines(builtin) {
			t.Errorf("this is longer than %s:\n%s", name, found.Source())
		}
		wantReadable(t, found, 34)
	}
}

func TestKnuthsCounts(t *testing.T) {
	if !*long {
		t.Skip("it takes -long")
	}
	for guard, want := range map[string]int{"m == 3": 4554, "m <= 5": 776, "odd": 760} {
		rules, err := collect(t, discover.Options{Sketch: sketch(t, knuth), For: guard}, all)
		if err != nil || len(rules) != want {
			t.Errorf("for %s: got %d rules, %v, want %d", guard, len(rules), err, want)
		}
	}
}

// Each sketch holds at every small m, and has something new at a larger one.
func TestLateChangesAreSeen(t *testing.T) {
	t.Parallel()
	const odd = "requires m % 2 == 1\n"
	for _, test := range []struct {
		line    string
		failsAt int
	}{
		{"when m == 25 -> 012", 25},
		{"when (i,j,k) == (60,0,0) -> 210", 61},
		{"when m % 44 == 3 and m > 3 and s == 1 -> 012", 47},
		{"when m == 1001 and s == 1 -> 012", 1001},
		{"when m > 100 -> ?", 0},
	} {
		options := discover.Options{Sketch: sketch(t, odd+test.line+"\n"+twoLines)}
		rules, err := collect(t, options, all)
		none, isNone := errors.AsType[*discover.NoneError](err)
		switch {
		case len(rules) > 0:
			t.Errorf("%s: got\n%s", test.line, rules[0].Source())
		case test.failsAt == 0 && !errors.Is(err, torus.ErrUndecided):
			t.Errorf("%s: got %v, want no verdict", test.line, err)
		case test.failsAt > 0 && (!isNone || !slices.Contains(none.Moduli, test.failsAt)):
			t.Errorf("%s: got %v, want a failure at m = %d", test.line, err, test.failsAt)
		}
	}
}

func TestWordsWithoutAVertexDoNotCount(t *testing.T) {
	t.Parallel()
	count := func(line string) int {
		rules, err := collect(t, discover.Options{Sketch: sketch(t, line+"\n"+twoLines), For: "odd"}, all)
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		return len(rules)
	}
	want := count("")
	if got := count("when 2*i == m -> ? by j in {0}"); got != want || want == 0 {
		t.Errorf("a line for even m alone: got %d rules, want %d", got, want)
	}
	// Layer 1 of m = 23 has a line of its own, with the one choice that it had before.
	if got := count("when m == 23 and s == 1 -> ? by k in {0}"); got < want {
		t.Errorf("a line for m = 23 alone: got %d rules, want %d at least", got, want)
	}
}

func TestTheSignProductEndsASearch(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]int{
		"requires m >= 3\nwhen s <= 2 -> ? by s in {0,1}, i in {0,m-1}, j in {0,m-1}, k in {0,m-1}": {17, 18},
		"requires " + even + "\nwhen s <= 3 -> ? by s in {0,1,2}, i in {0,1,m-1}, j in {0,1,m-1}":   {18},
	} {
		_, err := collect(t, discover.Options{Sketch: sketch(t, text+"\notherwise -> 012")}, 1)
		none, isNone := errors.AsType[*discover.NoneError](err)
		if !isNone || !slices.Equal(none.Moduli, want) || none.LRAT == nil {
			t.Errorf("%s\ngot %v, want a proof at m = %v", text, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	classes := strings.Join(strings.Split("0123456789", ""), ", ")
	large := fmt.Sprintf("otherwise -> ? by s in {%s}, i in {%[1]s}, j in {%[1]s}, k in {%[1]s}", classes)
	for want, options := range map[string]discover.Options{
		"neither a sketch":      {},
		"no m >= 2 meets":       {For: "m < 2"},
		"m alone":               {For: "i == 0"},
		"limit of 4096":         {Sketch: sketch(t, large)},
		"up to the limit":       {Sketch: sketch(t, twoLines), For: "m > 100"},
		"admits no m at all":    {Sketch: sketch(t, "requires m < 2\n"+twoLines)},
		"takes one program":     {For: "odd", Solver: []string{"no-such-solver"}},
		"fails at m = 2":        {For: "even"},
		"sketch fails at m = 4": {Sketch: sketch(t, "requires m >= 3\notherwise -> use five-swap")},
	} {
		if _, err := collect(t, options, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOutsideSolver(t *testing.T) {
	options := discover.Options{Sketch: sketch(t, twoLines), For: "odd"}
	want, _ := collect(t, options, all)
	options.Solver = []string{outsidetest.Need(t, "cadical"), "-q"}
	if got, err := collect(t, options, all); err != nil || len(got) != len(want) {
		t.Errorf("got %d rules, %v, want %d", len(got), err, len(want))
	}
}

func TestACancelledSearchGivesTheShortestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := discover.Options{For: "odd", Shortest: 1000, Progress: func(p discover.Progress) {
		if p.Proved > 0 {
			cancel()
		}
	}}
	var errs []error
	for _, err := range discover.Rules(ctx, options) {
		errs = append(errs, err)
	}
	if len(errs) != 2 || errs[0] != nil || !errors.Is(errs[1], context.Canceled) {
		t.Errorf("got %v, want a rule and then the end", errs)
	}
}

func BenchmarkEven(b *testing.B) {
	for b.Loop() {
		first(b, discover.Options{For: even})
	}
}

func BenchmarkShortestEven(b *testing.B) {
	for b.Loop() {
		b.ReportMetric(float64(whenLines(first(b, discover.Options{For: even, Shortest: 1000}))), "lines")
	}
}

func BenchmarkParityFree(b *testing.B) {
	for b.Loop() {
		first(b, discover.Options{Sketch: sketch(b, stars)})
	}
}

func BenchmarkKnuths760(b *testing.B) {
	for b.Loop() {
		rules, err := collect(b, discover.Options{Sketch: sketch(b, knuth)}, all)
		if err != nil || len(rules) != 760 {
			b.Fatalf("got %d rules, %v", len(rules), err)
		}
	}
}
