package verify_test

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var effort = flag.Int("effort", 1, "multiply the number of random cases")

func check(tb testing.TB, a torus.Assignment, method verify.Method) verify.Verdict {
	tb.Helper()
	verdict, err := verify.Check(tb.Context(), a, method)
	if err != nil {
		tb.Fatalf("%s at m = %d: %v\n%s", method, a.Torus().M(), err, describe(a))
	}
	return verdict
}

func describe(a torus.Assignment) string {
	if in, ok := a.(*rule.Instance); ok {
		return in.Rule().Source()
	}
	return "a table"
}

// conform is the suite that every method must pass: the same verdict as the
// reference, the same colors and causes, the same cycles, and collisions that
// are real, though they need not be the same.
func conform(tb testing.TB, a torus.Assignment, got, want verify.Verdict) {
	tb.Helper()
	if got.M != want.M || got.Valid != want.Valid || essence(got) != essence(want) {
		tb.Fatalf("the methods disagree:\n%+v\n%+v\n%s", got, want, describe(a))
	}
	confirm(tb, a, got)
}

// confirm tests a verdict that has no reference against the assignment itself:
// a collision must be real, and the cycles of a color must hold m³ vertices.
func confirm(tb testing.TB, a torus.Assignment, got verify.Verdict) {
	tb.Helper()
	if got.M != a.Torus().M() || got.Valid != (len(got.Flaws) == 0) {
		tb.Fatalf("%+v is no verdict on %v\n%s", got, a.Torus(), describe(a))
	}
	for _, flaw := range got.Flaws {
		if !isReal(a, flaw) {
			tb.Fatalf("%s at m = %d reports what is not so: %v\n%s", got.Method, got.M, flaw, describe(a))
		}
	}
}

func isReal(a torus.Assignment, flaw torus.Flaw) bool {
	t, at := a.Torus(), flaw.At
	next := func(p torus.Point) torus.Point { return t.Step(p, a.Word(p).Dir(flaw.Color)) }
	switch flaw.Cause {
	case torus.BadWord:
		return !a.Word(at[0]).IsPermutation()
	case torus.Collision:
		return at[0] != at[1] && next(at[0]) == at[2] && next(at[1]) == at[2]
	}

	missing := new(big.Int).Exp(big.NewInt(int64(t)), big.NewInt(3), nil)
	for _, class := range flaw.Cycles {
		missing.Sub(missing, new(big.Int).Mul(class.Length, big.NewInt(int64(class.Count))))
	}
	return flaw.CycleCount() > 1 && missing.Sign() == 0
}

func essence(v verify.Verdict) (s string) {
	for _, flaw := range v.Flaws {
		s += fmt.Sprintln(flaw.Color, flaw.Cause, flaw.Cycles)
	}
	return s
}

// mix counts verdicts by their worst cause, to show that a test met all kinds.
type mix map[torus.Cause]int

const noFlaw torus.Cause = "none"

func (count mix) add(v verify.Verdict) {
	worst := noFlaw
	for _, flaw := range v.Flaws {
		if worst != torus.Collision {
			worst = flaw.Cause
		}
	}
	count[worst]++
}

func (count mix) require(t *testing.T, least int) {
	t.Helper()
	t.Log(count)
	for _, cause := range []torus.Cause{noFlaw, torus.Subtours, torus.Collision} {
		if count[cause] < least {
			t.Errorf("only %d cases have the flaw %q, want %d", count[cause], cause, least)
		}
	}
}

func TestBuiltinsAgainstTheWalk(t *testing.T) {
	for _, name := range rule.BuiltinNames() {
		admitted := 0
		for m := 3; m <= 32; m++ {
			in, err := ruletest.Rule(t, name).At(m)
			if _, excluded := errors.AsType[*rule.DomainError](err); excluded {
				continue
			}
			if err != nil {
				t.Fatalf("%s at m = %d: %v", name, m, err)
			}
			admitted++

			want := check(t, in, verify.Walk)
			for _, method := range []verify.Method{verify.Auto, verify.Return, verify.Lanes} {
				conform(t, in, check(t, in, method), want)
			}
			if m <= 7 {
				conform(t, in, check(t, in, verify.SAT), want)
			}
		}
		if admitted == 0 {
			t.Errorf("%s went untested: it admits none of these m", name)
		}
	}
}

func TestLanesRulesAgainstTheWalk(t *testing.T) {
	t.Parallel()
	cases, count := 1500**effort, mix{}
	for seed := range cases {
		in := ruletest.From(t, ruletest.LanesRule(uint64(seed)), 3+seed%19)
		want := check(t, in, verify.Walk)
		conform(t, in, check(t, in, verify.Lanes), want)
		conform(t, in, check(t, in, verify.Return), want)
		count.add(want)
	}
	count.require(t, cases/6)
}

// At small m every rule is within the reach of lanes. Here it must see the lines.
func TestLanesAgainstReturnAtLargerM(t *testing.T) {
	t.Parallel()
	cases, count := 150**effort, mix{}
	for seed := range cases {
		in := ruletest.From(t, ruletest.LanesRule(uint64(1<<32+seed)), 100+seed%250)
		want := check(t, in, verify.Return)
		conform(t, in, check(t, in, verify.Lanes), want)
		count.add(want)

		// Only here would an area be too much to pass for lines.
		large, err := in.Rule().At(in.Torus().M() + 6000)
		if err != nil {
			t.Fatal(err)
		}
		conformToReflection(t, large)
	}
	count.require(t, cases/6)
}

// opaque hides the type of an assignment, as a library user's own would.
type opaque struct{ torus.Assignment }

func TestFreeRulesAndTheirTablesAgainstTheWalk(t *testing.T) {
	t.Parallel()
	cases, count := 400**effort, mix{}
	rng := rand.New(rand.NewPCG(1, 2))
	direction := func() torus.Direction { return torus.Direction(rng.IntN(3)) }
	for seed := range cases {
		in := ruletest.From(t, ruletest.FreeRule(uint64(seed)), 3+seed%17)
		want := check(t, in, verify.Walk)
		conform(t, in, check(t, in, verify.Return), want)
		conform(t, in, check(t, opaque{in}, verify.Return), want)
		if _, err := verify.Check(t.Context(), in, verify.Lanes); !errors.Is(err, torus.ErrUndecided) {
			got := check(t, in, verify.Lanes)
			conform(t, in, got, want)
			count.add(want)
		}

		table, err := in.Table(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		table.Words()[rng.IntN(len(table.Words()))] = torus.NewWord(direction(), direction(), direction())
		conform(t, table, check(t, table, verify.Return), check(t, table, verify.Walk))
	}
	count.require(t, cases/10)
}
