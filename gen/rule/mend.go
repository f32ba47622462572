package rule

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

const noMend = "; mend it, or delete it"

// whyNever explains a guard that holds at no admitted m, and offers a mend.
func (s *survey) whyNever(guard ir.Cond) string {
	never := func(conds []ir.Cond) bool { return s.impossible(s.prover.Formula(ir.And(conds))) }
	parts := conjuncts(guard)

	// A guard that could hold at some m is excluded by a requirement.
	if !never(parts) {
		if !s.impossible(s.premises[0], s.prover.Formula(guard)) {
			return "mend it, or delete it" // the budget ran out after the line was found dead
		}
		parts = fewest(parts, func(conds []ir.Cond) bool {
			return s.impossible(s.premises[0], s.prover.Formula(ir.And(conds)))
		})
		return fmt.Sprintf("%s holds at no admitted m; %s", quote(ir.And(parts)), s.whoExcludes(parts))
	}

	// Else blame the fewest of its parts that cannot hold together.
	parts = fewest(parts, never)
	if len(parts) != 1 {
		return conflict(parts)
	}
	culprit := parts[0]
	for {
		or, isOr := culprit.(ir.Or)
		if !isOr {
			break
		}
		// Every alternative is impossible, and the first will serve as an example.
		if len(conjuncts(or[0])) > 1 {
			return s.whyNever(or[0])
		}
		culprit = or[0]
	}
	return quote(culprit) + " is never true" + s.mend(culprit)
}

func conjuncts(c ir.Cond) []ir.Cond {
	var all []ir.Cond
	var collect func(c ir.Cond)
	collect = func(c ir.Cond) {
		and, isAnd := c.(ir.And)
		if !isAnd {
			all = append(all, c)
		}
		for _, part := range and {
			collect(part)
		}
	}
	collect(c)
	return all
}

func quote(c ir.Cond) string { return fmt.Sprintf("%.120q", spell.cond(c)) }

// whoExcludes names the requirement that keeps conditions from holding.
func (s *survey) whoExcludes(conds []ir.Cond) string {
	if s.impossible(s.prover.Formula(s.program.Requires), s.prover.Formula(ir.And(conds))) {
		return fmt.Sprintf("delete it, or widen %.120q", "requires "+s.requirement())
	}
	return `a rule that is used there excludes those m, so delete it or use another`
}

// conflict explains conditions that are each possible, but not together.
func conflict(parts []ir.Cond) string {
	if len(parts) == 0 {
		return "delete it"
	}
	var quotes []string
	for _, part := range parts {
		quotes = append(quotes, quote(part))
	}
	vars := ir.VarsOf(ir.And(parts))
	advice := `mend one of them, or join them by "or"`
	if vars.Has(ir.S) && vars.Has(ir.I) && vars.Has(ir.J) && vars.Has(ir.K) {
		advice = "s is (i+j+k) % m, so mend the layer or a coordinate"
	}
	return listed(quotes) + " never hold together; " + advice
}

// mend continues a sentence about a comparison that is never true. Its author has
// most likely thought modulo m, or modulo the divisor of a remainder.
func (s *survey) mend(culprit ir.Cond) string {
	c, isCompare := culprit.(ir.Compare)
	if !isCompare {
		return noMend
	}

	// Put the side that varies most on the left.
	onM := func(e ir.Expr) bool { return ir.VarsOf(ir.Compare{L: e, R: e}).OnlyM() }
	if _, isConstant := (ir.Values{}).Expr(c.L).(ir.Const); isConstant || onM(c.L) && !onM(c.R) {
		c = mirrored(c)
	}

	left := fmt.Sprintf("%.120s", spell.number(c.L))
	remainder, isRemainder := unnamed(c.L).(ir.Mod)
	switch {
	case isRemainder:
		reason := fmt.Sprintf(", since %s lies in 0..%d", left, remainder.By-1)
		if n, isConstant := (ir.Values{}).Expr(c.R).(ir.Const); isConstant && c.Op == ir.Eq {
			c.R = ir.Const(ir.FloorMod(int(n), remainder.By))
			return reason + s.offer(c)
		}
		return reason + noMend
	case isBelowM(c.L):
		return fmt.Sprintf(", since %s lies in 0..m-1", left) + s.offer(reduced(c))
	case c.Op == ir.Eq && !onM(c.L):
		return ", since sums do not wrap around" + s.offer(congruence(c))
	}
	return noMend
}

// offer proposes a guard, unless that is never true either.
func (s *survey) offer(guard ir.Compare) string {
	if s.impossible(s.premises[0], s.prover.Formula(guard)) {
		return noMend
	}
	return "; write " + quote(guard)
}

func mirrored(c ir.Compare) ir.Compare {
	ops := []ir.Op{ir.Lt, ir.Le, ir.Ge, ir.Gt}
	if n := slices.Index(ops, c.Op); n >= 0 {
		c.Op = ops[len(ops)-1-n]
	}
	return ir.Compare{Op: c.Op, L: c.R, R: c.L}
}

// isBelowM reports whether e is a coordinate, the layer or a remainder modulo m.
func isBelowM(e ir.Expr) bool {
	switch e := unnamed(e).(type) {
	case ir.Var:
		return e != ir.M
	case ir.Wrap:
		return true
	}
	return false
}

// reduced returns what c may have meant, given that its left side is in 0..m-1.
func reduced(c ir.Compare) ir.Compare {
	switch c.Op {
	case ir.Gt, ir.Ge:
		return ir.Compare{Op: ir.Eq, L: c.L, R: residue(-1)}
	case ir.Lt, ir.Le:
		return ir.Compare{Op: ir.Eq, L: c.L, R: residue(0)}
	}
	if n, ok := offset(c.R); ok {
		return ir.Compare{Op: c.Op, L: c.L, R: residue(n)}
	}
	return ir.Compare{Op: c.Op, L: c.L, R: ir.Wrap{X: c.R}}
}

// congruence reads the equation c modulo m.
func congruence(c ir.Compare) ir.Compare {
	n, isConstant := offset(c.R)
	if isConstant {
		return ir.Compare{Op: ir.Eq, L: ir.Wrap{X: c.L}, R: residue(n)}
	}
	return ir.Compare{Op: ir.Eq, L: ir.Wrap{X: ir.Sum{{Coef: 1, X: c.L}, {Coef: -1, X: c.R}}}, R: ir.Const(0)}
}

// offset returns n if e is n plus a multiple of m.
func offset(e ir.Expr) (n ir.Const, ok bool) {
	isLinear := true
	ir.Inspect(ir.Compare{L: e, R: ir.M}, func(part ir.Expr) {
		switch part.(type) {
		case ir.Div, ir.Mod, ir.Wrap:
			isLinear = false
		}
	})
	if !isLinear {
		return 0, false
	}
	n, ok = ir.Values{ir.M: 0}.Expr(e).(ir.Const)
	return n, ok
}

// residue is n modulo an m that is larger than |n|.
func residue(n ir.Const) ir.Expr {
	if n < 0 {
		return ir.Sum{{Coef: 1, X: ir.M}, {Coef: -1, X: -n}}
	}
	return n
}
