package ruletest_test

import (
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// Tests on random rules prove little if nearly all rules fail in one way.
func TestVerdictsAreMixed(t *testing.T) {
	const rules, valid = 300, torus.Cause("none")
	for name, generate := range map[string]func(uint64) string{"lanes": ruletest.LanesRule, "free": ruletest.FreeRule} {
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
