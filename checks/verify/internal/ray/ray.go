// Package ray evaluates a rule at a vertex, and says for how many steps in one
// direction the answer is sure to stay the same. A row or a segment then costs
// as many evaluations as it has stretches, whatever its length.
package ray

import (
	"math"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Ray is the vertices From + n*Step, mod m, for n ≥ 0. No coordinate of Step
// may pass m in size.
type Ray struct {
	Torus      torus.Torus
	From, Step torus.Point
}

// Forever is the span of an answer that never changes.
const Forever = math.MaxInt

// Word returns the word that cases, with m folded in, have at the first span ≥ 1
// vertices of the ray.
func (r *Ray) Word(cases []ir.Case) (w torus.Word, span int) {
	span = Forever
	last := len(cases) - 1
	for _, c := range cases[:last] {
		holds, n := r.Holds(c.Guard)
		if span = min(span, n); holds {
			return c.Word, span
		}
	}
	return cases[last].Word, span
}

// Holds returns the value of c at the first span ≥ 1 vertices of the ray.
func (r *Ray) Holds(c ir.Cond) (holds bool, span int) {
	switch c := c.(type) {
	case ir.Compare:
		return compare(c.Op, r.value(c.L), r.value(c.R))
	case ir.And:
		return r.junction(c, false)
	case ir.Or:
		return r.junction(c, true)
	case ir.Not:
		holds, span = r.Holds(c.C)
		return !holds, span
	}
	return bool(c.(ir.Bool)), Forever
}

func (r *Ray) junction(operands []ir.Cond, decisive bool) (bool, int) {
	settled, open := 0, Forever
	for _, c := range operands {
		if holds, span := r.Holds(c); holds != decisive {
			open = min(open, span)
		} else if settled = max(settled, span); settled == Forever {
			break
		}
	}
	if settled > 0 {
		return decisive, settled
	}
	return !decisive, open
}

// linear is a number that is at + n*slope at vertex n of the ray, for n < span.
type linear struct{ at, slope, span int }

// Past these sizes a slope or a difference could overflow, and only the first
// vertex is answered for.
const (
	maxSlope = 1 << 31
	maxValue = 1 << 61
)

func abs(n int) int { return max(n, -n) }

func compare(op ir.Op, l, r linear) (holds bool, span int) {
	holds, span = op.Holds(l.at, r.at), min(l.span, r.span)
	gap, slope := l.at-r.at, l.slope-r.slope
	switch {
	case slope == 0:
	case gap == 0 || max(abs(l.at), abs(r.at)) > maxValue:
		span = 1
	case (gap < 0) != (slope < 0):
		span = min(span, (abs(gap)-1)/abs(slope)+1)
	}
	return holds, span
}

func (r *Ray) value(e ir.Expr) linear {
	switch e := e.(type) {
	case ir.Const:
		return linear{int(e), 0, Forever}
	case ir.Sum:
		sum := linear{span: Forever}
		for _, t := range e {
			x := r.value(t.X)
			sum = linear{sum.at + t.Coef*x.at, sum.slope + t.Coef*x.slope, min(sum.span, x.span)}
			if x.slope != 0 && max(abs(t.Coef), abs(sum.slope)) > maxSlope {
				sum.slope, sum.span = 0, 1
			}
		}
		return sum
	case ir.Div:
		quotient, _ := divide(r.value(e.X), e.By)
		return quotient
	case ir.Mod:
		_, remainder := divide(r.value(e.X), e.By)
		return remainder
	}
	x := linear{span: Forever}
	switch e.(ir.Var) {
	case ir.I:
		x.at, x.slope = r.From.I, r.Step.I
	case ir.J:
		x.at, x.slope = r.From.J, r.Step.J
	case ir.K:
		x.at, x.slope = r.From.K, r.Step.K
	default:
		x.at, x.slope = r.Torus.Layer(r.From), r.Step.I+r.Step.J+r.Step.K
	}
	return x.below(r.Torus.M())
}

func divide(x linear, by int) (quotient, remainder linear) {
	drift := ir.FloorMod(x.slope, by)
	if drift > by/2 {
		drift -= by
	}
	remainder = linear{ir.FloorMod(x.at, by), drift, x.span}.below(by)
	return linear{ir.FloorDiv(x.at, by), (x.slope - drift) / by, remainder.span}, remainder
}

// below ends the span where x would leave 0..bound-1.
func (x linear) below(bound int) linear {
	switch {
	case x.slope > 0:
		x.span = min(x.span, (bound-1-x.at)/x.slope+1)
	case x.slope < 0:
		x.span = min(x.span, x.at/-x.slope+1)
	}
	return x
}
