package tour

import (
	"fmt"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// Rule is a rule as tours speak of it: its comparisons have numbers, and its
// guards are formulas in these. The numbering is part of the stored format.
type Rule struct {
	Program *ir.Program
	// Admits is the condition on m that a theorem assumes. It is the program's
	// domain, in the words of its "requires" where those say the same.
	Admits ir.Cond
	Atoms  []Atom

	numbers map[string]AtomID
}

// Atom is a comparison by ==, <= or <.
type Atom struct {
	ir.Compare
	// OnlyM is set if it says nothing of the vertex.
	OnlyM bool
}

// AtomID is the place of an atom in [Rule.Atoms].
type AtomID int

// Literal is an outcome of an atom: 2a+1 if atom a holds, and 2a if it does not.
type Literal int

// Is returns the literal that gives a that outcome.
func (a AtomID) Is(outcome bool) Literal {
	if outcome {
		return Literal(2*a + 1)
	}
	return Literal(2 * a)
}

// Atom returns the atom of which l is an outcome.
func (l Literal) Atom() AtomID { return AtomID(l >> 1) }

// Outcome reports whether l says that its atom holds.
func (l Literal) Outcome() bool { return l%2 == 1 }

// Not returns the other outcome.
func (l Literal) Not() Literal { return l ^ 1 }

// NewRule numbers the comparisons of p, whose constants must not overflow.
func NewRule(p *ir.Program) *Rule {
	r := &Rule{Program: p, Admits: admits(p), numbers: map[string]AtomID{}}
	r.numberProgram(p)
	r.number(r.Admits)
	return r
}

// NoLiteral is of no atom.
const NoLiteral Literal = -2

// Literal returns the outcome that c states. Only the comparisons in the guards of
// lines and in Admits have numbers. Any other gives [NoLiteral], and a "requires"
// line may have such.
func (r *Rule) Literal(c ir.Compare) Literal {
	atom, outcome := normalize(c)
	id, isNumbered := r.numbers[spell(atom)]
	if !isNumbered {
		return NoLiteral
	}
	return id.Is(outcome)
}

func (r *Rule) numberProgram(p *ir.Program) {
	for _, line := range p.Lines {
		r.number(line.Guard)
		if line.Use != nil {
			r.numberProgram(line.Use)
		}
	}
}

func (r *Rule) number(c ir.Cond) {
	eachCompare(c, func(c ir.Compare) {
		atom, _ := normalize(c)
		key := spell(atom)
		if _, seen := r.numbers[key]; !seen {
			r.numbers[key] = AtomID(len(r.Atoms))
			r.Atoms = append(r.Atoms, Atom{atom, ir.VarsOf(atom).OnlyM()})
		}
	})
}

func eachCompare(c ir.Cond, visit func(ir.Compare)) {
	var operands []ir.Cond
	switch c := c.(type) {
	case ir.Compare:
		visit(c)
	case ir.And:
		operands = c
	case ir.Or:
		operands = c
	case ir.Not:
		operands = []ir.Cond{c.C}
	}
	for _, operand := range operands {
		eachCompare(operand, visit)
	}
}

// normalize rewrites !=, >= and > just as Lean unfolds them.
func normalize(c ir.Compare) (atom ir.Compare, outcome bool) {
	switch c.Op {
	case ir.Ne:
		return ir.Compare{Op: ir.Eq, L: c.L, R: c.R}, false
	case ir.Ge:
		return ir.Compare{Op: ir.Le, L: c.R, R: c.L}, true
	case ir.Gt:
		return ir.Compare{Op: ir.Lt, L: c.R, R: c.L}, true
	}
	return c, true
}

// spell gives two comparisons one text only if they are written alike.
func spell(c ir.Compare) string {
	var text strings.Builder
	spellExpr(&text, c.L)
	text.WriteString(string(c.Op))
	spellExpr(&text, c.R)
	return text.String()
}

func spellExpr(text *strings.Builder, e ir.Expr) {
	switch e := e.(type) {
	case *ir.Let:
		spellExpr(text, e.Value)
	case ir.Sum:
		text.WriteString("sum(")
		for _, term := range e {
			fmt.Fprintf(text, "%d*", term.Coef)
			spellExpr(text, term.X)
		}
		text.WriteString(")")
	case ir.Div:
		fmt.Fprintf(text, "div %d ", e.By)
		spellExpr(text, e.X)
	case ir.Mod:
		fmt.Fprintf(text, "mod %d ", e.By)
		spellExpr(text, e.X)
	case ir.Wrap:
		text.WriteString("wrap ")
		spellExpr(text, e.X)
	default:
		fmt.Fprintf(text, "%v,", e)
	}
}
