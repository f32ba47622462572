package tourfind

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// What each piece of work costs, in steps of some microseconds.
const (
	costOfLap     = 1
	costOfStretch = 20
	costOfCase    = 20
)

// budget counts steps, so that the same rule always gets the same answer.
type budget struct {
	ctx         context.Context
	left, total int
}

func (b *budget) spend(steps int) error {
	b.left -= steps
	if b.left < 0 {
		return fmt.Errorf("%w: none are found within %d steps", torus.ErrUndecided, b.total)
	}
	return b.ctx.Err()
}
