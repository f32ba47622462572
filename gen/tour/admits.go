package tour

import (
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxScan bounds the constants and the period of conditions that are compared
// by trying each m.
const maxScan = 1000

// admits returns a condition that holds of just those natural numbers that are
// an m of p. It adds to the "requires" line only what that does not imply.
func admits(p *ir.Program) ir.Cond {
	condition := p.Requires
	uses := slices.ContainsFunc(p.Lines, func(line ir.Line) bool { return line.Use != nil })
	if uses && !agree(condition, p.Domain()) {
		condition = p.Domain()
	}

	if hasWrap(condition) || holdsAt(condition, 0) || holdsAt(condition, 1) {
		return ir.And{ir.Compare{Op: ir.Ge, L: ir.M, R: ir.Const(2)}, condition}
	}
	return condition
}

func holdsAt(c ir.Cond, m int) bool { return ir.Values{ir.M: m}.Cond(c) == ir.Bool(true) }

func hasWrap(c ir.Cond) (found bool) {
	ir.Inspect(c, func(e ir.Expr) {
		if _, ok := e.(ir.Wrap); ok {
			found = true
		}
	})
	return found
}

// agree reports whether a and b are seen to hold of the same m ≥ 2. It sees that
// if they compare only m, its remainders and small constants: past the constants
// they are then periodic.
func agree(a, b ir.Cond) bool {
	largest, period, plain := 0, 1, true
	ir.Inspect(ir.And{a, b}, func(e ir.Expr) {
		switch e := e.(type) {
		case ir.Var, *ir.Let:
		case ir.Const:
			largest = max(largest, int(e))
		case ir.Mod:
			plain = plain && e.By <= maxScan && period <= maxScan
			if plain {
				period *= e.By / torus.GCD(period, e.By)
				largest = max(largest, e.By)
			}
		default:
			plain = false
		}
	})
	if !plain || max(largest, period) > maxScan {
		return false
	}

	for m := 2; m <= 2+largest+period; m++ {
		if holdsAt(a, m) != holdsAt(b, m) {
			return false
		}
	}
	return true
}
