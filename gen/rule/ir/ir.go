// Package ir is the checked form of a rule, which every back end and analysis
// reads. Its expressions are linear in m, i, j, k and s but for floor division
// and remainders; comparison chains and tuples are already spelled out.
package ir

import "github.com/tricycle/tricycle/gen/torus"

// Expr is an integer: a [Const], [Var], [*Let], [Sum], [Div], [Mod] or [Wrap].
type Expr interface{ expr() }

// Const is an integer literal.
type Const int

// Var is the modulus, a coordinate or the layer.
type Var uint8

// The variables. All but M lie in 0..m-1.
const (
	M Var = iota
	I
	J
	K
	S
)

func (v Var) String() string { return "mijks"[v : v+1] }

// Let is a named expression. Every use of the name is the same pointer.
type Let struct {
	Name  string
	Value Expr
}

// Sum adds its terms.
type Sum []Term

// Term is Coef * X.
type Term struct {
	Coef int
	X    Expr
}

// Div is X / By, rounded down. By is positive.
type Div struct {
	X  Expr
	By int
}

// Mod is X % By, in 0..By-1. By is positive.
type Mod struct {
	X  Expr
	By int
}

// Wrap is X % m, in 0..m-1.
type Wrap struct{ X Expr }

// Cond is a truth value: a [Bool], [Compare], [And], [Or] or [Not].
type Cond interface{ cond() }

// Bool is a constant condition.
type Bool bool

// Op is a comparison, spelled as in a rule and in Go.
type Op string

// The comparisons.
const (
	Eq Op = "=="
	Ne Op = "!="
	Lt Op = "<"
	Le Op = "<="
	Gt Op = ">"
	Ge Op = ">="
)

// Holds applies the comparison.
func (op Op) Holds(l, r int) bool {
	switch {
	case l < r:
		return op == Lt || op == Le || op == Ne
	case l > r:
		return op == Gt || op == Ge || op == Ne
	}
	return op == Eq || op == Le || op == Ge
}

// Compare is L Op R.
type Compare struct {
	Op   Op
	L, R Expr
}

// And holds if all of its conditions do.
type And []Cond

// Or holds if one of its conditions does.
type Or []Cond

// Not holds if C does not.
type Not struct{ C Cond }

func (Const) expr()   {}
func (Var) expr()     {}
func (*Let) expr()    {}
func (Sum) expr()     {}
func (Div) expr()     {}
func (Mod) expr()     {}
func (Wrap) expr()    {}
func (Bool) cond()    {}
func (Compare) cond() {}
func (And) cond()     {}
func (Or) cond()      {}
func (Not) cond()     {}

// Program is a rule, line by line as it was written.
type Program struct {
	Name     string
	Comment  []string // the lines of the opening comment
	Requires Cond     // speaks of m alone
	Lets     []*Let   // each refers to earlier ones only
	Lines    []Line   // the first match wins; the last guard is Bool(true)
}

// Line is a "when" or "otherwise" line.
type Line struct {
	Comment []string
	Guard   Cond
	Word    torus.Word // a permutation, unless Use is set
	Use     *Program   // decides in place of Word; then Guard speaks of m alone
}

// Case is a line whose result is a word. In a list the first match wins, and
// the last case always matches.
type Case struct {
	Guard Cond
	Word  torus.Word
}

// Cases returns the program as one list, with used rules spliced in.
func (p *Program) Cases() []Case {
	var cases []Case
	for _, line := range p.Lines {
		if line.Use == nil {
			cases = append(cases, Case{line.Guard, line.Word})
			continue
		}
		for _, c := range line.Use.Cases() {
			cases = append(cases, Case{Values{}.Cond(And{line.Guard, c.Guard}), c.Word})
		}
	}
	return cases
}

// Domain returns the condition on m under which the program is defined: its
// own requirement, and that of the rule it uses for that m.
func (p *Program) Domain() Cond {
	domain := And{p.Requires}
	var settled Or // an earlier line on m alone takes every vertex
	for _, line := range p.Lines {
		if line.Use != nil {
			domain = append(domain, Or{settled, Not{line.Guard}, line.Use.Domain()})
		}
		if VarsOf(line.Guard).OnlyM() {
			settled = append(settled, line.Guard)
		}
	}
	return Values{}.Cond(domain)
}
