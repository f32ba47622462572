package cells

import "math/bits"

// dimensions counts the variables of a cell.
const dimensions = 3

// affine is base + slope[0]*x₀ + slope[1]*x₁ + slope[2]*x₂.
type affine struct {
	base  int
	slope [dimensions]int
}

func constant(n int) affine { return affine{base: n} }

// variable returns x_d.
func variable(d int) affine {
	var f affine
	f.slope[d] = 1
	return f
}

// plus returns f + n*g.
func (f affine) plus(n int, g affine) affine {
	f.base = addMul(f.base, n, g.base)
	for d, a := range g.slope {
		if a != 0 {
			f.slope[d] = addMul(f.slope[d], n, a)
		}
	}
	return f
}

// minus returns f - g.
func (f affine) minus(g affine) affine { return f.plus(-1, g) }

// shift returns f + n.
func (f affine) shift(n int) affine {
	f.base = addMul(f.base, n, 1)
	return f
}

// opposite is at least 0 exactly where f is not.
func (f affine) opposite() affine { return constant(-1).minus(f) }

// with returns f with g in the place of variable d.
func (f affine) with(d int, g affine) affine {
	a := f.slope[d]
	if a == 0 {
		return f
	}
	f.slope[d] = 0
	return f.plus(a, g)
}

// last returns the last variable that f depends on, or -1.
func (f affine) last() int {
	d := dimensions - 1
	for d >= 0 && f.slope[d] == 0 {
		d--
	}
	return d
}

// addMul returns sum + a*b. It gives up on terms from 2⁶¹ on, which leaves room
// for the few unchecked additions elsewhere.
func addMul(sum, a, b int) int {
	const limit = 1 << 61
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	if high != 0 || low >= limit || sum >= limit || sum <= -limit {
		panic(refusal("its numbers are too large"))
	}
	return sum + a*b
}

func magnitude(n int) uint64 { return uint64(max(n, -n)) }
