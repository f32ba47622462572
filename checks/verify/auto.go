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
	traceUpTo = 100_000_000 // past this, lanes takes far longer than a proof
)

// auto tries the methods from the fastest down, until one applies.
func auto(ctx context.Context, a torus.Assignment, last *lastProof) (Verdict, error) {
	in, isRule := a.(*rule.Instance)
	m := a.Torus().M()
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
	verdict, err := Check(ctx, a, Lanes)
	if !errors.Is(err, torus.ErrUndecided) {
		return verdict, err
	}
	reason := strings.TrimPrefix(err.Error(), torus.ErrUndecided.Error()+": ")
	verdict, err = Check(ctx, a, Return)
	if limit, ok := errors.AsType[*torus.LimitError](err); ok {
		limit.Instead = "lanes does not serve either: " + reason
	}
	return verdict, err
}

// lastProof lets the checks of a range, which share a context, share one proof.
type lastProof struct {
	mu     sync.Mutex
	rule   *rule.Rule
	result *replay.Result
	err    error
}

func (last *lastProof) of(ctx context.Context, r *rule.Rule) (*replay.Result, error) {
	last.mu.Lock()
	defer last.mu.Unlock()
	if last.rule != r {
		last.rule = r
		last.result, last.err = prove.Rule(ctx, r)
	}
	return last.result, last.err
}

func (last *lastProof) verdict(ctx context.Context, in *rule.Instance) (Verdict, error) {
	result, err := last.of(ctx, in.Rule())
	if err != nil {
		return Verdict{}, err
	}
	flaws, err := result.At(ctx, in.Torus().M())
	return verdictOf(in, Proof, flaws, err)
}
