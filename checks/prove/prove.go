// Package prove decides a rule for every m at once. It hands what its prover
// finds to the checker in package replay, and returns only what that has
// accepted. docs/prove.md gives the method and its reach.
package prove

import (
	"context"
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/prove/internal/derive"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Rule returns the verdict on r for every m that it admits. A rule outside the
// method's reach is an error that says why and wraps [torus.ErrUndecided].
func Rule(ctx context.Context, r *rule.Rule) (*replay.Result, error) {
	cert, err := derive.Certificate(ctx, r)
	if err != nil {
		return nil, err
	}
	result, err := replay.Check(ctx, cert)
	if errors.Is(err, replay.ErrRejected) {
		// The rule is not at fault, so this must not pass for a verdict.
		return nil, fmt.Errorf("%w: the derivation that was found for rule %s was %s", torus.ErrUndecided, r.Name(), err.Error())
	}
	return result, err
}
