package main

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"iter"
	"sync"
	"time"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

// printWitnesses prints up to wanted witnesses, or all for -1, and counts them.
// A timer flushes the output: a fast search is not slowed by a write for each
// line, and a slow one holds no line back. If a flush fails, it calls cancel.
func printWitnesses(
	e *env, w io.Writer, witnesses iter.Seq2[*torus.Table, error], wanted int, cancel func(),
) (found int, err error) {
	p := &witnessPrinter{e: e, out: bufio.NewWriter(w), bar: e.progress(int64(wanted), "witnesses")}
	done := make(chan struct{})
	var flusher sync.WaitGroup
	flusher.Go(func() { p.flushUntil(done, cancel) })

	for t, searchErr := range witnesses {
		err = searchErr
		if err == nil {
			err = p.print(t)
		}
		if err != nil || p.found == wanted {
			break
		}
	}

	close(done)
	flusher.Wait()
	p.bar.Finish()
	return p.found, cmp.Or(p.out.Flush(), err)
}

type witnessPrinter struct {
	e     *env
	mu    sync.Mutex // guards all below
	out   *bufio.Writer
	bar   *bar
	found int
}

func (p *witnessPrinter) print(t *torus.Table) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.found++
	// A line that is begun is finished, whatever stops the search.
	return witness.WriteLine(context.WithoutCancel(p.e.ctx), p.out, t)
}

func (p *witnessPrinter) flushUntil(done <-chan struct{}, cancel func()) {
	ticker := time.NewTicker(50 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-done:
			return
		case <-ticker.C:
		}
		p.mu.Lock()
		if p.out.Flush() != nil {
			cancel()
		}
		p.bar.Set(p.found)
		p.mu.Unlock()
	}
}
