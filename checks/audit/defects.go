package audit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

func defectClaims() []claim {
	list := []claim{{
		id:     "frames",
		says:   "the bulk vectors b_c and the frames Φ_c",
		source: `lemma "Bulk coordinates expose the clock"`,
		rule:   routeE,
		domain: bothCases,
		check:  frames,
	}}
	for c := range torus.Colors {
		list = append(list, claim{
			id:     fmt.Sprint("defects-", c),
			says:   fmt.Sprintf("the defect steps and lines of color %d", c),
			source: `lemma "Finite-defect odometer normal form for Route E"`,
			rule:   routeE,
			domain: bothCases,
			check:  defectsAre(c, defectSteps[c], defectLines[c]),
		})
	}
	return append(list, claim{
		id:         "defect-figure",
		says:       "the isolated points sit on the defect lines",
		source:     `caption of the figure "Schematic defect geometry"`,
		rule:       routeE,
		domain:     bothCases,
		check:      pointsWithin(0),
		correction: "they sit on these lines or next to them",
		corrected:  pointsWithin(1),
	})
}

// bulk is b_0, b_1, b_2.
var bulk = [torus.Colors]pt{{-2, 1}, {1, 1}, {1, -2}}

var defectSteps = [torus.Colors][]pt{
	{{-2, 0}, {3, 3}, {2, 2}, {-1, 0}, {1, 2}, {1, 1}},
	{{1, 0}, {2, 0}},
	{{-1, 2}, {1, 1}, {-1, 1}, {-2, 2}, {1, 0}},
}

// line is a·u + b·t = c.
type line struct{ a, b, c int }

var defectLines = [torus.Colors]func(m int) []line{
	func(m int) []line { return alsoInCaseII(m, line{1, -2, 1}, []line{{0, 1, 0}, {1, -1, 1}}) },
	func(m int) []line { return alsoInCaseII(m, line{1, 1, 1}, []line{{1, 1, 0}, {1, 2, m - 1}}) },
	func(m int) []line { return []line{{0, 1, 1}, {0, 1, m - 1}, {1, 2, 0}, {1, 1, m - 1}} },
}

func alsoInCaseII(m int, extra line, lines []line) []line {
	if caseII.has(m) {
		return append(lines, extra)
	}
	return lines
}

// maxIsolated stands for "finitely many": no formula for R_c names more points.
const maxIsolated = 9

// frames compares the printed b_c and Φ_c with the derived ones. The lane maps
// that other claims test are taken in the derived frames.
func frames(_ context.Context, s *subject) error {
	for c, r := range s.Maps {
		b, _ := r.Bulk()
		err := cmp.Or(
			same(bulk[c], pt{b.I, b.K}, "b_%d", c),
			same(pt{0, 1}, phi[c].to(b.I, b.K), "Φ_%d(b_%[1]d)", c),
			s.everywhere(func(z pt) error {
				derived := r.Frame().Cell(dynamics.Site{I: z.x, K: z.y})
				return same(s.wrap(phi[c].to(z.x, z.y)), pt{derived.U, derived.T}, "Φ_%d%v", c, z)
			}),
		)
		if err != nil {
			return err
		}
	}
	return nil
}

// step is the computed R_c(z) - z in the frame f.
func (s *subject) step(c torus.Color, f frame, z pt) pt {
	next := s.next(c, f, z)
	return s.wrap(pt{next.x - z.x, next.y - z.y})
}

// distance is by how little z misses the equation of one of the lines.
func (s *subject) distance(z pt, lines []line) int {
	least := s.m
	for _, l := range lines {
		miss := s.mod(l.a*z.x + l.b*z.y - l.c)
		least = min(least, miss, s.m-miss)
	}
	return least
}

// defectsAre checks the lemma, and that its lines are the ones that are derived.
func defectsAre(c torus.Color, steps []pt, support func(m int) []line) check {
	return func(_ context.Context, s *subject) error {
		// Each defect makes a listed step, and all but a few lie on the lines.
		lines := support(s.m)
		isolated := 0
		err := s.everywhere(func(z pt) error {
			step := s.step(c, phi[c], z)
			if step.is(0, 1) {
				return nil // the bulk
			}
			if !slices.ContainsFunc(steps, func(listed pt) bool { return s.wrap(listed) == step }) {
				return same(fmt.Sprint("one of ", steps), step.String(), "the step at (u,t) = %v", z)
			}
			if s.distance(z, lines) > 0 {
				isolated++
			}
			if isolated > maxIsolated {
				return same("a few isolated points", "too many", "the defect at (u,t) = %v", z)
			}
			return nil
		})
		if err != nil {
			return err
		}

		var derived []line
		defects, _ := s.Maps[c].Defects()
		for _, d := range defects {
			if d.Line != nil {
				derived = append(derived, line{d.Line.U, d.Line.T, d.Line.C})
			}
		}
		return same(spellLines(lines), spellLines(derived), "the defect lines")
	}
}

func spellLines(lines []line) string {
	var names []string
	for _, l := range lines {
		names = append(names, dynamics.Line{U: l.a, T: l.b, C: l.c}.String())
	}
	return fmt.Sprintf("%q", slices.Sorted(slices.Values(names)))
}

// pointsWithin checks that no defect is further than reach from the lines.
func pointsWithin(reach int) check {
	return func(_ context.Context, s *subject) error {
		for c := range torus.Colors {
			lines := defectLines[c](s.m)
			err := s.everywhere(func(z pt) error {
				d := s.distance(z, lines)
				if d > reach && !s.step(c, phi[c], z).is(0, 1) {
					return same(reach, d, "the distance from the lines of color %d's defect (u,t) = %v", c, z)
				}
				return nil
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
}
