package tourfind_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/checks/prove/internal/tourfind"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// ample is a budget that lasts some seconds.
const ample = 3_000_000

func find(ctx context.Context, r *rule.Rule, steps int) (*tour.Set, error) {
	numbered := tour.NewRule(r.Program())
	least := func(c tourcheck.Case, from int) (int, error) {
		return proof.ModuliOf(numbered, c.Class, c.Assumed).Least(ctx, r, from)
	}
	return tourfind.Find(ctx, numbered, least, steps)
}

// leastFailure has a set checked, and holds its verdict against the walk at small
// m. It returns 0 if the rule holds.
func leastFailure(t *testing.T, r *rule.Rule, set *tour.Set) int {
	t.Helper()
	result, err := replay.Tours(t.Context(), r, set)
	if err != nil {
		t.Fatalf("%v\n%s", err, r.Source())
	}
	least, _ := result.Counterexample()
	if walked := leastWalked(t, r, 9); walked != least && (walked != 0 || least <= 9) {
		t.Fatalf("the tours first fail at m = %d, and the walk at %d\n%s", least, walked, r.Source())
	}
	return least
}

// leastWalked returns the least m up to last at which the walk finds a flaw, or 0.
func leastWalked(tb testing.TB, r *rule.Rule, last int) int {
	tb.Helper()
	for m := 2; m <= last; m++ {
		in, err := r.At(m)
		if err != nil {
			continue
		}
		table, err := in.Table(tb.Context())
		if err != nil {
			tb.Fatal(err)
		}
		flaws, err := walk.Check(tb.Context(), table)
		if err != nil {
			tb.Fatal(err)
		}
		if len(flaws) > 0 {
			return m
		}
	}
	return 0
}

// size is what Lean's time and the length of its file depend on.
type size struct{ laps, facts, visits int }

func sizeOf(set *tour.Set) (s size) {
	for _, table := range set.Tables {
		for _, lap := range table.Laps {
			s.laps++
			s.facts += len(lap.Facts)
		}
	}
	for _, t := range set.Tours {
		for _, stage := range t.Stages {
			for _, leg := range stage.Body {
				s.visits += len(leg.Body)
			}
		}
	}
	return s
}

// published has the rules of the field, with their least failing m, and the most
// that their tours may take.
var published = []struct {
	name  string
	fails int
	most  size
}{
	{"five-swap", 4, size{12, 45, 45}},
	{"knuth", 4, size{14, 80, 60}},
	{"reitbauer", 0, size{10, 40, 55}},
	{"residue-odd", 0, size{25, 90, 950}},
	{"paper", 0, size{145, 1350, 830}},
	{"park-star", 0, size{85, 570, 3800}},
	{"ho-even", 0, size{150, 1250, 1600}},
	{"residue-even", 0, size{155, 1300, 1650}},
}

func TestPublishedRules(t *testing.T) {
	for _, test := range published {
		r := ruletest.Rule(t, test.name)
		set, err := find(t.Context(), r, ample)
		if err != nil {
			t.Fatalf("%s: %v", test.name, err)
		}
		if got := leastFailure(t, r, set); got != test.fails {
			t.Errorf("%s first fails at %d, want %d", test.name, got, test.fails)
		}
		got, most := sizeOf(set), test.most
		if got.laps > most.laps || got.facts > most.facts || got.visits > most.visits {
			t.Errorf("%s takes %+v, want at most %+v", test.name, got, most)
		}
	}
}

const odd = "requires m >= 3 and m % 2 == 1\n"

// fiveSwap returns the lines of "five-swap", with another condition in place of k == 0.
func fiveSwap(onLine string) string {
	return fmt.Sprintf(`when s == 0 and %s -> 021
		when s == 0 -> 120
		when s == 1 and %[1]s -> 201
		when s == 1 -> 210
		otherwise -> 012`, onLine)
}

// knuthAt returns the lines of "knuth", with its axes exchanged and its origin moved.
func knuthAt(i, j, k string) string {
	return fmt.Sprintf(`let x = (k + %s) %% m
		let y = (i + %s) %% m
		let t = (s + %[1]s + %[2]s + %s) %% m
		when t == 0 and y == m-1 -> 201
		when t == 0 -> 102
		when t == m-1 and x == 0 -> 102
		when t == m-1 -> 012
		when x == m-1 -> 120
		otherwise -> 021`, i, j, k)
}

// tableOf returns a rule with a line for each vertex of one torus.
func tableOf(t *testing.T, name string, m int) string {
	t.Helper()
	table := ruletest.Table(t, name, m)
	var text strings.Builder
	fmt.Fprintf(&text, "requires m == %d\n", m)
	for _, p := range table.Torus().Points() {
		fmt.Fprintf(&text, "when (i,j,k) == (%d,%d,%d) -> %v\n", p.I, p.J, p.K, table.Word(p))
	}
	return text.String() + "otherwise -> 012"
}

