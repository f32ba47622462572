package rule

import (
	"context"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Instance is a rule at one m: a [torus.Assignment] that is computed on
// demand. It is safe for concurrent use.
type Instance struct {
	rule  *Rule
	torus torus.Torus
	cases []ir.Case
	word  wordFunc
}

// Rule returns the rule that in came from.
func (in *Instance) Rule() *Rule { return in.rule }

// Torus returns D3(m).
func (in *Instance) Torus() torus.Torus { return in.torus }

// Cases returns the rule with m folded in: no guard holds [ir.M], an [ir.Let]
// or an [ir.Wrap]. Callers must not change it.
func (in *Instance) Cases() []ir.Case { return in.cases }

// Word returns the word at p.
func (in *Instance) Word(p torus.Point) torus.Word {
	return in.word(p.I, p.J, p.K, in.torus.Layer(p))
}

// Table writes out every word, for m up to [torus.MaxTable].
func (in *Instance) Table(ctx context.Context) (*torus.Table, error) {
	table, err := torus.NewTable(in.torus)
	if err != nil {
		return nil, err
	}
	// With s folded in, most layers of most rules are one constant.
	m := in.torus.M()
	layers := make([]wordFunc, m)
	for s := range layers {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		layers[s] = evaluator(ir.Values{ir.S: s}.Cases(in.cases))
	}
	for row := range m * m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i, j := row/m, row%m
		words := table.Words()[row*m:][:m]
		s := (i + j) % m
		for k := range words {
			words[k] = layers[s](i, j, k, s)
			s++
			if s == m {
				s = 0
			}
		}
	}
	return table, nil
}

// Folded IR is evaluated by closures, which keep the vertex in registers.
type (
	wordFunc func(i, j, k, s int) torus.Word
	condFunc func(i, j, k, s int) bool
	exprFunc func(i, j, k, s int) int
)

func evaluator(cases []ir.Case) wordFunc {
	last := len(cases) - 1
	otherwise := cases[last].Word
	if last == 0 {
		return func(_, _, _, _ int) torus.Word { return otherwise }
	}
	guards := make([]condFunc, last)
	for n := range guards {
		guards[n] = condition(cases[n].Guard)
	}
	return func(i, j, k, s int) torus.Word {
		for n, guard := range guards {
			if guard(i, j, k, s) {
				return cases[n].Word
			}
		}
		return otherwise
	}
}

func condition(c ir.Cond) condFunc {
	switch c := c.(type) {
	case ir.And:
		return decidedBy(false, c)
	case ir.Or:
		return decidedBy(true, c)
	case ir.Not:
		inner := condition(c.C)
		return func(i, j, k, s int) bool { return !inner(i, j, k, s) }
	}
	compare := c.(ir.Compare) // folding leaves no Bool inside a guard
	l, r := number(compare.L), number(compare.R)

	// The operator is looked at once, and not at each vertex.
	less := compare.Op.Holds(0, 1)
	equal := compare.Op.Holds(0, 0)
	greater := compare.Op.Holds(1, 0)
	return func(i, j, k, s int) bool {
		x, y := l(i, j, k, s), r(i, j, k, s)
		return x < y && less || x == y && equal || x > y && greater
	}
}

// decidedBy evaluates an And (decisive is false) or an Or (it is true).
func decidedBy(decisive bool, conds []ir.Cond) condFunc {
	operands := make([]condFunc, len(conds))
	for n, c := range conds {
		operands[n] = condition(c)
	}
	return func(i, j, k, s int) bool {
		for _, operand := range operands {
			if operand(i, j, k, s) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

var variables = map[ir.Var]exprFunc{
	ir.I: func(i, _, _, _ int) int { return i },
	ir.J: func(_, j, _, _ int) int { return j },
	ir.K: func(_, _, k, _ int) int { return k },
	ir.S: func(_, _, _, s int) int { return s },
}

func number(e ir.Expr) exprFunc {
	switch e := e.(type) {
	case ir.Const:
		return func(_, _, _, _ int) int { return int(e) }
	case ir.Div:
		x := number(e.X)
		return func(i, j, k, s int) int { return ir.FloorDiv(x(i, j, k, s), e.By) }
	case ir.Mod:
		x := number(e.X)
		return func(i, j, k, s int) int { return ir.FloorMod(x(i, j, k, s), e.By) }
	case ir.Sum:
		terms := make([]exprFunc, len(e))
		for n, t := range e {
			terms[n] = number(t.X)
		}
		return func(i, j, k, s int) (total int) {
			for n, term := range terms {
				total += e[n].Coef * term(i, j, k, s)
			}
			return total
		}
	}
	return variables[e.(ir.Var)]
}
