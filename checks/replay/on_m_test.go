package replay_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

var switches = flag.Int("switches", 40, "check this many random rules that switch on m")

// guardOnM draws a guard. Some need too many residues to be listed, and some fold away.
func guardOnM(random *rand.Rand, depth int) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	if depth > 0 && random.IntN(2) == 0 {
		left, right := guardOnM(random, depth-1), guardOnM(random, depth-1)
		return fmt.Sprintf("%s(%s %s %s)", pick("", "", "not "), left, pick("and", "or"), right)
	}
	side := pick("m", "m", "(m - 1)", "(2*m + 3)", "(m / 3)", "(40 - m)", "(100 % m)", "7")
	modulus := pick("", "", " % 4", " % 35", " % 29")
	return fmt.Sprint(side, modulus, pick(" == ", " != ", " < ", " <= ", " > ", " >= "), random.IntN(30))
}

// switchOnM draws a rule that is five-swap at some m, and canonical at the others.
func switchOnM(random *rand.Rand, depth int) string {
	result := func() string {
		if depth > 0 && random.IntN(3) == 0 {
			return "use \"inner\" {\n" + switchOnM(random, depth-1) + "}"
		}
		return [...]string{"use five-swap", "use five-swap", "use canonical", "012"}[random.IntN(4)]
	}
	text := "requires " + guardOnM(random, 1) + "\n"
	for range random.IntN(3) {
		text += "when " + guardOnM(random, 1) + " -> " + result() + "\n"
	}
	return text + "otherwise -> " + result() + "\n"
}

// The verdict at each m is known without a walk: five-swap holds just for odd m, and canonical never.
func TestToursOfRulesThatSwitchOnM(t *testing.T) {
	decided := 0
	for seed := range uint64(*switches) {
		r := ruletest.Rule(t, switchOnM(rand.New(rand.NewPCG(seed, 0)), 1))
		result, err := prove.ToursWithin(t.Context(), r, 100_000)
		if errors.Is(err, torus.ErrUndecided) {
			t.Log(seed, err)
			continue
		}
		if err == nil {
			err = disagreement(t, r, result)
		}
		if err != nil {
			t.Errorf("%v, for\n%s", err, r.Source())
		}
		decided++
	}
	if decided < *switches/2 {
		t.Errorf("only %d rules were decided", decided)
	}
}

// disagreement holds all that is read off a result against the rule itself.
func disagreement(t *testing.T, r *rule.Rule, result *replay.Result) error {
	admits := tour.NewRule(r.Program()).Admits
	least, _ := result.Counterexample()
	failures, err := result.Certificate().Root.Failures(t.Context(), r)
	if err != nil {
		return err
	}

	for _, from := range []int{2, 7e11} {
		for m := from; m < from+300; m++ {
			in, err := r.At(m)
			admitted := err == nil
			if (ir.Values{ir.M: m}).Cond(admits) != ir.Bool(admitted) {
				return fmt.Errorf("the theorem's condition is wrong at m = %d", m)
			}

			fails := admitted && (m%2 == 0 || in.Word(torus.Point{}) == torus.Canonical)
			listed := slices.ContainsFunc(failures, func(f proof.Failure) bool {
				has, _ := f.Moduli.Has(t.Context(), r, m) // an error counts as a miss
				return has
			})
			flaws, err := result.At(t.Context(), m)
			switch {
			case admitted && (err != nil || (len(flaws) > 0) != fails):
				return fmt.Errorf("m = %d has the flaws %v and the error %v", m, flaws, fmt.Sprint(err))
			case listed != fails:
				return fmt.Errorf("the failing classes %v are wrong at m = %d", failures, m)
			case fails && (least == 0 || m < least) || !fails && m == least:
				return fmt.Errorf("the least failing m is said to be %d, but see m = %d", least, m)
			}
		}
	}
	return nil
}
