package verify

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/tricycle/tricycle/checks/internal/undecided"
	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/verify/internal/lanes"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	walkUpTo   = 12          // the walk is done before another method has read the rule
	returnUpTo = 1000        // up to here the return map is about as fast as tours
	traceUpTo  = 100_000_000 // past this, lanes takes far longer than a derivation for all m

	// pointsPerStep holds a vain search for tours to a fraction of the return map's time.
	pointsPerStep = 100
)

// auto tries the methods from the fastest down, until one applies.
func auto(ctx context.Context, a torus.Assignment, last *lastDerivation) (Verdict, error) {
	m := a.Torus().M()
	in, isRule := a.(*rule.Instance)
	if !isRule || m <= walkUpTo {
		return Check(ctx, a, Walk)
	}

	if m > traceUpTo {
		verdict, err := last.verdict(ctx, in)
		if !errors.Is(err, torus.ErrUndecided) {
			return verdict, err
		}
		if m > lanes.MaxM {
			return pastLanes(ctx, in, err)
		}
	}

	verdict, lanesErr := Check(ctx, a, Lanes)
	if !errors.Is(lanesErr, torus.ErrUndecided) {
		return verdict, lanesErr
	}
	return toursOrReturn(ctx, in, lanesErr)
}

// pastLanes serves a huge m of a rule that has no derivation for all m.
func pastLanes(ctx context.Context, in *rule.Instance, derivationErr error) (Verdict, error) {
	flaws, err := toursAt(ctx, in, tourSteps)
	if errors.Is(err, torus.ErrUndecided) {
		return Verdict{}, fmt.Errorf("%w; past m = %d, only a proof can decide", derivationErr, lanes.MaxM)
	}
	if err != nil {
		return Verdict{}, err
	}
	return verdictOf(in, Tours, flaws), nil
}

// toursOrReturn serves a rule that lanes has declined. Tours are the faster, but the
// return map says more of a failure: it has every color, and all of its cycles.
func toursOrReturn(ctx context.Context, in *rule.Instance, lanesErr error) (Verdict, error) {
	m := in.Torus().M()
	var flaws []torus.Flaw
	if m > returnUpTo {
		var err error
		flaws, err = toursAt(ctx, in, min(tourSteps, m*m/pointsPerStep))
		if err == nil && len(flaws) == 0 {
			return verdictOf(in, Tours, nil), nil
		}
		if err != nil && !errors.Is(err, torus.ErrUndecided) {
			return Verdict{}, err
		}
	}

	verdict, err := Check(ctx, in, Return)
	limit, isPastLimit := errors.AsType[*torus.LimitError](err)
	if isPastLimit && len(flaws) > 0 {
		return verdictOf(in, Tours, flaws), nil
	}

	// Past its limit the return map would recommend the methods that have just declined.
	if isPastLimit {
		reason := undecided.Reason(lanesErr.Error())
		limit.Instead = "no tours are found, and lanes does not serve either: " + reason
	}
	return verdict, err
}

// lastDerivation lets the checks of a range, which share a context, share one
// derivation for all m.
type lastDerivation struct {
	mu     sync.Mutex
	rule   *rule.Rule
	result *replay.Result
	err    error
}

// of returns the replayed derivation of r, and finds it unless r was the last
// rule asked for.
func (last *lastDerivation) of(ctx context.Context, r *rule.Rule) (*replay.Result, error) {
	last.mu.Lock()
	defer last.mu.Unlock()
	if last.rule != r {
		last.rule = r
		last.result, last.err = prove.Rule(ctx, r)
	}
	return last.result, last.err
}

// verdict reads the verdict on in off the derivation of its rule.
func (last *lastDerivation) verdict(ctx context.Context, in *rule.Instance) (Verdict, error) {
	result, err := last.of(ctx, in.Rule())
	if err != nil {
		return Verdict{}, err
	}
	flaws, err := result.At(ctx, in.Torus().M())
	if err != nil {
		return Verdict{}, err
	}
	return verdictOf(in, Proof, flaws), nil
}
