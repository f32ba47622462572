package proof_test

import (
	"testing"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/tour"
)

// Tours are checked against literals, and verdicts are read off moduli, so the two must be one set.
func TestModuliOfALiteralAreTheMAtWhichItIsTrue(t *testing.T) {
	for name, text := range map[string]string{
		"no use":                 "requires m > 4 and m % 3 != 1\nwhen m >= 9 and s == 0 -> 120\notherwise -> 012",
		"a folded requirement":   "requires m - 1 >= 20\nwhen m % 35 == 19 -> use canonical\notherwise -> use knuth",
		"the domain's own words": "requires (m - 1) % 35 != 18 and 2*m - 1 > 4\notherwise -> use knuth",
		"an implied requirement": `requires m >= 7
			otherwise -> use "inner" { requires m > 3; when m % 5 == 1 -> 120; otherwise -> 012 }`,
	} {
		t.Run(name, func(t *testing.T) {
			r := ruletest.Rule(t, text)
			numbered := tour.NewRule(r.Program())
			for l := range tour.Literal(2 * len(numbered.Atoms)) {
				atom := numbered.Atoms[l.Atom()]
				if !atom.OnlyM {
					continue
				}
				set := proof.ModuliOf(numbered, tour.Class{First: 2, Step: 1}, []tour.Literal{l})
				for m := 2; m <= 60; m++ {
					want := ir.Values{ir.M: m}.Cond(atom.Compare) == ir.Bool(l.Outcome())
					if has, err := set.Has(t.Context(), r, m); has != want || err != nil {
						t.Fatalf("literal %d is stated as %v, which at m = %d gives %t, %v", l, set.Assume, m, has, err)
					}
				}
			}
		})
	}
}
