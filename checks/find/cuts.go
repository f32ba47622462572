package find

import (
	"slices"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// subtours returns the cycles of color c in a coloring, but for the longest:
// its cut would be long and would seldom apply again.
func subtours(t *torus.Table, c torus.Color) [][]torus.Vertex {
	var cycles [][]torus.Vertex
	seen := make([]bool, len(t.Words()))
	for v, p := range t.Torus().Points() {
		var cycle []torus.Vertex
		for !seen[v] {
			seen[v] = true
			cycle = append(cycle, v)
			p = t.Next(c, p)
			v = t.Torus().Vertex(p)
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	slices.SortStableFunc(cycles, func(a, b []torus.Vertex) int { return len(a) - len(b) })
	return cycles[:len(cycles)-1]
}

// cuts returns clauses that forbid the subtours of a coloring. There are none
// exactly if it is a decomposition.
func cuts(t *torus.Table) (cuts []dimacs.Clause) {
	for c := range torus.Colors {
		for _, cycle := range subtours(t, c) {
			cut := make(dimacs.Clause, len(cycle))
			for n, v := range cycle {
				cut[n] = -cnf.Arc(v, c, t.Words()[v].Dir(c))
			}
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// lineCuts forbids the shortest cycles, the straight lines, before they are
// met. Canonical layers would else bring up most of them, a few in each round.
func lineCuts(t torus.Torus) (cuts []dimacs.Clause) {
	for _, p := range t.Points() {
		for d, coordinate := range [...]int{p.I, p.J, p.K} {
			// Each line has one vertex at which the coordinate along it is 0.
			if coordinate != 0 {
				continue
			}
			for c := range torus.Colors {
				cuts = append(cuts, lineCut(t, p, c, torus.Direction(d)))
			}
		}
	}
	return cuts
}

func lineCut(t torus.Torus, p torus.Point, c torus.Color, d torus.Direction) dimacs.Clause {
	cut := make(dimacs.Clause, t.M())
	for n := range cut {
		cut[n] = -cnf.Arc(t.Vertex(p), c, d)
		p = t.Step(p, d)
	}
	return cut
}

// block returns the clause that forbids one coloring. Two colors settle it.
func block(t *torus.Table) (block dimacs.Clause) {
	for v, w := range t.Words() {
		block = append(block, -cnf.Arc(torus.Vertex(v), 0, w.Dir(0)), -cnf.Arc(torus.Vertex(v), 1, w.Dir(1)))
	}
	return block
}
