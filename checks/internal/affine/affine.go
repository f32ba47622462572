// Package affine is the arithmetic of the forms in tours. The checker of tours
// trusts it, and their finder uses it too.
//
// No operation overflows in silence: it panics, and [Catch] turns that into an error.
package affine

import (
	"fmt"
	"math/bits"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Form is a constant and a coefficient for each variable.
type Form tour.Form

// Variable is a place in a form.
type Variable int

// The variables. In a tour, the indices of its loops follow N.
const (
	One Variable = iota // whose coefficient is the constant
	N                   // the index of m
	X                   // the index of i, at the start of a lap
	Y                   // and that of j
	T                   // the index of a loop in a lap
)

// Constant returns the form that is c everywhere.
func Constant(c int) Form { return Form{c} }

// Linear returns base + step·v.
func Linear(base, step int, v Variable) Form {
	f := Form{base}
	f[v] = step
	return f
}

// Plus returns f + c.
func (f Form) Plus(c int) Form {
	f[One] = add(f[One], c)
	return f
}

// AddTimes returns f + k·g.
func (f Form) AddTimes(k int, g Form) Form {
	if k == 0 {
		return f
	}
	for v, coefficient := range g {
		if coefficient != 0 {
			f[v] = add(f[v], multiply(k, coefficient))
		}
	}
	return f
}

// Minus returns f - g.
func (f Form) Minus(g Form) Form { return f.AddTimes(-1, g) }

// Times returns k·f.
func (f Form) Times(k int) Form { return Form{}.AddTimes(k, f) }

// Within reports whether f has no variable after v.
func (f Form) Within(v Variable) bool {
	for _, coefficient := range f[v+1:] {
		if coefficient != 0 {
			return false
		}
	}
	return true
}

// Over returns f / d, rounded down, for d > 0. That is a form only if d divides
// the coefficient of each variable.
func (f Form) Over(d int) (quotient Form, ok bool) {
	for v, coefficient := range f {
		if Variable(v) != One && coefficient%d != 0 {
			return Form{}, false
		}
		quotient[v] = ir.FloorDiv(coefficient, d)
	}
	return quotient, true
}

// Index returns the place of f in a progression, if it always has one.
func (f Form) Index(in tour.Progression) (index Form, ok bool) {
	offset := f.Minus(Constant(in.Base))
	if in.Step == 1 {
		return offset, true
	}
	index, ok = offset.Over(in.Step)
	return index, ok && offset[One]%in.Step == 0
}

// Reduce returns f less the multiple of m that puts it into 0..m-1 where all
// variables are 0.
func (f Form) Reduce(m Form) Form {
	if 0 <= f[One] && f[One] < m[One] {
		return f
	}
	return f.AddTimes(-ir.FloorDiv(f[One], m[One]), m)
}

// Least returns the least value of f as v runs from 0 to last.
func (f Form) Least(v Variable, last Form) Form {
	slope := f[v]
	f[v] = 0
	return f.AddTimes(min(slope, 0), last)
}

// Arguments are forms to put for N, X and Y.
type Arguments [3]Form

// At returns f, which must be within Y, at the arguments.
func (f Form) At(arguments *Arguments) Form {
	value := Constant(f[One])
	for n := range arguments {
		value = value.AddTimes(f[N+Variable(n)], arguments[n])
	}
	return value
}

// overflow is what a panic of this package carries.
type overflow struct{}

// Catch turns an overflow into an error that wraps [torus.ErrUndecided]. It must be deferred.
func Catch(err *error) {
	switch cause := recover(); cause {
	case nil:
	case overflow{}:
		*err = fmt.Errorf("%w: a number in its tours overflows 64 bits", torus.ErrUndecided)
	default:
		panic(cause)
	}
}

// add leaves out the least integer too, which has no negative.
func add(a, b int) int {
	sum := a + b
	if (sum > a) != (b > 0) || sum != 0 && sum == -sum {
		panic(overflow{})
	}
	return sum
}

func multiply(a, b int) int {
	high, low := bits.Mul(uint(max(a, -a)), uint(max(b, -b)))
	if high != 0 || int(low) < 0 {
		panic(overflow{})
	}
	return a * b
}
