package allm

import (
	"fmt"
	"strconv"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/tour"
)

// precedence is Lean's, from loose to tight.
type precedence int

const (
	disjunction precedence = iota
	conjunction
	comparison
	sum
	product
	operand
)

// term is a part of a rule, in both of its spellings. Lean joins the two by
// unfolding, so they are built together, operation by operation.
type term struct {
	readable string
	binds    precedence
	embedded string // as an argument
	// isTyped is set if the term has a variable, from which Lean infers its type.
	isTyped bool
}

// in returns the readable spelling, for a place that binds so tightly.
func (t term) in(place precedence) string {
	if t.binds < place {
		return "(" + t.readable + ")"
	}
	return t.readable
}

// argument writes a number that follows a function.
func argument(n int) string {
	if n < 0 {
		return "(" + strconv.Itoa(n) + ")"
	}
	return strconv.Itoa(n)
}

// speller writes the conditions of a rule.
type speller struct {
	rule *tour.Rule
	// lets names the values that are not written out.
	lets map[*ir.Let]string
	// m is the readable spelling of m.
	m string
	// inNat is set if the variables are natural numbers, and not integers.
	inNat bool
}

var relations = map[ir.Op]string{ir.Eq: "=", ir.Ne: "≠", ir.Lt: "<", ir.Le: "≤", ir.Gt: ">", ir.Ge: "≥"}

func (s speller) cond(c ir.Cond) term {
	switch c := c.(type) {
	case ir.Compare:
		return s.compare(c)
	case ir.Not:
		inner := s.cond(c.C)
		return term{readable: "¬" + inner.in(operand), binds: comparison, embedded: "(.not " + inner.embedded + ")"}
	case ir.And:
		return s.join(c, ir.Bool(true), "∧", "and", conjunction)
	case ir.Or:
		return s.join(c, ir.Bool(false), "∨", "or", disjunction)
	}
	if c == ir.Bool(true) {
		return term{readable: "True", binds: operand, embedded: ".always"}
	}
	return term{readable: "False", binds: operand, embedded: ".never"}
}

// join nests to the right, as ∧ and ∨ do.
func (s speller) join(operands []ir.Cond, neutral ir.Cond, symbol, constructor string, binds precedence) term {
	switch len(operands) {
	case 0:
		return s.cond(neutral)
	case 1:
		return s.cond(operands[0])
	}
	first, rest := s.cond(operands[0]), s.join(operands[1:], neutral, symbol, constructor, binds)

	// A reader should not have to recall that ∧ binds more tightly than ∨.
	restPlace := comparison
	if rest.binds == binds {
		restPlace = binds
	}
	return term{
		readable: first.in(comparison) + tie + symbol + " " + rest.in(restPlace),
		binds:    binds,
		embedded: fmt.Sprintf("(.%s %s %s)", constructor, first.embedded, rest.embedded),
	}
}

func (s speller) compare(c ir.Compare) term {
	left, right := s.expr(c.L), s.expr(c.R)
	if !left.isTyped && !right.isTyped && !s.inNat {
		left.readable = "(" + left.readable + " : Int)"
	}

	literal := s.rule.Literal(c)
	embedded := tied(fmt.Sprintf("(.atom %d)", literal.Atom()))
	if !literal.Outcome() {
		embedded = "(.not " + embedded + ")"
	}
	readable := tied(left.readable + " " + relations[c.Op] + " " + right.readable)
	return term{readable: readable, binds: comparison, embedded: embedded}
}

func (s speller) expr(e ir.Expr) term {
	switch e := e.(type) {
	case ir.Const:
		t := term{readable: strconv.Itoa(int(e)), binds: operand, embedded: tied("(.num " + argument(int(e)) + ")")}
		if e < 0 {
			t.binds = sum
		}
		return t
	case *ir.Let:
		value := s.expr(e.Value)
		if name, isNamed := s.lets[e]; isNamed {
			return term{readable: name, binds: operand, embedded: value.embedded, isTyped: true}
		}
		return value
	case ir.Sum:
		return s.sum(e)
	case ir.Div:
		return s.divided(e.X, "/", "div", e.By)
	case ir.Mod:
		return s.divided(e.X, "%", "mod", e.By)
	case ir.Wrap:
		x := s.expr(e.X)
		readable := x.in(product) + " % " + s.m
		return term{readable: readable, binds: product, embedded: "(.modM " + x.embedded + ")", isTyped: true}
	}

	name := e.(ir.Var).String()
	t := term{readable: name, binds: operand, embedded: "." + name, isTyped: true}
	if e == ir.M {
		t.readable = s.m
	}
	return t
}

func (s speller) divided(e ir.Expr, symbol, constructor string, by int) term {
	x := s.expr(e)
	return term{
		readable: fmt.Sprintf("%s %s %d", x.in(product), symbol, by),
		binds:    product,
		embedded: fmt.Sprintf("(.%s %s %d)", constructor, x.embedded, by),
		isTyped:  x.isTyped,
	}
}

// sum nests to the left, as + and - do.
func (s speller) sum(terms ir.Sum) term {
	if len(terms) == 0 {
		return s.expr(ir.Const(0))
	}
	total := s.multiple(terms[0])
	if terms[0].Coef < 0 {
		total.readable, total.binds, total.embedded = "-"+total.in(operand), sum, "(.neg "+total.embedded+")"
	}

	for _, t := range terms[1:] {
		symbol, constructor := "+", "add"
		if t.Coef < 0 {
			symbol, constructor = "-", "sub"
		}
		next := s.multiple(t)
		total = term{
			readable: total.readable + " " + symbol + " " + next.in(product),
			binds:    sum,
			embedded: fmt.Sprintf("(.%s %s %s)", constructor, total.embedded, next.embedded),
			isTyped:  total.isTyped || next.isTyped,
		}
	}
	return total
}

// multiple writes a term of a sum, less its sign.
func (s speller) multiple(t ir.Term) term {
	x, size := s.expr(t.X), max(t.Coef, -t.Coef)
	if size == 1 {
		return x
	}
	return term{
		readable: fmt.Sprintf("%d * %s", size, x.in(operand)),
		binds:    product,
		embedded: fmt.Sprintf("(.mul %d %s)", size, x.embedded),
		isTyped:  x.isTyped,
	}
}
