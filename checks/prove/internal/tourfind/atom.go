package tourfind

import (
	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/tour"
)

// vertex evaluates a rule's comparisons at a position that is a form. It takes
// each quotient from the sample, and says where that one stays right. The checker
// has the same cases, but only asks whether they hold.
type vertex struct {
	m  affine.Form
	at affine.Position
}

// value is the form of an expression, and where it is right.
type value struct {
	form  affine.Form
	where *condition
}

// shows returns where a literal is shown to be true.
func (v vertex) shows(atom tour.Atom, literal tour.Literal) *condition {
	where, err := v.outcome(atom, literal.Outcome())
	if err != nil {
		return v.blocked(atom, literal, err)
	}
	return because(literal, where)
}

// blocked returns the condition of a literal that cannot be shown until a need is met.
func (v vertex) blocked(atom tour.Atom, literal tour.Literal, need error) *condition {
	if v.sample().holds(atom) != literal.Outcome() {
		return never
	}
	return &condition{kind: blocked, need: need}
}

// sample returns the vertex at which each variable is 0.
func (v vertex) sample() sample {
	return sample{v.m[affine.One], v.at.I[affine.One], v.at.J[affine.One], v.at.S[affine.One]}
}

// outcome returns where an atom has an outcome, or else a [coarseError].
func (v vertex) outcome(atom tour.Atom, outcome bool) (*condition, error) {
	difference := ir.Sum{{Coef: 1, X: atom.R}, {Coef: -1, X: atom.L}}
	apart := never
	if atom.Op == ir.Eq && !outcome {
		gap, err := v.moduloM(difference)
		if err != nil {
			return nil, err
		}
		apart = all(gap.where, v.noMultiple(gap.form))
		if v.isResidue(atom.L) && v.isResidue(atom.R) {
			return apart, nil // two residues differ just if they do modulo m
		}
	}

	gap, err := v.exactly(difference)
	if err != nil {
		return nil, err
	}
	var sign *condition
	switch opposite := gap.form.Times(-1); {
	case atom.Op == ir.Eq && outcome:
		sign = zero(gap.form)
	case atom.Op == ir.Eq:
		sign = either(positive(gap.form), positive(opposite))
	case atom.Op == ir.Le && outcome:
		sign = atLeastZero(gap.form)
	case atom.Op == ir.Le:
		sign = positive(opposite)
	case outcome:
		sign = positive(gap.form)
	default:
		sign = atLeastZero(opposite)
	}
	return either(apart, all(gap.where, sign)), nil
}

// noMultiple returns where f lies strictly between two multiples of m. It offers
// the neighbors of the sample's band too, so that one lap serves both sides of a line.
func (v vertex) noMultiple(f affine.Form) *condition {
	r := f.Reduce(v.m)
	if r[affine.X] == 0 && r[affine.Y] == 0 {
		return inRange(1, r, v.m)
	}
	return either(inRange(1, r, v.m), inRange(1, r.Minus(v.m), v.m), inRange(1, r.AddTimes(1, v.m), v.m))
}

// isResidue reports whether e is from 0 to m-1 at each vertex, for the sample's m.
func (v vertex) isResidue(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Let:
		return v.isResidue(e.Value)
	case ir.Wrap:
		return true
	case ir.Var:
		return e != ir.M
	}
	n := v.sample().value(e)
	return ir.VarsOf(ir.Compare{L: e, R: e}).OnlyM() && 0 <= n && n < v.m[affine.One]
}

// moduloM returns a form that is congruent to e.
func (v vertex) moduloM(e ir.Expr) (value, error) {
	switch e := e.(type) {
	case *ir.Let:
		return v.moduloM(e.Value)
	case ir.Wrap:
		return v.moduloM(e.X)
	case ir.Sum:
		return sumOf(e, v.moduloM)
	case ir.Var:
		if e != ir.M {
			return value{v.at.Coordinate(e), always}, nil
		}
	}
	return v.exactly(e)
}

// exactly returns the form of e.
func (v vertex) exactly(e ir.Expr) (value, error) {
	switch e := e.(type) {
	case ir.Const:
		return value{affine.Constant(int(e)), always}, nil
	case *ir.Let:
		return v.exactly(e.Value)
	case ir.Sum:
		return sumOf(e, v.exactly)
	case ir.Div:
		quotient, _, err := v.divide(e.X, e.By)
		return quotient, err
	case ir.Mod:
		_, remainder, err := v.divide(e.X, e.By)
		return remainder, err
	case ir.Var:
		if e == ir.M {
			return value{v.m, always}, nil
		}
	}

	// What is left is a coordinate, or a remainder modulo m.
	congruent, err := v.moduloM(e)
	if err != nil {
		return value{}, err
	}
	r := congruent.form.Reduce(v.m)
	return value{r, all(congruent.where, inRange(0, r, v.m))}, nil
}

func (v vertex) divide(e ir.Expr, by int) (quotient, remainder value, _ error) {
	dividend, err := v.exactly(e)
	if err != nil {
		return quotient, remainder, err
	}
	q, ok := dividend.form.Over(by)
	if !ok {
		return quotient, remainder, tooCoarse(dividend.form, by)
	}
	return value{q, dividend.where}, value{dividend.form.AddTimes(-by, q), dividend.where}, nil
}

func sumOf(terms ir.Sum, evaluate func(ir.Expr) (value, error)) (value, error) {
	total := value{where: always}
	for _, term := range terms {
		next, err := evaluate(term.X)
		if err != nil {
			return total, err
		}
		total = value{total.form.AddTimes(term.Coef, next.form), all(total.where, next.where)}
	}
	return total, nil
}
