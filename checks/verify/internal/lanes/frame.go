package lanes

import (
	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// form is the linear map (x,y) ↦ a*x + b*y.
type form struct{ a, b int }

// frame has the coordinates (u,t) of the paper's lemma "Bulk coordinates expose
// the clock": a lap through the bulk keeps u, and adds clockStep to the clock t.
// Unlike the paper's, that step need not be 1. It divides m, and a lane is a
// value of u with a value of t mod clockStep.
type frame struct {
	m            int
	clockStep    int
	u, t         form      // of (i,j)
	unitU, unitT cells.Vec // the (i,j) of (1,0) and of (0,1)
}

// newFrame returns the coordinates in which the bulk vector is (0, clockStep).
func newFrame(m int, bulkVector cells.Vec) frame {
	f := frame{m: m}
	length, direction := primitive(bulkVector)
	across, along := axes(direction)

	// A lap adds length to along. Scaling by a unit makes that a divisor of m.
	clockStep, unit := f.toDivisor(length)
	f.clockStep = clockStep
	f.u = f.scale(1, across)
	f.t = f.scale(unit, along)

	// The matrix of across and along has determinant 1, so its inverse can be read off.
	inverse, _ := bezout(unit, m)
	f.unitU = cells.Vec{I: along.b, J: -along.a}
	f.unitT = cells.Vec{I: f.mod(inverse * direction.I), J: f.mod(inverse * direction.J)}
	return f
}

// laneLaps is the number of laps after which a lane closes.
func (f *frame) laneLaps() int { return f.m / f.clockStep }

func (f *frame) mod(n int) int { return ir.FloorMod(n, f.m) }

// apply returns g(v) mod m.
func (f *frame) apply(g form, v cells.Vec) int { return f.mod(g.a*f.mod(v.I) + g.b*f.mod(v.J)) }

// coordinates returns the (u,t) of a vertex or a step.
func (f *frame) coordinates(v cells.Vec) (u, t int) { return f.apply(f.u, v), f.apply(f.t, v) }

// scale returns n*g mod m.
func (f *frame) scale(n int, g form) form { return form{f.mod(n * g.a), f.mod(n * g.b)} }

// rewrite turns a form of (i,j) into one of (u,t).
func (f *frame) rewrite(g form) form { return form{f.apply(g, f.unitU), f.apply(g, f.unitT)} }

// toDivisor returns gcd(n, m), and a unit of Z_m whose product with n it is.
func (f *frame) toDivisor(n int) (divisor, unit int) {
	divisor = torus.GCD(n, f.m)
	cofactor := f.m / divisor

	// Any inverse of n/divisor modulo the cofactor gives that product, and one of
	// them is coprime to m.
	inverse, _ := bezout(n/divisor, cofactor)
	unit = f.mod(inverse)
	for torus.GCD(unit, f.m) != 1 {
		unit = f.mod(unit + cofactor)
	}
	return divisor, unit
}

// primitive writes v as length*direction, with coprime coordinates in direction.
func primitive(v cells.Vec) (length int, direction cells.Vec) {
	length = torus.GCD(v.I, v.J)
	if length == 0 {
		return 0, cells.Vec{J: 1} // any direction will do
	}
	return length, cells.Vec{I: v.I / length, J: v.J / length}
}

// axes returns coordinates for the lines in a primitive direction: a step that
// way keeps across, and adds 1 to along.
func axes(direction cells.Vec) (across, along form) {
	x, y := bezout(direction.I, direction.J)
	return form{direction.J, -direction.I}, form{x, y}
}

// bezout returns x and y with a*x + b*y = 1, for coprime a and b.
func bezout(a, b int) (x, y int) {
	if b == 0 {
		return a, 0 // a is 1 or -1
	}
	x, y = bezout(b, a%b)
	return y, x - a/b*y
}
