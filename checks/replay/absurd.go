package replay

import "github.com/tricycle/tricycle/gen/rule/ir"

// absurd reports whether Fourier–Motzkin elimination shows that the forms are
// at no integer point all at least 0. It can miss that, but never errs the
// other way: each form that it makes is a sum of positive multiples of others,
// divided by its content with the constant rounded down.
func absurd(facts []form) bool {
	s := system{forms: make([]form, 0, 2*len(facts))}
	for _, f := range facts {
		s.add(f)
	}
	for len(s.forms) > 0 && !s.contradictory {
		equation, v := s.equation()
		if v == unit {
			s.eliminate(s.nextVariable())
		} else {
			s.substitute(equation, v)
		}
	}
	return s.contradictory
}

// system is forms that are all at least 0. Each has content 1, and no two differ
// by a constant.
type system struct {
	forms         []form
	contradictory bool
	lower, upper  []form // room for [system.eliminate]
}

// add states that f ≥ 0.
func (s *system) add(f form) {
	content := f.content()
	if content == 0 {
		s.contradictory = f[unit] < 0 || s.contradictory
		return
	}

	// Only integer points count, so the constant may be rounded down.
	if content > 1 {
		for v := range f {
			f[v] = ir.FloorDiv(f[v], content)
		}
	}

	// Of two parallel forms, the one with the smaller constant implies the other.
	for n := range s.forms {
		if old := &s.forms[n]; parallel(old, &f) {
			old[unit] = min(old[unit], f[unit])
			return
		}
	}
	s.forms = append(s.forms, f)
	if len(s.forms) > maxConstraints {
		check(errIntricate)
	}
}

func parallel(f, g *form) bool {
	for v := index; v < len(f); v++ {
		if f[v] != g[v] {
			return false
		}
	}
	return true
}

// take empties the system, and returns its forms. They share its memory, so add
// at most one form for each that has been read.
func (s *system) take() []form {
	all := s.forms
	s.forms = all[:0]
	return all
}

// substitute removes v by an equation in which its coefficient is ±1.
func (s *system) substitute(equation form, v int) {
	for _, f := range s.take() {
		s.add(f.add(-f[v]*equation[v], equation))
		if s.contradictory {
			return
		}
	}
}

// eliminate removes v, by pairing each of its lower bounds with each upper bound.
func (s *system) eliminate(v int) {
	s.lower, s.upper = s.lower[:0], s.upper[:0]
	for _, f := range s.take() {
		switch {
		case f[v] > 0:
			s.lower = append(s.lower, f)
		case f[v] < 0:
			s.upper = append(s.upper, f)
		default:
			s.forms = append(s.forms, f)
		}
	}
	for _, low := range s.lower {
		for _, up := range s.upper {
			s.add(low.times(-up[v]).add(low[v], up))
			if s.contradictory {
				return
			}
		}
	}
}

// equation returns a form that the system forces to be 0, and a variable in it
// with coefficient ±1. Substituting for that loses nothing. If none, v is unit.
func (s *system) equation() (equation form, v int) {
	for n := range s.forms {
		f := &s.forms[n]
		for other := range n {
			// The first two tests only spare most pairs the third.
			g := &s.forms[other]
			if f[unit] == -g[unit] && f[index] == -g[index] && *f == g.times(-1) {
				v = s.isolate(f)
				return *f, v
			}
		}
	}
	return form{}, unit
}

// isolate runs Euclid's algorithm on f, a form of the system, until a coefficient
// is ±1. Each step is a change of variables that permutes the integer points.
func (s *system) isolate(f *form) (v int) {
	for {
		// Find the smallest coefficient that is not 0.
		for w := index; w < len(f); w++ {
			if f[w] != 0 && (v == unit || abs(f[w]) < abs(f[v])) {
				v = w
			}
		}
		if abs(f[v]) == 1 {
			return v
		}

		// Reduce the others by it, and change every form to match.
		for w := index; w < len(f); w++ {
			if w == v {
				continue
			}
			quotient := f[w] / f[v]
			for n := range s.forms {
				g := &s.forms[n]
				g[w] = add(g[w], mul(-quotient, g[v]))
			}
		}
	}
}

// nextVariable picks the variable whose elimination makes the fewest forms, and
// the fewest that lose integer information. Any choice would be sound.
func (s *system) nextVariable() (best int) {
	least := 0
	for v := len(form{}) - 1; v >= index; v-- {
		// Count its upper bounds at 0, and its lower bounds at 1.
		var count, steep [2]int
		for n := range s.forms {
			c := s.forms[n][v]
			if c == 0 {
				continue
			}
			side := min(1, max(0, c))
			count[side]++
			if abs(c) > 1 {
				steep[side]++
			}
		}
		cost := count[0]*count[1] + steep[0]*steep[1]*maxConstraints
		if count != [2]int{} && (best == 0 || cost < least) {
			best, least = v, cost
		}
	}
	return best
}
