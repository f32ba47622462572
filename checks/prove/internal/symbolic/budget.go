package symbolic

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// ErrOutOfSteps is the error of a search that has spent its [Budget].
var ErrOutOfSteps = fmt.Errorf("%w: the budget of steps is spent", torus.ErrUndecided)

// splitSteps is the cost of raising a signal and starting again.
const splitSteps = 20

// pollEvery is the number of steps between two looks at the context.
const pollEvery = 1 << 10

// Budget counts the steps of a search. A step is about the work of comparing two
// forms. No clock plays a part, so that a rule gets the same answer on every machine.
type Budget struct {
	ctx          context.Context
	spent, limit int
	nextPoll     int
}

// NewBudget returns a budget of so many steps, which also ends with ctx.
func NewBudget(ctx context.Context, steps int) *Budget { return &Budget{ctx: ctx, limit: steps} }

// Spend raises [Halt] once the steps are spent or the context is done.
func (b *Budget) Spend(steps int) {
	b.spent += steps
	if b.spent >= b.nextPoll {
		b.poll()
	}
}

func (b *Budget) poll() {
	if err := b.ctx.Err(); err != nil {
		panic(Halt{err})
	}
	if b.spent > b.limit {
		panic(Halt{ErrOutOfSteps})
	}
	b.nextPoll = b.spent + pollEvery
}

// Spent returns the steps so far.
func (b *Budget) Spent() int { return b.spent }

// Tighten lowers the limit to so many steps in all, those spent included.
func (b *Budget) Tighten(steps int) { b.limit = min(b.limit, steps) }
