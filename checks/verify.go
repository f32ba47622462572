package checks

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Shard picks every N-th of many things, from the K-th on, for 1 ≤ K ≤ N. The
// zero value picks all.
type Shard struct{ K, N int }

// has reports whether the thing at place n, from 0, is the shard's.
func (s Shard) has(n int) bool { return s.N == 0 || n%s.N == s.K-1 }

func (s Shard) validate() error {
	if s != (Shard{}) && (s.K < 1 || s.K > s.N) {
		return fmt.Errorf("there is no shard %d of %d", s.K, s.N)
	}
	return nil
}

// VerifyRange yields the verdict on r at each m in from..to that it admits, in
// order, and works on all cores. A range that ends past a limit is refused at
// once, and so is one with no admitted m, once that is known. An error that wraps
// [torus.ErrUndecided] comes with its m, and more verdicts follow it.
func VerifyRange(
	ctx context.Context, r *rule.Rule, from, to int, method verify.Method, shard Shard,
) iter.Seq2[verify.Verdict, error] {
	return func(yield func(verify.Verdict, error) bool) {
		if err := errors.Join(shard.validate(), admitsRange(r, from, to, method)); err != nil {
			yield(verify.Verdict{}, err)
			return
		}

		// The scan for the next admitted m may be long, and must end with the caller.
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		verify.Each(ctx, instances(ctx, r, from, to, shard), method)(yield)
	}
}

func admitsRange(r *rule.Rule, from, to int, method verify.Method) error {
	if from > to {
		return fmt.Errorf("the range %d..%d is empty", from, to)
	}
	if from == to {
		return nil
	}
	_, err := r.At(to)
	if _, isPastLimit := errors.AsType[*torus.LimitError](err); isPastLimit {
		return err
	}
	return method.Admits(torus.Torus(to))
}

// instances yields the rule at the shard's part of the admitted m.
func instances(ctx context.Context, r *rule.Rule, from, to int, shard Shard) iter.Seq2[torus.Assignment, error] {
	return func(yield func(torus.Assignment, error) bool) {
		admitted := 0
		var lastRefusal error
		for m := from; m <= to && ctx.Err() == nil; m++ {
			in, err := r.At(m)
			if _, excluded := errors.AsType[*rule.DomainError](err); excluded {
				lastRefusal = err
				continue
			}
			if (err != nil || shard.has(admitted)) && !yield(in, err) {
				return
			}
			admitted++
		}
		switch {
		case ctx.Err() != nil:
			yield(nil, ctx.Err())
		case admitted == 0 && from < to:
			yield(nil, fmt.Errorf("no m in %d..%d is admitted: %w", from, to, lastRefusal))
		case admitted == 0:
			yield(nil, lastRefusal)
		}
	}
}

// Outcome is a witness and the verdict on it.
type Outcome struct {
	Witness witness.Witness
	Verdict verify.Verdict
	// ValidAs is set if the witness fails, but would hold with these entries.
	ValidAs witness.Entries
}

// VerifyWitnesses yields the verdict on each witness, as [witness.Reader.All]
// gives them, in order, and works on all cores. Closed lists that miss vertices
// get their verdict from the walk along them. An error of the input keeps its
// place, with a zero Outcome; whether more follows it is up to the input.
func VerifyWitnesses(
	ctx context.Context, all iter.Seq2[witness.Witness, error], method verify.Method, shard Shard,
) iter.Seq2[Outcome, error] {
	return func(yield func(Outcome, error) bool) {
		// What has no table still needs a place in the order, which this one holds.
		standIn, err := torus.NewTable(2)
		if err := errors.Join(err, shard.validate()); err != nil {
			yield(Outcome{}, err)
			return
		}

		var waiting witnessQueue
		tables := func(yield func(torus.Assignment, error) bool) {
			n := 0
			for w, err := range all {
				if err == nil {
					n++
				}
				if err == nil && !shard.has(n-1) {
					continue
				}
				waiting.push(queued{w, err})
				table := w.Table
				if table == nil {
					table = standIn
				}
				if !yield(table, nil) {
					return
				}
			}
		}

		for verdict, err := range verify.Each(ctx, tables, method) {
			if ctx.Err() != nil {
				yield(Outcome{}, ctx.Err())
				return
			}
			if !yield(waiting.pop().outcome(ctx, verdict, err)) {
				return
			}
		}
	}
}

// queued is what the input gave, while its table is being checked.
type queued struct {
	witness.Witness
	err error
}

func (q queued) outcome(ctx context.Context, verdict verify.Verdict, err error) (Outcome, error) {
	if q.err != nil {
		return Outcome{}, q.err
	}
	o := Outcome{Witness: q.Witness, Verdict: verdict}
	if q.Table == nil {
		o.Verdict = verify.Verdict{M: q.Torus.M(), Method: verify.Walk, Flaws: q.Subtours}
		return o, nil
	}
	if err == nil && !verdict.Valid {
		o.ValidAs, err = OtherEntries(ctx, q.Witness)
	}
	return o, err
}

// witnessQueue goes from the goroutine that reads to the one that yields.
type witnessQueue struct {
	mu    sync.Mutex
	items []queued
}

func (q *witnessQueue) push(item queued) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.items = append(q.items, item)
}

func (q *witnessQueue) pop() queued {
	q.mu.Lock()
	defer q.mu.Unlock()
	item := q.items[0]
	q.items[0] = queued{} // so that its table can be freed
	q.items = q.items[1:]
	return item
}

// OtherEntries returns the other meaning of w's entries if w is a decomposition
// under that one and not as it was read. Otherwise it returns "".
func OtherEntries(ctx context.Context, w witness.Witness) (witness.Entries, error) {
	if w.Entries == "" {
		return "", nil
	}
	flaws, err := walk.Check(ctx, w.Table)
	if err != nil || len(flaws) == 0 {
		return "", err
	}
	flaws, err = walk.Check(ctx, witness.Invert(w.Table))
	if err != nil || len(flaws) > 0 {
		return "", err
	}
	if w.Entries == witness.Words {
		return witness.Inverses, nil
	}
	return witness.Words, nil
}
