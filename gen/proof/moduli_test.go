package proof_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func ExampleModuli_Least() {
	r, _ := rule.Parse("example.rule", "when m % 1000003 == 5 -> 012\notherwise -> use paper")
	even := proof.Moduli{First: 4, Step: 2, Assume: []proof.Assumption{{Guard: "m % 1000003 == 5", Holds: true}}}
	fmt.Println(even.Least(context.Background(), r, 0))
	// Output: 1000008 <nil>
}

func randomNumber(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"m", "m", fmt.Sprint(random.IntN(40))}[random.IntN(3)]
	}
	x, y, n := randomNumber(random, depth-1), randomNumber(random, random.IntN(depth)), 2+random.IntN(30)
	return []string{
		fmt.Sprintf("(%s + %s)", x, y), fmt.Sprintf("(%s - %d*%s)", x, n%4, y),
		fmt.Sprintf("(%s / %d)", x, n), fmt.Sprintf("(%s %% %d)", x, n), fmt.Sprintf("(%s %% m)", x),
	}[random.IntN(5)]
}

func guardOf(t *testing.T, text string) (*rule.Rule, ir.Compare, bool) {
	r := ruletest.Rule(t, "when "+text+" -> 012\notherwise -> 120")
	guard, ok := r.Program().Cases()[0].Guard.(ir.Compare)
	return r, guard, ok && ir.VarsOf(guard).Has(ir.M)
}

func TestLeastAndSpellAgreeWithEvaluation(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for range 1000 {
		op := []string{"==", "==", "!=", "<", ">="}[random.IntN(5)]
		r, guard, ok := guardOf(t, randomNumber(random, 1+random.IntN(3))+op+randomNumber(random, random.IntN(2)))
		if !ok {
			continue
		}
		text := proof.Spell(guard)
		_, respelled, ok := guardOf(t, text)
		set := proof.Moduli{First: 2 + random.IntN(50), Step: 1 + random.IntN(6)}
		set.Last, set.Assume = set.First+300*set.Step, []proof.Assumption{{Guard: text, Holds: random.IntN(2) == 0}}
		want := 0
		for m := set.Last; m >= set.First; m -= set.Step {
			holds := ir.Values{ir.M: m}.Cond(guard)
			if ok && holds != (ir.Values{ir.M: m}).Cond(respelled) {
				t.Fatalf("%s is misspelled as %s", r.Source(), text)
			}
			if holds == ir.Bool(set.Assume[0].Holds) {
				want = m
			}
			if m%7 != 0 && m != set.First {
				continue
			}
			if got, err := set.Least(t.Context(), r, m); got != want || err != nil {
				t.Fatalf("%+v from %d: got %d, %v, want %d", set, m, got, err, want)
			}
		}
	}
}

func TestLeastRefusesAnUnknownGuard(t *testing.T) {
	set := proof.Moduli{First: 2, Step: 1, Assume: []proof.Assumption{{Guard: "s == 0", Holds: true}}}
	if _, err := set.Least(t.Context(), ruletest.Rule(t, "five-swap"), 0); err == nil {
		t.Error("a guard on the layer passed for one on m")
	}
}
