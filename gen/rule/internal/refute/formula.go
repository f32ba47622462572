package refute

import (
	"fmt"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

type shape uint8

const (
	atom shape = iota
	allOf
	oneOf
)

// Formula is a condition on m and a vertex, for the [Prover] that made it.
type Formula struct {
	shape    shape
	atom     constraint
	parts    []*Formula
	negation *Formula // once it has been asked for
}

// definition makes a variable ⌊x/by⌋, or x mod m if by is 0.
type definition struct {
	x  linear
	by int
}

func (d definition) isRemainder() bool { return d.by == 0 }

func atLeastZero(x linear) *Formula { return &Formula{atom: constraint{linear: x}} }
func isZero(x linear) *Formula      { return &Formula{atom: constraint{x, true}} }

// Formula translates c. If its numbers are too large, or the budget is spent, the
// result says nothing, and so does its negation.
func (p *Prover) Formula(c ir.Cond) *Formula {
	p.begin(4 * stepsPerQuestion)
	f := p.translate(c)
	if !p.end() {
		f = &Formula{shape: allOf}
		f.negation = f
	}
	return f
}

// Not returns the negation of f.
func (p *Prover) Not(f *Formula) *Formula {
	if f.negation != nil {
		return f.negation
	}
	var not *Formula
	switch f.shape {
	case atom:
		// A constant is within half the range of an int, so none of this overflows.
		x := f.atom.linear
		opposite := linear{terms: make([]term, len(x.terms)), constant: -x.constant - 1}
		for n, t := range x.terms {
			opposite.terms[n] = term{t.v, -t.coef}
		}
		not = atLeastZero(opposite)
		if f.atom.isEquation {
			not = &Formula{shape: oneOf, parts: []*Formula{not, atLeastZero(linear{x.terms, x.constant - 1})}}
		}
	case allOf:
		not = &Formula{shape: oneOf}
	case oneOf:
		not = &Formula{shape: allOf}
	}
	for _, part := range f.parts {
		not.parts = append(not.parts, p.Not(part))
	}
	f.negation, not.negation = not, f
	return not
}

func (p *Prover) translate(c ir.Cond) *Formula {
	p.spend(1)
	if p.gaveUp {
		return &Formula{shape: allOf}
	}
	junction := func(s shape, conds []ir.Cond) *Formula {
		f := &Formula{shape: s}
		for n := 0; n < len(conds) && !p.gaveUp; n++ {
			f.parts = append(f.parts, p.translate(conds[n]))
		}
		return f
	}
	switch c := c.(type) {
	case ir.And:
		return junction(allOf, c)
	case ir.Or:
		return junction(oneOf, c)
	case ir.Not:
		return p.Not(p.translate(c.C))
	case ir.Compare:
		return p.comparison(c)
	}
	if c.(ir.Bool) {
		return &Formula{shape: allOf}
	}
	return &Formula{shape: oneOf}
}

func (p *Prover) comparison(c ir.Compare) *Formula {
	difference := p.minus(p.linear(c.L), p.linear(c.R))
	switch c.Op {
	case ir.Eq:
		return isZero(difference)
	case ir.Ne:
		return p.Not(isZero(difference))
	case ir.Ge:
		return atLeastZero(difference)
	case ir.Lt:
		return p.Not(atLeastZero(difference))
	case ir.Gt:
		return atLeastZero(p.plus(difference, -1))
	}
	return p.Not(atLeastZero(p.plus(difference, -1)))
}

// linear writes e as a sum, with a defined variable for all that is not linear.
func (p *Prover) linear(e ir.Expr) linear {
	if p.gaveUp {
		return linear{}
	}
	switch e := e.(type) {
	case ir.Const:
		return p.plus(linear{}, int(e))
	case *ir.Let:
		return p.linear(e.Value)
	case ir.Sum:
		var sum linear
		for _, t := range e {
			sum = p.combine(1, sum, t.Coef, p.linear(t.X))
			if p.gaveUp {
				return linear{}
			}
		}
		return sum
	case ir.Div:
		return p.defined(definition{p.linear(e.X), e.By})
	case ir.Mod:
		x := p.linear(e.X)
		return p.combine(1, x, -e.By, p.defined(definition{x, e.By}))
	case ir.Wrap:
		return p.defined(definition{x: p.linear(e.X)})
	}
	if e.(ir.Var) == ir.S {
		return p.layer
	}
	return only(variable(e.(ir.Var) - ir.M))
}

// defined returns the variable with that definition, which may be new.
func (p *Prover) defined(d definition) linear {
	key := fmt.Sprint(d)
	v, ok := p.variables[key]
	if !ok {
		v = variable(len(p.model))
		p.variables[key] = v
		p.definitions = append(p.definitions, d)
		p.model = append(p.model, 0)
		p.inFacts = append(p.inFacts, false)
		p.computedIn = append(p.computedIn, 0)
	}
	return only(v)
}

func (p *Prover) definition(v variable) definition { return p.definitions[v-firstDefined] }
