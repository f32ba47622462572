package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// A rule with more lines than this is taken for a table at a small m. Its laps
// serve one start each, so it is not worth finding all the reasons for a step.
const tableLines = 100

// direction returns the color's direction at a vertex.
func (v *variant) direction(p sample) torus.Direction {
	return v.lines[v.outcomesAt(p).firstMatch(v.lines)].Word.Dir(v.color)
}

// gives returns where the color leaves a position in direction d, which it does at the sample.
func (v *variant) gives(at vertex, d torus.Direction) *condition {
	v.work.charge(costOfPart * v.operands)
	guards := guardsAt{at, v.rule, map[tour.Literal]*condition{}}
	if p := at.sample(); len(v.lines) > tableLines && p.m <= maxPlainM {
		return join(allOf, v.oneReason(p), guards.literal)
	}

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
		v.work.charge(costOfPart + costOfTest*len(below.parts))
	}
	return below
}

// oneReason returns literals from which the direction at a vertex follows.
func (v *variant) oneReason(p sample) tourcheck.Known {
	outcomes := v.outcomesAt(p)
	first := outcomes.firstMatch(v.lines)
	v.work.charge(costOfPart * first / 2)

	known := outcomes.support(v.lines[first].Matches, nil)
	for _, line := range v.lines[:first] {
		if line.Word.Dir(v.color) != v.lines[first].Word.Dir(v.color) {
			known = outcomes.support(line.Misses, known)
		}
	}
	return known
}

// outcomes evaluates guards at one vertex in plain numbers, each atom once at most.
type outcomes struct {
	at        sample
	rule      *tour.Rule
	evaluated []bool
	holds     []bool
}

func (v *variant) outcomesAt(p sample) outcomes {
	v.work.charge(costOfOperand*v.operands + costOfTest*len(v.lines))
	return outcomes{p, v.rule, make([]bool, len(v.rule.Atoms)), make([]bool, len(v.rule.Atoms))}
}

func (o outcomes) isTrue(l tour.Literal) bool {
	atom := l.Atom()
	if !o.evaluated[atom] {
		o.evaluated[atom], o.holds[atom] = true, o.at.holds(o.rule.Atoms[atom])
	}
	return o.holds[atom] == l.Outcome()
}

// firstMatch returns the place of the line that decides.
func (o outcomes) firstMatch(lines tourcheck.Lines) int {
	last := len(lines) - 1
	for n := range lines[:last] {
		if lines[n].Matches.Holds(o.isTrue) {
			return n
		}
	}
	return last
}

// support adds true literals to the known ones, until a guard that is met follows from them.
func (o outcomes) support(g tourcheck.Guard, known tourcheck.Known) tourcheck.Known {
	if g.Follows(known) {
		return known
	}
	for _, l := range g.Literals {
		if o.isTrue(l) && !known.Has(l) {
			known = append(known, l)
			if g.Any {
				return known
			}
		}
	}
	for _, operand := range g.Guards {
		if operand.Holds(o.isTrue) {
			known = o.support(operand, known)
			if g.Any {
				return known
			}
		}
	}
	return known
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
