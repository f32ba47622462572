package verify

import (
	"context"
	"iter"
	"runtime"

	"golang.org/x/sync/semaphore"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// tableBudget bounds the vertices of the tables that [Each] works on at once.
const tableBudget = 1 << 31

// Each is [Check] on many assignments: it works on all cores, and yields in
// the order of the input. If a check fails, the error comes with a Verdict that
// holds m alone, and the next assignments follow. An error of the input or of
// ctx is the last thing yielded.
//
// The input is read ahead, in a goroutine that ends with its next element if
// the caller stops early.
func Each(ctx context.Context, input iter.Seq2[torus.Assignment, error], method Method) iter.Seq2[Verdict, error] {
	return func(yield func(Verdict, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		queue := make(chan chan outcome, 4*runtime.GOMAXPROCS(0))
		go dispatch(ctx, input, method, queue)
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case pending, more := <-queue:
				if !more {
					return
				}
				if o := <-pending; ctx.Err() == nil && !yield(o.verdict, o.err) {
					return
				}
			}
		}
		yield(Verdict{}, ctx.Err())
	}
}

type outcome struct {
	verdict Verdict
	err     error
}

// dispatch starts the checks, and queues a channel for the outcome of each. It
// closes the queue only if ctx has cost no outcome, lest a part pass for all.
func dispatch(ctx context.Context, input iter.Seq2[torus.Assignment, error], method Method, queue chan<- chan outcome) {
	room, last := semaphore.NewWeighted(tableBudget), new(lastProof)
	for a, err := range input {
		pending := make(chan outcome, 1)
		if err != nil {
			pending <- outcome{err: err}
		} else if share := shareOf(a, method); room.Acquire(ctx, share) == nil {
			go func() {
				defer room.Release(share)
				verdict, err := check(ctx, a, method, last)
				verdict.M = a.Torus().M()
				pending <- outcome{verdict, err}
			}()
		} else {
			return
		}
		select {
		case queue <- pending:
		case <-ctx.Done():
			return
		}
		if err != nil {
			break
		}
	}
	close(queue)
}

// shareOf is the part of the budget that a check takes: one core's, or more.
func shareOf(a torus.Assignment, method Method) int64 {
	if method == SAT {
		return tableBudget // solvers take turns anyway, and each is large
	}
	share := tableBudget / runtime.GOMAXPROCS(0)
	if _, isRule := a.(*rule.Instance); !isRule || method == Walk {
		share = max(share, min(a.Torus(), torus.MaxTable).Size())
	}
	return int64(share)
}
