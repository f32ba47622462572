package audit

func returnClaims() []claim {
	const (
		appendix = `appendix "Route E return maps"`
		color0   = `appendix "Hamiltonicity of the Route E return maps", color 0`
	)
	formula := func(id, says, source string, d domain, c check) claim {
		return claim{id: id, says: says, source: source, rule: routeE, domain: d, check: c}
	}
	return []claim{
		formula("R0-I", "R_0(i,k) in Case I", appendix, caseI, returnMapIs(0, plain, r0I)),
		formula("R0-II", "R_0(i,k) in Case II", appendix, caseII, returnMapIs(0, plain, r0II)),
		formula("R1-I", "R_1(i,k) in Case I", appendix, caseI, returnMapIs(1, plain, r1I)),
		formula("R1-II", "R_1(i,k) in Case II", appendix, caseII, returnMapIs(1, plain, r1II)),
		formula("R2", "R_2(i,k) in both cases", appendix, bothCases, returnMapIs(2, plain, r2)),
		formula("R0-I-xy", "R_0 in the frame (i+2k, k), Case I", color0, caseI, returnMapIs(0, working0, r0IWorking)),
		formula("R0-II-xy", "R_0 in the frame (i+2k, k), Case II", color0, caseII,
			returnMapIs(0, working0, r0IIWorking)),
		formula("R2-xy", "R_2 in the frame (i, i+k)", color2Section, bothCases, returnMapIs(2, working2, r2Working)),
	}
}

const color2Section = `section "The color-2 return map"`

func r0I(m, i, k int) ([]piece[pt], pt) {
	z := pt{i, k}
	return []piece[pt]{
		{pt{i - 2, k}, z.is(0, 0)},
		{pt{i - 3, k + 3}, z.is(1, m-1)},
		{pt{i - 2, k + 2}, z.is(m-2, 0)},
		{pt{i - 1, k}, z.is(m-1, 1)},
		{pt{i - 3, k + 2}, congruent(i+k, 1, m) && !z.is(1, 0)},
		{pt{i - 1, k + 1}, k == 0 && within(1, i, m-3) || z.in(pt{0, m - 1}, pt{m - 2, 1})},
	}, pt{i - 2, k + 1}
}

func r1I(m, i, k int) ([]piece[pt], pt) {
	z := pt{i, k}
	return []piece[pt]{
		{pt{i + 2, k}, congruent(i+k, m-1, m) && within(1, i, m-3) || z.in(pt{0, 0}, pt{m - 2, 0}, pt{m - 1, m - 1})},
		{pt{i + 1, k}, i == 0 && within(1, k, m-2) || z.in(pt{1, m - 1}, pt{m - 2, 1})},
	}, pt{i + 1, k + 1}
}

func r0II(m, i, k int) ([]piece[pt], pt) {
	z := pt{i, k}
	return []piece[pt]{
		{pt{i - 2, k}, z.is(0, 0)},
		{pt{i - 1, k}, z.is(m-1, 1)},
		{pt{i - 3, k + 3}, z.in(pt{1, m - 1}, pt{2, m - 2})},
		{pt{i - 2, k + 2}, i == 1 && within(0, k, m-3) || z.in(pt{2, m - 1}, pt{m - 2, 0})},
		{pt{i - 3, k + 2}, congruent(i+k, 1, m) && !z.in(pt{1, 0}, pt{2, m - 1})},
		{pt{i - 1, k + 1}, k == 0 && within(2, i, m-3) || z.in(pt{0, m - 1}, pt{1, m - 2}, pt{m - 2, 1})},
	}, pt{i - 2, k + 1}
}

func r1II(m, i, k int) ([]piece[pt], pt) {
	z := pt{i, k}
	return []piece[pt]{
		{pt{i + 2, k}, congruent(i+k, m-1, m) && within(2, i, m-3) ||
			z.in(pt{0, 0}, pt{1, 0}, pt{m - 2, 0}, pt{m - 1, m - 1})},
		{pt{i + 1, k}, i == 0 && within(1, k, m-2) || i == 1 && within(1, k, m-1) ||
			z.in(pt{2, m - 2}, pt{2, m - 1}, pt{m - 2, 1})},
	}, pt{i + 1, k + 1}
}

func r2(m, i, k int) ([]piece[pt], pt) {
	z := pt{i, k}
	return []piece[pt]{
		{pt{i + 1, k - 3}, z.is(2, 0)},
		{pt{i + 2, k - 3}, congruent(i+k, 1, m) && !z.in(pt{1, 0}, pt{m - 1, 2})},
		{pt{i, k - 1}, congruent(k, m-1-i, m) && i != m-1 || z.is(m-1, m-1)},
		{pt{i, k - 2}, k == 0 && !in(i, 0, 2, m-1) || z.is(m-1, 1)},
		{pt{i + 1, k - 1}, i == m-1 && !in(k, 1, m-1) || z.is(0, 0)},
	}, pt{i + 1, k - 2}
}

func r2Working(m, x, y int) ([]piece[pt], pt) {
	z := pt{x, y}
	return []piece[pt]{
		{pt{x + 1, y - 2}, z.is(2, 2)},
		{pt{x + 2, y - 1}, y == 1 && !z.in(pt{1, 1}, pt{m - 1, 1})},
		{pt{x, y - 1}, y == m-1 && x != m-1 || z.is(m-1, m-2)},
		{pt{x, y - 2}, y == x && !in(x, 0, 2, m-1) || z.is(m-1, 0)},
		{pt{x + 1, y}, x == m-1 && !in(y, 0, m-2) || z.is(0, 0)},
	}, pt{x + 1, y - 1}
}

func r0IWorking(m, x, y int) ([]piece[pt], pt) {
	z := pt{x, y}
	return []piece[pt]{
		{pt{m - 2, 0}, z.is(0, 0)},
		{pt{2, 2}, z.is(m-1, m-1)},
		{pt{0, 2}, z.is(m-2, 0)},
		{pt{0, 1}, z.is(1, 1)},
		{pt{x + 1, y + 2}, congruent(x, y+1, m) && !z.is(1, 0)},
		{pt{x + 1, y + 1}, y == 0 && within(1, x, m-3) || z.in(pt{0, 1}, pt{m - 2, m - 1})},
	}, pt{x, y + 1}
}

func r0IIWorking(m, x, y int) ([]piece[pt], pt) {
	z := pt{x, y}
	return []piece[pt]{
		{pt{m - 2, 0}, z.is(0, 0)},
		{pt{x + 3, y + 3}, z.in(pt{m - 1, m - 1}, pt{m - 2, m - 2})},
		{pt{x + 2, y + 2}, z.in(pt{m - 2, 0}, pt{0, m - 1}) || congruent(x, 1+2*y, m) && within(0, y, m-3)},
		{pt{0, 1}, z.is(1, 1)},
		{pt{x + 1, y + 2}, congruent(x, y+1, m) && !z.in(pt{1, 0}, pt{0, m - 1})},
		{pt{x + 1, y + 1}, y == 0 && within(2, x, m-3) || z.in(pt{0, 1}, pt{m - 3, m - 2}, pt{m - 2, m - 1})},
	}, pt{x, y + 1}
}
