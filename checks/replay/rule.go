package replay

import (
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// domain is a set of integer points on which each question has one answer.
type domain interface {
	nonneg(f form) bool
	floor(f form, by int) form
	wrap(f form) form // f mod m
}

const varies = "a guard of the rule changes within a family"

func (r *region) nonneg(f form) bool {
	holds := r.proves(f)
	require(holds || r.proves(f.opposite()), varies)
	return holds
}

func (r *region) floor(f form, by int) form {
	// This guess is the quotient if what it leaves is a remainder throughout.
	q := wholePart(f, by)
	require(r.between(form{}, f.add(-by, q), constant(by-1)), varies)
	return q
}

// wholePart divides the constant, and each coefficient that leaves no remainder.
func wholePart(f form, by int) (q form) {
	for v, c := range f {
		if v == unit || c%by == 0 {
			q[v] = ir.FloorDiv(c, by)
		}
	}
	return q
}

func (r *region) wrap(f form) form {
	require(r.clears(f, 0), varies)
	return r.reduce(f)
}

// vertex evaluates a rule at a symbolic vertex, whose i and k count mod m.
type vertex struct {
	domain
	m, s, i, k form
}

func (v *vertex) word(cases []ir.Case) torus.Word {
	// Some case matches, since the last has no guard.
	first := slices.IndexFunc(cases, func(c ir.Case) bool { return v.holds(c.Guard) })
	return cases[first].Word
}

func (v *vertex) holds(c ir.Cond) bool {
	switch c := c.(type) {
	case ir.Bool:
		return bool(c)
	case ir.Not:
		return !v.holds(c.C)
	case ir.Or:
		return slices.ContainsFunc(c, v.holds)
	case ir.And:
		return !slices.ContainsFunc(c, func(c ir.Cond) bool { return !v.holds(c) })
	}

	// Ask for no more of the difference's sign than the operator needs.
	compare := c.(ir.Compare)
	d := v.number(compare.L).minus(v.number(compare.R))
	below, equal, above := compare.Op.Holds(0, 1), compare.Op.Holds(0, 0), compare.Op.Holds(1, 0)
	if below != equal && !v.nonneg(d) {
		return below
	}
	if above != equal && v.nonneg(d.plus(-1)) {
		return above
	}
	return equal
}

func (v *vertex) number(e ir.Expr) (f form) {
	switch e := e.(type) {
	case ir.Const:
		return constant(int(e))
	case *ir.Let:
		return v.number(e.Value)
	case ir.Sum:
		for _, term := range e {
			f = f.add(term.Coef, v.number(term.X))
		}
		return f
	case ir.Div:
		return v.floor(v.number(e.X), e.By)
	case ir.Mod:
		f = v.number(e.X)
		return f.add(-e.By, v.floor(f, e.By))
	case ir.Wrap:
		return v.wrap(v.number(e.X))
	}

	// What is left is a variable. A coordinate counts mod m.
	switch e.(ir.Var) {
	case ir.M:
		return v.m
	case ir.S:
		return v.s
	case ir.I:
		f = v.i
	case ir.K:
		f = v.k
	case ir.J:
		f = v.s.minus(v.i).minus(v.k)
	}
	return v.wrap(f)
}

// fold replaces the comparisons on m alone that r or an assumption decides.
func (r region) fold(c ir.Cond, assumed []proof.Assumption) ir.Cond {
	all := func(conds []ir.Cond) (folded []ir.Cond) {
		for _, c := range conds {
			folded = append(folded, r.fold(c, assumed))
		}
		return folded
	}
	switch old := c.(type) {
	case ir.Not:
		c = ir.Not{C: r.fold(old.C, assumed)}
	case ir.And:
		c = ir.And(all(old))
	case ir.Or:
		c = ir.Or(all(old))
	case ir.Compare:
		if !ir.VarsOf(old).OnlyM() {
			break
		}
		for _, a := range assumed {
			if a.Guard == proof.Spell(old) {
				return ir.Bool(a.Holds)
			}
		}
		// One that is not decided stays, and is refused if it comes to matter.
		v := &vertex{domain: &r, m: r.m}
		_ = catch(func() { c = ir.Bool(v.holds(old)) })
	}
	return ir.Values{}.Cond(c)
}
