package sat

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/crillab/gophersat/solver"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// turn is held by the one gophersat that may run: they all share a buffer.
var turn = make(chan struct{}, 1)

// pollEvery is the number of clauses between two looks at a context.
const pollEvery = 1 << 14

// Solver is gophersat on a formula that can grow between answers. After an
// error it must not be used again.
type Solver struct {
	vars   int
	engine *solver.Solver // nil once the formula is known to be unsatisfiable
	brake  *brake
	// Learned, if set, is given each learned clause: together they are a RUP proof.
	Learned func(dimacs.Clause)
}

// NewSolver loads f.
func NewSolver(ctx context.Context, f dimacs.Formula) (*Solver, error) {
	// gophersat takes quadratic time over many unit clauses, be they parsed or
	// appended. So they hang on one more variable, which is then made true.
	units := dimacs.Lit(f.Vars + 1)
	s := &Solver{vars: f.Vars, brake: newBrake()}
	problem := solver.ParseSliceNb(nil, units.Var())
	problem.Status = solver.Indet
	s.brake.attach(problem, solver.IntToLit(int32(units)))

	for c := range f.Clauses {
		lits := literals(c)
		if len(lits) == 0 {
			return s, nil
		}
		if len(lits) == 1 {
			lits = append(lits, solver.IntToLit(int32(-units)))
		}
		problem.Clauses = append(problem.Clauses, solver.NewClause(lits))
		if len(problem.Clauses)%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	s.engine = solver.New(problem)
	s.Add(dimacs.Clause{units})
	return s, nil
}

// literals converts a clause. gophersat expects no literal to be repeated.
func literals(c dimacs.Clause) []solver.Lit {
	lits := make([]solver.Lit, len(c))
	for n, l := range c {
		lits[n] = solver.IntToLit(int32(l))
	}
	slices.Sort(lits)
	return slices.Compact(lits)
}

// Add adds a clause over the formula's variables.
func (s *Solver) Add(c dimacs.Clause) {
	if s.engine != nil {
		s.engine.AppendClause(solver.NewClause(literals(c)))
	}
}

// Solve returns a model, or nil if there is none. Calls take turns, also on
// different solvers.
func (s *Solver) Solve(ctx context.Context) (dimacs.Model, error) {
	if s.engine == nil || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	defer func() { <-turn }()

	status, err := s.search(ctx)
	if err != nil || status != solver.Sat {
		s.engine = nil
		return nil, err
	}
	return s.model(), nil
}

// search runs gophersat, and returns only once that has stopped.
func (s *Solver) search(ctx context.Context) (status solver.Status, err error) {
	learned := make(chan string, 256)
	s.engine.Certified = s.Learned != nil
	s.engine.CertChan = learned
	go func() {
		defer close(learned)
		err = s.brake.run(ctx, func() { status = s.engine.Solve() })
	}()
	for line := range learned {
		s.Learned(s.clause(line))
	}
	return status, err
}

// clause reads a learned clause, less the variable that the units hang on.
func (s *Solver) clause(line string) (c dimacs.Clause) {
	for field := range strings.FieldsSeq(line) {
		n, _ := strconv.Atoi(field) // gophersat writes numbers alone
		if n != 0 && dimacs.Lit(n).Var() <= s.vars {
			c = append(c, dimacs.Lit(n))
		}
	}
	return c
}

func (s *Solver) model() dimacs.Model {
	model := make(dimacs.Model, s.vars+1)
	for n, isTrue := range s.engine.Model()[:s.vars] {
		v := dimacs.Lit(n + 1)
		model[v] = -v
		if isTrue {
			model[v] = v
		}
	}
	return model
}
