package derivation

import (
	"context"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// domain says which m a rule admits. Its own requirement would claim too many
// where a rule that it uses excludes more.
func (n notation) domain(ctx context.Context, r *rule.Rule, root *proof.Case) (text string) {
	if r.Requires() != "" {
		text = n.code(r.Requires())
	}
	var used []string
	for _, line := range r.Program().Lines {
		if line.Use != nil && !slices.Contains(used, n.code(line.Use.Name)) {
			used = append(used, n.code(line.Use.Name))
		}
	}
	for leaf := range root.Leaves() {
		if used != nil && !ownRequirementDecides(ctx, r, leaf) {
			if text != "" {
				text += ", and "
			}
			return text + "what its use of " + list(used) + " requires"
		}
	}
	return text
}

// ownRequirementDecides reports whether it is certain that a case leaves out
// only m that the rule's own "requires" excludes.
func ownRequirementDecides(ctx context.Context, r *rule.Rule, leaf *proof.Case) bool {
	set, requires := leaf.Moduli, r.Program().Requires
	for m := set.First; leaf.Method == proof.Walked && m <= set.Last; m += set.Step {
		if _, err := r.At(m); err != nil && (ir.Values{ir.M: m}).Cond(requires) == ir.Bool(true) {
			return false
		}
	}
	empty := func(set proof.Moduli) bool {
		least, err := set.Least(ctx, r, 0)
		return least == 0 && err == nil
	}
	var excludes func(c ir.Cond) bool
	excludes = func(c ir.Cond) bool {
		switch c := c.(type) {
		case ir.And:
			return slices.ContainsFunc(c, excludes)
		case ir.Compare:
			admitted := set
			admitted.Assume = append(slices.Clip(set.Assume), proof.Assumption{Guard: proof.Spell(c), Holds: true})
			return empty(admitted)
		}
		return false
	}
	return leaf.Method != proof.Excluded || empty(set) || excludes(requires)
}
