package tourcheck

import (
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Known is a set of literals that are true.
type Known []tour.Literal

// With returns the set with more literals, and leaves k as it is.
func (k Known) With(more ...tour.Literal) Known { return slices.Concat(k, more) }

// Has reports whether l is in the set.
func (k Known) Has(l tour.Literal) bool { return slices.Contains(k, l) }

// Guard is a condition, with literals in place of its comparisons and its
// negations pushed into them. It is true if all of its operands are, or if one
// is, where Any is set.
type Guard struct {
	Any      bool
	Literals []tour.Literal
	Guards   []Guard
}

// NewGuard returns the guard which says that c has an outcome.
func NewGuard(r *tour.Rule, c ir.Cond, outcome bool) Guard {
	var g Guard
	var operands []ir.Cond
	switch c := c.(type) {
	case ir.Bool:
		g.Any = bool(c) != outcome
	case ir.Compare:
		l := r.Literal(c)
		g.Literals = []tour.Literal{l.Atom().Is(l.Outcome() == outcome)}
	case ir.Not:
		return NewGuard(r, c.C, !outcome)
	case ir.And:
		g.Any, operands = !outcome, c
	case ir.Or:
		g.Any, operands = outcome, c
	}
	for _, operand := range operands {
		g.Guards = append(g.Guards, NewGuard(r, operand, outcome))
	}
	return g
}

// Follows reports whether the known literals make g true.
func (g Guard) Follows(known Known) bool { return g.Holds(known.Has) }

// Holds reports whether g is true, given which literals are.
func (g Guard) Holds(isTrue func(tour.Literal) bool) bool {
	for _, l := range g.Literals {
		if isTrue(l) == g.Any {
			return g.Any
		}
	}
	for _, operand := range g.Guards {
		if operand.Holds(isTrue) == g.Any {
			return g.Any
		}
	}
	return !g.Any
}

// Line is a line of a rule.
type Line struct {
	Matches, Misses Guard
	Word            torus.Word
	Use             Lines // decides in place of Word
}

// Lines are a rule's lines, of which the last always matches.
type Lines []Line

// NewLines returns the lines of r's program.
func NewLines(r *tour.Rule) Lines { return linesOf(r, r.Program) }

func linesOf(r *tour.Rule, p *ir.Program) Lines {
	lines := make(Lines, len(p.Lines))
	for n, line := range p.Lines {
		lines[n] = Line{Matches: NewGuard(r, line.Guard, true), Misses: NewGuard(r, line.Guard, false), Word: line.Word}
		if line.Use != nil {
			lines[n].Use = linesOf(r, line.Use)
		}
	}
	return lines
}

// Give reports whether the known literals send color c in direction d, whatever
// the outcomes of the atoms in either.
func (lines Lines) Give(c torus.Color, d torus.Direction, known Known, either []tour.AtomID) bool {
	if lines.giveAtOnce(c, d, known) {
		return true
	}
	if len(either) == 0 {
		return false
	}
	atom, rest := either[0], either[1:]
	return lines.Give(c, d, known.With(atom.Is(true)), rest) && lines.Give(c, d, known.With(atom.Is(false)), rest)
}

// giveAtOnce asks that each line give d or be missed, up to one that matches.
func (lines Lines) giveAtOnce(c torus.Color, d torus.Direction, known Known) bool {
	for _, line := range lines {
		gives := line.Word.Dir(c) == d
		if line.Use != nil {
			gives = line.Use.giveAtOnce(c, d, known)
		}
		switch {
		case gives && line.Matches.Follows(known):
			return true
		case !gives && !line.Misses.Follows(known):
			return false
		}
	}
	return false
}

// arePermutations reports whether each word gives each arc one color.
func (lines Lines) arePermutations() bool {
	return !slices.ContainsFunc(lines, func(line Line) bool {
		if line.Use != nil {
			return !line.Use.arePermutations()
		}
		return !line.Word.IsPermutation()
	})
}
