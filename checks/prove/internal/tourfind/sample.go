package tourfind

import (
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// sample is a vertex of one torus, in plain numbers.
type sample struct{ m, i, j, s int }

// next returns the head of the arc that leaves p in direction d.
func (p sample) next(d torus.Direction) sample {
	switch d {
	case 0:
		p.i++
	case 1:
		p.j++
	}
	p.s++
	return p
}

func (p sample) holds(atom tour.Atom) bool { return atom.Op.Holds(p.value(atom.L), p.value(atom.R)) }

func (p sample) value(e ir.Expr) int {
	switch e := e.(type) {
	case ir.Const:
		return int(e)
	case *ir.Let:
		return p.value(e.Value)
	case ir.Sum:
		total := 0
		for _, term := range e {
			total += term.Coef * p.value(term.X)
		}
		return total
	case ir.Div:
		return ir.FloorDiv(p.value(e.X), e.By)
	case ir.Mod:
		return ir.FloorMod(p.value(e.X), e.By)
	case ir.Wrap:
		return ir.FloorMod(p.value(e.X), p.m)
	case ir.Var:
		if e != ir.M {
			coordinates := [...]int{ir.I: p.i, ir.J: p.j, ir.K: p.s - p.i - p.j, ir.S: p.s}
			return ir.FloorMod(coordinates[e], p.m)
		}
	}
	return p.m
}
