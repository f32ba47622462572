package audit

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

const hamiltonicity = `appendix "Hamiltonicity of the Route E return maps"`

func laneClaims() []claim {
	formulas := func(id, says, source string, d domain, c torus.Color, data laneData) claim {
		return claim{id: id, says: says, source: source, rule: routeE, domain: d, check: lanesAre(c, data)}
	}
	return []claim{
		formulas("T0-I", "T_0, ρ_0 and their sum in Case I", hamiltonicity, caseI, 0, lanes0I),
		formulas("T0-II", "T_0, ρ_0 and their sum in Case II", hamiltonicity, caseII, 0, lanes0II),
		formulas("T1-I", "T_1, ρ_1 and their sum in Case I", hamiltonicity, caseI, 1, lanes1I),
		formulas("T1-II", "T_1, ρ_1 and their sum in Case II", hamiltonicity, caseII, 1, lanes1II),
		formulas("T2", "T_2, ρ_2 and their sum in both cases", color2Section, bothCases, 2, lanes2),
	}
}

// laneData is T_c, ρ_c, and the sum of ρ_c as its corollary spells it out.
type laneData struct {
	next, time laneFormula
	sum        func(m int) int
}

func lanesAre(c torus.Color, data laneData) check {
	return func(_ context.Context, s *subject) error {
		computed := s.lanes[c]
		return cmp.Or(
			data.next.agrees(fmt.Sprint("T_", c), computed.Next, s.mod),
			data.time.agrees(fmt.Sprint("ρ_", c), computed.Times, func(time int) int { return time }),
			same(data.sum(s.m), computed.TotalTime(), "the sum of ρ_%d, term by term", c),
			same(s.m*s.m, computed.TotalTime(), "the sum of ρ_%d", c),
		)
	}
}

var lanes2 = laneData{
	next: func(m, x int) []piece[int] {
		return []piece[int]{{1, x == 0}, {m - 1, x == 1}, {0, x == 2}, {x - 1, within(3, x, m-1)}}
	},
	time: func(m, x int) []piece[int] {
		return []piece[int]{{1, x == 0}, {m - 1, x == 1}, {2 * m, x == 2}, {m, within(3, x, m-1)}}
	},
	sum: func(m int) int { return 1 + (m - 1) + 2*m + (m-3)*m },
}

var lanes1I = laneData{
	next: func(m, x int) []piece[int] {
		return []piece[int]{{2, x == 0}, {x + 3, within(1, x, m-4)}, {1, x == m-3}, {0, x == m-2}, {3, x == m-1}}
	},
	time: func(m, x int) []piece[int] {
		return []piece[int]{{1, in(x, 0, m-2)}, {m + 2, within(1, x, m-4)}, {m + 3, in(x, m-3, m-1)}}
	},
	sum: func(m int) int { return 2 + (m-4)*(m+2) + 2*(m+3) },
}

var lanes1II = laneData{
	next: func(m, x int) []piece[int] {
		return []piece[int]{
			{2, x == 0},
			{3, x == 1},
			{5, x == 2},
			{x + 2, x%2 == 0 && !in(x, 0, 2, m-2)},
			{0, x == m-2},
			{x + 6, x%2 == 1 && !in(x, 1, m-3, m-1)},
			{4, x == m-3},
			{7, x == m-1},
		}
	},
	time: func(m, x int) []piece[int] {
		return []piece[int]{
			{1, in(x, 0, 1, m-2)},
			{m + 3, x == 2},
			{m + 2, x%2 == 0 && !in(x, 0, 2, m-2)},
			{m + 4, x%2 == 1 && !in(x, 1, m-3, m-1)},
			{m + 6, in(x, m-3, m-1)},
		}
	},
	sum: func(m int) int { return 3 + (m + 3) + (m-6)/2*(m+2) + (m-6)/2*(m+4) + 2*(m+6) },
}

var lanes0I = laneData{
	next: func(m, x int) []piece[int] {
		return []piece[int]{
			{m - 2, x == 0}, {x + 2, within(1, x, m-5)}, {m - 1, x == m-4}, {2, x == m-3}, {1, x == m-2}, {0, x == m-1},
		}
	},
	time: func(m, x int) []piece[int] {
		return []piece[int]{
			{1, x == 0}, {m - 1, within(1, x, m-4) || x == m-1}, {2*m - 3, x == m-3}, {2*m - 1, x == m-2},
		}
	},
	sum: func(m int) int { return 1 + (m-3)*(m-1) + (2*m - 3) + (2*m - 1) },
}

var lanes0II = laneData{
	next: func(m, x int) []piece[int] {
		return []piece[int]{
			{m - 2, x == 0}, {4, x == 1}, {6, x == 2}, {x + 4, within(3, x, m-7)},
			{3, x == m-6}, {m - 1, x == m-5}, {0, x == m-4},
			{2, x == m-3}, {5, x == m-2}, {1, x == m-1},
		}
	},
	time: func(m, x int) []piece[int] {
		return []piece[int]{
			{1, x == 0}, {m - 2, within(1, x, m-7) || x == m-4},
			{2*m - 4, x == m-6}, {2*m - 4, x == m-2}, {m - 1, x == m-5},
			{m - 1, x == m-1}, {2*m - 3, x == m-3},
		}
	},
	sum: func(m int) int { return 1 + (m-6)*(m-2) + 2*(2*m-4) + 2*(m-1) + (2*m - 3) },
}