func TestTheWholeLanguage(t *testing.T) {
	const useFiveSwap = "\notherwise -> use five-swap"
	for _, test := range []struct {
		text  string
		fails int
	}{
		// What a rule may require.
		{"requires 3 <= m <= 1000000 and m % 2 == 1" + useFiveSwap, 0},
		{"requires m == 999999999999999999\notherwise -> use knuth", 0},
		{"requires m >= 10^18\notherwise -> use knuth", 1e18},
		{"requires m in {5, 77, 1001, 12345679}" + useFiveSwap, 0},
		{"requires m % 2000006 == 5" + useFiveSwap, 0},
		{"requires m % 1000003 == 5" + useFiveSwap, 1000008},
		{"requires m >= 3 and 999999 % m == 0" + useFiveSwap, 0},
		{"requires m % 20000 == 5\nwhen m % 10000 != 5 -> 012" + useFiveSwap, 0},
		{odd + "when m % 1001 < 500 -> use knuth" + useFiveSwap, 0},
		{odd + "when m/2 < m/50 -> 012" + useFiveSwap, 0},
		{odd + "when m/1000 == 7 and m % 7 == 3 -> 012" + useFiveSwap, 7003},

		// Large constants.
		{odd + "when m == 7000001 -> 012" + useFiveSwap, 7000001},
		{odd + "when m > 7000000 and s == 5 and i == 0 -> 021\notherwise -> use knuth", 7000001},
		{odd + "when s == 7000000 and i == 0 -> 021" + useFiveSwap, 7000005},
		{odd + "when s == 1 and (i,j) == (7000000,3) -> 012\notherwise -> use knuth", 7000001},
		{"requires m > 1000 and m % 2 == 1\n" + fiveSwap("k == 1000"), 0},
		{"requires m > 7000000 and m % 2 == 1\n" + knuthAt("7000000", "0", "0"), 0},
		{odd + knuthAt("30", "0", "0"), 0},

		// Quotients and remainders.
		{odd + knuthAt("m/2", "m/2", "m/2"), 0},
		{odd + knuthAt("m/3", "1", "m-2"), 0},
		{odd + fiveSwap("k == m % 7"), 3},
		{odd + fiveSwap("(2*k) % m == 1"), 0},
		{odd + fiveSwap("k/2 == 0 and k % 2 == 0"), 0},
		{odd + fiveSwap("(i + j == s or i + j == s + m)"), 0},
		{"requires m == 11\n" + fiveSwap("k % 97 == 0"), 0},

		// Other shapes of layers.
		{"requires m >= 9 and m % 2 == 1 and m % 3 != 0\nwhen s > 1 and s % 2 == 0 -> 120" + useFiveSwap, 0},
		{odd + "when s == 2 and i % 2 == 0 and i % 4 == 1 -> 120" + useFiveSwap, 0},
		{odd + "when s > 1 and (7*i + 13*j) % m < m/5 -> 012" + useFiveSwap, 0},
		{"when i < j -> 120\nwhen j < k -> 201\notherwise -> 012", 2},
		{tableOf(t, "route-e", 6), 0},
	} {
		r := ruletest.Rule(t, test.text)
		set, err := find(t.Context(), r, ample)
		if err != nil {
			t.Errorf("%v\n%s", err, test.text)
		} else if got := leastFailure(t, r, set); got != test.fails {
			t.Errorf("it first fails at %d, want %d\n%s", got, test.fails, test.text)
		}
	}
}

// In Route E, color 2 is the same in both cases of m modulo 6, but only by arithmetic.
func TestAColorThatIgnoresACaseHasOneTable(t *testing.T) {
	set, err := find(t.Context(), ruletest.Rule(t, "route-e"), ample)
	if err != nil {
		t.Fatal(err)
	}
	var tables [torus.Colors]int
	for _, table := range set.Tables {
		tables[table.Color]++
	}
	if tables != [...]int{2, 2, 1} {
		t.Errorf("the colors have %v tables", tables)
	}
}

func TestEachColorThatFailsCheaplyIsCited(t *testing.T) {
	set, err := find(t.Context(), ruletest.Rule(t, "canonical"), ample)
	if err != nil || len(set.Tours) != 3 {
		t.Errorf("got %+v, %v", set, err)
	}
}

func TestOutOfReach(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{odd + fiveSwap("k % 97 < 100 and k < 1"), "in color 0 at m = 16777219, a lap depends on i or j modulo more"},
		{odd + fiveSwap("k == m/9973"), "classes of m with a modulus beyond 5040"},
		{"when s % 101 == 0 -> 120\notherwise -> 201", "a lap turns more than 300 times"},
		{"requires m % 1000003 == 5\nwhen m % 1000003 == 6 -> use knuth\notherwise -> 012", "moduli are too large"},
	} {
		_, err := find(t.Context(), ruletest.Rule(t, test.text), ample)
		if !errors.Is(err, torus.ErrUndecided) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q\n%s", err, test.want, test.text)
		}
	}
}

// Wherever the budget ends, the search stops with that error.
func TestBudget(t *testing.T) {
	r := ruletest.Rule(t, "knuth")
	for steps := 0; ; steps += 100 {
		set, err := find(t.Context(), r, steps)
		if err == nil && steps > 0 {
			leastFailure(t, r, set)
			return
		}
		if !errors.Is(err, tourfind.ErrOutOfSteps) || !errors.Is(err, torus.ErrUndecided) {
			t.Fatalf("%d steps: got %v", steps, err)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := find(ctx, ruletest.Rule(t, "paper"), ample); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSameRuleSameTours(t *testing.T) {
	r := ruletest.Rule(t, "residue-odd")
	first, _ := find(t.Context(), r, ample)
	again, err := find(t.Context(), r, ample)
	if err != nil || !reflect.DeepEqual(first, again) {
		t.Errorf("two searches differ: %v", err)
	}
}

func BenchmarkFind(b *testing.B) {
	for _, test := range published {
		r := ruletest.Rule(b, test.name)
		b.Run(test.name, func(b *testing.B) {
			var set *tour.Set
			var err error
			for b.Loop() {
				set, err = find(b.Context(), r, ample)
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(sizeOf(set).laps), "laps")
			b.ReportMetric(float64(sizeOf(set).visits), "visits")
		})
	}
}
