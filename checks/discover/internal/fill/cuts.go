package fill

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// cutsPerColor is how many of a color's short cycles are forbidden in one round.
const cutsPerColor = 2

// Holds reports whether a filling is a decomposition on a grid.
func Holds(grid *unknowns.Grid, filling unknowns.Filling) bool {
	t := grid.Torus
	for c := range torus.Colors {
		var origin, p torus.Point
		for steps := 1; steps <= t.Size(); steps++ {
			p = t.Step(p, filling[grid.Cells[t.Vertex(p)]].Dir(c))
			if (p == origin) != (steps == t.Size()) {
				return false
			}
		}
	}
	return true
}

// cutsOf returns clauses that forbid short cycles of a coloring: those through the
// fewest cells, which come up most often. What is a short cycle for one color would be
// one for the others, so it is forbidden for all three.
func cutsOf(grid *unknowns.Grid, filling unknowns.Filling) (cuts []dimacs.Clause) {
	for c := range torus.Colors {
		cycles := cyclesOf(grid, filling, c)
		if len(cycles) == 1 {
			continue
		}
		slices.SortFunc(cycles, fewerCells)
		cycles = slices.CompactFunc(cycles, slices.Equal)

		for _, cells := range cycles[:min(len(cycles), cutsPerColor)] {
			for other := range torus.Colors {
				cut := make(dimacs.Clause, len(cells))
				for n, cell := range cells {
					cut[n] = -unknowns.Arc(cell, other, filling[cell].Dir(c))
				}
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts
}

func fewerCells(a, b []unknowns.Cell) int {
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return slices.Compare(a, b)
}

// cyclesOf returns, for each cycle of a color, the cells that it passes in ascending order.
func cyclesOf(grid *unknowns.Grid, filling unknowns.Filling, c torus.Color) (cycles [][]unknowns.Cell) {
	t := grid.Torus
	visited := make([]bool, t.Size())
	passed := make([]bool, len(filling))
	for v, p := range t.Points() {
		var cells []unknowns.Cell
		for !visited[v] {
			visited[v] = true
			cell := grid.Cells[v]
			if !passed[cell] {
				passed[cell] = true
				cells = append(cells, cell)
			}
			p = t.Step(p, filling[cell].Dir(c))
			v = t.Vertex(p)
		}
		if cells != nil {
			clear(passed)
			slices.Sort(cells)
			cycles = append(cycles, cells)
		}
	}
	return cycles
}
