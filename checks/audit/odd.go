package audit

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

func oddClaims() []claim {
	const conjugacies = `proposition "Explicit affine conjugacies to the odometer"`
	return []claim{
		{
			id:     "closed-form",
			says:   "f_0, f_1, f_2 are those of the rule five-swap",
			source: `proposition "Closed form of the odd witness"`,
			rule:   fiveSwap,
			domain: fromThree.cubic(),
			check:  func(_ context.Context, s *subject) error { return wordsAre(s.instance, closedForm) },
		},
		{
			id:     "F",
			says:   "the return maps F_0, F_1, F_2",
			source: conjugacies,
			rule:   fiveSwap,
			domain: fromThree,
			check:  all(returnMapIs(0, plain, f0), returnMapIs(1, plain, f1), returnMapIs(2, plain, f2)),
		},
		{
			id:     "psi",
			says:   "ψ_c is a bijection and ψ_c∘F_c = O∘ψ_c",
			source: conjugacies,
			rule:   fiveSwap,
			domain: odd,
			check:  all(conjugates(0, psi0), conjugates(1, psi1), conjugates(2, psi2)),
		},
		{
			id:     "odometer",
			says:   "O is one m²-cycle",
			source: `lemma "The odometer is a single cycle"`,
			domain: anyM,
			check: func(_ context.Context, s *subject) error {
				return same(s.m*s.m, len(s.orbit(pt{}, odometer)), "the orbit of (0,0)")
			},
		},
		{
			id:     "shatter",
			says:   "colors 0 and 1 are Hamilton, color 2 has m+2 cycles",
			source: `proposition "Failure of color 2 for even m"`,
			rule:   fiveSwap,
			domain: even,
			check:  shatter,
		},
		{
			id:     "clock-and-carry",
			says:   "F^m shifts by Δ; every orbit has length m²/gcd(Δ,m)",
			source: `lemma "Clock-and-carry criterion"`,
			domain: anyM.cubic(),
			check:  clockAndCarry,
		},
	}
}

func closedForm(t torus.Torus, p torus.Point) torus.Word {
	const bumpI, bumpJ, bumpK torus.Direction = 0, 1, 2
	s, k := t.Layer(p), p.K
	f0, f1, f2 := bumpI, bumpJ, bumpK // otherwise
	switch {
	case s == 0 && k != 0:
		f0 = bumpJ
	case s == 1:
		f0 = bumpK
	}
	switch {
	case s == 0:
		f1 = bumpK
	case s == 1 && k == 0:
		f1 = bumpI
	}
	switch {
	case in(s, 0, 1) && k == 0:
		f2 = bumpJ
	case in(s, 0, 1) && k != 0:
		f2 = bumpI
	}
	return torus.NewWord(f0, f1, f2)
}

func f0(_, i, k int) ([]piece[pt], pt) { return nil, pt{i - 2 + one(k == 0), k + 1} }
func f1(m, i, k int) ([]piece[pt], pt) { return nil, pt{i + one(congruent(k, -1, m)), k + 1} }
func f2(_, i, k int) ([]piece[pt], pt) { return nil, pt{i + 2 - 2*one(k == 0), k - 2} }

func psi0(_, i, k int) pt { return pt{k, i + 2*k} }
func psi1(_, i, k int) pt { return pt{k + 1, i} }

func psi2(m, i, k int) pt {
	lambda := (m - 1) / 2 // the inverse of -2
	return pt{lambda * k, lambda * (i + k)}
}

func odometer(z pt) pt { return pt{z.x + 1, z.y + one(z.x == 0)} }

func conjugates(c torus.Color, psi func(m, i, k int) pt) check {
	return func(_ context.Context, s *subject) error {
		taken := make([]bool, s.m*s.m)
		return s.everywhere(func(z pt) error {
			image := s.wrap(psi(s.m, z.x, z.y))
			if taken[image.x*s.m+image.y] {
				return same("a new value", image.String()+" again", "ψ_%d%v", c, z)
			}
			taken[image.x*s.m+image.y] = true

			next := s.next(c, plain, z)
			return same(s.wrap(odometer(image)), s.wrap(psi(s.m, next.x, next.y)), "ψ_%d(F_%[1]d%v)", c, z)
		})
	}
}

