// Package norule confirms that a formula is true of every filling of a sketch that is a
// decomposition at some listed m. A refutation of the formula then shows that no rule has
// that shape. It imports nothing that searches, and takes nothing from the search but the formula.
package norule

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Claim is a formula whose first clauses are known to be the constraints of a sketch.
type Claim struct {
	unknowns.Header
	Cuts []dimacs.Clause // all other clauses

	space *unknowns.Space
	grids []*unknowns.Grid
}

// Read confirms that the sketch admits the m in the formula's comments, and that the
// formula opens with the constraints at those m.
func Read(ctx context.Context, sketch *rule.Sketch, formula dimacs.Formula) (*Claim, error) {
	header, err := unknowns.ReadHeader(formula.Comment)
	if err != nil {
		return nil, err
	}
	space, err := unknowns.New(sketch)
	if err != nil {
		return nil, err
	}
	claim := &Claim{Header: header, space: space}
	for _, m := range header.Moduli {
		grid, err := space.At(ctx, m)
		if err != nil {
			return nil, err
		}
		claim.grids = append(claim.grids, grid)
	}

	constraints, _ := space.Constraints(claim.grids, header.Signs)
	count := 0
	for clause := range formula.Clauses {
		switch {
		case count >= len(constraints):
			claim.Cuts = append(claim.Cuts, slices.Clone(clause))
		case !slices.Equal(clause, constraints[count]):
			return nil, fmt.Errorf("clause %d should be %v", count+1, constraints[count])
		}
		count++
	}
	if count < len(constraints) {
		return nil, fmt.Errorf("it ends after %d of the %d constraints", count, len(constraints))
	}
	return claim, nil
}

// CheckCuts confirms that each cut forbids a cycle shorter than m³, at one of the listed m.
func (c *Claim) CheckCuts(ctx context.Context) error {
	for n, cut := range c.Cuts {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		arcs, isCut := c.forbidden(cut)
		closes := func(grid *unknowns.Grid) bool { return hasShortCycle(grid, arcs) }
		if !isCut || !slices.ContainsFunc(c.grids, closes) {
			return fmt.Errorf("cut %d forbids no short cycle", n+1)
		}
	}
	return nil
}

// arcs gives one color its direction in some cells.
type arcs map[unknowns.Cell]torus.Direction

// forbidden returns the arcs that a filling has if it falsifies the cut. They must be of one color.
func (c *Claim) forbidden(cut dimacs.Clause) (_ arcs, isCut bool) {
	forbidden := arcs{}
	colors := map[int]bool{}
	for _, literal := range cut {
		if literal > 0 || literal.Var() > c.space.Vars() {
			return nil, false
		}
		index := literal.Var() - 1
		forbidden[unknowns.Cell(index/9)] = torus.Direction(index % 3)
		colors[index/3%3] = true
	}
	return forbidden, len(colors) == 1
}

// hasShortCycle reports whether the arcs hold a cycle of fewer than m³ vertices. It may miss
// one that another path runs into, but arcs that come from a coloring have no such path.
func hasShortCycle(grid *unknowns.Grid, arcs arcs) bool {
	t := grid.Torus
	visited := make([]bool, t.Size())
	for n := range t.M() * t.M() {
		// Every cycle crosses layer 0.
		i, j := n/t.M(), n%t.M()
		p := torus.Point{I: i, J: j, K: (2*t.M() - i - j) % t.M()}
		start := p
		for steps := 1; !visited[t.Vertex(p)]; steps++ {
			visited[t.Vertex(p)] = true
			direction, known := arcs[grid.Cells[t.Vertex(p)]]
			if !known {
				break
			}
			p = t.Step(p, direction)
			if p == start && steps < t.Size() {
				return true
			}
		}
	}
	return false
}
