// Package refute proves that conditions of the rule language cannot hold
// together, at any vertex of D3(m) for any m ≥ 2. It counts steps, and gives no
// answer when they run out, so an answer is certain.
//
// The prover holds facts, which are linear constraints, and solves them over the
// integers. It then looks for a condition that the solution breaks, and tries
// each way in which that could hold as further facts. A remainder modulo m is not
// linear, so it is split in the same way: by its quotient.
package refute

import (
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// stepsPerQuestion keeps one hard question from using up the budget of the rest.
const stepsPerQuestion = 1 << 20

// Prover answers questions about its formulas, within one budget for them all.
type Prover struct {
	work
	budget int // steps, apart from those granted to the current question

	variables   map[string]variable // by definition
	definitions []definition
	layer       linear

	// The model gives each variable a value. The solver sets those that are in
	// the facts, and the others are computed, once for each solution.
	model      []int
	inFacts    []bool
	computedIn []int
	solutions  int

	// The state of the search. Each of these is cut back after a branch.
	facts   []constraint
	goals   []goal
	entered []variable // the defined variables that are in the facts

	needed []bool // for each formula of the question, whether the search has used it
}

// goal is a formula that must hold.
type goal struct {
	*Formula
	assumed bool
}

// New returns a prover that takes about so many steps at most.
func New(budget int) *Prover {
	p := &Prover{
		budget:     budget,
		variables:  map[string]variable{},
		model:      make([]int, firstDefined),
		inFacts:    slices.Repeat([]bool{true}, int(firstDefined)),
		computedIn: make([]int, firstDefined),
	}
	p.layer = p.defined(definition{x: linear{terms: []term{{varI, 1}, {varJ, 1}, {varK, 1}}}})
	p.facts = []constraint{{linear: p.plus(only(varM), -2)}}
	for v := varI; v <= varK; v++ {
		p.assumeBelowM(v)
	}
	return p
}

// Spent reports whether the budget is gone, so that no answer is to be had.
func (p *Prover) Spent() bool { return p.budget <= 0 }

func (p *Prover) begin(steps int) {
	p.work = work{steps: min(steps, p.budget)}
	p.budget -= p.steps
}

// end reports whether all since begin was done exactly.
func (p *Prover) end() bool {
	p.budget += p.steps
	return !p.gaveUp
}

// Contradiction reports whether it is certain that the formulas never all hold.
// If so, it returns the indices of some that are enough for that, in order.
func (p *Prover) Contradiction(formulas ...*Formula) (core []int, certain bool) {
	p.begin(stepsPerQuestion)
	p.goals = p.goals[:0]
	for _, f := range formulas {
		p.goals = append(p.goals, goal{Formula: f})
	}
	p.needed = make([]bool, len(formulas))
	refuted := p.refute()
	if !p.end() || !refuted {
		return nil, false
	}
	for n, needed := range p.needed {
		if needed {
			core = append(core, n)
		}
	}
	return core, true
}

// refute reports whether the facts and the goals contradict each other.
func (p *Prover) refute() bool {
	if !p.solve(p.facts) {
		return true
	}
	p.solutions++
	if n := p.brokenGoal(); n >= 0 && !p.gaveUp {
		return p.refuteGoal(n)
	}
	for _, v := range p.entered {
		if d := p.definition(v); d.isRemainder() && p.model[v] != p.compute(d) && !p.gaveUp {
			return p.refuteRemainder(v, d.x)
		}
	}
	return false
}

// brokenGoal returns the goal with the fewest branches among those that the
// model breaks, or -1.
func (p *Prover) brokenGoal() int {
	best, fewest := -1, 0
	for n, g := range p.goals {
		branches := 1
		if g.shape == oneOf {
			branches = len(g.parts)
		}
		if g.assumed || best >= 0 && branches >= fewest || p.holds(g.Formula) {
			continue
		}
		best, fewest = n, branches
	}
	p.spend(len(p.goals))
	return best
}

func (p *Prover) refuteGoal(n int) bool {
	if n < len(p.needed) {
		p.needed[n] = true
	}
	p.goals[n].assumed = true
	defer func() { p.goals[n].assumed = false }()

	f := p.goals[n].Formula
	if f.shape != oneOf {
		return p.refuteAssuming(f)
	}
	// A branch denies the ones before it, so that no case is searched twice.
	var denied []*Formula
	for _, part := range f.parts {
		if !p.refuteAssuming(append(denied, part)...) {
			return false
		}
		denied = append(denied, p.Not(part))
	}
	return true
}

// refuteRemainder splits on the quotient of v = x mod m: it is what the model
// makes it, or less, or more.
func (p *Prover) refuteRemainder(v variable, x linear) bool {
	quotient := ir.FloorDiv(p.evaluate(x), p.model[varM])
	rest := p.combine(1, x, -quotient, only(varM))
	return p.refuteAssuming(isZero(p.minus(rest, only(v)))) &&
		p.refuteAssuming(p.Not(atLeastZero(rest))) &&
		p.refuteAssuming(atLeastZero(p.minus(rest, only(varM))))
}

// refuteAssuming searches one branch, and leaves the state as it found it.
func (p *Prover) refuteAssuming(formulas ...*Formula) bool {
	facts, goals, entered := len(p.facts), len(p.goals), len(p.entered)
	for _, f := range formulas {
		p.assume(f)
	}
	refuted := p.refute()

	for _, v := range p.entered[entered:] {
		p.inFacts[v] = false
	}
	p.facts, p.goals, p.entered = p.facts[:facts], p.goals[:goals], p.entered[:entered]
	return refuted
}

// assume makes facts of what f says outright, and goals of the choices in it.
func (p *Prover) assume(f *Formula) {
	p.spend(1)
	switch f.shape {
	case atom:
		p.enter(f.atom.linear)
		p.facts = append(p.facts, f.atom)
	case allOf:
		for _, part := range f.parts {
			p.assume(part)
		}
	case oneOf:
		p.goals = append(p.goals, goal{Formula: f})
	}
}

// enter adds the linear facts about the defined variables of x that are new.
func (p *Prover) enter(x linear) {
	for _, t := range x.terms {
		if p.inFacts[t.v] {
			continue
		}
		p.inFacts[t.v] = true
		p.entered = append(p.entered, t.v)
		d := p.definition(t.v)
		p.enter(d.x)
		if d.isRemainder() {
			p.assumeBelowM(t.v)
			continue
		}
		// 0 ≤ x - by*v < by
		rest := p.combine(1, d.x, -d.by, only(t.v))
		room := p.minus(linear{constant: d.by - 1}, rest)
		p.facts = append(p.facts, constraint{linear: rest}, constraint{linear: room})
	}
}

// assumeBelowM adds 0 ≤ v < m.
func (p *Prover) assumeBelowM(v variable) {
	room := linear{terms: []term{{varM, 1}, {v, -1}}, constant: -1}
	p.facts = append(p.facts, constraint{linear: only(v)}, constraint{linear: room})
}

// holds evaluates f in the model.
func (p *Prover) holds(f *Formula) bool {
	p.spend(1)
	if f.shape == atom {
		x := p.evaluate(f.atom.linear)
		return x == 0 || x > 0 && !f.atom.isEquation
	}
	decisive := f.shape == oneOf
	for _, part := range f.parts {
		if p.holds(part) == decisive {
			return decisive
		}
	}
	return !decisive
}

func (p *Prover) evaluate(x linear) int {
	p.spend(len(x.terms))
	sum := x.constant
	for _, t := range x.terms {
		if !p.inFacts[t.v] && p.computedIn[t.v] != p.solutions {
			p.model[t.v] = p.compute(p.definition(t.v))
			p.computedIn[t.v] = p.solutions
		}
		sum = p.mulAdd(t.coef, p.model[t.v], sum)
	}
	return sum
}

func (p *Prover) compute(d definition) int {
	x := p.evaluate(d.x)
	switch {
	case p.gaveUp:
		return 0 // the model may not even have a positive m
	case d.isRemainder():
		return ir.FloorMod(x, p.model[varM])
	}
	return ir.FloorDiv(x, d.by)
}
