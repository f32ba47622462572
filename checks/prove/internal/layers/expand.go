package layers

import (
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on the expansion of a rule in one run of layers.
const (
	maxForks = 200_000
	maxWraps = 16 // times that one expression passes a multiple of m
)

// cell is a convex set of moduli and vertices on which the rule has been
// followed so far.
type cell struct {
	polytope
	quotients []quotient // the meaning of the columns from colQ on
	word      torus.Word // once it is known
}

type quotient struct {
	of row
	by int
}

// span is the layers base + stride·σ, for σ from first to last. Column colS
// stands for σ. A single layer has base 0 and stride 1.
type span struct {
	first, last, base symbolic.Form
	stride            int
}

// expansion cuts a span into cells of one word each. Its methods hand each
// outcome, with the cell in which it occurs, to a function.
type expansion struct {
	symbolic.Scope
	span
	layer row
	forks int
}

// The signals that a span is not uniform.
type (
	boundary struct{ at symbolic.Form } // the σ below at differ from the rest
	period   struct{ by int }           // the residues of σ differ
)

func expand(s symbolic.Scope, cases []ir.Case, layers span) (cells []cell) {
	first, last := layers.first, layers.last
	e := &expansion{Scope: s, span: layers, layer: lift(first)}

	// The first cell is all vertices of the span, for all m of the class.
	top := lift(s.M.Plus(-1))
	whole := polytope{{colN: 1}, {colI: 1}, {colK: 1}, top.add(-1, row{colI: 1}), top.add(-1, row{colK: 1})}
	if s.Top >= 0 {
		whole = append(whole, row{colC: s.Top, colN: -1})
	}
	if first != last {
		sigma := row{colS: 1}
		e.layer = lift(layers.base).add(layers.stride, sigma)
		whole = append(whole, sigma.add(-1, lift(first)), lift(last).add(-1, sigma))
	}

	// match tries the cases in turn. The last has no guard.
	var match func(cell, []ir.Case)
	match = func(c cell, cases []ir.Case) {
		if len(cases) == 1 {
			c.word = cases[0].Word
			cells = append(cells, c)
			return
		}
		e.test(c, cases[0].Guard, func(c cell, holds bool) {
			if holds {
				match(c, cases[:1])
			} else {
				match(c, cases[1:])
			}
		})
	}
	match(cell{polytope: whole}, cases)
	return cells
}

// fork tells whether r ≥ 0.
func (e *expansion) fork(c cell, r row, then func(cell, bool)) {
	e.forks++
	if e.forks > maxForks {
		symbolic.GiveUp("its guards cut a layer into too many parts")
	}
	e.Spend(1)
	if r.endsAt(colS) {
		then(c, e.onLayers(r))
		return
	}

	// The cell is cut only if both answers occur in it.
	yes, no := c, c
	yes.polytope = c.meet(e.Budget, r)
	if yes.polytope == nil {
		then(c, false)
		return
	}
	no.polytope = c.meet(e.Budget, r.not())
	if no.polytope == nil {
		then(c, true)
		return
	}
	then(yes, true)
	then(no, false)
}

// onLayers decides a constraint on the layer alone, or raises a boundary.
func (e *expansion) onLayers(r row) bool {
	at := func(s symbolic.Form) bool { return e.Nonneg(r.form().Add(s.Times(r[colS]))) }
	holds := at(e.first)
	if at(e.last) != holds {
		if !holds {
			r = r.not()
		}
		panic(boundary{e.Floor(r.form(), -r[colS]).Plus(1)})
	}
	return holds
}

func (e *expansion) test(c cell, cond ir.Cond, then func(cell, bool)) {
	switch cond := cond.(type) {
	case ir.Not:
		e.test(c, cond.C, func(c cell, holds bool) { then(c, !holds) })
	case ir.And:
		e.until(false, c, cond, then)
	case ir.Or:
		e.until(true, c, cond, then)
	case ir.Compare:
		difference := ir.Sum{{Coef: 1, X: cond.L}, {Coef: -1, X: cond.R}}
		e.value(c, difference, func(c cell, d row) { e.compare(c, d, cond.Op, then) })
	}
}

// until tests conditions in turn, up to one with the decisive outcome.
func (e *expansion) until(decisive bool, c cell, conds []ir.Cond, then func(cell, bool)) {
	e.test(c, conds[0], func(c cell, holds bool) {
		if holds == decisive || len(conds) == 1 {
			then(c, holds)
		} else {
			e.until(decisive, c, conds[1:], then)
		}
	})
}

// compare tells whether d op 0.
func (e *expansion) compare(c cell, d row, op ir.Op, then func(cell, bool)) {
	switch op {
	case ir.Ge:
		e.fork(c, d, then)
	case ir.Gt:
		e.fork(c, d.plus(-1), then)
	case ir.Le:
		e.fork(c, d.times(-1), then)
	case ir.Lt:
		e.fork(c, d.not(), then)
	default:
		e.fork(c, d, func(c cell, nonneg bool) {
			if !nonneg {
				then(c, op == ir.Ne)
				return
			}
			e.fork(c, d.times(-1), func(c cell, zero bool) { then(c, zero == (op == ir.Eq)) })
		})
	}
}

func (e *expansion) value(c cell, x ir.Expr, then func(cell, row)) {
	switch x := x.(type) {
	case ir.Const:
		then(c, row{}.plus(int(x)))
	case ir.Sum:
		if len(x) == 0 {
			then(c, row{})
			return
		}
		e.value(c, x[0].X, func(c cell, head row) {
			e.value(c, x[1:], func(c cell, tail row) { then(c, tail.add(x[0].Coef, head)) })
		})
	case ir.Div:
		e.value(c, x.X, func(c cell, r row) { then(e.divide(c, r, x.By)) })
	case ir.Mod:
		e.value(c, x.X, func(c cell, r row) {
			c, q := e.divide(c, r, x.By)
			then(c, r.add(-x.By, q))
		})
	case ir.Wrap:
		e.value(c, x.X, func(c cell, r row) { e.wrap(c, r, 0, then) })
	case ir.Var:
		if x == ir.J {
			e.wrap(c, e.layer.add(-1, row{colI: 1, colK: 1}), 0, then)
			return
		}
		then(c, [...]row{ir.M: lift(e.M), ir.I: {colI: 1}, ir.K: {colK: 1}, ir.S: e.layer}[x])
	}
}

// divide returns r / by, rounded down, and the cell in which that has a meaning.
func (e *expansion) divide(c cell, r row, by int) (cell, row) {
	// A quotient of the layer alone is linear within each residue of σ.
	residues := by / torus.GCD(by, r[colS])
	if r.endsAt(colS) && residues <= maxPeriod/e.stride {
		if residues > 1 {
			panic(period{residues})
		}
		return c, lift(e.Floor(r.form(), by)).add(r[colS]/by, row{colS: 1})
	}

	// Any other is a column q of its own, with 0 ≤ r - by·q < by.
	var q row
	n := slices.Index(c.quotients, quotient{r, by})
	if n >= 0 {
		q[colQ+n] = 1
		return c, q
	}
	n = len(c.quotients)
	if colQ+n == columns {
		symbolic.GiveUp("its guards hold more than %d quotients and remainders of coordinates", n)
	}
	q[colQ+n] = 1
	rest := r.add(-by, q)
	c.quotients = append(slices.Clip(c.quotients), quotient{r, by})
	c.polytope = append(slices.Clip(c.polytope), rest, rest.plus(-by).not())
	return c, q
}

// wrap reduces r mod m, which has been shifted by so many multiples of m.
func (e *expansion) wrap(c cell, r row, shifts int, then func(cell, row)) {
	if r.endsAt(colN) {
		then(c, lift(e.Wrap(r.form())))
		return
	}
	m := lift(e.M)
	if shifts > maxWraps {
		// Large constants wrap less often once m is larger.
		e.Less(symbolic.Int(symbolic.Abs(r[colC])), e.M)
		symbolic.GiveUp("an expression passes more than %d multiples of m", maxWraps)
	}
	e.fork(c, r, func(c cell, nonneg bool) {
		if !nonneg {
			e.wrap(c, r.add(1, m), shifts+1, then)
			return
		}
		e.fork(c, r.add(-1, m), func(c cell, over bool) {
			if over {
				e.wrap(c, r.add(-1, m), shifts+1, then)
			} else {
				then(c, r)
			}
		})
	})
}
