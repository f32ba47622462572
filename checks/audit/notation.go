package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// This file holds the notation in which the others copy the paper's displays.

// pt is a point of Z_m², in whatever coordinates a display uses.
type pt struct{ x, y int }

func (z pt) String() string    { return fmt.Sprintf("(%d,%d)", z.x, z.y) }
func (z pt) is(x, y int) bool  { return z == pt{x, y} }
func (z pt) in(set ...pt) bool { return slices.Contains(set, z) }

func in(x int, set ...int) bool { return slices.Contains(set, x) }
func within(lo, x, hi int) bool { return lo <= x && x <= hi }
func congruent(a, b, m int) bool {
	return (a-b)%m == 0
}

// one is the indicator 1_{holds}.
func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// frame is a system of coordinates on P0.
type frame struct {
	name string
	to   func(i, k int) pt
	from func(x, y int) pt
}

func pair(x, y int) pt     { return pt{x, y} }
func toPhi0(i, k int) pt   { return pt{i + 2*k, k} }
func fromPhi0(u, t int) pt { return pt{u - 2*t, t} }

var (
	plain = frame{"(i,k)", pair, pair}
	// phi is Φ_0, Φ_1, Φ_2.
	phi = [torus.Colors]frame{
		{"(u,t)", toPhi0, fromPhi0},
		{"(u,t)", func(i, k int) pt { return pt{i - k, k} }, func(u, t int) pt { return pt{u + t, t} }},
		{"(u,t)", func(i, k int) pt { return pt{2*i + k, -i - k} }, func(u, t int) pt { return pt{u + t, -u - 2*t} }},
	}
	// The paper traces colors 0 and 2 in these working frames.
	working0 = frame{"(x,y)", toPhi0, fromPhi0}
	working2 = frame{"(x,y)", func(i, k int) pt { return pt{i, i + k} }, func(x, y int) pt { return pt{x, y - x} }}
)

// piece is a line of a definition by cases. The paper gives its lines no order,
// so every line whose condition holds has to give the right value.
type piece[T any] struct {
	value T
	when  bool
}

// planeMap is a map of Z_m² by cases, with the value for "otherwise".
type planeMap func(m, x, y int) (cases []piece[pt], otherwise pt)

// returnMapIs checks that formula is R_c in the frame f.
func returnMapIs(c torus.Color, f frame, formula planeMap) check {
	return func(_ context.Context, s *subject) error {
		return s.everywhere(func(z pt) error {
			cases, otherwise := formula(s.m, z.x, z.y)
			if !slices.ContainsFunc(cases, func(p piece[pt]) bool { return p.when }) {
				cases = []piece[pt]{{otherwise, true}}
			}
			computed := s.next(c, f, z)
			for _, p := range cases {
				if p.when && s.wrap(p.value) != computed {
					return same(s.wrap(p.value), computed, "color %d at %s = %v", c, f.name, z)
				}
			}
			return nil
		})
	}
}

// laneFormula is T_c or ρ_c by cases, which must cover every lane.
type laneFormula func(m, x int) []piece[int]

// agrees checks the formula against the computed values, each claimed one
// passed through reduce.
func (f laneFormula) agrees(name string, computed []int, reduce func(int) int) error {
	for x, value := range computed {
		covered := false
		for _, p := range f(len(computed), x) {
			if p.when && reduce(p.value) != value {
				return same(reduce(p.value), value, "%s(%d)", name, x)
			}
			covered = covered || p.when
		}
		if !covered {
			return same("no value", fmt.Sprint(value), "%s(%d)", name, x)
		}
	}
	return nil
}

// progression is "first, first+step, ..., last". It is empty if last comes
// before first, and otherwise ends in last even if the steps do not lead there.
func progression(first, step, last int) []int {
	if (last-first)*step < 0 {
		return nil
	}
	var terms []int
	for x := first; (last-x)*step > 0; x += step {
		terms = append(terms, x)
	}
	return append(terms, last)
}
