package ruletest_test

import (
	"maps"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// Tests on random rules prove little if nearly all rules fail in one way.
func TestVerdictsAreMixed(t *testing.T) {
	const rules, valid = 300, torus.Cause("none")
	kinds := map[string]func(uint64) string{
		"lanes": ruletest.LanesRule, "free": ruletest.FreeRule, "planes": ruletest.PlanesRule,
	}
	for name, generate := range kinds {
		count := map[torus.Cause]int{}
		for seed := range uint64(rules) {
			text := generate(seed)
			if text != generate(seed) {
				t.Fatalf("%s: seed %d gives two texts", name, seed)
			}
			table, err := ruletest.From(t, text, 7+int(seed%10)).Table(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			flaws, err := walk.Check(t.Context(), table)
			if err != nil {
				t.Fatal(err)
			}
			worst := valid
			for _, flaw := range flaws {
				if worst != torus.Collision {
					worst = flaw.Cause
				}
			}
			count[worst]++
		}
		t.Logf("%s: %v", name, count)
		for _, cause := range []torus.Cause{valid, torus.Subtours, torus.Collision} {
			if count[cause] < rules/8 {
				t.Errorf("%s: only %d of %d rules have the flaw %q", name, count[cause], rules, cause)
			}
		}
	}
}

// Knuth's "Claude's Cycles" counts 4,554 lifts, of which 760 hold for every odd m.
func TestLifts(t *testing.T) {
	lifts := ruletest.Lifts()
	valid := map[int]int{}
	for _, text := range lifts {
		r := ruletest.Rule(t, text)
		for _, m := range []int{3, 5, 7} {
			if !holdsAt(t, r, m) {
				break
			}
			valid[m]++
		}
	}
	if want := map[int]int{3: 4554, 5: 776, 7: 760}; len(lifts) != 4554 || !maps.Equal(valid, want) {
		t.Errorf("of %d lifts, so many hold up to each m: %v, want %v", len(lifts), valid, want)
	}
}

func holdsAt(t *testing.T, r *rule.Rule, m int) bool {
	t.Helper()
	in, err := r.At(m)
	if err != nil {
		t.Fatal(err)
	}
	table, err := in.Table(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	flaws, err := walk.Check(t.Context(), table)
	if err != nil {
		t.Fatal(err)
	}
	return len(flaws) == 0
}
