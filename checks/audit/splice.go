package audit

import (
	"context"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

func spliceClaims() []claim {
	table := func(id, says string, d domain, c torus.Color, b blocks) claim {
		return claim{
			id:     id,
			says:   "the family-blocks and splice of " + says,
			rule:   routeE,
			domain: d,
			check:  splicedInOrder(c, b),
			source: `proposition "defect-set splice normal form for the Route E lane maps"`,
		}
	}
	return []claim{
		table("splice-0-I", "T_0, Case I", caseI, 0, blocks0I),
		table("splice-0-10", "T_0, m ≡ 10 mod 12", residue(10, 12), 0, func(m int) [][]int {
			return [][]int{
				block(lanes(0, m-2), progression(5, 4, m-1), lanes(1)),
				progression(4, 4, m-6), progression(3, 4, m-3), progression(2, 4, m-4),
			}
		}),
		table("splice-0-4", "T_0, m ≡ 4 mod 12", residue(4, 12), 0, func(m int) [][]int {
			return [][]int{
				block(lanes(0, m-2), progression(5, 4, m-3)), progression(2, 4, m-6),
				block(progression(3, 4, m-1), lanes(1)), progression(4, 4, m-4),
			}
		}),
		table("splice-1-0", "T_1, m ≡ 0 mod 6", residue(0, 6), 1, func(m int) [][]int {
			return [][]int{
				block(lanes(0), progression(2, 3, m-1)),
				block(progression(3, 3, m-3), lanes(1)),
				progression(4, 3, m-2),
			}
		}),
		table("splice-1-2", "T_1, m ≡ 2 mod 6", residue(2, 6), 1, func(m int) [][]int {
			return [][]int{block(lanes(0), progression(2, 3, m-3)), progression(1, 3, m-1), progression(3, 3, m-2)}
		}),
		table("splice-1-4", "T_1, m ≡ 4 mod 6", caseII, 1, func(m int) [][]int {
			return [][]int{
				block(lanes(0, 2), progression(5, 6, m-5), lanes(1)),
				block(progression(3, 6, m-1), progression(7, 6, m-3)), progression(4, 2, m-2),
			}
		}),
		table("splice-2", "T_2", bothCases, 2, func(m int) [][]int { return [][]int{{0, 1}, progression(m-1, -1, 2)} }),
	}
}

// blocks gives F_{c,1}, F_{c,2}, and so on.
type blocks func(m int) [][]int

func lanes(xs ...int) []int      { return xs }
func block(parts ...[]int) []int { return slices.Concat(parts...) }

func blocks0I(m int) [][]int {
	return [][]int{{0, m - 2}, progression(1, 2, m-3), progression(2, 2, m-4), {m - 1}}
}

// splicedInOrder checks blocks with the splice (1 2 ... r), which every row of
// the tables has: laid end to end they are the one cycle of T_c.
func splicedInOrder(c torus.Color, b blocks) check {
	return cyclesOfT(c, func(m int) [][]int { return [][]int{slices.Concat(b(m)...)} })
}

// cyclesOfT checks that the lists hold each lane once and are cycles of T_c.
func cyclesOfT(c torus.Color, cycles func(m int) [][]int) check {
	return func(_ context.Context, s *subject) error {
		listed := make([]int, s.m)
		for _, cycle := range cycles(s.m) {
			for n, x := range cycle {
				claimed := cycle[(n+1)%len(cycle)]
				if err := same(claimed, s.lanes[c].Next[s.mod(x)], "T_%d(%d)", c, x); err != nil {
					return err
				}
				listed[s.mod(x)]++
			}
		}
		for x, times := range listed {
			if err := same(1, times, "how often lane %d is listed", x); err != nil {
				return err
			}
		}
		return nil
	}
}
