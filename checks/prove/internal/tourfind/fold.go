package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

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
