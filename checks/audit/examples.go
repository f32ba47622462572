package audit

import (
	"context"
	"fmt"
)

func exampleClaims() []claim {
	const (
		six = `example "Color 2 for m = 6"`
		ten = `example "the Case II repair at m = 10"`
	)
	fixed := func(cycles ...[]int) func(int) [][]int { return func(int) [][]int { return cycles } }
	return []claim{
		{
			id:     "example-6",
			says:   "color 2: two orbits, the cycle and the return times",
			source: six,
			rule:   routeE,
			domain: only(6),
			check:  all(orbitsAre(2, working2, orbitsAtSix), cyclesOfT(2, fixed(lanes(0, 1, 5, 4, 3, 2))), timesAtSix),
		},
		{
			id:         "example-6-lines",
			says:       "lane 1 crosses two defect lines",
			source:     six,
			rule:       routeE,
			domain:     only(6),
			check:      stallsAtSix(2),
			correction: "it crosses three, the C, D and B that the example goes on to list",
			corrected:  stallsAtSix(3),
		},
		{
			id:     "example-10-primary",
			says:   "T_1 in the primary geometry",
			source: ten,
			rule:   primary,
			domain: only(10),
			check:  cyclesOfT(1, fixed(lanes(0, 2, 5, 8), lanes(1, 4, 7), lanes(3, 6, 9))),
		},
		{
			id:     "example-10",
			says:   "the repaired T_1, and the orbit of lane 3",
			source: ten,
			rule:   routeE,
			domain: only(10),
			check: all(
				cyclesOfT(1, fixed(lanes(0, 2, 5, 1, 3, 9, 7, 4, 6, 8))), orbitsAre(1, phi[1], orbitAtTen),
				func(_ context.Context, s *subject) error { return same(14, s.lanes[1].Times[3], "ρ_1(3)") },
			),
		},
	}
}

func orbitsAtSix(_, x int) []arrow {
	G, _, B, C, D, E := branches2()
	return map[int][]arrow{0: {E.to(1, 0)}, 1: {G.to(2, 5), C.to(2, 4), G.to(3, 3), D.to(3, 1), B.to(5, 0)}}[x]
}

func timesAtSix(_ context.Context, s *subject) error {
	return same(fmt.Sprint([]int{1, 5, 12, 6, 6, 6}), fmt.Sprint(s.lanes[2].Times), "ρ_2")
}

func stallsAtSix(claimed int) check {
	return func(_ context.Context, s *subject) error {
		stalls := 0
		for _, leg := range s.Maps[2].Itinerary(1) {
			stalls += one(!leg.Bulk)
		}
		return same(claimed, stalls, "the number of stalls from lane 1")
	}
}

func orbitAtTen(_, x int) []arrow {
	bulk, plus1, plus2 := bulkBranches1()
	return map[int][]arrow{3: {
		bulk.times(3).to(3, 3), plus2.to(5, 3), bulk.times(2).to(5, 5), plus1.to(6, 5),
		plus1.to(7, 5), bulk.to(7, 6), plus2.to(9, 6), bulk.times(4).to(9, 0),
	}}[x]
}
