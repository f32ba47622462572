// Package incremental solves a formula that grows between answers, with the
// built-in solver or with an outside one.
package incremental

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

// Solver holds a formula that grows between answers.
type Solver interface {
	Add(dimacs.Clause)
	// Solve returns a model, or nil if there is none.
	Solve(context.Context) (dimacs.Model, error)
}

// New returns a solver of f. The program is a DIMACS solver with its arguments,
// or empty for the built-in one.
func New(ctx context.Context, program []string, f dimacs.Formula) (Solver, error) {
	if len(program) == 0 {
		return sat.NewSolver(ctx, f)
	}
	return &process{program: program, base: f}, nil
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
	if errors.Is(err, dimacs.ErrUnknown) {
		return nil, fmt.Errorf("%w: %w", torus.ErrUndecided, err)
	}
	return model, err
}
