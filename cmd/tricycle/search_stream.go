package main

import (
	"cmp"
	"context"
	"iter"
	"sync"
	"time"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

// printWitnesses prints up to wanted witnesses, or all for -1, and counts them.
// A timer flushes the output: a fast search is not slowed by a write for each
// line, and a slow one holds no line back. If a flush fails, it calls cancel.
func printWitnesses(e *env, witnesses iter.Seq2[*torus.Table, error], wanted int, cancel func()) (found int, err error) {
	var (
		mu      sync.Mutex // guards found, e.out and bar
		flusher sync.WaitGroup
		done    = make(chan struct{})
		bar     = e.progress(int64(wanted), "witnesses")
	)
	flusher.Go(func() {
		for tick := time.Tick(50 * time.Millisecond); ; {
			select {
			case <-done:
				return
			case <-tick:
			}
			mu.Lock()
			if e.out.Flush() != nil {
				cancel()
			}
			_ = bar.Set(found)
			mu.Unlock()
		}
	})
	for t, searchErr := range witnesses {
		if err = searchErr; err != nil {
			break
		}
		mu.Lock()
		if e.terminal {
			_ = bar.Clear()
		}
		// A line that is begun is finished, whatever stops the search.
		err = witness.WriteLine(context.WithoutCancel(e.ctx), e.out, t)
		found++
		mu.Unlock()
		if err != nil || found == wanted {
			break
		}
	}
	close(done)
	flusher.Wait()
	_ = bar.Finish()
	return found, cmp.Or(e.out.Flush(), err)
}
