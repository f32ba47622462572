package derivation

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
)

const (
	maxListed   = 3    // the most m that a guard names one by one
	maxLookBack = 1000 // the most m that are tried in order to drop a lower bound from a guard
)

// HoldsFor returns a guard for [rule.Rule.Narrow], such as "odd", that keeps just
// the m at which a false rule holds. It returns "" if the rule holds at every m or
// at none, or if the derivation, which must have been accepted, is partial.
func HoldsFor(ctx context.Context, d *proof.Certificate) (guard string, _ error) {
	if _, partial := d.Root.DecidedUpTo(); partial || d.ValidForAll {
		return "", nil
	}
	starts, allSingle := holdingStarts(&d.Root)
	if allSingle && len(starts) <= maxListed {
		var equations []string
		for _, m := range starts {
			equations = append(equations, fmt.Sprint("m == ", m))
		}
		return strings.Join(equations, " or "), nil
	}

	r, err := rule.ParseStored("source", d.Source)
	if err != nil {
		return "", err
	}
	failures, err := d.Root.Failures(ctx, r)
	if err != nil {
		return "", err
	}

	// One bound leaves out all that fails before the rule first holds.
	var clauses [][]string
	early := 0
	for _, failure := range failures {
		set := failure.Moduli
		if set.Last != 0 && set.Last < starts[0] {
			early = max(early, set.Last)
			continue
		}
		byResidue, boundedBelow := admitsOtherResidues(&d.Root, set), holdsBelow(ctx, r, &d.Root, set)
		clauses = append(clauses, waysOut(set, byResidue, boundedBelow))
	}
	if early != 0 {
		clauses = append(clauses, []string{fmt.Sprint("m > ", early)})
	}
	return conjunction(clauses), nil
}

// conjunction writes the guard that one way of each clause holds.
func conjunction(clauses [][]string) string {
	texts := make([]string, len(clauses))
	for n, ways := range clauses {
		texts[n] = strings.Join(ways, " or ")
		if len(ways) > 1 && len(clauses) > 1 {
			texts[n] = "(" + texts[n] + ")"
		}
	}
	return strings.Join(texts, " and ")
}

// holdingStarts returns, in order, the first m of each case in which a rule holds,
// and whether each has just that m.
func holdingStarts(root *proof.Case) (starts []int, allSingle bool) {
	allSingle = true
	for leaf := range root.Leaves() {
		set := leaf.Moduli
		switch {
		case leaf.Method == proof.Walked:
			for _, walk := range leaf.Walks {
				if len(walk.Failing) == 0 {
					starts = append(starts, walk.M)
				}
			}
		case leaf.Method != proof.Excluded && len(leaf.FailingColors(set.First)) == 0:
			starts = append(starts, set.First)
			allSingle = allSingle && set.First == set.Last
		}
	}
	slices.Sort(starts)
	return starts, allSingle
}

// holdsBelow reports whether the rule may hold at some m that a failing set would
// have, were it continued downward.
func holdsBelow(ctx context.Context, r *rule.Rule, root *proof.Case, set proof.Moduli) bool {
	if set.First/set.Step > maxLookBack {
		return true
	}
	continued := set
	continued.First = 2 + (set.First-2)%set.Step
	for m := continued.First; m < set.First; m += set.Step {
		member, err := continued.Has(ctx, r, m)
		if err != nil {
			return true
		}
		if _, err := r.At(m); err != nil || !member {
			continue
		}
		colors, _, err := failingColors(ctx, r, root, m)
		if err != nil || len(colors) == 0 {
			return true
		}
	}
	return false
}

// admitsOtherResidues reports whether the rule may admit an m of another residue than a set has.
func admitsOtherResidues(root *proof.Case, set proof.Moduli) bool {
	isOther := func(m int) bool { return (m-set.First)%set.Step != 0 }
	for leaf := range root.Leaves() {
		if slices.ContainsFunc(leaf.Walks, func(walk proof.Walk) bool { return isOther(walk.M) }) {
			return true
		}
		class := leaf.Moduli
		hasSeveral := class.First != class.Last && class.Step%set.Step != 0
		isArgued := leaf.Method == proof.Derived || leaf.Method == proof.Toured
		if isArgued && (hasSeveral || isOther(class.First)) {
			return true
		}
	}
	return false
}

// waysOut returns guards of which none holds of a member of a failing set, and one
// of each m at which the rule holds.
func waysOut(set proof.Moduli, byResidue, boundedBelow bool) (guards []string) {
	if set.First == set.Last {
		return []string{fmt.Sprint("m != ", set.First)}
	}
	if byResidue && set.Step == 2 {
		guards = append(guards, [...]string{"odd", "even"}[set.First%2])
	} else if byResidue {
		guards = append(guards, fmt.Sprintf("m %% %d != %d", set.Step, set.First%set.Step))
	}
	if boundedBelow {
		guards = append(guards, fmt.Sprint("m < ", set.First))
	}
	if set.Last != 0 {
		guards = append(guards, fmt.Sprint("m > ", set.Last))
	}
	for _, a := range set.Assume {
		if a.Holds {
			guards = append(guards, "not ("+a.Guard+")")
		} else {
			guards = append(guards, a.Guard)
		}
	}
	return guards
}
