package fill

import (
	"context"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/incremental"
	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// solver shows an engine the formula with its variables shuffled and negated at random,
// which is all that makes one seed differ from another. It leaves out the cells that have no vertex.
type solver struct {
	engine incremental.Solver
	space  *unknowns.Space
	names  []dimacs.Lit // the engine's literal for each variable, or 0
}

func (l *Loop) newSolver(ctx context.Context) (*solver, error) {
	formula := l.Formula()

	// Shuffle the variables that matter. The first come nine to a cell: one for each color and direction.
	var wanted []int
	for v := 1; v <= formula.Vars; v++ {
		if v > l.space.Vars() || l.seen[(v-1)/9] {
			wanted = append(wanted, v)
		}
	}
	s := &solver{space: l.space, names: make([]dimacs.Lit, formula.Vars+1)}
	for n, at := range l.rng.Perm(len(wanted)) {
		sign := dimacs.Lit(2*l.rng.IntN(2) - 1)
		s.names[wanted[at]] = sign * dimacs.Lit(n+1)
	}

	var clauses []dimacs.Clause
	for clause := range formula.Clauses {
		// Only the clauses of its own word mention a cell without a vertex.
		if len(clause) == 0 || s.names[clause[0].Var()] != 0 {
			clauses = append(clauses, s.rename(clause))
		}
	}

	renamed := dimacs.Formula{Vars: len(wanted), Clauses: slices.Values(clauses)}
	var err error
	s.engine, err = incremental.New(ctx, l.program, renamed)
	return s, err
}

func (s *solver) rename(clause dimacs.Clause) dimacs.Clause {
	renamed := make(dimacs.Clause, len(clause))
	for n, literal := range clause {
		renamed[n] = s.names[literal.Var()]
		if literal < 0 {
			renamed[n] = -renamed[n]
		}
	}
	return renamed
}

func (s *solver) add(clauses ...dimacs.Clause) {
	for _, clause := range clauses {
		s.engine.Add(s.rename(clause))
	}
}

// filling returns the words of a model, or [ErrExhausted].
func (s *solver) filling(ctx context.Context) (unknowns.Filling, error) {
	model, err := s.engine.Solve(ctx)
	if err != nil {
		return nil, err
	}
	if model == nil {
		return nil, ErrExhausted
	}

	filling := s.space.Blank()
	for cell := range s.space.Size {
		for c := range torus.Colors {
			for d := range torus.Directions {
				name := s.names[unknowns.Arc(cell, c, d)]
				if name != 0 && model.Holds(name) {
					filling[cell] = filling[cell].With(c, d)
				}
			}
		}
	}
	return filling, nil
}
