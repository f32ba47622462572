package tourcheck

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// Scope is a set of values of some variables, at each of which m is positive.
type Scope struct {
	// M is m, as a form.
	M affine.Form
	// NonNegative reports whether f is shown to be at least 0 throughout the set.
	NonNegative func(f affine.Form) bool

	innermost affine.Variable
}

// ClassScope returns the scope in which n runs through a class.
func ClassScope(class tour.Class) Scope {
	s := Scope{M: affine.Linear(class.First, class.Step, affine.N), innermost: affine.N}
	if class.First == class.Last {
		// For a single m no division should stumble over n.
		s.M = affine.Constant(class.First)
	}

	lastIndex := (class.Last - class.First) / class.Step
	s.NonNegative = func(f affine.Form) bool {
		first, slope := f[affine.One], f[affine.N]
		if first < 0 || slope >= 0 {
			return first >= 0
		}
		// This is first + slope·lastIndex ≥ 0, with no product that could overflow.
		return class.Last != 0 && lastIndex <= first/-slope
	}
	return s
}

// lapScope returns the scope in which the facts of a lap hold. It shows only
// what a single fact shows.
func lapScope(lap *tour.Lap) Scope {
	nonNegative := func(f affine.Form) bool {
		follows := func(fact tour.Form) bool {
			slack := f.Minus(affine.Form(fact))
			return slack.Within(affine.One) && slack[affine.One] >= 0
		}
		return follows(tour.Form{}) || slices.ContainsFunc(lap.Facts, follows)
	}
	return Scope{M: affine.Linear(lap.M.Base, lap.M.Step, affine.N), NonNegative: nonNegative, innermost: affine.Y}
}

// Under returns the scope inside a loop, and the loop's index. An inequality
// holds there if it does at the worse end of the loop.
func (s Scope) Under(last affine.Form) (inside Scope, index affine.Form) {
	v := s.innermost + 1
	nonNegative := func(f affine.Form) bool { return s.NonNegative(f.Least(v, last)) }
	return Scope{M: s.M, NonNegative: nonNegative, innermost: v}, affine.Linear(0, 1, v)
}

// binds reports whether each variable of the forms is one of the scope's.
func (s Scope) binds(forms ...tour.Form) bool {
	return !slices.ContainsFunc(forms, func(f tour.Form) bool { return !affine.Form(f).Within(s.innermost) })
}

func (s Scope) positive(f affine.Form) bool { return s.NonNegative(f.Plus(-1)) }

func (s Scope) zero(f affine.Form) bool { return s.NonNegative(f) && s.NonNegative(f.Times(-1)) }

// remainder returns f % m, if one quotient serves the whole scope.
func (s Scope) remainder(f affine.Form) (affine.Form, bool) {
	r := f.Reduce(s.M)
	return r, s.NonNegative(r) && s.positive(s.M.Minus(r))
}

// noMultiple reports whether f stays strictly between two multiples of m.
func (s Scope) noMultiple(f affine.Form) bool {
	r := f.Reduce(s.M)
	return s.positive(r) && s.positive(s.M.Minus(r))
}
