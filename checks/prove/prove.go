// Package prove decides a rule for every m at once. It hands what its prover
// finds to the checker in package replay, and returns only what that has
// accepted. docs/prove.md gives the method and its reach.
// The tests named Random take -rules N for a longer sweep.
//
// [Decide] is the command "prove": it answers promptly whether a rule holds, and
// where it first fails. [Rule] always goes on to a verdict at each m.
package prove

import (
	"context"
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/prove/internal/derive"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Rule returns the verdict on r for every m that it admits: the result is never
// partial. A rule outside the method's reach is an error that says why and wraps
// [torus.ErrUndecided].
func Rule(ctx context.Context, r *rule.Rule) (*replay.Result, error) {
	result, _, err := search(ctx, r, derive.Limits{Steps: derive.Unlimited, StepsIfFalse: derive.Unlimited})
	return result, err
}

// search runs the prover, and replays what it finds.
func search(ctx context.Context, r *rule.Rule, limits derive.Limits) (*replay.Result, derive.Stop, error) {
	found, stop, err := derive.Search(ctx, r, limits)
	if err != nil {
		return nil, stop, err
	}
	result, err := replayed(ctx, found)
	return result, stop, err
}

func replayed(ctx context.Context, found *proof.Certificate) (*replay.Result, error) {
	result, err := replay.Check(ctx, found)
	if errors.Is(err, replay.ErrRejected) {
		// The rule is not at fault, so this must not pass for a verdict.
		return nil, fmt.Errorf("%w: the derivation that was found for rule %s was %s",
			torus.ErrUndecided, found.Rule, err.Error())
	}
	return result, err
}
