package proof

import (
	"math"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

const forever = math.MaxUint64

// probe evaluates at m, and learns for how many consecutive moduli from m on
// all that it has seen stays linear and keeps its sign. Up to the rule's MaxM
// neither a value nor a slope overflows.
type probe struct {
	m      int
	steady uint64
}

func (p *probe) test(c ir.Compare) bool {
	l, dl := p.number(c.L)
	r, dr := p.number(c.R)
	distance := func(a, b int) uint64 { return uint64(max(a, b)) - uint64(min(a, b)) }
	switch {
	case dl == dr:
	case l == r:
		p.steady = 1
	case (l < r) == (dl > dr): // the sides approach each other
		p.steady = min(p.steady, (distance(l, r)-1)/distance(dl, dr)+1)
	}
	return c.Op.Holds(l, r)
}

func (p *probe) number(e ir.Expr) (value, slope int) {
	switch e := e.(type) {
	case ir.Const:
		return int(e), 0
	case *ir.Let:
		return p.number(e.Value)
	case ir.Sum:
		for _, t := range e {
			v, s := p.number(t.X)
			value, slope = value+t.Coef*v, slope+t.Coef*s
		}
		return value, slope
	case ir.Div:
		v, s := p.dividend(e.X, e.By)
		return ir.FloorDiv(v, e.By), s / e.By
	case ir.Mod:
		v, s := p.dividend(e.X, e.By)
		return ir.FloorMod(v, e.By), s % e.By
	case ir.Wrap:
		v, s := p.number(e.X)

		// A value within m of 0 stays so, if it grows no faster than m.
		if 0 <= v && v < p.m && (s == 0 || s == 1) {
			return v, s
		}
		if -p.m <= v && v < 0 && (s == 0 || s == -1) {
			return v + p.m, s + 1
		}
		p.steady = 1
		return ir.FloorMod(v, p.m), 0
	}
	return p.m, 1
}

// dividend evaluates x, which is steady until its remainder mod by wraps.
func (p *probe) dividend(x ir.Expr, by int) (value, slope int) {
	value, slope = p.number(x)
	rest, drift := ir.FloorMod(value, by), slope%by
	switch {
	case drift > 0:
		p.steady = min(p.steady, uint64((by-1-rest)/drift+1))
	case drift < 0:
		p.steady = min(p.steady, uint64(rest/-drift+1))
	}
	return value, slope
}
