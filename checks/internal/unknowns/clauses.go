package unknowns

import (
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Arc is the variable that says: in this cell, color c goes in direction d.
func Arc(cell Cell, c torus.Color, d torus.Direction) dimacs.Lit {
	return 9*dimacs.Lit(cell) + 3*dimacs.Lit(c) + dimacs.Lit(d) + 1
}

// permutation returns the clauses that give a cell a permutation: its own, if it is known.
func permutation(cell Cell) (clauses []dimacs.Clause) {
	for c := range torus.Colors {
		if cell < Known {
			word := torus.Permutations()[cell]
			clauses = append(clauses, dimacs.Clause{Arc(cell, c, word.Dir(c))})
		}
		clauses = append(clauses, exactlyOne(Arc(cell, c, 0), Arc(cell, c, 1), Arc(cell, c, 2))...)
	}
	for d := range torus.Directions {
		clauses = append(clauses, exactlyOne(Arc(cell, 0, d), Arc(cell, 1, d), Arc(cell, 2, d))...)
	}
	return clauses
}

func exactlyOne(a, b, c dimacs.Lit) []dimacs.Clause {
	return []dimacs.Clause{{a, b, c}, {-a, -b}, {-a, -c}, {-b, -c}}
}

// tails holds the cells from which the arcs of directions 0, 1 and 2 enter a vertex.
type tails [torus.Directions]Cell

func (g *Grid) tails(p torus.Point) (t tails) {
	for d := range torus.Directions {
		t[d] = g.Cells[g.Torus.Vertex(g.Torus.Back(p, d))]
	}
	return t
}

// Constraints returns the clauses that open the formula of some grids, in ascending order of m,
// and their number of variables. Saved proofs are held against them, so they must not change.
func (s *Space) Constraints(grids []*Grid, withSigns bool) (clauses []dimacs.Clause, vars int) {
	clauses = s.colorings(grids)
	if !withSigns {
		return clauses, s.Vars()
	}
	signs, vars := s.signs(grids)
	return append(clauses, signs...), vars
}

// colorings returns the clauses that make a filling a coloring on each grid: every word
// is a permutation, and each color enters each vertex once.
func (s *Space) colorings(grids []*Grid) (clauses []dimacs.Clause) {
	for cell := range s.Size {
		clauses = append(clauses, permutation(cell)...)
	}

	stated := map[tails]bool{}
	for _, grid := range grids {
		for _, p := range grid.Torus.Points() {
			from := grid.tails(p)
			if stated[from] {
				continue
			}
			stated[from] = true
			for c := range torus.Colors {
				clauses = append(clauses, exactlyOne(Arc(from[0], c, 0), Arc(from[1], c, 1), Arc(from[2], c, 2))...)
			}
		}
	}
	return clauses
}

// Vars returns the number of [Arc] variables.
func (s *Space) Vars() int { return 9 * int(s.Size) }
