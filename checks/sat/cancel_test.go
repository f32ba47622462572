//go:build !race

// The race detector reports the channel close by which Solve stops gophersat.

package sat_test

import (
	"context"
	"errors"
	"io"
	"testing"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
)

func TestCancelEndsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s, err := sat.NewSolver(ctx, pigeons(20))
	if err != nil {
		t.Fatal(err)
	}
	s.Learned = func(dimacs.Clause) { cancel() }
	if _, err := s.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want a cancellation", err)
	}
	// This gets its turn only if the first solver has stopped.
	if err := sat.Refute(t.Context(), io.Discard, pigeons(3)); err != nil {
		t.Error(err)
	}
}
