package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// variant is one color of a rule, at the m for which some literals on m alone
// are known, with the laps and tours that have been found for it.
type variant struct {
	rule  *tour.Rule
	color torus.Color
	known tourcheck.Known
	// lines is what is left of the rule once those literals are put in, and the
	// atoms on which the color does not depend are taken out.
	lines tourcheck.Lines
	idle  []tour.AtomID

	laps   []*lap
	orbits []*orbit
}

func newVariant(r *tour.Rule, lines tourcheck.Lines, c torus.Color, known tourcheck.Known) *variant {
	v := &variant{rule: r, color: c, known: known, lines: fold(lines, known)}
	v.idle = idleAtoms(v.lines, c)
	var arbitrary tourcheck.Known
	for _, atom := range v.idle {
		arbitrary = append(arbitrary, atom.Is(false))
	}
	v.lines = fold(v.lines, arbitrary)
	return v
}

// fold puts known literals into some lines. It drops those that cannot be
// reached, and splices in a used rule that is sure to decide.
func fold(lines tourcheck.Lines, known tourcheck.Known) (kept tourcheck.Lines) {
	for _, line := range lines {
		if line.Misses.Follows(known) {
			continue
		}
		matches := line.Matches.Follows(known)
		if matches && line.Use != nil {
			return append(kept, fold(line.Use, known)...)
		}
		line.Matches, line.Misses = foldGuard(line.Matches, known), foldGuard(line.Misses, known)
		kept = append(kept, line)
		if matches {
			break
		}
	}
	return kept
}

// foldGuard puts known literals into g. A guard that they decide has no operand left.
func foldGuard(g tourcheck.Guard, known tourcheck.Known) tourcheck.Guard {
	folded, decided := tourcheck.Guard{Any: g.Any}, tourcheck.Guard{Any: !g.Any}
	for _, l := range g.Literals {
		switch {
		case !known.Has(l) && !known.Has(l.Not()):
			folded.Literals = append(folded.Literals, l)
		case known.Has(l) == g.Any:
			return decided
		}
	}
	for _, operand := range g.Guards {
		operand = foldGuard(operand, known)
		switch {
		case len(operand.Literals)+len(operand.Guards) > 0:
			folded.Guards = append(folded.Guards, operand)
		case operand.Any != g.Any:
			return decided
		}
	}
	return folded
}

// atomsOf appends the atoms of g that the list lacks.
func atomsOf(g tourcheck.Guard, atoms []tour.AtomID) []tour.AtomID {
	for _, l := range g.Literals {
		if !slices.Contains(atoms, l.Atom()) {
			atoms = append(atoms, l.Atom())
		}
	}
	for _, operand := range g.Guards {
		atoms = atomsOf(operand, atoms)
	}
	return atoms
}

func atomsOfLines(lines tourcheck.Lines) (atoms []tour.AtomID) {
	for _, line := range lines {
		atoms = atomsOf(line.Matches, atoms)
	}
	return atoms
}

// direction returns the color's direction at a vertex.
func (v *variant) direction(p sample) torus.Direction {
	last := len(v.lines) - 1
	for _, line := range v.lines[:last] {
		if v.isTrue(line.Matches, p) {
			return line.Word.Dir(v.color)
		}
	}
	return v.lines[last].Word.Dir(v.color)
}

func (v *variant) isTrue(g tourcheck.Guard, p sample) bool {
	for _, l := range g.Literals {
		if isTrue := p.holds(v.rule.Atoms[l.Atom()]) == l.Outcome(); isTrue == g.Any {
			return g.Any
		}
	}
	for _, operand := range g.Guards {
		if v.isTrue(operand, p) == g.Any {
			return g.Any
		}
	}
	return !g.Any
}

// gives returns where the color leaves a position in direction d.
func (v *variant) gives(at vertex, d torus.Direction) *condition {
	shown := map[tour.Literal]*condition{}
	literal := func(l tour.Literal) *condition {
		if shown[l] == nil {
			shown[l] = at.shows(v.rule.Atoms[l.Atom()], l)
		}
		return shown[l]
	}
	var guard func(tourcheck.Guard) *condition
	guard = func(g tourcheck.Guard) *condition {
		how := allOf
		if g.Any {
			how = anyOf
		}
		return join(how, []*condition{join(how, g.Literals, literal), join(how, g.Guards, guard)}, identity)
	}

	// A line that gives d need not be decided, if the lines below give d too.
	below := never
	for _, line := range slices.Backward(v.lines) {
		if line.Word.Dir(v.color) == d {
			below = either(guard(line.Matches), below)
		} else {
			below = all(guard(line.Misses), below)
		}
	}
	return below
}
