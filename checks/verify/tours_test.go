package verify_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// hopeless is a pattern so fine that no few loops describe its orbits.
const hopeless = "when (i + 2*j + 3*k) % 9973 < 5000 -> 120 otherwise -> 012"

func TestToursAgainstReturn(t *testing.T) {
	t.Parallel()
	cases, verdicts := 40**effort, map[bool]int{}
	for seed := range cases {
		in := ruletest.From(t, ruletest.PlanesRule(uint64(seed)), 3+seed*seed%150)
		got, err := verify.Check(t.Context(), in, verify.Tours)
		if errors.Is(err, torus.ErrUndecided) {
			continue
		}
		want := check(t, in, verify.Return)
		if err != nil || got.Valid != want.Valid {
			t.Fatalf("the methods disagree (%v):\n%+v\n%+v\n%s", err, got, want, describe(in))
		}
		for _, flaw := range got.Flaws {
			if !slices.ContainsFunc(want.Flaws, func(f torus.Flaw) bool { return f.Color == flaw.Color }) {
				t.Errorf("seed %d: it is not so that %v", seed, flaw)
			}
		}
		verdicts[got.Valid]++
	}
	if verdicts[true] < cases/4 || verdicts[false] < cases/4 || verdicts[true]+verdicts[false] < cases*9/10 {
		t.Errorf("of %d cases, %d are valid and %d are not", cases, verdicts[true], verdicts[false])
	}
}

func TestKnuthAtEverySize(t *testing.T) {
	for _, m := range []int{1001, 50_001, 50_002, 1e6, 1e8 + 1, 1e9 + 1, 1e12, torus.MaxM - 1, torus.MaxM} {
		for _, method := range []verify.Method{verify.Auto, verify.Tours} {
			if got := check(t, ruletest.Instance(t, "knuth", m), method); got.Valid != (m%2 == 1) {
				t.Errorf("%s: got %+v", method, got)
			}
		}
	}

	// At even m, color 0 takes the origin round by m/2 laps.
	got := check(t, ruletest.Instance(t, "knuth", 1_000_000), verify.Auto)
	if !strings.Contains(got.Flaws[0].String(), "length 500000000000 of 1000000000000000000") {
		t.Errorf("got %v", got.Flaws)
	}
}

func TestAutoListsAllCyclesWhereItCan(t *testing.T) {
	in := ruletest.Instance(t, "knuth", 1002)
	got := check(t, in, verify.Auto)
	confirm(t, in, got)
	if got.Method != verify.Return || len(got.Flaws) != 3 {
		t.Errorf("got %+v", got)
	}
}

// Programs read the cycles of a failure as far as the return map reaches.
func TestAutoListsTheCyclesOfALargeFailure(t *testing.T) {
	got := check(t, ruletest.Instance(t, "knuth", 10_002), verify.Auto)
	if got.Valid || got.Method != verify.Return || len(got.Flaws[0].Cycles) == 0 {
		t.Errorf("got %+v", got)
	}
}

// The rule has too many classes for a derivation, but each m has its tours.
func TestToursServeWhereNoProofDoes(t *testing.T) {
	in := ruletest.Instance(t, "when s == 4 and i == m/9973 -> 012 otherwise -> use knuth", 1e9+1)
	if got := check(t, in, verify.Auto); got.Valid || got.Method != verify.Tours {
		t.Errorf("got %+v", got)
	}
}

func TestWhatToursCannotDecide(t *testing.T) {
	for _, a := range []torus.Assignment{ruletest.Table(t, "knuth", 5), ruletest.Instance(t, hopeless, 1e6+1)} {
		if got, err := verify.Check(t.Context(), a, verify.Tours); !errors.Is(err, torus.ErrUndecided) {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}
