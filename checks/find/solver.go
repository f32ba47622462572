package find

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// solver holds a formula that grows between answers.
type solver interface {
	Add(dimacs.Clause)
	// Solve returns a model, or nil if there is none.
	Solve(context.Context) (dimacs.Model, error)
}

func (r *run) newSolver(ctx context.Context, f dimacs.Formula) (solver, error) {
	if len(r.program) == 0 {
		return sat.NewSolver(ctx, f)
	}
	return &process{program: r.program, base: f}, nil
}

// process is a solver that runs a program on the whole formula for each answer.
type process struct {
	program []string
	base    dimacs.Formula
	added   []dimacs.Clause
}

func (p *process) Add(c dimacs.Clause) { p.added = append(p.added, c) }

func (p *process) Solve(ctx context.Context) (dimacs.Model, error) {
	file, err := os.CreateTemp("", "tricycle-*.cnf")
	if err != nil {
		return nil, err
	}
	defer os.Remove(file.Name()) //nolint:errcheck // the answer stands
	f := p.base.And(slices.Values(p.added))
	if err := errors.Join(dimacs.Write(ctx, file, f), file.Close()); err != nil {
		return nil, err
	}
	model, err := outside.Solve(ctx, p.program, file.Name(), f)
	switch {
	case errors.Is(err, outside.ErrCannotRun):
		return nil, fmt.Errorf("the solver: %w", err)
	case errors.Is(err, dimacs.ErrUnknown):
		return nil, fmt.Errorf("%w: %w", torus.ErrUndecided, err)
	}
	return model, err
}
