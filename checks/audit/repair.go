package audit

import (
	"cmp"
	"context"

	"github.com/tricycle/tricycle/gen/torus"
)

func repairClaims() []claim {
	const (
		obstruction = `proposition "primary geometry and the first obstruction"`
		deletion    = `proposition "deleting the Case II repair family is already noninjective"`
	)
	return []claim{
		{
			id:     "primary",
			says:   "the rule route-e-primary is the primary geometry",
			source: `definition "primary Route E geometry"`,
			rule:   primary,
			domain: bothCases.cubic(),
			check:  definedBy(familiesI),
		},
		{
			id:     "primary-0",
			says:   "color 0 keeps Case I's formulas and is Hamilton",
			source: obstruction,
			rule:   primary,
			domain: caseII,
			check:  all(lanesAre(0, lanes0I), splicedInOrder(0, blocks0I), hamilton(0)),
		},
		{
			id:     "primary-1",
			says:   "T_1 keeps Case I's formula and has three cycles",
			source: obstruction,
			rule:   primary,
			domain: caseII,
			check: all(lanesAre(1, lanes1I), cyclesOfT(1, func(m int) [][]int {
				return [][]int{block(lanes(0), progression(2, 3, m-2)), progression(1, 3, m-3), progression(3, 3, m-1)}
			})),
		},
		{
			id:     "primary-2",
			says:   "color 2 is unchanged and Hamilton",
			source: obstruction,
			rule:   primary,
			domain: caseII,
			check:  all(returnMapIs(2, plain, r2), hamilton(2)),
		},
		{
			id:     "unrepaired",
			says:   "the rule route-e-unrepaired is Case II less Y_210^add",
			source: deletion,
			rule:   unrepaired,
			domain: caseII.cubic(),
			check:  definedBy(scaffoldII),
		},
		{
			id:     "collisions",
			says:   "then T_1(1) = T_1(m-1) = 3 and T_0(1) = T_0(2) = 4",
			source: deletion,
			rule:   unrepaired,
			domain: caseII,
			check:  all(collisions, orbitsAre(1, phi[1], colliding1), orbitsAre(0, phi[0], colliding0)),
		},
	}
}

func hamilton(c torus.Color) check {
	return func(_ context.Context, s *subject) error { return s.cyclesAre(c, [2]int{1, s.m * s.m * s.m}) }
}

func collisions(_ context.Context, s *subject) error {
	t0, t1 := s.lanes[0].Next, s.lanes[1].Next
	return cmp.Or(
		same(3, t1[1], "T_1(1)"), same(3, t1[s.m-1], "T_1(m-1)"),
		same(4, t0[1], "T_0(1)"), same(4, t0[2], "T_0(2)"),
	)
}

// The branches of color 1, in the frame Φ_1.
func bulkBranches1() (bulk, plus1, plus2 arrow) {
	return branch("bulk", 0, 1), branch("+1", 1, 0), branch("+2", 2, 0)
}

func colliding1(m, x int) []arrow {
	bulk, plus1, plus2 := bulkBranches1()
	switch x {
	case 1:
		return []arrow{plus2.to(3, 0)}
	case m - 1:
		return []arrow{
			bulk.to(m-1, 1), plus1.to(0, 1), bulk.times(m-2).to(0, m-1),
			plus2.to(2, m-1), plus1.to(3, m-1), bulk.to(3, 0),
		}
	}
	return nil
}

func colliding0(_, x int) []arrow {
	G, _, _, R, _, A, B := branches0()
	switch x {
	case 1:
		return []arrow{R.to(3, 2), A.to(4, 4), G.on().to(4, 0)}
	case 2:
		return []arrow{B.to(3, 1), G.to(3, 2), A.to(4, 4), G.on().to(4, 0)}
	}
	return nil
}
