package unknowns

import (
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Place is a vertex as a guard sees it: the value of each [ir.Var].
type Place [ir.S + 1]int

// PlaceOf returns the place of a vertex.
func PlaceOf(t torus.Torus, p torus.Point) Place {
	return Place{ir.M: t.M(), ir.I: p.I, ir.J: p.J, ir.K: p.K, ir.S: t.Layer(p)}
}

// Holds evaluates a condition.
func (p *Place) Holds(c ir.Cond) bool {
	switch c := c.(type) {
	case ir.Compare:
		return c.Op.Holds(p.Number(c.L), p.Number(c.R))
	case ir.And:
		return !p.some(c, false)
	case ir.Or:
		return p.some(c, true)
	case ir.Not:
		return !p.Holds(c.C)
	}
	return bool(c.(ir.Bool))
}

// some reports whether one of the conditions has the given outcome.
func (p *Place) some(conditions []ir.Cond, outcome bool) bool {
	for _, c := range conditions {
		if p.Holds(c) == outcome {
			return true
		}
	}
	return false
}

// Number evaluates an expression.
func (p *Place) Number(e ir.Expr) int {
	switch e := e.(type) {
	case ir.Var:
		return p[e]
	case ir.Sum:
		total := 0
		for _, term := range e {
			total += term.Coef * p.Number(term.X)
		}
		return total
	case *ir.Let:
		return p.Number(e.Value)
	case ir.Div:
		return ir.FloorDiv(p.Number(e.X), e.By)
	case ir.Mod:
		return ir.FloorMod(p.Number(e.X), e.By)
	case ir.Wrap:
		return ir.FloorMod(p.Number(e.X), p[ir.M])
	}
	return int(e.(ir.Const))
}
