package lanes

import (
	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// form is the linear map (x,y) ↦ a*x + b*y.
type form struct{ a, b int }

// frame has the coordinates (u,t) of the paper's lemma "Bulk coordinates expose
// the clock": a lap through the bulk keeps u, and adds tick to t. Unlike the
// paper's, the tick need not be 1. It divides m, and a lane is a value of u with
// a value of t mod tick.
type frame struct {
	m, tick      int
	u, t         form      // of (i,j)
	unitU, unitT cells.Vec // the (i,j) of (1,0) and of (0,1)
}

func newFrame(m int, drift cells.Vec) frame {
	f := frame{m: m}
	length, along := primitive(drift)
	x, y := bezout(along.I, along.J)
	var unit int
	f.tick, unit = f.toDivisor(length)
	inverse, _ := bezout(unit, m)
	f.u, f.t = f.scale(1, form{along.J, -along.I}), f.scale(unit, form{x, y})
	f.unitU, f.unitT = cells.Vec{I: y, J: -x}, cells.Vec{I: f.mod(inverse * along.I), J: f.mod(inverse * along.J)}
	return f
}

// laneLaps is the number of laps after which a lane closes.
func (f *frame) laneLaps() int { return f.m / f.tick }

func (f *frame) mod(n int) int { return ir.FloorMod(n, f.m) }

func (f *frame) apply(g form, v cells.Vec) int { return f.mod(g.a*f.mod(v.I) + g.b*f.mod(v.J)) }

func (f *frame) scale(n int, g form) form { return form{f.mod(n * g.a), f.mod(n * g.b)} }

// pull rewrites a form of (i,j) as one of (u,t).
func (f *frame) pull(g form) form { return form{f.apply(g, f.unitU), f.apply(g, f.unitT)} }

// toDivisor returns gcd(n, m), and a unit of Z_m whose product with n it is.
func (f *frame) toDivisor(n int) (divisor, unit int) {
	divisor = cells.GCD(n, f.m)
	unit, _ = bezout(n/divisor, f.m/divisor)
	for unit = f.mod(unit); cells.GCD(unit, f.m) != 1; {
		unit = f.mod(unit + f.m/divisor)
	}
	return divisor, unit
}

// primitive writes v as length*direction, with coprime coordinates in direction.
func primitive(v cells.Vec) (length int, direction cells.Vec) {
	if length = cells.GCD(v.I, v.J); length == 0 {
		return 0, cells.Vec{J: 1}
	}
	return length, cells.Vec{I: v.I / length, J: v.J / length}
}

// bezout returns x and y with a*x + b*y = 1, for coprime a and b.
func bezout(a, b int) (x, y int) {
	if b == 0 {
		return a, 0
	}
	x, y = bezout(b, a%b)
	return y, x - a/b*y
}
