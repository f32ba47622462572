package prove_test

import (
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

// paperBlocks is the table of the proposition "defect-set splice normal form for
// the Route E lane maps". Each splice there is (1 2 … r).
func paperBlocks(color, m int) [][]int {
	run := func(first, step, last int) (lanes []int) {
		for x := first; x != last+step; x += step {
			lanes = append(lanes, x)
		}
		return lanes
	}
	join := slices.Concat[[]int]
	switch {
	case color == 2:
		return [][]int{{0, 1}, run(m-1, -1, 2)}
	case color == 1 && m%6 == 2:
		return [][]int{join([]int{0}, run(2, 3, m-3)), run(1, 3, m-1), run(3, 3, m-2)}
	case color == 1 && m%6 == 0:
		return [][]int{join([]int{0}, run(2, 3, m-1)), append(run(3, 3, m-3), 1), run(4, 3, m-2)}
	case color == 1:
		return [][]int{
			join([]int{0, 2}, run(5, 6, m-5), []int{1}),
			join(run(3, 6, m-1), run(7, 6, m-3)),
			run(4, 2, m-2),
		}
	case m%6 != 4:
		return [][]int{{0, m - 2}, run(1, 2, m-3), run(2, 2, m-4), {m - 1}}
	case m%12 == 10:
		return [][]int{join([]int{0, m - 2}, run(5, 4, m-1), []int{1}), run(4, 4, m-6), run(3, 4, m-3), run(2, 4, m-4)}
	}
	return [][]int{join([]int{0, m - 2}, run(5, 4, m-3)), run(2, 4, m-6), append(run(3, 4, m-1), 1), run(4, 4, m-4)}
}

// Package dynamics computes the lane maps on the paper's transversals, and
// package audit holds the paper's formulas to those.
func TestRouteEAgreesWithThePaper(t *testing.T) {
	classes := 0
	for class := range proved(t, "route-e").Certificate().Root.Leaves() {
		if class.Method != proof.Derived {
			continue
		}
		classes++
		for n := range 4 {
			m := class.Moduli.First + n*class.Moduli.Step
			analysis, err := dynamics.Analyze(t.Context(), ruletest.Instance(t, "route-e", m))
			if err != nil {
				t.Fatal(err)
			}
			for c, argument := range class.Colors {
				want := analysis.Maps[c].Lanes()
				image, time := laneMapAt(argument.LaneMap, n)
				for x := range m {
					if image[x] != want.Next[x] || time[x] != want.Times[x] {
						t.Errorf("m = %d, color %d: T(%d) = %d and ρ = %d, want %d and %d",
							m, c, x, image[x], time[x], want.Next[x], want.Times[x])
					}
				}
				// Where a bridge lane is cut off is a matter of taste; the order is not.
				got, order := splicedLanes(argument.LaneMap, n), slices.Concat(paperBlocks(c, m)...)
				if !slices.Equal(got, order) {
					t.Errorf("m = %d, color %d: the blocks make %v, want %v", m, c, got, order)
				}
			}
		}
	}
	if classes != 4 {
		t.Errorf("%d classes, want the paper's four: 0 and 2 mod 6, 4 and 10 mod 12", classes)
	}
}

func splicedLanes(t *proof.LaneMap, n int) (lanes []int) {
	for b := 0; b != 0 || lanes == nil; b = t.Splice[b] {
		for _, run := range t.Blocks[b] {
			for round := range at(run.Count, n) {
				for _, strand := range run.Strands {
					lanes = append(lanes, at(strand.Lane, n)+round*run.Step)
				}
			}
		}
	}
	return lanes
}
