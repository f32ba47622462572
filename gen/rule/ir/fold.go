package ir

// Values gives numbers to some variables. Its methods substitute them, inline
// every [Let] and simplify; with all variables given, they evaluate. They do
// not overflow for an m up to [Program.MaxM].
type Values map[Var]int

// Cases folds a list, and drops the cases that can no longer be reached.
func (vs Values) Cases(cases []Case) []Case {
	var kept []Case
	for _, c := range cases {
		guard := vs.Cond(c.Guard)
		known, isKnown := guard.(Bool)
		if !isKnown || bool(known) {
			kept = append(kept, Case{guard, c.Word})
		}
		if known {
			break
		}
	}
	return kept
}

// Cond folds c. A [Bool] is left only as the whole result.
func (vs Values) Cond(c Cond) Cond {
	switch c := c.(type) {
	case Compare:
		l, r := vs.Expr(c.L), vs.Expr(c.R)
		if l, ok := l.(Const); ok {
			if r, ok := r.(Const); ok {
				return Bool(c.Op.Holds(int(l), int(r)))
			}
		}
		return Compare{c.Op, l, r}
	case And:
		return junction(vs, c, false)
	case Or:
		return junction(vs, c, true)
	case Not:
		inner := vs.Cond(c.C)
		if b, ok := inner.(Bool); ok {
			return !b
		}
		return Not{inner}
	}
	return c
}

// junction folds an And or an Or, which one decisive operand settles.
func junction[J interface {
	And | Or
	Cond
}](vs Values, operands J, decisive Bool) Cond {
	var open J
	for _, c := range operands {
		switch c := vs.Cond(c).(type) {
		case Bool:
			if c == decisive {
				return c
			}
		case J:
			open = append(open, c...)
		default:
			open = append(open, c)
		}
	}
	switch len(open) {
	case 0:
		return !decisive
	case 1:
		return open[0]
	}
	return open
}

// Expr folds e.
func (vs Values) Expr(e Expr) Expr {
	switch e := e.(type) {
	case Var:
		if n, ok := vs[e]; ok {
			return Const(n)
		}
	case *Let:
		return vs.Expr(e.Value)
	case Sum:
		return vs.sum(e)
	case Div:
		x := vs.Expr(e.X)
		if n, ok := x.(Const); ok {
			return Const(FloorDiv(int(n), e.By))
		}
		return Div{x, e.By}
	case Mod:
		x := vs.Expr(e.X)
		if n, ok := x.(Const); ok {
			return Const(FloorMod(int(n), e.By))
		}
		return Mod{x, e.By}
	case Wrap:
		if m, ok := vs[M]; ok {
			return vs.Expr(Mod{e.X, m})
		}
		return Wrap{vs.Expr(e.X)}
	}
	return e
}

func (vs Values) sum(terms Sum) Expr {
	var open Sum
	var constant Const
	for _, t := range terms {
		x := vs.Expr(t.X)
		if n, ok := x.(Const); ok {
			constant += Const(t.Coef) * n
		} else if t.Coef != 0 {
			open = append(open, Term{t.Coef, x})
		}
	}
	if len(open) == 0 {
		return constant
	}
	if constant != 0 {
		open = append(open, Term{1, constant})
	}
	return open
}

// FloorDiv is the rule language's a / b, for b > 0.
func FloorDiv(a, b int) int {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// FloorMod is the rule language's a % b, for b > 0.
func FloorMod(a, b int) int {
	rest := a % b
	if rest < 0 {
		return rest + b
	}
	return rest
}
