package proof

import (
	"fmt"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// Assumption states the outcome of one of the rule's comparisons on m alone,
// such as "m % 35 == 5". It stands in for residue classes too many to list.
type Assumption struct {
	Guard string `json:"guard"` // as [Spell] writes it
	Holds bool   `json:"holds"`
}

func (a Assumption) String() string {
	if a.Holds {
		return a.Guard
	}
	return "not " + a.Guard
}

// Spell writes c in the rule language, with every name expanded. Comparisons
// that are spelled alike are equivalent.
func Spell(c ir.Compare) string {
	var none ir.Values
	return fmt.Sprintf("%s %s %s", spell(none.Expr(c.L)), c.Op, spell(none.Expr(c.R)))
}

func spell(e ir.Expr) string {
	switch e := e.(type) {
	case ir.Div:
		return fmt.Sprintf("%s / %d", operand(e.X), e.By)
	case ir.Mod:
		return fmt.Sprintf("%s %% %d", operand(e.X), e.By)
	case ir.Wrap:
		return operand(e.X) + " % m"
	case ir.Sum:
		terms := make([]string, len(e))
		for n, t := range e {
			terms[n] = operand(t.X)
			if t.Coef != 1 {
				terms[n] = fmt.Sprintf("%d*%s", t.Coef, terms[n])
			}
		}
		return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
	}
	return fmt.Sprint(e)
}

func operand(e ir.Expr) string {
	switch e.(type) {
	case ir.Const, ir.Var:
		return spell(e)
	}
	return "(" + spell(e) + ")"
}

// written returns every condition of p and of the rules that it uses, as it stands.
func written(p *ir.Program) ir.And {
	all := ir.And{p.Requires}
	for _, line := range p.Lines {
		all = append(all, line.Guard)
		if line.Use != nil {
			all = append(all, written(line.Use))
		}
	}
	return all
}

// findGuard returns the comparison on m alone in c that is spelled as text.
func findGuard(c ir.Cond, text string) (ir.Compare, bool) {
	return findOnM(c, func(guard ir.Compare) bool { return Spell(guard) == text })
}

// findOnM returns the first comparison on m alone in c that is wanted.
func findOnM(c ir.Cond, wanted func(ir.Compare) bool) (ir.Compare, bool) {
	var operands []ir.Cond
	switch c := c.(type) {
	case ir.Compare:
		return c, ir.VarsOf(c).OnlyM() && wanted(c)
	case ir.Not:
		return findOnM(c.C, wanted)
	case ir.And:
		operands = c
	case ir.Or:
		operands = c
	}
	for _, operand := range operands {
		if guard, ok := findOnM(operand, wanted); ok {
			return guard, true
		}
	}
	return ir.Compare{}, false
}
