package audit

import (
	"context"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

func orbitClaims() []claim {
	traced := func(id, says, source string, d domain, c torus.Color, f frame, o orbits) claim {
		return claim{
			id:     id,
			says:   "the traced orbits of " + says,
			source: source,
			rule:   routeE,
			domain: d,
			check:  all(everyLane(o), orbitsAre(c, f, o)),
		}
	}
	color2 := traced("orbits-2", "color 2", color2Section, bothCases, 2, working2, orbits2)
	color2.correction = "the orbit from x = 4 needs m ≥ 8; " +
		"at m = 6 it is G to (5,5), E to (0,5), C to (0,4), then as printed"
	color2.corrected = all(everyLane(orbits2Corrected), orbitsAre(2, working2, orbits2Corrected))

	// Only from m = 16 on are there generic lanes of both parities.
	bothParities := domain{"m ≡ 4 mod 6, m ≥ 16", func(m int) bool { return caseII.has(m) && m >= 16 }}
	return []claim{
		traced("orbits-0-I", "color 0 in Case I", hamiltonicity, caseI, 0, working0, orbits0I),
		traced("orbits-0-II", "color 0 in Case II", hamiltonicity, caseII, 0, working0, orbits0II),
		traced("orbits-1-I", "color 1 in Case I", hamiltonicity, caseI, 1, plain, orbits1I),
		traced("orbits-1-II", "color 1 in Case II", hamiltonicity, caseII, 1, plain, orbits1II),
		color2,
		{
			id:         "R-traversals",
			says:       "generic lanes take branch R once or twice, by parity",
			source:     hamiltonicity + ", color 0 in Case II",
			rule:       routeE,
			domain:     bothParities,
			check:      traversals(1, 2),
			correction: "they take it once; the parity decides whether before or after A",
			corrected:  traversals(1, 1),
		},
	}
}

// everyLane checks that the cases of a proof exhaust Z_m.
func everyLane(displayed orbits) check {
	return func(_ context.Context, s *subject) error {
		for x := range s.m {
			if displayed(s.m, x) == nil {
				return same("a case", "none", "lane %d", x)
			}
		}
		return nil
	}
}

// traversals checks the least and the most R-steps on a generic lane of color 0.
func traversals(least, most int) check {
	return func(_ context.Context, s *subject) error {
		lo, hi := s.m, 0
		for x := 3; x <= s.m-7; x++ {
			n := 0
			for _, leg := range s.Maps[0].Itinerary(x) {
				n += one(leg.Step == dynamics.Cell{U: 2, T: 2})
			}
			lo = min(lo, n)
			hi = max(hi, n)
		}
		return same([2]int{least, most}, [2]int{lo, hi}, "the least and most R-steps on lanes 3 to %d", s.m-7)
	}
}

// The branches of color 2, in the frame (i, i+k).
func branches2() (g, a, b, c, d, e arrow) {
	return branch("G", 1, -1), branch("A", 1, -2), branch("B", 2, -1),
		branch("C", 0, -1), branch("D", 0, -2), branch("E", 1, 0)
}

func orbits2(m, x int) []arrow {
	G, A, B, C, D, E := branches2()
	switch {
	case x == 0:
		return []arrow{E.to(1, 0)}
	case x == 1:
		return []arrow{
			G.to(2, m-1), C.to(2, m-2), G.times(m/2-2).to(m/2, m/2),
			D.to(m/2, m/2-2), G.times(m/2-3).to(m-3, 1), B.to(m-1, 0),
		}
	case x == 2:
		return []arrow{
			G.to(3, m-1), C.to(3, m-2), G.times(m-4).to(m-1, 2), E.to(0, 2), G.to(1, 1),
			D.to(1, m-1), C.to(1, m-2), G.times(m-3).to(m-2, 1), B.to(0, 0),
		}
	case x%2 == 1 && within(3, x, m-3):
		d := (x + m - 1) / 2
		return []arrow{
			G.to(x+1, m-1), C.to(x+1, m-2), G.times((m-x-3)/2).to(d, d), D.to(d, d-2),
			G.times((m-x-1)/2).to(m-1, x-2), E.to(0, x-2), G.times(x-3).to(x-3, 1), B.to(x-1, 0),
		}
	case x == 4:
		return []arrow{G.to(5, m-1), C.to(5, m-2), G.times(m-6).to(m-1, 4), E.to(0, 4), G.times(2).to(2, 2), A.to(3, 0)}
	case x%2 == 0 && within(6, x, m-4):
		e := x / 2
		return []arrow{
			G.to(x+1, m-1), C.to(x+1, m-2), G.times(m-x-2).to(m-1, x), E.to(0, x),
			G.times(e).to(e, e), D.to(e, e-2), G.times(e-3).to(x-3, 1), B.to(x-1, 0),
		}
	case x == m-2:
		return []arrow{
			G.to(m-1, m-1), E.to(0, m-1), C.to(0, m-2), G.times((m-2)/2).to((m-2)/2, (m-2)/2),
			D.to((m-2)/2, (m-6)/2), G.times((m-8)/2).to(m-5, 1), B.to(m-3, 0),
		}
	case x == m-1:
		return []arrow{D.to(m-1, m-2), C.to(m-1, m-3), E.to(0, m-3), G.times(m-4).to(m-4, 1), B.to(m-2, 0)}
	}
	return nil
}

func orbits2Corrected(m, x int) []arrow {
	G, A, _, C, _, E := branches2()
	if m == 6 && x == 4 {
		return []arrow{G.to(5, 5), E.to(0, 5), C.to(0, 4), G.times(2).to(2, 2), A.to(3, 0)}
	}
	return orbits2(m, x)
}

// The branches of color 1, in the frame (i,k).
func branches1() (bulk, plus1, plus2 arrow) {
	return branch("bulk", 1, 1), branch("+1", 1, 0), branch("+2", 2, 0)
}

func orbits1I(m, x int) []arrow {
	bulk, plus1, plus2 := branches1()
	switch {
	case x == 0:
		return []arrow{plus2.to(2, 0)}
	case x == m-2:
		return []arrow{plus2.to(0, 0)}
	case x%2 == 1 && within(1, x, m-4):
		height := (m - 1 - x) / 2
		return []arrow{bulk.on().to(x+height, height), plus2, bulk.on().to(0, m-x-2), plus1, bulk.on().to(x+3, 0)}
	case x%2 == 0 && within(1, x, m-4):
		height := m - x/2 - 1
		return []arrow{bulk.on().to(0, m-x), plus1, bulk.on().to(x+1+height, height), plus2, bulk.on().to(x+3, 0)}
	case x == m-3:
		return []arrow{
			bulk.to(m-2, 1), plus1.to(m-1, 1), bulk.to(0, 2), plus1.to(1, 2),
			bulk.times(m/2-2).to(m/2-1, m/2), plus2.to(m/2+1, m/2), bulk.times(m/2).to(1, 0),
		}
	case x == m-1:
		return []arrow{
			bulk.to(0, 1), plus1.to(1, 1), bulk.on().to(m-1, m-1), plus2.to(1, m-1), plus1, bulk.on().to(3, 0),
		}
	}
	return nil
}

func orbits1II(m, x int) []arrow {
	bulk, plus1, plus2 := branches1()
	switch {
	case x == 0:
		return []arrow{plus2.to(2, 0)}
	case x == 1:
		return []arrow{plus2.to(3, 0)}
	case x == m-2:
		return []arrow{plus2.to(0, 0)}
	case x == 2:
		return []arrow{bulk.times(m-2).to(0, m-2), plus1.to(1, m-2), plus1.to(2, m-2), plus1.to(3, m-2), bulk.times(2)}
	case x%2 == 0 && within(4, x, m-4):
		return []arrow{bulk.on().to(0, m-x), plus1, plus1, bulk.on().to(x+2, 0)}
	case x%2 == 1 && within(3, x, m-5):
		return []arrow{bulk.on(), plus2, bulk.on(), plus1, plus1, bulk.on(), plus2, bulk.on().to(x+6, 0)}
	case x == m-3:
		return []arrow{
			bulk.to(m-2, 1), plus1.to(m-1, 1), bulk.to(0, 2), plus1.to(1, 2),
			plus1.to(2, 2), bulk.times(m-3).to(m-1, m-1), plus2.to(1, m-1),
			plus1.to(2, m-1), plus1.to(3, m-1), bulk.to(4, 0),
		}
	case x == m-1:
		return []arrow{
			bulk.to(0, 1), plus1.to(1, 1), plus1.to(2, 1), bulk.times(m/2-2).to(m/2, m/2-1),
			plus2, bulk.times(m/2-2).to(0, m-3), plus1.to(1, m-3), plus1.to(2, m-3),
			plus2.to(4, m-3), bulk.times(3).to(7, 0),
		}
	}
	return nil
}

// The branches of color 0, in the frame (i+2k, k).
func branches0() (g, p, q, r, s, a, b arrow) {
	return branch("G", 0, 1), branch("P", -2, 0), branch("Q", 3, 3), branch("R", 2, 2),
		branch("S", -1, 0), branch("A", 1, 2), branch("B", 1, 1)
}

func orbits0I(m, x int) []arrow {
	G, P, Q, R, S, A, B := branches0()
	switch {
	case x == 0:
		return []arrow{P.to(m-2, 0)}
	case within(1, x, m-5):
		return []arrow{B.to(x+1, 1), G.times(x-1).to(x+1, x), A.to(x+2, x+2), G.times(m-x-2).to(x+2, 0)}
	case x == m-4:
		return []arrow{B.to(m-3, 1), G.times(m-5).to(m-3, m-4), A.to(m-2, m-2), G.to(m-2, m-1), B.to(m-1, 0)}
	case x == m-3:
		return []arrow{B.to(m-2, 1), G.times(m-4).to(m-2, m-3), A.to(m-1, m-1), Q.to(2, 2), G.times(m-2).to(2, 0)}
	case x == m-2:
		return []arrow{R.to(0, 2), G.times(m-3).to(0, m-1), A.to(1, 1), S.to(0, 1), B.to(1, 2), G.times(m-2).to(1, 0)}
	case x == m-1:
		return []arrow{G.times(m-2).to(m-1, m-2), A.to(0, 0)}
	}
	return nil
}

func orbits0II(m, x int) []arrow {
	G, P, Q, R, S, A, B := branches0()
	switch {
	case x == 0:
		return []arrow{P.to(m-2, 0)}
	case x == 1:
		return []arrow{R.to(3, 2), A.to(4, 4), G.times(m-4).to(4, 0)}
	case x == 2:
		return []arrow{B.to(3, 1), R.to(5, 3), G.to(5, 4), A.to(6, 6), G.times(m-6).to(6, 0)}
	case x%2 == 1 && within(3, x, m-7):
		upper := (x+2-1)/2 + m/2 // r_+(x+2)
		return []arrow{B, G.times(x-1).to(x+1, x), A, G.times((m-x-3)/2).to(x+2, upper), R, G.times((m - x - 5) / 2)}
	case x%2 == 0 && within(3, x, m-7):
		return []arrow{B, G.times(x/2-1).to(x+1, x/2), R, G.times(x/2).to(x+3, x+2), A, G.times(m - x - 4)}
	case x == m-6:
		return []arrow{
			B.to(m-5, 1), G.times((m-8)/2).to(m-5, (m-6)/2), R.to(m-3, m/2-1),
			G.times((m-6)/2).to(m-3, m-4), A.to(m-2, m-2),
			Q.to(1, 1), S.to(0, 1), B.to(1, 2), G.times((m-4)/2).to(1, m/2), R.to(3, m/2+2), G.times((m-4)/2).to(3, 0),
		}
	case x == m-5:
		return []arrow{
			B.to(m-4, 1), G.times(m-6).to(m-4, m-5), A.to(m-3, m-3), G.to(m-3, m-2), B.to(m-2, m-1), B.to(m-1, 0),
		}
	case x == m-4:
		return []arrow{
			B.to(m-3, 1), G.times(m/2-3).to(m-3, (m-4)/2), R.to(m-1, m/2), G.times(m/2-2).to(m-1, m-2), A.to(0, 0),
		}
	case x == m-3:
		return []arrow{B.to(m-2, 1), G.times(m-4).to(m-2, m-3), A.to(m-1, m-1), Q.to(2, 2), G.times(m-2).to(2, 0)}
	case x == m-2:
		return []arrow{
			R.to(0, 2), G.times(m-3).to(0, m-1), R.to(2, 1), A.to(3, 3),
			G.times((m-4)/2).to(3, m/2+1), R.to(5, m/2+3), G.times((m-6)/2).to(5, 0),
		}
	case x == m-1:
		return []arrow{G.times(m/2-1).to(m-1, m/2-1), R.to(1, m/2+1), G.times(m/2-1).to(1, 0)}
	}
	return nil
}
