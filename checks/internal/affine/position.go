package affine

import (
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Position is a vertex by its coordinates i and j and its layer, all modulo m.
type Position struct{ I, J, S Form }

// InLayerZero returns the position of p.
func InLayerZero(p tour.Point) Position { return Position{I: Form(p.I), J: Form(p.J)} }

// Coordinate returns the form of i, j, k or s.
func (p Position) Coordinate(v ir.Var) Form {
	switch v {
	case ir.I:
		return p.I
	case ir.J:
		return p.J
	case ir.K:
		return p.S.Minus(p.I).Minus(p.J)
	}
	return p.S
}

// Next returns the head of the arc that leaves p in direction d.
func (p Position) Next(d torus.Direction) Position {
	switch d {
	case 0:
		p.I = p.I.Plus(1)
	case 1:
		p.J = p.J.Plus(1)
	}
	p.S = p.S.Plus(1)
	return p
}

// Moved returns p after some number of moves.
func (p Position) Moved(move tour.Move, times Form) Position {
	return Position{p.I.AddTimes(move.I, times), p.J.AddTimes(move.J, times), p.S.AddTimes(move.S, times)}
}

// Reduce applies [Form.Reduce] to each coordinate.
func (p Position) Reduce(m Form) Position {
	return Position{p.I.Reduce(m), p.J.Reduce(m), p.S.Reduce(m)}
}

// Same reports whether p and q differ by constant multiples of m.
func (p Position) Same(q Position, m Form) bool {
	return Position{p.I.Minus(q.I), p.J.Minus(q.J), p.S.Minus(q.S)}.Reduce(m) == Position{}
}
