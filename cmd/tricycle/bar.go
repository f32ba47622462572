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

func (b *bar) Add(n int) error { b.done.Add(int64(n)); return nil }

func (b *bar) Set(done int) error { b.done.Store(int64(done)); return nil }

func (b *bar) ChangeMax(total int) { b.total.Store(int64(total)) }

// Clear is not needed: the spinner makes way for what is printed.
func (b *bar) Clear() error { return nil }

// Finish erases the bar.
func (b *bar) Finish() error { b.stop(); return nil }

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
