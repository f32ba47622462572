package ir

import (
	"math"
	"math/bits"
	"sort"

	"github.com/tricycle/tricycle/gen/torus"
)

// Inspect calls visit on every expression in c, operands first, and looks
// inside each [Let].
func Inspect(c Cond, visit func(Expr)) {
	eachSide(c, func(e Expr) { inspect(e, visit) })
}

// eachSide calls visit on both sides of every comparison in c.
func eachSide(c Cond, visit func(Expr)) {
	var operands []Cond
	switch c := c.(type) {
	case Compare:
		visit(c.L)
		visit(c.R)
	case And:
		operands = c
	case Or:
		operands = c
	case Not:
		operands = []Cond{c.C}
	}
	for _, operand := range operands {
		eachSide(operand, visit)
	}
}

func inspect(e Expr, visit func(Expr)) {
	switch e := e.(type) {
	case *Let:
		inspect(e.Value, visit)
	case Sum:
		for _, t := range e {
			inspect(t.X, visit)
		}
	case Div:
		inspect(e.X, visit)
	case Mod:
		inspect(e.X, visit)
	case Wrap:
		inspect(e.X, visit)
		visit(M)
	}
	visit(e)
}

// VarSet is a set of variables.
type VarSet uint8

// VarsOf returns the variables that c mentions.
func VarsOf(c Cond) VarSet {
	var set VarSet
	Inspect(c, func(e Expr) {
		if v, ok := e.(Var); ok {
			set |= 1 << v
		}
	})
	return set
}

// Has reports whether v is in the set.
func (s VarSet) Has(v Var) bool { return s&(1<<v) != 0 }

// OnlyM reports whether the set says nothing of the vertex.
func (s VarSet) OnlyM() bool { return s&^(1<<M) == 0 }

// MaxM returns the largest m up to which no step of evaluating p can overflow
// a 64-bit integer. It bounds magnitudes, so it errs on the low side.
func (p *Program) MaxM() int {
	all := p.written()
	overflows := func(m int) (found bool) {
		eachSide(all, func(e Expr) { found = found || magnitude(e, uint64(m)) > math.MaxInt64 })
		return found
	}
	if !overflows(torus.MaxM) {
		return torus.MaxM
	}
	return max(0, sort.Search(torus.MaxM, overflows)-1)
}

// written returns every condition of p and the rules that it uses, unfolded:
// folding could itself overflow, and hide that it had.
func (p *Program) written() And {
	all := And{p.Requires}
	for _, line := range p.Lines {
		all = append(all, line.Guard)
		if line.Use != nil {
			all = append(all, line.Use.written())
		}
	}
	return all
}

// tooLarge is the magnitude of all that may overflow. No operation shrinks it.
const tooLarge = math.MaxInt64 + 1

// magnitude bounds |e| for every modulus up to m.
func magnitude(e Expr, m uint64) uint64 {
	// What is computed from an overflow is as wrong, however small it is.
	unlessTooLarge := func(x Expr, bound func(uint64) uint64) uint64 {
		if n := magnitude(x, m); n < tooLarge {
			return bound(n)
		}
		return tooLarge
	}
	switch e := e.(type) {
	case Const:
		return uint64(max(e, -e))
	case *Let:
		return magnitude(e.Value, m)
	case Sum:
		var total uint64
		for _, t := range e {
			n := magnitude(t.X, m)
			high, low := bits.Mul64(n, uint64(max(t.Coef, -t.Coef)))
			if n >= tooLarge || high != 0 || low >= tooLarge || total+low >= tooLarge {
				return tooLarge
			}
			total += low
		}
		return total
	case Div:
		return unlessTooLarge(e.X, func(n uint64) uint64 { return min(n, n/uint64(e.By)+1) })
	case Mod:
		return unlessTooLarge(e.X, func(uint64) uint64 { return uint64(e.By) })
	case Wrap:
		return unlessTooLarge(e.X, func(uint64) uint64 { return m })
	}
	return m
}
