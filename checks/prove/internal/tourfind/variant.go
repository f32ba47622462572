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
	// operands measures the lines, for the budget.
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
	v.operands = len(v.lines)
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

// direction returns the color's direction at a vertex.
func (v *variant) direction(p sample) torus.Direction {
	v.work.charge(costOfOperand * v.operands)
	last := len(v.lines) - 1
	for _, line := range v.lines[:last] {
		if p.meets(v.rule, line.Matches) {
			return line.Word.Dir(v.color)
		}
	}
	return v.lines[last].Word.Dir(v.color)
}

// gives returns where the color leaves a position in direction d.
func (v *variant) gives(at vertex, d torus.Direction) *condition {
	v.work.charge(costOfPart * v.operands)
	guards := guardsAt{at, v.rule, map[tour.Literal]*condition{}}

	// A line must be missed if it gives another direction. The first that cannot be ends the list.
	var tests []*condition
	for _, line := range v.lines {
		if line.Word.Dir(v.color) == d {
			tests = append(tests, guards.guard(line.Matches))
			continue
		}
		misses := guards.guard(line.Misses)
		if misses == never {
			break
		}
		tests = append(tests, misses)
	}

	// A line that gives d need not be decided, if the lines below give d too.
	below := never
	for n, test := range slices.Backward(tests) {
		if v.lines[n].Word.Dir(v.color) == d {
			below = either(test, below)
		} else {
			below = all(test, below)
		}
	}
	return below
}

// guardsAt turns guards into conditions at one vertex.
type guardsAt struct {
	vertex
	rule     *tour.Rule
	literals map[tour.Literal]*condition
}

func (g guardsAt) guard(guard tourcheck.Guard) *condition {
	how, decisive := allOf, never
	if guard.Any {
		how, decisive = anyOf, always
	}
	literals := join(how, guard.Literals, g.literal)
	if literals == decisive {
		return decisive
	}
	return join(how, []*condition{literals, join(how, guard.Guards, g.guard)}, itself)
}

func (g guardsAt) literal(l tour.Literal) *condition {
	if g.literals[l] != nil {
		return g.literals[l]
	}
	atom := g.rule.Atoms[l.Atom()]
	if atom.OnlyM {
		g.literals[l] = g.blocked(atom, l, openError{l.Atom()})
	} else {
		g.literals[l] = g.shows(atom, l)
	}
	return g.literals[l]
}
