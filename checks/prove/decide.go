package prove

import (
	"context"
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/prove/internal/derive"
	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	// scanUpTo is the last m that is walked before any derivation is sought.
	scanUpTo = 32
	// rescanUpTo is the last that is walked for a rule that has none.
	rescanUpTo = 64
	// maxRetries bounds how often the prover starts again below where it stopped.
	maxRetries = 8
)

// ErrOutOfSteps is the [Verdict.Unfinished] that [Options.AllClasses] lifts.
var ErrOutOfSteps = symbolic.ErrOutOfSteps

// allClasses is the budget of [Options.AllClasses].
var allClasses = budget{unlimited, askedTourSteps, askedTourSteps}

// Options are the choices of [Decide].
type Options struct {
	// AllClasses seeks the failing classes of a false rule as far as the provers reach.
	AllClasses bool
}

// Verdict is the answer of [Decide].
type Verdict struct {
	*replay.Result
	// Unfinished is nil unless the result is partial, and then says why: it is
	// [ErrOutOfSteps], [context.DeadlineExceeded], or what is out of reach.
	Unfinished error
}

// FailsError is the error of [Decide] for a rule that is false, but whose least
// failing m is not known.
type FailsError struct {
	M int // the rule fails here, by a derivation that has been replayed
	// Unfinished says why smaller m are not all decided, as in a [Verdict].
	Unfinished error
}

func (e *FailsError) Error() string {
	return fmt.Sprintf("the rule fails at m = %d, and smaller m are %v", e.M, e.Unfinished)
}

// Decide says whether r holds for every m that it admits, and else where it first
// fails. It tries small m first. Once it knows the least failing m it returns no
// error but that of a cancelled context; if the failing classes then take too
// many steps, are out of reach or outlast a deadline, the result is partial.
//
// A rule outside the method's reach is an error that says why and wraps
// [torus.ErrUndecided], unless it is seen to fail: that is a [*FailsError]. A rule
// that admits no m is an error too.
func Decide(ctx context.Context, r *rule.Rule, options Options) (Verdict, error) {
	refuted, err := scan(ctx, r, scanUpTo)
	if err != nil {
		return Verdict{}, err
	}
	if refuted != nil {
		return withClasses(ctx, refuted, options)
	}

	// No small m fails. The prover may take its time until it sees a larger one do so.
	untilFalse := derive.Limits{Steps: derive.Unlimited, StepsIfFalse: promptSteps}
	result, stop, err := search(ctx, r, budget{untilFalse, usualTourSteps, promptTourSteps})
	if err == nil && result.Vacuous() {
		return Verdict{}, fmt.Errorf("rule %s admits no m at all", r.Name())
	}
	if !errors.Is(err, torus.ErrUndecided) {
		return Verdict{Result: result}, err
	}

	// It stopped short of a verdict, but the least failure may lie below where it did.
	stopped := err
	refuted, err = leastFailure(ctx, r, stop, stopped)
	seeksClasses := options.AllClasses && errors.Is(stopped, ErrOutOfSteps)
	switch {
	case err == nil && seeksClasses:
		return withClasses(ctx, refuted, options)
	case err == nil:
		return Verdict{refuted, stopped}, nil
	case seeksClasses:
		// The least failure is not known either, and the larger budget may settle both.
		whole, _, again := search(ctx, r, allClasses)
		if again == nil {
			return Verdict{Result: whole}, nil
		}
	}
	return Verdict{}, err
}

// scan returns the partial result of the least m up to last that the walk finds
// to fail, or nil if there is none.
func scan(ctx context.Context, r *rule.Rule, last int) (*replay.Result, error) {
	found, err := derive.Scan(ctx, r, last)
	if found == nil {
		return nil, err
	}
	return replayed(ctx, found)
}

// leastFailure tries ever shorter ranges of m, after the prover has stopped for a
// reason. It returns a partial result, or else why there is none.
func leastFailure(ctx context.Context, r *rule.Rule, stop derive.Stop, reason error) (*replay.Result, error) {
	confirmed := 0 // an m at which a replayed derivation shows the rule to fail
	for range maxRetries {
		// One m is soon checked, and then no time-out can take the failure away.
		if stop.Failing != 0 && failsAt(ctx, r, stop.Failing) {
			confirmed = stop.Failing
		}

		// Go up to the failure, or else up to what is out of reach.
		last := stop.Failing
		if stop.StuckAt != 0 && (last == 0 || stop.StuckAt <= last) {
			last = stop.StuckAt - 1
		}
		if last <= scanUpTo {
			break
		}

		// A rule that is not known to be false is not worth many steps more.
		steps := promptSteps
		if confirmed != 0 {
			steps = derive.Unlimited
		}
		refuted, next, err := searchUpTo(ctx, r, last, steps)
		if refuted != nil || errors.Is(err, context.Canceled) {
			return refuted, err
		}

		// A time-out, or what stops the search right up to the failure, is the better reason to give.
		if errors.Is(err, context.DeadlineExceeded) || err != nil && last == confirmed {
			reason = err
		}
		if !errors.Is(err, torus.ErrUndecided) || next == stop {
			break
		}
		stop = next
	}

	// The walk needs no prover, so it may go on past what is out of reach.
	refuted, err := scan(ctx, r, rescanUpTo)
	if refuted != nil || errors.Is(err, context.Canceled) {
		return refuted, err
	}
	if confirmed != 0 {
		return nil, &FailsError{M: confirmed, Unfinished: reason}
	}
	return nil, reason
}

// searchUpTo is [search] for the m up to last. It has no result if none of them fails.
func searchUpTo(ctx context.Context, r *rule.Rule, last, steps int) (*replay.Result, derive.Stop, error) {
	if last <= proof.MaxWalk {
		refuted, err := scan(ctx, r, last)
		return refuted, derive.Stop{}, err
	}
	found, stop, err := derive.Search(ctx, r, derive.Limits{Steps: steps, StepsIfFalse: steps, UpTo: last})
	if err != nil || found.ValidForAll {
		return nil, stop, err
	}
	refuted, err := replayed(ctx, found)
	return refuted, stop, err
}

// failsAt reports whether a replayed derivation shows that r fails at m.
func failsAt(ctx context.Context, r *rule.Rule, m int) bool {
	single, err := r.Narrow(fmt.Sprintf("m == %d", m))
	if err != nil {
		return false
	}
	result, err := Rule(ctx, single)
	if err != nil {
		return false
	}
	_, fails := result.Counterexample()
	return fails
}

// withClasses tries to replace a partial result by the verdict at each m.
func withClasses(ctx context.Context, refuted *replay.Result, options Options) (Verdict, error) {
	within := budget{derive.Limits{Steps: promptSteps, StepsIfFalse: promptSteps}, promptTourSteps, promptTourSteps}
	if options.AllClasses {
		within = allClasses
	}
	whole, _, err := search(ctx, refuted.Rule(), within)
	switch {
	case err == nil:
		return Verdict{Result: whole}, nil
	case errors.Is(err, context.Canceled):
		return Verdict{}, err
	}
	return Verdict{refuted, err}, nil
}
