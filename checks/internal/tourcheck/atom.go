package tourcheck

import (
	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// precision says how closely a form must follow an expression.
type precision bool

const (
	exactly precision = true
	moduloM precision = false
)

// shows reports whether a comparison has the outcome at p throughout the scope.
func (s Scope) shows(atom tour.Atom, outcome bool, p affine.Position) bool {
	// Two sides that differ modulo m differ, even if a coordinate wraps around.
	if atom.Op == ir.Eq && !outcome {
		gap, ok := s.gap(atom.L, atom.R, p, moduloM)
		if ok && s.noMultiple(gap) {
			return true
		}
	}

	gap, ok := s.gap(atom.L, atom.R, p, exactly)
	switch {
	case !ok:
		return false
	case atom.Op == ir.Eq && outcome:
		return s.zero(gap)
	case atom.Op == ir.Eq:
		return s.positive(gap) || s.positive(gap.Times(-1))
	case atom.Op == ir.Le && outcome:
		return s.NonNegative(gap)
	case atom.Op == ir.Le:
		return s.positive(gap.Times(-1))
	case outcome:
		return s.positive(gap)
	}
	return s.NonNegative(gap.Times(-1))
}

// divisorRefutes reports whether an atom "x % q == y" fails throughout a class,
// because x - y is never a multiple of some divisor of q.
func (s Scope) divisorRefutes(atom tour.Atom) bool {
	left := atom.L
	for let, ok := left.(*ir.Let); ok; let, ok = left.(*ir.Let) {
		left = let.Value
	}
	remainder, ok := left.(ir.Mod)
	if !ok || atom.Op != ir.Eq {
		return false
	}

	gap, ok := s.gap(remainder.X, atom.R, affine.Position{}, exactly)
	return ok && gap[affine.One]%torus.GCD(gap[affine.N], remainder.By) != 0
}

// gap returns the form of right - left.
func (s Scope) gap(left, right ir.Expr, p affine.Position, how precision) (affine.Form, bool) {
	return s.form(ir.Sum{{Coef: 1, X: right}, {Coef: -1, X: left}}, p, how)
}

// form returns the value of e at p, if one form gives it throughout the scope.
func (s Scope) form(e ir.Expr, p affine.Position, how precision) (affine.Form, bool) {
	// wrapped takes the remainder mod m, unless a congruent form will do.
	wrapped := func(f affine.Form, ok bool) (affine.Form, bool) {
		if !ok || how == moduloM {
			return f, ok
		}
		return s.remainder(f)
	}

	switch e := e.(type) {
	case ir.Const:
		return affine.Constant(int(e)), true
	case ir.Var:
		if e == ir.M {
			return s.M, true
		}
		return wrapped(p.Coordinate(e), true)
	case ir.Wrap:
		return wrapped(s.form(e.X, p, moduloM))
	case *ir.Let:
		return s.form(e.Value, p, how)
	case ir.Sum:
		var sum affine.Form
		for _, term := range e {
			f, ok := s.form(term.X, p, how)
			if !ok {
				return sum, false
			}
			sum = sum.AddTimes(term.Coef, f)
		}
		return sum, true
	case ir.Div:
		f, ok := s.form(e.X, p, exactly)
		quotient, divides := f.Over(e.By)
		return quotient, ok && divides
	case ir.Mod:
		f, ok := s.form(e.X, p, exactly)
		quotient, divides := f.Over(e.By)
		return f.AddTimes(-e.By, quotient), ok && divides
	}
	return affine.Form{}, false
}
