package derivation

import (
	"context"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// inColors ends a sentence with the colors that fail. A derivation may stop at
// the first, and then the sentence must not suggest that the others hold.
func inColors(colors []int, perhapsMore bool) string {
	switch {
	case len(colors) == 0:
		return ""
	case perhapsMore:
		return ", in " + numbered("color", colors) + " at least"
	}
	return ", in " + numbered("color", colors)
}

// failingColors looks m up in the case that holds it, which may leave other
// colors in doubt.
func failingColors(ctx context.Context, r *rule.Rule, root *proof.Case, m int) (_ []int, perhapsMore bool, _ error) {
	for leaf := range root.Leaves() {
		member, err := leaf.Moduli.Has(ctx, r, m)
		if member || err != nil {
			colors := leaf.FailingColors(m)
			isWalked := slices.ContainsFunc(leaf.Walks, func(w proof.Walk) bool { return w.M == m })
			return colors, !isWalked && doubtsOthers(leaf, colors), err
		}
	}
	return nil, false, nil
}

// mayFailInMore reports whether some case that fails in all of colors does not
// show the other colors to hold.
func mayFailInMore(root *proof.Case, colors []int) bool {
	for leaf := range root.Leaves() {
		for _, walk := range leaf.Walks {
			if containsAll(walk.Failing, colors) && len(walk.Failing) > len(colors) {
				return true
			}
		}
		// No m is 0, so these are the colors that the argument fails, and no walk's.
		if containsAll(leaf.FailingColors(0), colors) && doubtsOthers(leaf, colors) {
			return true
		}
	}
	return false
}

// doubtsOthers reports whether the argument of a case leaves some color, besides
// those given, without a Hamilton cycle.
func doubtsOthers(leaf *proof.Case, colors []int) bool {
	settled := slices.Clone(colors)
	for color, argument := range leaf.Colors {
		if argument.Verdict == proof.Hamilton {
			settled = append(settled, color)
		}
	}
	for _, cited := range leaf.Tours {
		if cited.Hamilton {
			settled = append(settled, int(cited.Color))
		}
	}
	slices.Sort(settled)
	return len(slices.Compact(settled)) < int(torus.Colors)
}

func containsAll(set, members []int) bool {
	return !slices.ContainsFunc(members, func(member int) bool { return !slices.Contains(set, member) })
}
