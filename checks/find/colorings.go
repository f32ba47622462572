package find

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/internal/incremental"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// errNoColoring is a solver's word, not yet confirmed, that none is left.
var errNoColoring = errors.New("no coloring is left")

// colorings asks a solver for the colorings that a problem admits.
//
// A solver tries false first. It sees the arcs of a random coloring negated, so
// it starts from there: that gives the seed a say, and spares it the signs,
// which clause learning is poor at.
type colorings struct {
	base   dimacs.Formula
	added  []dimacs.Clause
	start  *torus.Table
	solver incremental.Solver
}

// colorings starts a solver on the problem and some further clauses.
func (r *run) colorings(ctx context.Context, further []dimacs.Clause) (*colorings, error) {
	base, err := cnf.Coloring(r.problem.Torus)
	if err == nil {
		base, err = cnf.Constrain(base, r.problem)
	}
	if err != nil {
		return nil, err
	}
	cs := &colorings{base: base, added: append(lineCuts(r.problem.Torus), further...)}
	cs.start, err = search.Scramble(ctx, r.problem, r.rng)
	if err != nil {
		return nil, err
	}

	f := cs.formula()
	clauses := func(yield func(dimacs.Clause) bool) {
		for c := range f.Clauses {
			if !yield(cs.flipped(c)) {
				return
			}
		}
	}
	cs.solver, err = incremental.New(ctx, r.program, dimacs.Formula{Vars: f.Vars, Clauses: clauses})
	return cs, err
}

// flip turns a literal of ours into the solver's, and back.
func (cs *colorings) flip(l dimacs.Lit) dimacs.Lit {
	n := l.Var() - 1 // 9v + 3c + d
	v, c := torus.Vertex(n/9), torus.Color(n%9/3)
	if cnf.Arc(v, c, cs.start.Words()[v].Dir(c)).Var() == l.Var() {
		return -l
	}
	return l
}

func (cs *colorings) flipped(c dimacs.Clause) dimacs.Clause {
	image := make(dimacs.Clause, len(c))
	for n, l := range c {
		image[n] = cs.flip(l)
	}
	return image
}

// next returns a coloring that nothing forbids, or errNoColoring.
func (cs *colorings) next(ctx context.Context) (*torus.Table, error) {
	model, err := solve(ctx, cs.solver)
	if model == nil {
		return nil, cmp.Or(err, errNoColoring)
	}
	ours := make(dimacs.Model, len(model))
	for v := 1; v < len(model); v++ {
		ours[v] = cs.flip(model[v])
	}
	t, err := cnf.Decode(cs.start.Torus(), ours)
	if err != nil {
		return nil, err
	}
	// A cut is sound only for a cycle, so the solver's word is not enough.
	if _, err := kempe.New(ctx, t); err != nil {
		return nil, fmt.Errorf("the solver's model: %w", err)
	}
	return t, nil
}

func (cs *colorings) add(clause dimacs.Clause) {
	cs.added = append(cs.added, clause)
	cs.solver.Add(cs.flipped(clause))
}

// formula returns all that the solver has been told.
func (cs *colorings) formula() dimacs.Formula {
	return cnf.WithCuts(cs.base, cs.added)
}
