package symbolic

import (
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxPeriod is the largest modulus in a guard on m alone that is met by
// splitting into residue classes. A larger one becomes an assumption.
const maxPeriod = 12

// Vertex is a vertex by i and k mod m, and its layer in 0..m-1.
type Vertex struct{ I, K, S Form }

// Word returns the word that the cases give to v.
func (s Scope) Word(cases []ir.Case, v Vertex) torus.Word {
	last := len(cases) - 1
	for _, c := range cases[:last] {
		if s.test(c.Guard, v) {
			return c.Word
		}
	}
	return cases[last].Word
}

func (s Scope) test(c ir.Cond, v Vertex) bool {
	switch c := c.(type) {
	case ir.Not:
		return !s.test(c.C, v)
	case ir.And:
		return !s.some(c, v, false)
	case ir.Or:
		return s.some(c, v, true)
	}
	compare := c.(ir.Compare) // folding leaves no Bool inside a guard
	l, r := s.value(compare.L, v), s.value(compare.R, v)
	switch compare.Op {
	case ir.Lt, ir.Ge:
		return s.Less(l, r) == (compare.Op == ir.Lt)
	case ir.Gt, ir.Le:
		return s.Less(r, l) == (compare.Op == ir.Gt)
	}
	return s.Equal(l, r) == (compare.Op == ir.Eq)
}

// some reports whether one of the conditions has the given outcome.
func (s Scope) some(conds []ir.Cond, v Vertex, outcome bool) bool {
	for _, c := range conds {
		if s.test(c, v) == outcome {
			return true
		}
	}
	return false
}

func (s Scope) value(e ir.Expr, v Vertex) Form {
	switch e := e.(type) {
	case ir.Const:
		return Form{}.Plus(int(e))
	case ir.Sum:
		var total Form
		for _, t := range e {
			total = total.Add(s.value(t.X, v).Times(t.Coef))
		}
		return total
	case ir.Div:
		return s.Floor(s.value(e.X, v), e.By)
	case ir.Mod:
		x := s.value(e.X, v)
		return x.Sub(s.Floor(x, e.By).Times(e.By))
	case ir.Wrap:
		return s.Wrap(s.value(e.X, v))
	}
	switch e.(ir.Var) { // and no Let
	case ir.I:
		return s.Wrap(v.I)
	case ir.J:
		return s.Wrap(v.S.Sub(v.I).Sub(v.K))
	case ir.K:
		return s.Wrap(v.K)
	case ir.S:
		return v.S
	}
	return s.M
}

// Cases settles the comparisons on m alone in a rule, and drops the cases that
// are then out of reach.
func (s Scope) Cases(cases []ir.Case, assumed []proof.Assumption) []ir.Case {
	var kept []ir.Case
	for _, c := range cases {
		guard := s.Settle(c.Guard, assumed)
		known, isKnown := guard.(ir.Bool)
		if !isKnown || bool(known) {
			kept = append(kept, ir.Case{Guard: guard, Word: c.Word})
		}
		if known {
			break
		}
	}
	return kept
}

// Settle replaces each comparison on m alone in c by its outcome, and folds.
func (s Scope) Settle(c ir.Cond, assumed []proof.Assumption) ir.Cond {
	var none ir.Values

	// until settles operands up to one that decides the whole, so that the rest cause no split.
	until := func(decisive ir.Bool, conds []ir.Cond) (settled []ir.Cond) {
		for _, c := range conds {
			c = s.Settle(c, assumed)
			settled = append(settled, c)
			if b, ok := c.(ir.Bool); ok && b == decisive {
				break
			}
		}
		return settled
	}
	switch c := c.(type) {
	case ir.Not:
		return none.Cond(ir.Not{C: s.Settle(c.C, assumed)})
	case ir.And:
		return none.Cond(ir.And(until(false, c)))
	case ir.Or:
		return none.Cond(ir.Or(until(true, c)))
	case ir.Compare:
		if folded, ok := none.Cond(c).(ir.Compare); ok && ir.VarsOf(c).OnlyM() {
			return ir.Bool(s.outcome(folded, assumed))
		}
	}
	return none.Cond(c)
}

// outcome decides a comparison on m alone, or raises the signal that would.
func (s Scope) outcome(c ir.Compare, assumed []proof.Assumption) (holds bool) {
	for _, a := range assumed {
		if a.Guard == proof.Spell(c) {
			return a.Holds
		}
	}
	signal, raised := Catch[Signal](func() { holds = s.test(c, Vertex{}) })
	if !raised {
		return holds
	}
	// A remainder by m, as in 1000003 % m, changes its formula too often to follow.
	wraps := false
	ir.Inspect(c, func(e ir.Expr) {
		if wrap, ok := e.(ir.Wrap); ok {
			n, isConst := wrap.X.(ir.Const)
			wraps = wraps || isConst && Abs(int(n)) > proof.MaxWalk
		}
	})
	split, isSplit := signal.(Residues)
	if wraps || isSplit && split.By > maxPeriod {
		panic(Guard{proof.Spell(c)})
	}
	panic(signal)
}
