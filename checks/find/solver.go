package find

import (
	"context"
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/internal/incremental"
	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/encode/dimacs"
)

// solve returns the solver's next model, or nil if there is none.
func solve(ctx context.Context, solver incremental.Solver) (dimacs.Model, error) {
	model, err := solver.Solve(ctx)
	if errors.Is(err, outside.ErrCannotRun) {
		return nil, fmt.Errorf("the solver: %w", err)
	}
	return model, err
}
