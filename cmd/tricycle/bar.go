package main

import (
	"fmt"
	"strings"
	"sync/atomic"
)

// bar counts the work of a task, for the spinner to show. Any goroutine may
// change it.
type bar struct {
	done, total atomic.Int64
	stop        func()
}

func (b *bar) Add(n int) { b.done.Add(int64(n)) }

func (b *bar) Set(done int) { b.done.Store(int64(done)) }

func (b *bar) ChangeMax(total int) { b.total.Store(int64(total)) }

// Finish erases the bar.
func (b *bar) Finish() { b.stop() }

func (b *bar) String() string {
	const width = 20
	done := b.done.Load()
	total := b.total.Load()
	if total <= 0 {
		return fmt.Sprint(done)
	}
	full := int(width * min(1, float64(done)/float64(total)))
	return fmt.Sprintf("[%s%s] %d/%d", strings.Repeat("#", full), strings.Repeat(".", width-full), done, total)
}
