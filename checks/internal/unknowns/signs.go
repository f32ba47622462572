package unknowns

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// signs returns clauses on the product of the three color maps' signs, which for three m³-cycles
// is +1 if m is odd, and -1 if m is even. For each even m they say that the product is -1, or, if
// there is a grid of m-1, that the two products differ. Their own variables follow those of the arcs, up to vars.
//
// The product is local. It is the sign of the map (v, c) → (next vertex of color c, c), which
// takes three steps: from color to direction at the tail, along the arc, and from direction to
// color at the head. The second is even, as it has 3m² cycles of length m. So the product is
// that of two permutations of three at each vertex: of the arcs that leave, and of those that enter.
func (s *Space) signs(grids []*Grid) (clauses []dimacs.Clause, vars int) {
	encoder := signEncoder{vars: s.Vars(), isOdd: map[factor]dimacs.Lit{}}

	for n, grid := range grids {
		if grid.Torus.M()%2 == 1 {
			continue
		}
		factors := map[factor]bool{}
		grid.multiply(factors)
		// Most factors of two products cancel, which a solver would take exponentially long to find out.
		if n > 0 && grids[n-1].Torus.M() == grid.Torus.M()-1 {
			grids[n-1].multiply(factors)
		}
		encoder.requireOdd(slices.SortedFunc(maps.Keys(factors), factor.compare))
	}
	return encoder.clauses, encoder.vars
}

// factor is the permutation that takes direction 0 to its color in the first cell,
// and direction 1 to its color in the second.
type factor [2]Cell

func (f factor) compare(g factor) int {
	return cmp.Or(cmp.Compare(f[0], g[0]), cmp.Compare(f[1], g[1]))
}

// multiply multiplies a product by the grid's own. A factor that occurs twice drops out.
func (g *Grid) multiply(factors map[factor]bool) {
	for v, p := range g.Torus.Points() {
		from := g.tails(p)
		toggle(factors, factor{g.Cells[v], g.Cells[v]})
		toggle(factors, factor{from[0], from[1]})
	}
}

func toggle(set map[factor]bool, f factor) {
	if set[f] {
		delete(set, f)
	} else {
		set[f] = true
	}
}

type signEncoder struct {
	clauses []dimacs.Clause
	vars    int
	isOdd   map[factor]dimacs.Lit
}

func (e *signEncoder) fresh() dimacs.Lit {
	e.vars++
	return dimacs.Lit(e.vars)
}

// requireOdd states that the product of some factors is odd.
func (e *signEncoder) requireOdd(factors []factor) {
	soFar := e.fresh()
	e.clauses = append(e.clauses, dimacs.Clause{-soFar})
	for _, f := range factors {
		x := e.sign(f)
		next := e.fresh()
		e.clauses = append(e.clauses,
			dimacs.Clause{soFar, x, -next}, dimacs.Clause{-soFar, -x, -next},
			dimacs.Clause{-soFar, x, next}, dimacs.Clause{soFar, -x, next})
		soFar = next
	}
	e.clauses = append(e.clauses, dimacs.Clause{soFar})
}

// sign returns a variable that is true if the factor is odd.
func (e *signEncoder) sign(f factor) dimacs.Lit {
	x, defined := e.isOdd[f]
	if defined {
		return x
	}
	x = e.fresh()
	e.isOdd[f] = x
	for first := range torus.Colors {
		for shift := torus.Color(1); shift <= 2; shift++ {
			// The even permutations of three are the rotations.
			second := (first + shift) % torus.Colors
			clause := dimacs.Clause{-Arc(f[0], first, 0), -Arc(f[1], second, 1), signed(x, shift == 2)}
			e.clauses = append(e.clauses, clause)
		}
	}
	return x
}

func signed(x dimacs.Lit, positive bool) dimacs.Lit {
	if positive {
		return x
	}
	return -x
}
