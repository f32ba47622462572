package tourfind

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// What each piece of work costs, in steps of some microseconds.
const (
	costOfVisit = 1  // to fit a lap at one place, or to write that down
	costOfCase  = 10 // to settle a class of m, with its parts left aside
	costOfStep  = 10 // to find where one step of a lap is taken,
	costOfLine  = 1  // and more for each line of the rule

	lapsPerStep   = 32   // that are searched for one that serves a start
	piecesPerStep = 1000 // that are compared, in search of a period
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
