package rup

import (
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// clause is given, or else derived from its hints. Its first two literals are watched.
type clause struct {
	lits  dimacs.Clause
	hints []int
}

// propagator does unit propagation with watched literals, and remembers why.
type propagator struct {
	clauses    []clause // by LRAT id, so the first is unused
	watches    [][]int  // by slot of the literal
	value      dimacs.Model
	reason     []int // by variable
	trail      []dimacs.Lit
	seen       []int // by variable: the id of the last clause whose hints met it
	refutation int   // the id of the empty clause, once there is one
}

func newPropagator(vars int) *propagator {
	return &propagator{
		clauses: make([]clause, 1), watches: make([][]int, 2*vars+2),
		value: make(dimacs.Model, vars+1), reason: make([]int, vars+1), seen: make([]int, vars+1),
	}
}

func slot(l dimacs.Lit) int {
	if l < 0 {
		return 2*l.Var() + 1
	}
	return 2 * l.Var()
}

func (p *propagator) assign(l dimacs.Lit, reason int) {
	p.value[l.Var()] = l
	p.reason[l.Var()] = reason
	p.trail = append(p.trail, l)
}

// attach makes a clause take part, and draws what follows from it for good.
func (p *propagator) attach(id int) {
	lits := p.clauses[id].lits
	if slices.ContainsFunc(lits, p.value.Holds) {
		return
	}

	// The literals that are not false move to the front.
	open := 0
	for n, l := range lits {
		if !p.value.Holds(-l) {
			lits[open], lits[n] = l, lits[open]
			open++
		}
	}
	switch open {
	case 0:
		p.refutation = p.derive(nil, id)
	case 1:
		from := len(p.trail)
		p.assign(lits[0], id)
		conflict := p.propagate(from)
		// As a clause of its own, a unit is one hint from now on, not a chain of them.
		for _, l := range p.trail[from:] {
			if reason := p.reason[l.Var()]; len(p.clauses[reason].lits) > 1 {
				p.reason[l.Var()] = p.derive(dimacs.Clause{l}, reason)
			}
		}
		if conflict != 0 {
			p.refutation = p.derive(nil, conflict)
		}
	default:
		for _, l := range lits[:2] {
			p.watches[slot(l)] = append(p.watches[slot(l)], id)
		}
	}
}

// learn adds a lemma, and reports whether it follows by unit propagation.
func (p *propagator) learn(lemma dimacs.Clause) bool {
	if slices.ContainsFunc(lemma, func(l dimacs.Lit) bool { return l == 0 || l.Var() >= len(p.value) }) {
		return false
	}
	lemma = slices.Compact(slices.Sorted(slices.Values(lemma)))

	// Suppose that the lemma is false, and look for a conflict.
	from := len(p.trail)
	undo := func() {
		for _, l := range p.trail[from:] {
			p.value[l.Var()] = 0
		}
		p.trail = p.trail[:from]
	}
	for _, l := range lemma {
		if p.value.Holds(l) { // true already, so of no use
			undo()
			return true
		}
		if !p.value.Holds(-l) {
			p.assign(-l, 0)
		}
	}
	conflict := p.propagate(from)
	if conflict == 0 {
		return false
	}
	id := p.derive(lemma, conflict)
	undo()
	p.attach(id)
	return true
}

// propagate works through the trail from a place, and returns the id of a
// clause that has become false, or 0.
func (p *propagator) propagate(from int) (conflict int) {
	for ; from < len(p.trail) && conflict == 0; from++ {
		lost := -p.trail[from]
		p.watches[slot(lost)] = slices.DeleteFunc(p.watches[slot(lost)], func(id int) (moved bool) {
			// The watch that has become false goes second.
			lits := p.clauses[id].lits
			if lits[0] == lost {
				lits[0], lits[1] = lits[1], lost
			}
			if conflict != 0 || p.value.Holds(lits[0]) {
				return false
			}

			// Another literal takes its place, if one is not false.
			for n := 2; n < len(lits); n++ {
				if !p.value.Holds(-lits[n]) {
					lits[1], lits[n] = lits[n], lost
					p.watches[slot(lits[1])] = append(p.watches[slot(lits[1])], id)
					return true
				}
			}

			// None is, so all depends on the first.
			if p.value.Holds(-lits[0]) {
				conflict = id
			} else {
				p.assign(lits[0], id)
			}
			return false
		})
	}
	return conflict
}

// derive appends a clause whose negation falsifies the clause conflict. Its
// hints are the reasons behind that, each after those that it needs.
func (p *propagator) derive(lits dimacs.Clause, conflict int) (id int) {
	id = len(p.clauses)
	for _, l := range lits {
		p.seen[l.Var()] = id
	}

	// The clause's own literals are supposed false, and all others need their reason.
	var hints []int
	var explain func(int)
	explain = func(hint int) {
		for _, l := range p.clauses[hint].lits {
			if p.seen[l.Var()] != id {
				p.seen[l.Var()] = id
				explain(p.reason[l.Var()])
			}
		}
		hints = append(hints, hint)
	}
	explain(conflict)
	p.clauses = append(p.clauses, clause{lits, hints})
	return id
}
