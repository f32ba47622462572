package verify

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/verify/internal/lanes"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	walkUpTo  = 12          // the walk is done before another method has read the rule
	traceUpTo = 100_000_000 // past this, lanes takes far longer than a derivation for all m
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
			return Verdict{}, fmt.Errorf("%w; past m = %d, only a proof can decide", err, lanes.MaxM)
		}
	}

	verdict, lanesErr := Check(ctx, a, Lanes)
	if !errors.Is(lanesErr, torus.ErrUndecided) {
		return verdict, lanesErr
	}

	// Past its limit the return map would recommend lanes, which has just declined.
	verdict, err := Check(ctx, a, Return)
	if limit, ok := errors.AsType[*torus.LimitError](err); ok {
		reason := strings.TrimPrefix(lanesErr.Error(), torus.ErrUndecided.Error()+": ")
		limit.Instead = "lanes does not serve either: " + reason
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
