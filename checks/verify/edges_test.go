package verify_test

import (
	"errors"
	"testing"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// The first guard never holds, but its numbers are too large for the cells.
func TestReturnOnARuleWithNoCells(t *testing.T) {
	const never = "when 3000000000000000000 + i < j -> 120 "
	for _, rest := range []string{
		"otherwise -> use paper",
		"when (i,j,k) == (0,0,m-1) -> 120 otherwise -> use paper",
		"when s == m-1 -> 120 otherwise -> use paper",
	} {
		for m := 7; m <= 8; m++ {
			in := ruletest.Instance(t, never+rest, m)
			if _, err := cells.Partition(t.Context(), in); !errors.Is(err, torus.ErrUndecided) {
				t.Fatalf("the cells give %v, want undecided", err)
			}
			conform(t, in, check(t, in, verify.Return), check(t, in, verify.Walk))
		}
	}
}

func TestEachDoesNotJudgeOneRuleByAnother(t *testing.T) {
	const m = 1_000_000_000_000
	names := []string{"paper", "five-swap", "paper"}
	var instances []torus.Assignment
	for _, name := range names {
		instances = append(instances, ruletest.Instance(t, name, m))
	}
	input := func(yield func(torus.Assignment, error) bool) {
		for _, in := range instances {
			if !yield(in, nil) {
				return
			}
		}
	}

	n := 0
	for got, err := range verify.Each(t.Context(), input, verify.Auto) {
		if err != nil || got.Valid != (names[n] == "paper") {
			t.Errorf("%s: got %+v, %v", names[n], got, err)
		}
		n++
	}
	if n != len(names) {
		t.Errorf("got %d verdicts, want %d", n, len(names))
	}
}
