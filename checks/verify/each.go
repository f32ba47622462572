package verify

import (
	"context"
	"iter"
	"runtime"

	"golang.org/x/sync/semaphore"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	tableBudget = 1 << 31 // the vertices of all tables that [Each] works on at once
	readAhead   = 4       // the outcomes, for each core, that may wait for an earlier one
)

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

		// The queue holds the checks in the order of the input, finished or not.
		queue := make(chan pending, readAhead*runtime.GOMAXPROCS(0))
		go dispatch(ctx, input, method, queue)

		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case next, more := <-queue:
				if !more {
					return
				}
				result := <-next
				if ctx.Err() == nil && !yield(result.verdict, result.err) {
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

// pending delivers the outcome of one check. It has room for it, so a check
// ends even if nobody waits.
type pending chan outcome

// dispatch starts the checks, and queues a channel for the outcome of each. It
// closes the queue only if ctx has cost no outcome, lest a part pass for all.
func dispatch(ctx context.Context, input iter.Seq2[torus.Assignment, error], method Method, queue chan<- pending) {
	budget := semaphore.NewWeighted(tableBudget)
	last := new(lastDerivation)

	for a, inputErr := range input {
		result := make(pending, 1)
		if inputErr != nil {
			result <- outcome{err: inputErr}
		} else {
			share := shareOf(a, method)
			if err := budget.Acquire(ctx, share); err != nil {
				return
			}
			go func() {
				defer budget.Release(share)
				verdict, err := check(ctx, a, method, last)
				verdict.M = a.Torus().M()
				result <- outcome{verdict, err}
			}()
		}

		select {
		case queue <- result:
		case <-ctx.Done():
			return
		}
		if inputErr != nil {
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
	_, isRule := a.(*rule.Instance)
	if !isRule || method == Walk {
		// The check holds a table, unless it refuses one so large.
		vertices := min(a.Torus(), torus.MaxTable).Size()
		share = max(share, vertices)
	}
	return int64(share)
}
