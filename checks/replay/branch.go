package replay

import "slices"

// branch is one way through the guards, with the vertex as unknown. A question
// that can go either way is answered yes, and leaves the answers for a later
// branch that says no there.
type branch struct {
	m         form
	facts     []form   // each is at least 0
	answers   []answer // to its questions in order; it starts with those that lead to it
	asked     int
	others    [][]answer // the starts of the branches that it has passed by
	quotients []quotient // the meaning of the variables after varK
	wrapped   map[form]form
}

type answer struct {
	yes    bool
	chosen bool // the facts so far allowed the other answer too
}

type quotient struct {
	of form
	by int
}

func (b *branch) nonneg(f form) bool {
	if b.asked == len(b.answers) {
		b.answers = append(b.answers, b.choose(f))
	}
	a := b.answers[b.asked]
	b.asked++

	// An answer that was forced adds nothing to the facts.
	if a.chosen && a.yes {
		b.facts = append(b.facts, f)
	} else if a.chosen {
		b.facts = append(b.facts, f.opposite())
	}
	return a.yes
}

// choose answers the new question whether f ≥ 0.
func (b *branch) choose(f form) answer {
	facts := slices.Clip(b.facts)
	mayHold := !absurd(append(facts, f))
	mayFail := !absurd(append(facts, f.opposite()))
	if !mayHold && !mayFail {
		check(errVacuous)
	}
	if mayHold && mayFail {
		no := answer{yes: false, chosen: true}
		b.others = append(b.others, append(slices.Clone(b.answers), no))
	}
	return answer{yes: mayHold, chosen: mayHold && mayFail}
}

func (b *branch) floor(f form, by int) form {
	if f.content()%by == 0 {
		return wholePart(f, by)
	}
	if n := slices.Index(b.quotients, quotient{f, by}); n >= 0 {
		return variable(varK + 1 + n)
	}

	// The quotient is a new variable q, with 0 ≤ f - by·q ≤ by - 1.
	b.quotients = append(b.quotients, quotient{f, by})
	if varK+len(b.quotients) == len(f) {
		check(errIntricate)
	}
	q := variable(varK + len(b.quotients))
	remainder := f.add(-by, q)
	b.facts = append(b.facts, remainder, constant(by-1).minus(remainder))
	return q
}

func (b *branch) wrap(f form) form {
	if known, ok := b.wrapped[f]; ok {
		return known
	}

	// Start from a guess, and add or take m until the rest lies in 0..m-1.
	rest := f.add(-f[unit]/b.m[unit], b.m)
	for range maxWraps {
		switch {
		case !b.nonneg(rest):
			rest = rest.add(1, b.m)
		case b.nonneg(rest.minus(b.m)):
			rest = rest.minus(b.m)
		default:
			b.wrapped[f] = rest
			return rest
		}
	}
	panic(failure{errIntricate})
}
