package verify_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// reflected returns the rule with i and j exchanged, in its guards and in its
// words. Each color keeps its cycles, but all cells, lanes and lines change.
func reflected(tb testing.TB, in *rule.Instance) *rule.Instance {
	tb.Helper()
	var text strings.Builder
	for _, c := range in.Cases() {
		var w torus.Word
		for color := range torus.Colors {
			w = w.With(color, [...]torus.Direction{1, 0, 2}[c.Word.Dir(color)])
		}
		if c.Guard == ir.Bool(true) {
			fmt.Fprintf(&text, "otherwise -> %v\n", w)
		} else {
			fmt.Fprintf(&text, "when %s -> %v\n", reflectedText(c.Guard), w)
		}
	}
	return ruletest.Instance(tb, text.String(), in.Torus().M())
}

func reflectedText(c ir.Cond) string {
	join := func(operands []ir.Cond, by string) string {
		var parts []string
		for _, c := range operands {
			parts = append(parts, reflectedText(c))
		}
		return "(" + strings.Join(parts, by) + ")"
	}
	switch c := c.(type) {
	case ir.And:
		return join(c, " and ")
	case ir.Or:
		return join(c, " or ")
	case ir.Not:
		return "(not " + reflectedText(c.C) + ")"
	}
	compare := c.(ir.Compare)
	return fmt.Sprintf("(%s %s %s)", reflectedNumber(compare.L), compare.Op, reflectedNumber(compare.R))
}

func reflectedNumber(e ir.Expr) string {
	switch e := e.(type) {
	case ir.Var:
		return strings.NewReplacer("i", "j", "j", "i").Replace(e.String())
	case ir.Sum:
		var terms []string
		for _, term := range e {
			terms = append(terms, fmt.Sprintf("(%d)*%s", term.Coef, reflectedNumber(term.X)))
		}
		return "(" + strings.Join(terms, " + ") + ")"
	case ir.Div:
		return fmt.Sprintf("(%s / %d)", reflectedNumber(e.X), e.By)
	case ir.Mod:
		return fmt.Sprintf("(%s %% %d)", reflectedNumber(e.X), e.By)
	}
	return fmt.Sprintf("(%d)", e.(ir.Const))
}

// conformToReflection serves at an m that no other method reaches in time.
func conformToReflection(tb testing.TB, in *rule.Instance) {
	tb.Helper()
	conform(tb, in, check(tb, in, verify.Lanes), check(tb, reflected(tb, in), verify.Lanes))
}
