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
		// The word stays while this guard and all earlier ones keep their values.
		holds, guardSpan := r.Holds(c.Guard)
		span = min(span, guardSpan)
		if holds {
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

// junction evaluates an And, which one false operand settles, or an Or, which
// one true operand does.
func (r *Ray) junction(operands []ir.Cond, decisive bool) (holds bool, span int) {
	// It stays settled while any decisive operand stays so. If there is none, it
	// keeps its value until the first operand changes.
	longestDecisive := 0
	shortestOther := Forever
	for _, c := range operands {
		value, span := r.Holds(c)
		if value != decisive {
			shortestOther = min(shortestOther, span)
			continue
		}
		longestDecisive = max(longestDecisive, span)
		if longestDecisive == Forever {
			break
		}
	}

	if longestDecisive > 0 {
		return decisive, longestDecisive
	}
	return !decisive, shortestOther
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

// compare answers for as long as the difference of the two sides keeps its sign.
func compare(op ir.Op, left, right linear) (holds bool, span int) {
	holds = op.Holds(left.at, right.at)
	span = min(left.span, right.span)

	gap := left.at - right.at
	slope := left.slope - right.slope
	switch {
	case slope == 0:
		// The gap stays as it is.
	case gap == 0 || max(abs(left.at), abs(right.at)) > maxValue:
		// The gap opens at once, or has overflowed.
		span = 1
	case (gap < 0) != (slope < 0):
		// The gap closes.
		span = min(span, (abs(gap)-1)/abs(slope)+1)
	}
	return holds, span
}

// value evaluates e along the ray.
func (r *Ray) value(e ir.Expr) linear {
	switch e := e.(type) {
	case ir.Const:
		return linear{at: int(e), span: Forever}
	case ir.Sum:
		sum := linear{span: Forever}
		for _, term := range e {
			x := r.value(term.X)
			sum.at += term.Coef * x.at
			sum.slope += term.Coef * x.slope
			sum.span = min(sum.span, x.span)

			tooSteep := x.slope != 0 && max(abs(term.Coef), abs(sum.slope)) > maxSlope
			if tooSteep {
				sum.slope = 0
				sum.span = 1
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

	// A coordinate, or the layer, is linear until it wraps around.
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

// divide returns x / by and x % by, both until the remainder wraps around.
func divide(x linear, by int) (quotient, remainder linear) {
	// Of the slopes that are congruent to that of x, the one nearest to 0 lasts
	// the longest.
	slope := ir.FloorMod(x.slope, by)
	if slope > by/2 {
		slope -= by
	}
	remainder = linear{at: ir.FloorMod(x.at, by), slope: slope, span: x.span}.below(by)
	quotient = linear{at: ir.FloorDiv(x.at, by), slope: (x.slope - slope) / by, span: remainder.span}
	return quotient, remainder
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
