package sat

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"unsafe"

	"github.com/crillab/gophersat/solver"
)

// brake stops gophersat, which has no way of its own to be stopped. Writing to
// anything that it reads would be a data race, and so is closing its channel.
//
// But after each conflict gophersat reads the literals of its cost function,
// from a slice that is ours. The brake keeps one such literal on a page of its
// own, and takes away the right to read that page. The next read is a fault,
// which [debug.SetPanicOnFault] makes a panic in gophersat's own goroutine.
type brake struct{ page []byte }

func newBrake() *brake {
	// Twice a page's size holds a whole page. The collector neither moves nor reads bytes.
	size := os.Getpagesize()
	room := make([]byte, 2*size)
	start := size - int(uintptr(unsafe.Pointer(&room[0]))%uintptr(size))
	return &brake{room[start : start+size]}
}

// attach gives the problem a cost function that does not steer its search: the
// weight is 0, and fixed must be a literal whose value a unit clause settles.
func (b *brake) attach(problem *solver.Problem, fixed solver.Lit) {
	cost := unsafe.Slice((*solver.Lit)(unsafe.Pointer(&b.page[0])), 1)
	cost[0] = fixed
	problem.SetCostFunc(cost, []int{0})
}

// run calls solve, and ends it early if ctx is done.
func (b *brake) run(ctx context.Context, solve func()) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	pulled := make(chan error, 1)
	spare := context.AfterFunc(ctx, func() { pulled <- protect(b.page, false) })

	defer func() {
		cause := recover()
		if spare() {
			if cause != nil {
				err = fmt.Errorf("gophersat failed: %v", cause)
			}
			return
		}
		// The page goes back to the heap, so it must be usable again.
		err = ctx.Err()
		if <-pulled == nil && protect(b.page, true) != nil {
			panic("sat: a protected page cannot be restored")
		}
	}()
	solve()
	return nil
}
