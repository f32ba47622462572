package prove_test

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var allLifts = flag.Bool("lifts", false, "decide all 4,554 lifts, and not a sample")

// decided returns the whole verdict that the command "prove" gets.
func decided(tb testing.TB, nameOrText string) *replay.Result {
	tb.Helper()
	verdict, err := prove.Decide(tb.Context(), ruletest.Rule(tb, nameOrText), prove.Options{})
	if err != nil || verdict.Unfinished != nil {
		tb.Fatalf("%v, %v\n%s", err, verdict.Unfinished, nameOrText)
	}
	return verdict.Result
}

// wantVerdict demands a least failing m, or 0, and the guard under which the rule holds.
func wantVerdict(t *testing.T, result *replay.Result, least int, holdsFor string) {
	t.Helper()
	got, _ := result.Counterexample()
	guard, err := derivation.HoldsFor(t.Context(), result.Certificate())
	if got != least || guard != holdsFor || err != nil {
		t.Errorf("it first fails at %d and holds for %q (%v), want %d and %q", got, guard, err, least, holdsFor)
	}
}

// movedKnuth is Knuth's rule with its axes renamed by a permutation of "ijk", and its
// origin moved.
func movedKnuth(axes string, by [3]string) string {
	word := func(w string) string {
		return strings.Map(func(d rune) rune { return '0' + rune(axes[d-'0']-'i') }, w)
	}
	return fmt.Sprintf(`requires m >= 3
		let a = (%c + %s) %% m
		let b = (%c + %s) %% m
		let layer = (s + %[2]s + %[4]s + %s) %% m
		when layer == 0 and b == m-1 -> %s
		when layer == 0 -> %s
		when layer == m-1 and a == 0 -> %[7]s
		when layer == m-1 -> %s
		when a == m-1 -> %s
		otherwise -> %s`,
		axes[0], by[0], axes[1], by[1], by[2], word("012"), word("210"), word("120"), word("201"), word("102"))
}

func TestKnuthHoweverMoved(t *testing.T) {
	wantVerdict(t, decided(t, "knuth"), 4, "odd")
	wantVerdict(t, decided(t, oddKnuth("")), 0, "")
	for _, axes := range []string{"ijk", "ikj", "jik", "jki", "kij", "kji"} {
		for _, by := range [][3]string{
			{"0", "0", "0"}, {"1", "2", "5"}, {"m/2", "0", "0"}, {"0", "m/2", "1"}, {"m/2", "m/2", "m/2"},
		} {
			t.Run(fmt.Sprint(axes, by), func(t *testing.T) {
				wantVerdict(t, decided(t, movedKnuth(axes, by)), 4, "odd")
			})
		}
	}
}

// stappers freezes the three diagonals of Filip Stappers's family for even m.
const stappers = `requires m >= 16 and m % 6 == 4
	let h = m/2
	let d = (i + j) % m
	when s == h and ((i,j) == (0,0) or (i,j) == (1,m-2))      -> 120
	when s == h and ((i,j) == (1,0) or (i,j) == (2,m-2))      -> 201
	when s == h and i >= 2 and j == 0                         -> 210
	when s == h and (i == 1 and j <= m-3 or (i,j) == (2,m-1)) -> 021
	when s == h and (i >= 3 and d == 0 or (i,j) == (0,m-1))   -> 102
	when s == h                                               -> 012
	when s == m-1 and d == 2 -> 210
	when s == m-1            -> 201
	when s == m-2 and d == 0 -> 120
	when s == m-2            -> 021
	when d == m-1            -> 102
	otherwise                -> 012`

func TestTheField(t *testing.T) {
	for _, name := range []string{"reitbauer", "ho-even", "park-star", "residue-odd", "residue-even"} {
		t.Run(name, func(t *testing.T) { wantVerdict(t, decided(t, name), 0, "") })
	}
	result := decided(t, stappers)
	wantVerdict(t, result, 40, "m % 30 != 10")
	for m := 16; m <= 100; m += 6 {
		compare(t, result, m, verify.Return)
	}
}

func TestLateDefects(t *testing.T) {
	for _, test := range []struct {
		line     string
		least    int
		holdsFor string
	}{
		{"when m > 7000000 and (i,j,k) == (5,7,11) -> 012", 7_000_001, "m < 7000001"},
		{"when (i,j,k) == (7000001,0,0) -> 012", 7_000_003, "m < 7000003"},
		{"when s == 7000001 and i == 3 -> 012", 7_000_003, "m < 7000003"},
		{"when m == 7000003 and i == 3 -> 012", 7_000_003, "m != 7000003"},
		{"when m % 7000003 == 2 -> 012", 7_000_005, "m < 7000005 or not (m % 7000003 == 2)"},
		{"when m % 7000003 != 2 -> use knuth\nwhen m > 8000000 -> 012", 21_000_011, "m < 21000011 or m % 7000003 != 2"},
		{"when m % 7000002 == 2 -> 012", 0, ""}, // no such m is odd
	} {
		t.Run(test.line, func(t *testing.T) {
			wantVerdict(t, decided(t, oddKnuth(test.line)), test.least, test.holdsFor)
		})
	}
}

