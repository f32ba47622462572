package prove_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func ExampleDecide() {
	r, _ := rule.Builtin("five-swap")
	verdict, err := prove.Decide(context.Background(), r, prove.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(verdict.Counterexample())
	// Output: 4 true
}

// manyClasses fails at 4, and its failing classes take many seconds.
const manyClasses = `requires m >= 3
	when s == 0 and k == 1 -> 021
	when s == 0 -> 120
	when s == 1 and i == m/2 -> 102
	when s == 1 -> 201
	when s == 2 and i == m/5 -> 120
	when s == 2 -> 210
	when s == 3 and j == m/5 -> 201
	when s == 3 -> 021
	otherwise -> 012`

// far is a line that is out of reach from m = 1000001 on.
const far = "when m > 1000000 and s == 4 and i == m/9973 -> 120\n"

// steep is out of the reach of lanes from there on, and its tours take many steps.
const steep = "when m > 1000000 and s == 4 and 17*i == k -> 120\n"

// oddKnuth is Knuth's rule for odd m, with some lines put before it.
func oddKnuth(lines string) string {
	return "requires m >= 3 and m % 2 == 1\n" + lines + "\notherwise -> use knuth"
}

func TestPartialVerdicts(t *testing.T) {
	for _, test := range []struct {
		rule       string
		least      int
		outOfSteps bool
	}{
		{manyClasses, 4, true},
		{far + "otherwise -> 012", 2, false},
		{except(far + "when m == 32 -> 012"), 32, false},
		// The provers start with the largest m, so they stop before they meet the least failure.
		{except(far + "when m == 5000 -> 012"), 5000, false},
		{except("when m > 2000000 -> 012\n" + steep + "when m == 5000 -> 012"), 5000, true},
		{except("when m > 2000000 -> 012\n" + steep + "when m == 40 -> 012"), 40, true},
		{oddKnuth(far + "when m == 61 and i == 3 -> 012"), 61, false},
		{except("when m > 1000 and s == 4 and i == m/97 -> 120"), 1001, true},
	} {
		t.Run(test.rule, func(t *testing.T) {
			verdict, err := prove.Decide(t.Context(), ruletest.Rule(t, test.rule), prove.Options{})
			if err != nil {
				t.Fatal(err)
			}
			least, _ := verdict.Counterexample()
			last, partial := verdict.DecidedUpTo()
			if least != test.least || !partial || last < least {
				t.Fatalf("it first fails at %d, want %d; decided up to %d, %v", least, test.least, last, partial)
			}
			if verdict.Unfinished == nil || errors.Is(verdict.Unfinished, prove.ErrOutOfSteps) != test.outOfSteps {
				t.Errorf("it is unfinished for %v", verdict.Unfinished)
			}
			if flaws, err := verdict.At(t.Context(), least); len(flaws) == 0 {
				t.Errorf("no flaw at its counterexample: %v", err)
			}
			for _, m := range []int{(last + 1) | 1, 1_000_000_001} {
				if flaws, err := verdict.At(t.Context(), m); !errors.Is(err, torus.ErrUndecided) {
					t.Errorf("at m = %d: %v, %v", m, flaws, err)
				}
			}
		})
	}
}

func TestFailureAboveWhatIsOutOfReach(t *testing.T) {
	r := ruletest.Rule(t, except("when m > 2000000 -> 012\n"+steep))
	_, err := prove.Decide(t.Context(), r, prove.Options{})
	fails, ok := errors.AsType[*prove.FailsError](err)
	if !ok || fails.M != 2000001 || errors.Is(err, torus.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

func TestAllClassesLiftsTheBudget(t *testing.T) {
	// Walking these m alone takes more than the budget.
	r := ruletest.Rule(t, "requires m == 4 or 97 <= m <= 100\notherwise -> 012")
	for _, all := range []bool{false, true} {
		verdict, err := prove.Decide(t.Context(), r, prove.Options{AllClasses: all})
		if err != nil {
			t.Fatal(err)
		}
		if _, partial := verdict.DecidedUpTo(); partial == all {
			t.Errorf("with AllClasses %v, partial is %v", all, partial)
		}
	}
}

func TestDecideKeepsTheWholeAnswerOfBuiltins(t *testing.T) {
	for _, name := range []string{"paper", "canonical", "five-swap", "route-e-primary", "route-e-unrepaired"} {
		verdict, err := prove.Decide(t.Context(), ruletest.Rule(t, name), prove.Options{})
		if err != nil || verdict.Unfinished != nil {
			t.Fatalf("%s: %v, %v", name, err, verdict.Unfinished)
		}
		if !reflect.DeepEqual(verdict.Certificate(), proved(t, name).Certificate()) {
			t.Errorf("%s: Decide and Rule differ", name)
		}
	}
}

func TestDecideFindsTheLeastFailureOfRandomRules(t *testing.T) {
	failing := 0
	for seed := *firstSeed; seed < *firstSeed+*ruleCount; seed++ {
		r := ruletest.Rule(t, ruletest.FreeRule(seed))
		want := firstFailure(t, r, 20)
		if want == 0 {
			continue
		}
		failing++
		verdict, err := prove.Decide(t.Context(), r, prove.Options{})
		if err != nil {
			t.Fatalf("seed %d fails at %d, but: %v", seed, want, err)
		}
		if least, _ := verdict.Counterexample(); least != want {
			t.Errorf("seed %d first fails at %d, want %d", seed, least, want)
		}
	}
	if failing == 0 {
		t.Error("no rule fails")
	}
}

// firstFailure returns the least m up to last at which r fails, or 0.
func firstFailure(t testing.TB, r *rule.Rule, last int) int {
	for m := 2; m <= last; m++ {
		in, err := r.At(m)
		if _, excluded := errors.AsType[*rule.DomainError](err); excluded {
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		verdict, err := verify.Check(t.Context(), in, verify.Walk)
		if err != nil {
			t.Fatal(err)
		}
		if !verdict.Valid {
			return m
		}
	}
	return 0
}

func BenchmarkCounterexample(b *testing.B) {
	r := ruletest.Rule(b, manyClasses)
	for b.Loop() {
		if _, err := prove.Decide(b.Context(), r, prove.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
