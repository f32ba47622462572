package audit

import (
	"cmp"
	"context"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

func transducerClaims() []claim {
	const (
		reduction  = `proposition "Three-step transducer reduction"`
		derivation = `appendix "Derivation of the Route E return maps"`
	)
	table := func(id, says string, d domain, c check) claim {
		return claim{id: id, says: "the table of " + says, source: derivation, rule: routeE, domain: d, check: c}
	}
	misprinted := table("table-0-II", "ω_0 in Case II", caseII, tableIs(0, setsII, omega0II(2)))
	misprinted.correction = "the third row of C has (1,k) with 1 ≤ k ≤ m-3; (1,m-2) is in D, whose row is right"
	misprinted.corrected = tableIs(0, setsII, omega0II(3))
	return []claim{
		{
			id:     "transducer",
			says:   "R_c follows from the word ω_c, and ω_c from two tests",
			source: reduction,
			rule:   routeE,
			domain: bothCases,
			check:  all(displacements, letters),
		},
		{
			id:     "generic-words",
			says:   "the generic words are 120, 201, 012",
			source: `lemma "Generic three-step words and bulk vectors"`,
			rule:   routeE,
			domain: bothCases,
			check:  genericWords,
		},
		{
			id:     "sets-I",
			says:   "the sets A to F in Case I",
			source: derivation,
			rule:   routeE,
			domain: caseI,
			check:  setsAre(setsI),
		},
		{
			id:     "sets-II",
			says:   "the sets A to F in Case II",
			source: derivation,
			rule:   routeE,
			domain: caseII,
			check:  setsAre(setsII),
		},
		table("table-0-I", "ω_0 in Case I", caseI, tableIs(0, setsI, omega0I)),
		table("table-2-I", "ω_2 in Case I", caseI, tableIs(2, setsI, omega2I)),
		misprinted,
		table("table-2-II", "ω_2 in Case II", caseII, tableIs(2, setsII, omega2II)),
	}
}

// omega is the computed ω_c: color c's first three directions from v(z).
func (s *subject) omega(c torus.Color, z pt) string {
	var digits [3]byte
	p := s.vertex(z)
	for n := range digits {
		d := s.instance.Word(p).Dir(c)
		digits[n] = '0' + byte(d)
		p = s.instance.Torus().Step(p, d)
	}
	return string(digits[:])
}

// everyColor returns the first error that test gives for a color and a point.
func (s *subject) everyColor(test func(c torus.Color, z pt, omega string) error) error {
	return s.everywhere(func(z pt) error {
		return cmp.Or(test(0, z, s.omega(0, z)), test(1, z, s.omega(1, z)), test(2, z, s.omega(2, z)))
	})
}

func displacements(_ context.Context, s *subject) error {
	return s.everyColor(func(c torus.Color, z pt, omega string) error {
		i, k := z.x, z.y
		n0 := strings.Count(omega, "0")
		n2 := strings.Count(omega, "2")
		r := [...]pt{{i + n0 - 3, k + n2}, {i + n0, k + n2}, {i + n0, k + n2 - 3}}
		return same(s.wrap(r[c]), s.next(c, plain, z), "R_%d%v", c, z)
	})
}

// tests reports whether i_1 = 0 and j_2 = 0 along the word omega from v(z).
func (s *subject) tests(z pt, omega string) (i1, j2 bool) {
	v := s.vertex(z)
	iAfterOne := v.I + strings.Count(omega[:1], "0")
	jAfterTwo := v.J + strings.Count(omega[:2], "1")
	return s.mod(iAfterOne) == 0, s.mod(jAfterTwo) == 0
}

func letters(_ context.Context, s *subject) error {
	// By color, the letter where the test fails and where it holds.
	second := [...]string{"21", "00", "12"}
	third := [...]string{"02", "11", "20"}
	return s.everyColor(func(c torus.Color, z pt, omega string) error {
		i1, j2 := s.tests(z, omega)
		return same(string([]byte{omega[0], second[c][one(i1)], third[c][one(j2)]}), omega, "ω_%d%v", c, z)
	})
}

func genericWords(_ context.Context, s *subject) error {
	words := [...]string{"120", "201", "012"}
	var met [torus.Colors]bool
	err := s.everyColor(func(c torus.Color, z pt, omega string) error {
		// A point is generic if it has the bulk word, and both tests fail.
		i1, j2 := s.tests(z, omega)
		if i1 || j2 || s.instance.Word(s.vertex(z)) != word("120") {
			return nil
		}
		met[c] = true
		return cmp.Or(
			same(words[c], omega, "ω_%d%v", c, z),
			same(s.wrap(pt{z.x + bulk[c].x, z.y + bulk[c].y}), s.next(c, plain, z), "R_%d%v", c, z),
		)
	})
	return cmp.Or(err, same([...]bool{true, true, true}, met, "whether each color has a generic point"))
}

// set is one of the letters A to F.
type set string

// sets tells which of A to E hold the point (i,k). F is the rest.
type sets func(m, i, k int) []piece[set]

func setsI(m, i, k int) []piece[set] {
	z := pt{i, k}
	return []piece[set]{
		{"A", z.is(0, 0) || congruent(i+k, m-1, m) && within(1, i, m-3) || z.is(m-1, m-1)},
		{"B", z.is(0, m-1) || k == 0 && within(1, i, m-3) || z.is(m-1, 1)},
		{"C", i == 0 && within(1, k, m-2) || z.is(1, m-1)},
		{"D", z.is(m-2, 1)},
		{"E", z.is(m-2, 0)},
	}
}

func setsII(m, i, k int) []piece[set] {
	z := pt{i, k}
	return []piece[set]{
		{"A", z.is(0, 0) || congruent(i+k, m-1, m) && within(2, i, m-3) || z.is(m-1, m-1)},
		{"B", z.is(0, m-1) || k == 0 && within(2, i, m-3) || z.is(m-1, 1)},
		{"C", i == 0 && within(1, k, m-2) || i == 1 && within(1, k, m-3) ||
			z.in(pt{1, m - 1}, pt{2, m - 2}, pt{2, m - 1})},
		{"D", z.in(pt{1, m - 2}, pt{m - 2, 1})},
		{"E", z.in(pt{1, 0}, pt{m - 2, 0})},
	}
}

// of returns the set of z, or the letters of all if there are several.
func (f sets) of(m int, z pt) set {
	var found set
	for _, p := range f(m, z.x, z.y) {
		if p.when {
			found += p.value
		}
	}
	return cmp.Or(found, "F")
}

// setsAre checks that each point has the word of its set.
func setsAre(f sets) check {
	wordOfSet := map[set]string{"A": "102", "B": "021", "C": "210", "D": "012", "E": "201", "F": "120"}
	return func(_ context.Context, s *subject) error {
		return s.everywhere(func(z pt) error {
			set := f.of(s.m, z)
			claimed := cmp.Or(wordOfSet[set], "several words")
			return same(claimed, s.instance.Word(s.vertex(z)).String(), "the word at (i,k) = %v in %s", z, set)
		})
	}
}