// The counts are those of Knuth's "Claude's Cycles".
func TestLifts(t *testing.T) {
	firstFailures := map[int]int{}
	for n, text := range ruletest.Lifts() {
		if !*allLifts && n%61 != 0 {
			continue
		}
		verdict, err := prove.Decide(t.Context(), ruletest.Rule(t, text), prove.Options{})
		if err != nil {
			t.Fatalf("lift %d: %v", n, err)
		}
		result := verdict.Result
		least, _ := result.Counterexample()
		if want := firstFailure(t, result.Rule(), 11); least != want {
			t.Errorf("lift %d first fails at %d, want %d", n, least, want)
		}
		if verdict.Unfinished == nil {
			compare(t, result, 17+2*(n%50), verify.Return)
		} else {
			t.Logf("lift %d has no failing classes: %v", n, verdict.Unfinished)
		}
		firstFailures[least]++
	}
	if *allLifts && !reflect.DeepEqual(firstFailures, map[int]int{0: 760, 5: 3778, 7: 16}) {
		t.Errorf("the lifts by their least failing m: %v", firstFailures)
	}
	if firstFailures[0] == 0 || firstFailures[5] == 0 {
		t.Errorf("the sample is one-sided: %v", firstFailures)
	}
}

func TestRandomRulesWithPlanes(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := *firstSeed; seed < *firstSeed+*ruleCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			result, err := prove.Tours(t.Context(), ruletest.Rule(t, ruletest.PlanesRule(seed)))
			if errors.Is(err, torus.ErrUndecided) && !strings.Contains(err.Error(), "rejected") {
				t.Log(err)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			verdicts[result.Certificate().ValidForAll]++

			for m := 2; m <= 30; m++ {
				compare(t, result, m, verify.Walk)
				followFlaws(t, result, m)
			}
			random := rand.New(rand.NewPCG(seed, 2))
			for range 6 {
				compare(t, result, 31+random.IntN(120), verify.Return)
			}
		})
	}
	if decided := verdicts[true] + verdicts[false]; len(verdicts) < 2 || uint64(decided) < *ruleCount*9/10 {
		t.Errorf("of %d rules, %d hold and %d fail", *ruleCount, verdicts[true], verdicts[false])
	}
}

// followFlaws takes each short cycle that a result describes, step by step.
func followFlaws(t *testing.T, result *replay.Result, m int) {
	t.Helper()
	in, err := result.Rule().At(m)
	if err != nil {
		return
	}
	flaws, _ := result.At(t.Context(), m)
	for _, flaw := range slices.DeleteFunc(flaws, func(f torus.Flaw) bool { return f.Detail == "" }) {
		var start torus.Point
		var steps big.Int
		_, err := fmt.Sscanf(flaw.Detail, "its cycle through (0,0,0) has length %d", &steps)
		if err != nil {
			const format = "it leads from (%d,%d,%d) back there in %d steps"
			_, err = fmt.Sscanf(flaw.Detail, format, &start.I, &start.J, &start.K, &steps)
		}

		at, atOrigin := start, 0
		for range steps.Int64() {
			if at == (torus.Point{}) {
				atOrigin++
			}
			at = next(in, flaw.Color, at)
		}
		if err != nil || at != start || atOrigin > 1 || (atOrigin == 1) != (start == torus.Point{}) {
			t.Errorf("m = %d: it is not so that %v (%v)", m, flaw, err)
		}
	}
}

// Tours decide the rules of lanes too, and the two checkers share no argument.
func TestToursAgreeWithLanes(t *testing.T) {
	for _, name := range []string{"five-swap", "route-e-primary", "canonical", "reitbauer"} {
		byLanes := proved(t, name)
		byTours, err := prove.Tours(t.Context(), byLanes.Rule())
		if err != nil || byLanes.Certificate().Tours != nil || byTours.Certificate().Tours == nil {
			t.Fatalf("%s: %v", name, err)
		}
		least, _ := byLanes.Counterexample()
		guard, _ := derivation.HoldsFor(t.Context(), byLanes.Certificate())
		wantVerdict(t, byTours, least, guard)
	}
}

func BenchmarkKnuth(b *testing.B) {
	for b.Loop() {
		decided(b, "knuth")
	}
}

// BenchmarkLifts decides the 760 lifts that hold.
func BenchmarkLifts(b *testing.B) {
	holding := slices.DeleteFunc(ruletest.Lifts(), func(text string) bool {
		return firstFailure(b, ruletest.Rule(b, text), 7) != 0
	})
	var slowest time.Duration
	for b.Loop() {
		for _, text := range holding {
			start := time.Now()
			if !decided(b, text).Certificate().ValidForAll {
				b.Fatalf("it fails:\n%s", text)
			}
			slowest = max(slowest, time.Since(start))
		}
	}
	b.ReportMetric(float64(len(holding)), "rules")
	b.ReportMetric(slowest.Seconds(), "slowest-s")
}
