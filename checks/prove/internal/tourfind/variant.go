package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// variant is one color of a rule, at the m for which some literals on m alone are
// known, with the laps and orbits that have been found for it. It becomes a table.
//
// The variants of a color form a tree. One branches on an atom only when a step has
// turned out to depend on it, so a color that ignores a case of the rule is toured once.
type variant struct {
	rule  *tour.Rule
	color torus.Color
	known tourcheck.Known
	work  *budget
	// lines is what is left of the rule once those literals are put in, and the
	// atoms on which the color does not depend are taken out.
	lines tourcheck.Lines
	idle  []tour.AtomID
	// operands counts those of the atoms in the lines, for the budget.
	operands int

	laps   []*lap
	orbits []*orbit
	// stuckFarUp is set once an orbit was out of reach at a very large m.
	stuckFarUp bool
	// narrow counts the orbits that served next to nothing of their cases.
	narrow int

	// open is the atom on which the variant branches, if it does.
	open     *openError
	branches map[tour.Literal]*variant
}

func newVariant(r *tour.Rule, lines tourcheck.Lines, c torus.Color, known tourcheck.Known, work *budget) *variant {
	v := &variant{rule: r, color: c, known: known, work: work, lines: fold(lines, known)}
	v.branches = map[tour.Literal]*variant{}

	// Which rule is used must be known before any step is taken.
	use := slices.IndexFunc(v.lines, func(line tourcheck.Line) bool { return line.Use != nil })
	if use >= 0 {
		v.open = &openError{atomsOf(v.lines[use].Matches, nil)[0]}
		return v
	}

	v.idle = idleAtoms(v.lines, c, work)
	var arbitrary tourcheck.Known
	for _, atom := range v.idle {
		arbitrary = append(arbitrary, atom.Is(false))
	}
	v.lines = fold(v.lines, arbitrary)
	for _, atom := range atomsOfLines(v.lines) {
		v.operands += operandsOf(r.Atoms[atom])
	}
	return v
}

func operandsOf(atom tour.Atom) (count int) {
	ir.Inspect(atom.Compare, func(ir.Expr) { count++ })
	return count
}

// branch returns the variant that knows the outcome of v's open atom too. The
// lines are those of the whole rule.
func (v *variant) branch(lines tourcheck.Lines, known tourcheck.Known) (*variant, error) {
	outcome := v.open.atom.Is(true)
	if !known.Has(outcome) {
		outcome = outcome.Not()
	}
	if !known.Has(outcome) {
		return nil, *v.open
	}
	if v.branches[outcome] == nil {
		v.branches[outcome] = newVariant(v.rule, lines, v.color, v.known.With(outcome), v.work)
	}
	return v.branches[outcome], nil
}

// serving returns a known orbit whose class has each m of c, or nil.
func (v *variant) serving(c tourcheck.Case) *orbit {
	v.work.charge(costOfTest * len(v.orbits))
	for _, o := range v.orbits {
		if c.Within(o.class) {
			return o
		}
	}
	return nil
}
