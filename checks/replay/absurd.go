package replay

import "github.com/tricycle/tricycle/gen/rule/ir"

// absurd reports whether Fourier–Motzkin elimination shows that the forms are
// at no integer point all at least 0. It can miss that, but never errs the
// other way: each form that it makes is a sum of positive multiples of others,
// divided by its content with the constant rounded down.
func absurd(facts []form) bool {
	system := make([]form, 0, 2*len(facts))
	note := func(f form) (contradiction bool) {
		g := f.content()
		if g == 0 {
			return f[unit] < 0
		}
		for v := 0; g > 1 && v < len(f); v++ {
			f[v] = ir.FloorDiv(f[v], g)
		}
		for n := range system {
			if old := &system[n]; parallel(old, &f) {
				old[unit] = min(old[unit], f[unit])
				return false
			}
		}
		if system = append(system, f); len(system) > maxConstraints {
			check(errIntricate)
		}
		return false
	}
	for _, f := range facts {
		if note(f) {
			return true
		}
	}
	var lower, upper []form
	for len(system) > 0 {
		equation, v := solvable(system)
		if v == unit {
			v = nextVariable(system)
		}
		all := system
		system, lower, upper = system[:0], lower[:0], upper[:0]
		for _, f := range all {
			switch {
			case equation[v] != 0:
				if note(f.add(-f[v]*equation[v], equation)) {
					return true
				}
			case f[v] > 0:
				lower = append(lower, f)
			case f[v] < 0:
				upper = append(upper, f)
			default:
				system = append(system, f)
			}
		}
		for _, low := range lower {
			for _, up := range upper {
				if note(low.times(-up[v]).add(low[v], up)) {
					return true
				}
			}
		}
	}
	return false
}

func parallel(f, g *form) bool {
	for v := index; v < len(f); v++ {
		if f[v] != g[v] {
			return false
		}
	}
	return true
}

// solvable returns a form that the system forces to be 0, and a variable in it
// with coefficient ±1. Substituting for that loses nothing. If none, v is unit.
func solvable(system []form) (equation form, v int) {
	for n := range system {
		f := &system[n]
		for other := range n {
			if g := &system[other]; f[unit] == -g[unit] && f[index] == -g[index] && *f == g.times(-1) {
				v = isolate(system, f)
				return *f, v
			}
		}
	}
	return form{}, unit
}

// isolate runs Euclid's algorithm on f, a form of the system with content 1,
// until a coefficient is ±1. Each step is a change of variables that permutes
// the integer points.
func isolate(system []form, f *form) (v int) {
	for {
		for w := index; w < len(f); w++ {
			if f[w] != 0 && (v == unit || max(f[w], -f[w]) < max(f[v], -f[v])) {
				v = w
			}
		}
		if f[v] == 1 || f[v] == -1 {
			return v
		}
		for w := index; w < len(f); w++ {
			for n, q := 0, f[w]/f[v]; w != v && n < len(system); n++ {
				system[n][w] = add(system[n][w], mul(-q, system[n][v]))
			}
		}
	}
}

// nextVariable picks the variable whose elimination makes the fewest forms, and
// the fewest that lose integer information. Any choice would be sound.
func nextVariable(system []form) (best int) {
	least := 0
	for v := len(form{}) - 1; v >= index; v-- {
		var count, steep [2]int
		for n := range system {
			if c := system[n][v]; c != 0 {
				side := min(1, max(0, c))
				count[side]++
				if c > 1 || c < -1 {
					steep[side]++
				}
			}
		}
		cost := count[0]*count[1] + steep[0]*steep[1]*maxConstraints
		if count != [2]int{} && (best == 0 || cost < least) {
			best, least = v, cost
		}
	}
	return best
}
