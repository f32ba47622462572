package tourfind

import (
	"context"
	"fmt"
	"math"

	"github.com/tricycle/tricycle/gen/torus"
)

// ErrOutOfSteps says that the budget of [Find] is spent. It wraps [torus.ErrUndecided].
var ErrOutOfSteps = fmt.Errorf("%w: none are found", torus.ErrUndecided)

// What each piece of work costs, in about nanoseconds.
const (
	costOfStep = 1000 // one of the budget

	costOfRoute   = 2           // to compare two routes, in search of a period
	costOfTest    = 8           // to evaluate or compare an inequality in plain numbers
	costOfOperand = 25          // to evaluate an operand of the rule at a sample
	costOfPart    = 220         // to make a part of a condition
	costOfVisit   = 5000        // to fit a lap at one place, with its condition left aside
	costOfCase    = 5000        // to settle a class of m, with its atoms and parts left aside
	costOfScan    = 250_000_000 // to search in vain for a member of a case
)

// budget counts work, so that the same rule always gets the same answer.
type budget struct {
	ctx   context.Context
	steps int
	left  int
}

func newBudget(ctx context.Context, steps int) *budget {
	return &budget{ctx: ctx, steps: steps, left: min(steps, math.MaxInt/costOfStep) * costOfStep}
}

// charge notes some work, and leaves it to the next call of spend to stop the search.
func (b *budget) charge(cost int) { b.left -= cost }

func (b *budget) isSpent() bool { return b.left < 0 }

// limited runs f with no more than some of the work that is left, and returns what it cost.
func (b *budget) limited(most int, f func()) int {
	held := max(b.left-most, 0)
	b.left -= held
	before := b.left
	f()
	cost := before - b.left
	b.left += held
	return cost
}

// spend notes some work, and returns an error if the search must stop.
func (b *budget) spend(cost int) error {
	b.charge(cost)
	if b.isSpent() {
		return fmt.Errorf("%w within %d steps", ErrOutOfSteps, b.steps)
	}
	return b.ctx.Err()
}
