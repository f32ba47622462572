package rule

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// spell writes a condition in the plain notation, for a warning to quote.
func spell(c ir.Cond) string {
	joined := func(conds []ir.Cond, word string) string {
		parts := make([]string, len(conds))
		for n, part := range conds {
			parts[n] = spell(part)
			if _, isOr := part.(ir.Or); isOr {
				parts[n] = "(" + parts[n] + ")"
			}
		}
		return strings.Join(parts, word)
	}
	switch c := c.(type) {
	case ir.Compare:
		return fmt.Sprintf("%s %s %s", spellNumber(c.L), c.Op, spellNumber(c.R))
	case ir.And:
		return joined(c, " and ")
	case ir.Or:
		return joined(c, " or ")
	case ir.Not:
		return "not (" + spell(c.C) + ")"
	}
	return fmt.Sprint(c)
}

func spellNumber(e ir.Expr) string {
	switch e := e.(type) {
	case *ir.Let:
		return e.Name
	case ir.Sum:
		return spellSum(e)
	case ir.Div:
		return spellOperand(e.X) + "/" + strconv.Itoa(e.By)
	case ir.Mod:
		return spellOperand(e.X) + " % " + strconv.Itoa(e.By)
	case ir.Wrap:
		return spellOperand(e.X) + " % m"
	}
	return fmt.Sprint(e)
}

func spellSum(sum ir.Sum) string {
	var text strings.Builder
	for n, t := range sum {
		if t.Coef < 0 {
			text.WriteByte('-')
		} else if n > 0 {
			text.WriteByte('+')
		}
		if size := max(t.Coef, -t.Coef); size != 1 {
			fmt.Fprintf(&text, "%d*", size)
		}
		if _, isSum := t.X.(ir.Sum); isSum && t.Coef == 1 && n == 0 {
			text.WriteString(spellNumber(t.X))
		} else {
			text.WriteString(spellOperand(t.X))
		}
	}
	return text.String()
}

// spellOperand puts parentheses around all but a name or a numeral.
func spellOperand(e ir.Expr) string {
	switch e.(type) {
	case ir.Const, ir.Var, *ir.Let:
		return spellNumber(e)
	}
	return "(" + spellNumber(e) + ")"
}
