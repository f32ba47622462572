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

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/checks/internal/undecided"
	"github.com/tricycle/tricycle/checks/prove/internal/derive"
	"github.com/tricycle/tricycle/checks/prove/internal/tourfind"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// promptSteps is the budget for lanes once a rule is known to be false. With the
// replay, it lasts about half a second.
const promptSteps = 10_000_000

// The budgets for tours. A search for them may never end, so it always has one.
const (
	promptTourSteps = 600_000    // for a rule that is known to be false
	usualTourSteps  = 3_000_000  // for any other that lanes do not reach
	askedTourSteps  = 20_000_000 // where tours, or all classes, are asked for
)

// budget says how far a search goes, by lanes and then by tours.
type budget struct {
	lanes derive.Limits
	// toursIfFalse takes the place of tours once lanes have seen some m fail.
	tours, toursIfFalse int
}

var unlimited = derive.Limits{Steps: derive.Unlimited, StepsIfFalse: derive.Unlimited}

// Rule returns the verdict on r for every m that it admits: the result is never
// partial. It argues by lanes if it can, and else by tours. A rule outside the reach
// of both is an error that says why and wraps [torus.ErrUndecided].
func Rule(ctx context.Context, r *rule.Rule) (*replay.Result, error) {
	result, _, err := search(ctx, r, budget{unlimited, usualTourSteps, usualTourSteps})
	return result, err
}

// Tours is like [Rule], but the derivation always consists of tours, which
// Lean can check too. They are the Tours of the result's Certificate.
func Tours(ctx context.Context, r *rule.Rule) (*replay.Result, error) {
	return ToursWithin(ctx, r, askedTourSteps)
}

// search tries lanes, and tours where those do not reach.
func search(ctx context.Context, r *rule.Rule, within budget) (*replay.Result, derive.Stop, error) {
	result, stop, lanesErr := byLanes(ctx, r, within.lanes)
	if !errors.Is(lanesErr, torus.ErrUndecided) || errors.Is(lanesErr, ErrOutOfSteps) {
		return result, stop, lanesErr
	}

	steps := within.tours
	if stop.Failing != 0 {
		steps = within.toursIfFalse
	}
	result, err := ToursWithin(ctx, r, steps)
	switch {
	case errors.Is(err, tourfind.ErrOutOfSteps) && steps == promptTourSteps:
		// Only this budget is so small that the caller should hear of a larger one.
		err = ErrOutOfSteps
	case errors.Is(err, torus.ErrUndecided):
		err = fmt.Errorf("%w; as for tours, %s", lanesErr, undecided.Reason(err.Error()))
	}
	return result, stop, err
}

func byLanes(ctx context.Context, r *rule.Rule, limits derive.Limits) (*replay.Result, derive.Stop, error) {
	found, stop, err := derive.Search(ctx, r, limits)
	if err != nil {
		return nil, stop, err
	}
	result, err := replayed(ctx, found)
	return result, stop, err
}

// ToursWithin is [Tours] with a budget of so many steps. A step takes about a microsecond.
func ToursWithin(ctx context.Context, r *rule.Rule, steps int) (*replay.Result, error) {
	if r.Program().MaxM() < 2 {
		return nil, fmt.Errorf("%w: the constants of rule %s overflow 64 bits", torus.ErrUndecided, r.Name())
	}
	numbered := tour.NewRule(r.Program())
	least := func(c tourcheck.Case, from int) (int, error) {
		return proof.ModuliOf(numbered, c.Class, c.Assumed).Least(ctx, r, from)
	}
	found, err := tourfind.Find(ctx, numbered, least, steps)
	if err != nil {
		return nil, err
	}
	result, err := replay.Tours(ctx, r, found)
	return result, undecidedIfRejected(err, r.Name())
}

func replayed(ctx context.Context, found *proof.Certificate) (*replay.Result, error) {
	result, err := replay.Check(ctx, found)
	return result, undecidedIfRejected(err, found.Rule)
}

// undecidedIfRejected keeps a prover's mistake from passing for a verdict on the rule.
func undecidedIfRejected(err error, name string) error {
	if errors.Is(err, replay.ErrRejected) {
		return fmt.Errorf("%w: the derivation that was found for rule %s was %s", torus.ErrUndecided, name, err.Error())
	}
	return err
}