// shatter also checks the lengths that the proof gives: m/2 in P0 for the m
// cycles with odd k, which leaves m²/4 for each of the other two.
func shatter(_ context.Context, s *subject) error {
	m := s.m
	return cmp.Or(
		s.cyclesAre(0, [2]int{1, m * m * m}),
		s.cyclesAre(1, [2]int{1, m * m * m}),
		same(m+2, s.Maps[2].Cycles(), "the number of cycles of color 2"),
		s.cyclesAre(2, [2]int{m, m * m / 2}, [2]int{2, m * m * m / 4}),
	)
}

// orbit returns the cycle of f through start, or nil if start is on none.
func (s *subject) orbit(start pt, f func(pt) pt) []pt {
	cycle := []pt{start}
	for z := s.wrap(f(start)); z != start; z = s.wrap(f(z)) {
		cycle = append(cycle, z)
		if len(cycle) > s.m*s.m {
			return nil
		}
	}
	return cycle
}

// clockAndCarry tries every unit d with every α up to m = 5. Beyond that it
// tries every Δ, with a seeded α and with each unit d in turn.
func clockAndCarry(_ context.Context, s *subject) error {
	units := slices.DeleteFunc(progression(0, 1, s.m-1), func(d int) bool { return torus.GCD(d, s.m) != 1 })
	if s.m <= 5 {
		return s.everySkewProduct(units)
	}
	return s.seededSkewProducts(units)
}

func (s *subject) everySkewProduct(units []int) error {
	alpha := make([]int, s.m)
	for {
		for _, d := range units {
			if err := s.skewProduct(d, alpha); err != nil {
				return err
			}
		}
		more := increment(alpha, s.m)
		if !more {
			return nil
		}
	}
}

func (s *subject) seededSkewProducts(units []int) error {
	random := rand.NewPCG(uint64(s.m), 0)
	alpha := make([]int, s.m)
	for delta := range s.m {
		// α(0) makes up the sum to Δ.
		alpha[0] = delta
		for t := 1; t < s.m; t++ {
			alpha[t] = int(random.Uint64() % uint64(s.m))
			alpha[0] = s.mod(alpha[0] - alpha[t])
		}
		if err := s.skewProduct(units[delta%len(units)], alpha); err != nil {
			return err
		}
	}
	return nil
}

// increment counts in base m, and reports false on wrapping around.
func increment(digits []int, m int) bool {
	for n := range digits {
		digits[n] = (digits[n] + 1) % m
		if digits[n] != 0 {
			return true
		}
	}
	return false
}

// skewProduct checks the lemma's conclusions for F(i,k) = (i+α(k), k+d).
func (s *subject) skewProduct(d int, alpha []int) error {
	m := s.m
	delta := 0
	for _, a := range alpha {
		delta += a
	}
	seen := make([]bool, m*m)
	return s.everywhere(func(start pt) error {
		if seen[start.x*m+start.y] {
			return nil
		}
		cycle := s.orbit(start, func(z pt) pt { return pt{z.x + alpha[z.y], z.y + d} })
		with := func() string { return fmt.Sprintf("with d = %d and α = %v", d, alpha) }
		length := m * m / torus.GCD(delta, m)
		if length != len(cycle) {
			return same(length, len(cycle), "the length of the orbit of %v %s", start, with())
		}
		for n, z := range cycle {
			seen[z.x*m+z.y] = true
			want := s.wrap(pt{z.x + delta, z.y})
			got := cycle[(n+m)%len(cycle)]
			if want != got {
				return same(want, got, "F^m%v %s", z, with())
			}
		}
		return nil
	})
}
