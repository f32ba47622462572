package symbolic

import (
	"cmp"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxStride is the most residues into which one division may split a family.
const maxStride = 64

// Scope is the values of n and x for which a computation speaks.
type Scope struct {
	*Budget
	M     Form
	Top   int  // the last n, or -1 if there is none
	lanes Form // the number of values of x
	// bounds collects, during [Scope.Rounds], the last t to which each answer
	// extends. The answers themselves are those for t = 0.
	bounds *[]fraction
}

// fraction is the bound t ≤ above/below.
type fraction struct {
	above Form
	below int
}

// NewScope returns the scope of a class, with one lane.
func NewScope(budget *Budget, class proof.Moduli) Scope {
	s := Scope{Budget: budget, M: Form{C: class.First, N: class.Step}, Top: -1, lanes: One}
	if class.Last != 0 {
		s.Top = (class.Last - class.First) / class.Step
	}
	if s.Top == 0 {
		s.M.N = 0
	}
	return s
}

// Nonneg reports whether f ≥ 0.
func (s Scope) Nonneg(f Form) bool {
	s.Spend(1)

	// The answer is that where all variables are 0, and lasts while gap ≥ 0.
	holds := f.C >= 0
	gap := Form{C: f.C, N: f.N, X: f.X}
	if !holds {
		gap = gap.Neg().Plus(-1)
		f = f.Neg()
	}

	// Each variable can flip the sign once; gap/|slope| is its last value before.
	if gap.N < 0 && (s.Top < 0 || gap.C/-gap.N < s.Top) {
		panic(Threshold{gap.C/-gap.N + 1})
	}
	if gap.X < 0 && !s.Nonneg(gap.AtLane(s.lanes.Plus(-1))) {
		panic(cut{at: s.Floor(gap.AtLane(Form{}), -gap.X).Plus(1)})
	}
	if f.T < 0 {
		*s.bounds = append(*s.bounds, fraction{gap, -f.T})
	}
	return holds
}

// Less reports whether f < g.
func (s Scope) Less(f, g Form) bool { return !s.Nonneg(f.Sub(g)) }

// Equal reports whether f = g.
func (s Scope) Equal(f, g Form) bool { return !s.Less(f, g) && !s.Less(g, f) }

// Floor returns f / d, rounded down, for d > 0.
func (s Scope) Floor(f Form, d int) Form {
	s.Spend(1)
	exact := func(c int) int {
		if c%d != 0 {
			return 0
		}
		return c / d
	}
	q := Form{ir.FloorDiv(f.C, d), exact(f.N), exact(f.X), exact(f.T)}
	rest := f.Sub(q.Times(d))

	// A coefficient that d does not divide calls for residues: of the lane, or else of n.
	if by := d / torus.GCD(d, rest.X); by > 1 && by <= maxStride {
		panic(cut{by: by})
	}
	// A bounded class in which the quotient changes but seldom is cut there.
	if by := d / torus.GCD(d, rest.N); by > 1 && (s.Top < 0 || Mul(Abs(rest.N), s.Top)/d >= by) {
		panic(Residues{by})
	}
	s.confine(rest, Int(d))
	return q
}

// confine splits until 0 ≤ f < end, which holds where all variables are 0.
func (s Scope) confine(f, end Form) {
	s.Nonneg(f)
	s.Less(f, end)
}

// Wrap returns f mod m, in 0..m-1.
func (s Scope) Wrap(f Form) Form {
	f = f.Sub(s.M.Times(ir.FloorDiv(f.C, s.M.C)))
	s.confine(f, s.M)
	return f
}

// Center returns a form congruent to f mod m: a constant if there is one, and
// else a small one. It never splits.
func (s Scope) Center(f Form) Form {
	if s.M.N != 0 {
		return f.Sub(s.M.Times(ir.FloorDiv(Add(f.N, s.M.N/2), s.M.N)))
	}
	return f.Sub(s.M.Times(ir.FloorDiv(Add(f.C, s.M.C/2), s.M.C)))
}

// Avoids reports whether f is no multiple of m.
func (s Scope) Avoids(f Form) bool {
	s.Spend(1)
	return f.C%Content(s.M.C, s.M.N, f.N, f.X, f.T) != 0 || s.Nonneg(s.Wrap(f).Plus(-1))
}

// Rounds runs a computation on forms in t, and returns the number of rounds
// t = 0, 1, … in which all its answers stay the same.
func (s Scope) Rounds(run func(Scope)) Form {
	var bounds []fraction
	inner := s
	inner.bounds = &bounds
	run(inner)
	if len(bounds) == 0 {
		GiveUp("an orbit never returns to the transversal")
	}

	// excess has the sign of a - b.
	excess := func(a, b fraction) Form { return a.above.Times(b.below).Sub(b.above.Times(a.below)) }
	// The least bound at one corner is compared with all others, so that two
	// distant ones cause no split.
	least := slices.MinFunc(bounds, func(a, b fraction) int {
		e := excess(a, b)
		if s.Top < 0 {
			return cmp.Or(e.N, e.C, e.X)
		}
		return cmp.Or(Add(e.C, Mul(e.N, s.Top)), e.X)
	})
	for _, b := range bounds {
		s.Nonneg(excess(b, least))
	}
	return s.Floor(least.above, least.below).Plus(1)
}
