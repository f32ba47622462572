package sat

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/crillab/gophersat/solver"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// turn is held by the one gophersat that may run: they all share a buffer.
var turn = make(chan struct{}, 1)

// Solver is gophersat on a formula that can grow between answers. After an
// error it must not be used again.
type Solver struct {
	vars   int
	engine *solver.Solver // nil once the formula is known to be unsatisfiable
	// Learned, if set, is given each learned clause: together they are a RUP proof.
	Learned func(dimacs.Clause)
}

// NewSolver loads f.
func NewSolver(ctx context.Context, f dimacs.Formula) (*Solver, error) {
	// gophersat takes quadratic time over many unit clauses, be they parsed or
	// appended. So they hang on one more variable, which is then made true.
	s, units := &Solver{vars: f.Vars}, dimacs.Lit(f.Vars+1)
	problem := solver.ParseSliceNb(nil, units.Var())
	problem.Status = solver.Indet
	for c := range f.Clauses {
		switch lits := literals(c); len(lits) {
		case 0:
			return s, nil
		case 1:
			problem.Clauses = append(problem.Clauses, solver.NewClause(append(lits, solver.IntToLit(int32(-units)))))
		default:
			problem.Clauses = append(problem.Clauses, solver.NewClause(lits))
		}
		if len(problem.Clauses)%(1<<14) == 0 && ctx.Err() != nil {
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
	// gophersat cannot be cancelled, but it sends every learned clause. Closing
	// that channel makes the next send panic, which ends its goroutine. (The
	// race detector reports such a close, though it is safe.)
	learned, done := make(chan string, 256), make(chan error, 1)
	s.engine.Certified, s.engine.CertChan = true, learned
	var status solver.Status
	go func() {
		defer func() {
			<-turn
			if cause := recover(); cause != nil {
				done <- fmt.Errorf("gophersat failed: %v", cause)
			}
			close(done)
		}()
		status = s.engine.Solve()
	}()
	for {
		select {
		case line := <-learned:
			s.record(line)
		case <-ctx.Done():
			close(learned)
			return nil, ctx.Err()
		case err := <-done:
			for len(learned) > 0 {
				s.record(<-learned)
			}
			if err != nil || status != solver.Sat {
				s.engine = nil
				return nil, err
			}
			return s.model(), nil
		}
	}
}

func (s *Solver) record(line string) {
	if s.Learned == nil {
		return
	}
	var c dimacs.Clause
	for field := range strings.FieldsSeq(line) {
		if n, _ := strconv.Atoi(field); n != 0 && dimacs.Lit(n).Var() <= s.vars {
			c = append(c, dimacs.Lit(n))
		}
	}
	s.Learned(c)
}

func (s *Solver) model() dimacs.Model {
	model := make(dimacs.Model, s.vars+1)
	for n, value := range s.engine.Model()[:s.vars] {
		if model[n+1] = dimacs.Lit(n + 1); !value {
			model[n+1] *= -1
		}
	}
	return model
}
