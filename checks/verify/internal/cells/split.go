package cells

import "github.com/tricycle/tricycle/gen/rule/ir"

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

func cube(m int) shape {
	top := constant(m - 1)
	return shape{variable(0), variable(1), variable(2), [dimensions]affine{top, top, top}}
}

// bounds returns the least and the greatest value of f.
func (sh *shape) bounds(f affine) (low, high int) {
	lo, hi := f, f
	for d := dimensions - 1; d >= 0; d-- {
		if lo.slope[d] < 0 {
			lo = lo.with(d, sh.top[d])
		}
		if hi.slope[d] > 0 {
			hi = hi.with(d, sh.top[d])
		}
	}
	return lo.base, hi.base
}

// nonnegative decides f ≥ 0.
func (sh *shape) nonnegative(f affine) (holds bool, parts []shape) {
	if low, high := sh.bounds(f); low >= 0 || high < 0 {
		return low >= 0, nil
	}
	return false, sh.cut(f)
}

// cut splits a shape on which f is negative in some places only.
func (sh *shape) cut(f affine) []shape {
	d := f.last()
	if f.slope[d] < 0 {
		f = f.opposite()
	}
	// Now f ≥ 0 exactly where x_d ≥ first.
	q, parts := sh.quotient(f.with(d, constant(0)), f.slope[d])
	if parts != nil {
		return parts
	}
	first := constant(0).plus(-1, q)
	below, above := first.shift(-1), sh.top[d].plus(-1, first)
	for _, top := range [...]affine{below, above} {
		// Neither can be negative throughout, since f takes both signs.
		if _, parts := sh.nonnegative(top); parts != nil {
			return parts
		}
	}
	return []shape{sh.part(d, variable(d), below), sh.part(d, variable(d).plus(1, first), above)}
}

// quotient returns f/by, rounded down.
func (sh *shape) quotient(f affine, by int) (q affine, parts []shape) {
	if by == 1 {
		return f, nil
	}
	for d, a := range f.slope {
		q.slope[d] = ir.FloorDiv(addMul(a, by/2, 1), by)
	}
	rest := f.plus(-by, q)
	low, high := sh.bounds(rest)
	low, high = ir.FloorDiv(low, by), ir.FloorDiv(high, by)
	if low == high {
		return q.shift(low), nil
	}
	// The quotient is affine between its jumps, and on residue classes: take
	// the way with fewer parts.
	d := rest.last()
	if stride := by / GCD(rest.slope[d], by); stride <= min(high-low, maxStride) {
		return q, sh.residues(d, stride)
	}
	return q, sh.cut(rest.plus(-by, constant(low+(high-low+1)/2)))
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
		present, parts := sh.nonnegative(sh.top[d].shift(-r))
		if parts != nil {
			return parts
		}
		if !present {
			break
		}
		top, parts := sh.quotient(sh.top[d].shift(-r), stride)
		if parts != nil {
			return parts
		}
		classes = append(classes, sh.part(d, constant(r).plus(stride, variable(d)), top))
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

func (sh *shape) substitute(d int, x affine) {
	for _, f := range [...]*affine{&sh.s, &sh.i, &sh.j, &sh.top[1], &sh.top[2]} {
		if f.slope[d] != 0 {
			*f = f.with(d, x)
		}
	}
}
