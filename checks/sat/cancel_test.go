package sat_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
)

// No solver refutes 21 pigeons in time, so these tests end only if it stops.

func TestCancelEndsTheWork(t *testing.T) {
	for _, conflicts := range []int{1, 2, 50, 1000} {
		ctx, cancel := context.WithCancel(t.Context())
		s, err := sat.NewSolver(ctx, pigeons(20))
		if err != nil {
			t.Fatal(err)
		}
		s.Learned = func(dimacs.Clause) {
			conflicts--
			if conflicts == 0 {
				cancel()
			}
		}
		_, err = s.Solve(ctx)
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v, want a cancellation", err)
		}
		requireStopped(t)
	}
}

func TestTimeoutEndsTheWork(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := sat.Solve(ctx, pigeons(20)); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v, want a time-out", err)
	}
	requireStopped(t)
}

// requireStopped wants no gophersat left, running or parked, and the next to work.
func requireStopped(t *testing.T) {
	t.Helper()
	stacks := make([]byte, 1<<20)
	stacks = stacks[:runtime.Stack(stacks, true)]
	if strings.Contains(string(stacks), "gophersat/solver.") {
		t.Fatalf("gophersat has not ended:\n%s", stacks)
	}
	runtime.GC() // so that the brake's page may be used again
	if err := sat.Refute(t.Context(), io.Discard, pigeons(4)); err != nil {
		t.Error(err)
	}
}
