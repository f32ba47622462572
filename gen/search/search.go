// Package search looks for decompositions that meet constraints.
//
// A [Problem] says what is wanted, and an [Engine] is one way to look for it.
// What an engine yields is a claim: package checks/find runs engines, walks
// each table that they yield, and adds an engine that uses a SAT solver.
package search

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/tricycle/tricycle/gen/torus"
)

// Engine is a way to find the solutions of a problem.
type Engine interface {
	// Check returns nil if the engine can take on p. Otherwise it says why not:
	// p is malformed, past a [*torus.LimitError], or [errors.ErrUnsupported].
	Check(p Problem) error
	// Search yields distinct decompositions that p admits, and the same ones on
	// every call. They are the caller's to keep. It ends at the first error,
	// which wraps [torus.ErrUndecided] if the engine gives up. If it ends with
	// no error, then it has yielded every solution; for a problem that is
	// UpToSymmetry, at least every [Problem.Representative].
	Search(ctx context.Context, p Problem) iter.Seq2[*torus.Table, error]
}

// unsupportedError says that an engine cannot honor a constraint.
type unsupportedError struct{ engine, constraint string }

func (e unsupportedError) Error() string {
	return fmt.Sprintf("the %s engine cannot honor %s; the sat engine can", e.engine, e.constraint)
}

func (unsupportedError) Unwrap() error { return errors.ErrUnsupported }

// failure is a search that ends before it starts.
func failure(err error) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) { yield(nil, err) }
}
