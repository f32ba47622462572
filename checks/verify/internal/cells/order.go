package cells

import (
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// rank is the place of an operand among those of an And or an Or. The lower it
// is, the less of a shape the operand leaves to be cut by the others.
type rank int

const (
	onLayer    rank = iota // a condition on s alone
	equation               // it leaves a plane
	inequality             // it leaves a part, in one piece or a few
	onResidue              // it cuts all that it meets into classes
	ranks
)

// ordered returns c with the operands of each And and Or in order of rank.
func ordered(c ir.Cond) ir.Cond {
	switch c := c.(type) {
	case ir.And:
		return ir.And(orderedOperands(c))
	case ir.Or:
		return ir.Or(orderedOperands(c))
	case ir.Not:
		return ir.Not{C: ordered(c.C)}
	}
	return c
}

func orderedOperands(operands []ir.Cond) []ir.Cond {
	var byRank [ranks][]ir.Cond
	for _, c := range operands {
		r := rankOf(c)
		byRank[r] = append(byRank[r], ordered(c))
	}
	return slices.Concat(byRank[:]...)
}

func rankOf(c ir.Cond) rank {
	// A remainder by more than this is taken for a wrap around the torus.
	const smallModulus = 16

	var readsCoordinate, readsResidue bool
	ir.Inspect(c, func(e ir.Expr) {
		switch e := e.(type) {
		case ir.Var:
			readsCoordinate = readsCoordinate || e != ir.S
		case ir.Mod:
			readsResidue = readsResidue || e.By <= smallModulus
		}
	})

	comparison, isComparison := c.(ir.Compare)
	switch {
	case !readsCoordinate:
		return onLayer
	case readsResidue:
		return onResidue
	case isComparison && comparison.Op == ir.Eq:
		return equation
	}
	return inequality
}
