package rule

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// speller writes the intermediate form in the plain notation, for a warning to
// quote. It is the number of levels that it may still descend.
type speller int

// spell goes deep enough for any guard that a reader could take in.
const spell speller = 12

func (s speller) cond(c ir.Cond) string {
	if s <= 0 {
		return "…"
	}
	inner := s - 1
	switch c := c.(type) {
	case ir.Compare:
		return fmt.Sprintf("%s %s %s", inner.number(c.L), c.Op, inner.number(c.R))
	case ir.And:
		return inner.joined(c, " and ")
	case ir.Or:
		return inner.joined(c, " or ")
	case ir.Not:
		return "not (" + inner.cond(c.C) + ")"
	}
	return fmt.Sprint(c)
}

func (s speller) joined(conds []ir.Cond, word string) string {
	parts := make([]string, len(conds))
	for n, part := range conds {
		parts[n] = s.cond(part)
		if _, isOr := part.(ir.Or); isOr {
			parts[n] = "(" + parts[n] + ")"
		}
	}
	return strings.Join(parts, word)
}

func (s speller) number(e ir.Expr) string {
	if s <= 0 {
		return "…"
	}
	inner := s - 1
	switch e := e.(type) {
	case *ir.Let:
		return e.Name
	case ir.Sum:
		return inner.sum(e)
	case ir.Div:
		return inner.operand(e.X) + "/" + strconv.Itoa(e.By)
	case ir.Mod:
		return inner.operand(e.X) + " % " + strconv.Itoa(e.By)
	case ir.Wrap:
		return inner.operand(e.X) + " % m"
	}
	return fmt.Sprint(e)
}

func (s speller) sum(terms ir.Sum) string {
	var text strings.Builder
	for n, t := range terms {
		if t.Coef < 0 {
			text.WriteByte('-')
		} else if n > 0 {
			text.WriteByte('+')
		}
		if size := max(t.Coef, -t.Coef); size != 1 {
			fmt.Fprintf(&text, "%d*", size)
		}
		if inner, isSum := t.X.(ir.Sum); isSum && t.Coef == 1 && (n == 0 || inner[0].Coef >= 0) {
			text.WriteString(s.number(t.X))
		} else {
			text.WriteString(s.operand(t.X))
		}
	}
	return text.String()
}

// operand puts parentheses around all but a name or a numeral.
func (s speller) operand(e ir.Expr) string {
	switch e.(type) {
	case ir.Const, ir.Var, *ir.Let:
		return s.number(e)
	}
	return "(" + s.number(e) + ")"
}
