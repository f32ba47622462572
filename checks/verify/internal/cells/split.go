package cells

import (
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// shape is the set of vertices (s,i,j) that three affine forms take on the
// integer points with 0 ≤ x₀ ≤ top[0], 0 ≤ x₁ ≤ top[1](x₀) and
// 0 ≤ x₂ ≤ top[2](x₀,x₁). No top is ever negative there, s depends on x₀ alone,
// and no vertex is taken twice.
//
// A method that returns parts could not answer for the whole shape. The parts
// then partition it, and the caller asks each of them again.
type shape struct {
	s, i, j affine
	top     [dimensions]affine
}

// maxStride bounds the residue classes that one step may make.
const maxStride = 1 << 10

// cube returns the whole torus.
func cube(m int) shape {
	top := constant(m - 1)
	return shape{
		s:   variable(0),
		i:   variable(1),
		j:   variable(2),
		top: [dimensions]affine{top, top, top},
	}
}

// bounds returns the least and the greatest value of f.
func (sh *shape) bounds(f affine) (low, high int) {
	// Each variable is best at 0 or at its top. A top depends on the earlier
	// variables, so the last one goes first.
	least, greatest := f, f
	for d := dimensions - 1; d >= 0; d-- {
		if least.slope[d] < 0 {
			least = least.with(d, sh.top[d])
		}
		if greatest.slope[d] > 0 {
			greatest = greatest.with(d, sh.top[d])
		}
	}
	return least.base, greatest.base
}

// nonnegative decides f ≥ 0.
func (sh *shape) nonnegative(f affine) (holds bool, parts []shape) {
	low, high := sh.bounds(f)
	switch {
	case low >= 0:
		return true, nil
	case high < 0:
		return false, nil
	}
	return false, sh.cut(f)
}

// cut splits a shape on which f is negative in some places only.
func (sh *shape) cut(f affine) []shape {
	// The cut runs across the last variable of f. Its opposite has the same cut,
	// so f may be taken to grow with that variable.
	d := f.last()
	if f.slope[d] < 0 {
		f = f.opposite()
	}

	// With f = a*x_d + rest, f ≥ 0 exactly where x_d ≥ first = -⌊rest/a⌋.
	rest := f.with(d, constant(0))
	q, parts := sh.quotient(rest, f.slope[d])
	if parts != nil {
		return parts
	}
	first := constant(0).minus(q)

	// These are the tops of the two halves, and no top may be negative anywhere.
	// Neither is negative throughout, since f takes both signs.
	lowerTop := first.shift(-1)
	upperTop := sh.top[d].minus(first)
	for _, top := range [...]affine{lowerTop, upperTop} {
		_, parts := sh.nonnegative(top)
		if parts != nil {
			return parts
		}
	}

	lower := sh.part(d, variable(d), lowerTop)
	upper := sh.part(d, variable(d).plus(1, first), upperTop)
	return []shape{lower, upper}
}

// quotient returns f/by, rounded down.
func (sh *shape) quotient(f affine, by int) (q affine, parts []shape) {
	if by == 1 {
		return f, nil
	}

	// Write f = by*q + rest. Rounding each slope of q to the nearest integer
	// leaves rest as flat as can be.
	for d, a := range f.slope {
		q.slope[d] = ir.FloorDiv(addMul(a, by/2, 1), by)
	}
	rest := f.plus(-by, q)

	// If rest stays between two multiples of by, it adds a constant to q.
	least, greatest := sh.bounds(rest)
	low := ir.FloorDiv(least, by)
	high := ir.FloorDiv(greatest, by)
	if low == high {
		return q.shift(low), nil
	}

	// Else the quotient is affine between its jumps, and on residue classes: take
	// the way with fewer parts.
	jumps := high - low
	d := rest.last()
	stride := by / torus.GCD(rest.slope[d], by)
	if stride <= min(jumps, maxStride) {
		return q, sh.residues(d, stride)
	}
	middleJump := low + (jumps+1)/2
	return q, sh.cut(rest.plus(-by, constant(middleJump)))
}

// remainder returns f mod by.
func (sh *shape) remainder(f affine, by int) (affine, []shape) {
	q, parts := sh.quotient(f, by)
	return f.plus(-by, q), parts
}

// residues splits the shape by x_d mod stride.
func (sh *shape) residues(d, stride int) []shape {
	var classes []shape
	for r := range stride {
		// Class r has x_d = r + stride*x, for x from 0 to room/stride.
		room := sh.top[d].shift(-r)
		present, parts := sh.nonnegative(room)
		if parts != nil {
			return parts
		}
		if !present {
			break
		}

		top, parts := sh.quotient(room, stride)
		if parts != nil {
			return parts
		}
		x := constant(r).plus(stride, variable(d))
		classes = append(classes, sh.part(d, x, top))
	}
	return classes
}

// part returns the shape in which the old x_d is x, for a new x_d up to top.
// A variable that can only be 0 is dropped from all forms, so that a form with
// a slope is never constant by accident.
func (sh shape) part(d int, x, top affine) shape {
	sh.substitute(d, x)
	sh.top[d] = top
	for d := range dimensions {
		if sh.top[d] == constant(0) {
			sh.substitute(d, constant(0))
		}
	}
	return sh
}

// substitute puts x in the place of variable d, in every form that can hold one.
func (sh *shape) substitute(d int, x affine) {
	for _, f := range [...]*affine{&sh.s, &sh.i, &sh.j, &sh.top[1], &sh.top[2]} {
		if f.slope[d] != 0 {
			*f = f.with(d, x)
		}
	}
}
