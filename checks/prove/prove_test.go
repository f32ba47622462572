package prove_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/prove/internal/derive"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func Example() {
	ctx := context.Background()
	r, _ := rule.Builtin("route-e-primary")
	result, err := prove.Rule(ctx, r)
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Counterexample())
	for _, m := range []int{999_999_998, 1_000_000_000} {
		flaws, _ := result.At(ctx, m)
		fmt.Println(m, len(flaws))
	}
	// Output:
	// 10 true
	// 999999998 0
	// 1000000000 1
}

func proved(tb testing.TB, nameOrText string) *replay.Result {
	tb.Helper()
	result, err := prove.Rule(tb.Context(), ruletest.Rule(tb, nameOrText))
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// except is the paper's rule with one line put before it.
func except(line string) string { return "requires m >= 3\n" + line + "\notherwise -> use paper" }

func TestFailingClasses(t *testing.T) {
	for _, test := range []struct {
		rule    string
		least   int
		classes []string
	}{
		{"paper", 0, nil},
		{"route-e", 0, nil},
		{"paper-m4", 0, nil},
		{"route-e-primary", 10, []string{"m ≡ 4 mod 6, m ≥ 10, in color 1"}},
		{"route-e-unrepaired", 10, []string{"m ≡ 4 mod 6, m ≥ 10, in colors 0 and 1"}},
		{"five-swap", 4, []string{"even m ≥ 4, in color 2"}},
		{"otherwise -> 012", 2, []string{"m ≥ 2, in colors 0, 1 and 2"}},
		{except("when m == 1000003 -> 012"), 1000003, []string{"m = 1000003, in colors 0, 1 and 2"}},
		{except("when m == 1000003 and (i,j,k) == (5,7,11) -> 021"), 1000003,
			[]string{"m = 1000003, in colors 1 and 2"}},
		{except("when (i,j,k) == (1000002,0,0) -> 021"), 1000003,
			[]string{"m ≥ 1000003, in colors 1 and 2 at least"}},
		{except("when 1000003 % m == 0 -> 012"), 1000003,
			[]string{"m ≥ 1000003, 1000003 % m == 0, in colors 0, 1 and 2"}},
		{except("when s == 0 and i == 50 and j == 70 -> 120"), 120, []string{"m = 120, in colors 0 and 2"}},
		{except("when m > 1000000000 -> use five-swap"), 1000000002, []string{"even m ≥ 1000000002, in color 2"}},
		{except("when 1000 < m <= 1000000000 -> use five-swap"), 1002,
			[]string{"even 1002 ≤ m ≤ 1000000000, in color 2"}},
		{except("when m > 1000000000 and m % 2 == 0 -> use route-e-primary"), 1000000006,
			[]string{"m ≡ 4 mod 6, m ≥ 1000000006, in color 1"}},
		{except("when m == 1000000000000000000 -> 012"), torus.MaxM,
			[]string{"m = 1000000000000000000, in colors 0, 1 and 2"}},
		{except("when m % 35 == 5 -> 012"), 5, []string{"m ≥ 5, m % 35 == 5, in colors 0, 1 and 2"}},
		{except("when m % 35 == 5 -> use five-swap"), 40, []string{"even m ≥ 40, m % 35 == 5, in color 2"}},
		{except("when m % 1000000007 == 0 -> 012"), 1000000007,
			[]string{"m ≥ 1000000007, m % 1000000007 == 0, in colors 0, 1 and 2"}},
		{except("when m % 14 == 3 and m % 35 == 5 -> 012"), 0, nil}, // they disagree mod 7
		{except("when s > 2 and s < m - m % 3 and m > 1000 and s % 3 == 0 -> 012"), 0, nil},
		{except("when s == 1000003 and i == 0 -> 021"), 1000004, []string{
			"even m ≥ 1000004, in colors 1 and 2 at least", "m ≡ 0 mod 3, m ≥ 1000005, in color 2 at least",
		}},
	} {
		t.Run(test.rule, func(t *testing.T) {
			result := proved(t, test.rule)
			if least, _ := result.Counterexample(); least != test.least {
				t.Errorf("it first fails at %d, want %d", least, test.least)
			}
			var out strings.Builder
			if err := derivation.Text(t.Context(), &out, result.Certificate(), derivation.Brief); err != nil {
				t.Fatal(err)
			}
			var classes []string
			for line := range strings.Lines(out.String()) {
				if class, ok := strings.CutPrefix(line, "Fails for "); ok {
					classes = append(classes, strings.TrimSuffix(class, ".\n"))
				}
			}
			if !slices.Equal(classes, test.classes) {
				t.Errorf("it fails for %q, want %q", classes, test.classes)
			}
			for m := max(2, test.least-6); m <= test.least; m++ {
				flaws, err := result.At(t.Context(), m)
				_, excluded := errors.AsType[*rule.DomainError](err)
				if !excluded && (err != nil || len(flaws) > 0 != (m == test.least)) {
					t.Errorf("at m = %d: %v, %v", m, flaws, err)
				}
			}
		})
	}
}

func TestOutOfReach(t *testing.T) {
	for text, reason := range map[string]string{
		except(far):   "residue classes of m with a modulus beyond 5040; as for tours",
		oddKnuth(far): "needs classes of m with a modulus beyond 5040",
		except("when m > 1000 and s == 4 and 1000000000000*i == k + m/7 -> 120"): "overflow",
	} {
		_, err := prove.Rule(t.Context(), ruletest.Rule(t, text))
		if !errors.Is(err, torus.ErrUndecided) || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s\ngot %v, want undecided: %s", text, err, reason)
		}
	}
	_, err := prove.ToursWithin(t.Context(), ruletest.Rule(t, "knuth"), 10)
	if !errors.Is(err, torus.ErrUndecided) || !strings.Contains(err.Error(), "within 10 steps") {
		t.Errorf("got %v", err)
	}
}

// Lanes must say so soon, since tours come after them.
func TestOutOfReachOfLanes(t *testing.T) {
	for text, reason := range map[string]string{
		"knuth": "not uniform",
		except("when m > 1000000 and s > 5 and i == 0 -> 120"):   "not uniform",
		except("when m > 1000000 and s == 4 and i < m/2 -> 102"): "fill an area",
		except("when m > 1000000 and 5 < s < 1000 -> 120"):       "bulk move",
		except("when m > 1000 and s == 4 and 17*i == k -> 120"):  "slope",
	} {
		_, _, err := derive.Search(t.Context(), ruletest.Rule(t, text), derive.Limits{Steps: 1e6, StepsIfFalse: 1e6})
		if !errors.Is(err, torus.ErrUndecided) || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s\ngot %v, want undecided: %s", text, err, reason)
		}
	}
}

func TestAtRefusesWhatTheRuleExcludes(t *testing.T) {
	_, err := proved(t, "route-e").At(t.Context(), 1001)
	if _, ok := errors.AsType[*rule.DomainError](err); !ok {
		t.Errorf("got %v", err)
	}
}

func TestVacuous(t *testing.T) {
	if !proved(t, "requires m % 2 == 0 and m % 4 == 1\notherwise -> 012").Vacuous() || proved(t, "paper-m4").Vacuous() {
		t.Error("only the first rule admits no m")
	}
}

func TestSameRuleSameCertificate(t *testing.T) {
	if !reflect.DeepEqual(proved(t, "paper").Certificate(), proved(t, "paper").Certificate()) {
		t.Error("two runs differ")
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := prove.Rule(ctx, ruletest.Rule(t, "paper")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkProve(b *testing.B) {
	for b.Loop() {
		proved(b, "paper")
	}
}
