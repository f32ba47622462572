package gocode

import (
	"fmt"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// precedence is Go's, from loose to tight.
type precedence int

const (
	or precedence = iota
	and
	comparison
	sum
	product
	operand
)

// printer spells IR as Go, with the parentheses that its context needs.
type printer struct {
	floors bool // div or mod has been printed
}

func within(context, own precedence, code string) string {
	if own < context {
		return "(" + code + ")"
	}
	return code
}

func (p *printer) cond(c ir.Cond, context precedence) string {
	join := func(operands []ir.Cond, op string, own precedence) string {
		parts := make([]string, len(operands))
		for n, c := range operands {
			parts[n] = p.cond(c, own)
		}
		return within(context, own, strings.Join(parts, op))
	}
	switch c := c.(type) {
	case ir.Compare:
		return within(context, comparison, fmt.Sprintf("%s %s %s", p.expr(c.L, sum), c.Op, p.expr(c.R, sum)))
	case ir.And:
		return join(c, " && ", and)
	case ir.Or:
		return join(c, " || ", or)
	case ir.Not:
		return "!" + p.cond(c.C, operand)
	}
	return strconv.FormatBool(bool(c.(ir.Bool)))
}

func (p *printer) expr(e ir.Expr, context precedence) string {
	switch e := e.(type) {
	case ir.Const:
		if e < 0 {
			return within(context, sum, strconv.Itoa(int(e)))
		}
		return strconv.Itoa(int(e))
	case *ir.Let:
		return letName(e)
	case ir.Sum:
		return p.sum(e, context)
	case ir.Div:
		return p.floor(e.X, "/", "div", strconv.Itoa(e.By), context)
	case ir.Mod:
		return p.floor(e.X, "%", "mod", strconv.Itoa(e.By), context)
	case ir.Wrap:
		return p.floor(e.X, "%", "mod", "m", context)
	}
	return e.(ir.Var).String()
}

func (p *printer) sum(terms ir.Sum, context precedence) string {
	var b strings.Builder
	for n, t := range terms {
		if t.Coef < 0 {
			b.WriteString(" - ")
		} else if n > 0 {
			b.WriteString(" + ")
		}
		size := max(t.Coef, -t.Coef)
		if size != 1 {
			fmt.Fprintf(&b, "%d*%s", size, p.expr(t.X, operand))
		} else {
			b.WriteString(p.expr(t.X, product))
		}
	}
	if len(terms) == 1 && terms[0].Coef >= 0 {
		return within(context, product, b.String())
	}
	return within(context, sum, b.String())
}

// floor uses Go's own operator where x cannot be negative.
func (p *printer) floor(x ir.Expr, op, function, by string, context precedence) string {
	if nonNegative(x) {
		return within(context, product, p.expr(x, product)+op+by)
	}
	p.floors = true
	return fmt.Sprintf("%s(%s, %s)", function, p.expr(x, sum), by)
}

func nonNegative(e ir.Expr) bool {
	switch e := e.(type) {
	case ir.Const:
		return e >= 0
	case *ir.Let:
		return nonNegative(e.Value)
	case ir.Sum:
		return !slices.ContainsFunc(e, func(t ir.Term) bool { return t.Coef < 0 || !nonNegative(t.X) })
	case ir.Div:
		return nonNegative(e.X)
	}
	return true
}

// letName avoids the names that the code needs. A rule's names are in lower
// case, so the suffix makes no new clash.
func letName(l *ir.Let) string {
	if token.IsKeyword(l.Name) || slices.Contains([]string{"_", "div", "mod", "true", "false"}, l.Name) {
		return l.Name + "Value"
	}
	return l.Name
}
