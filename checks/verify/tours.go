package verify

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// tourSteps is the budget for the tours of one m. It lasts some seconds.
const tourSteps = 2_000_000

func byTours(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	in, isRule := a.(*rule.Instance)
	if !isRule {
		return nil, needsRule("tours")
	}
	return toursAt(ctx, in, tourSteps)
}

// toursAt finds tours for one m alone, within so many steps, and has them checked.
func toursAt(ctx context.Context, in *rule.Instance, steps int) ([]torus.Flaw, error) {
	m := in.Torus().M()
	alone, err := in.Rule().Narrow(fmt.Sprint("m == ", m))
	if err != nil {
		// The rule admits m, so it is at one of the compiler's limits.
		return nil, fmt.Errorf("%w: %s", torus.ErrUndecided, err.Error())
	}
	result, err := prove.ToursWithin(ctx, alone, steps)
	if err != nil {
		return nil, err
	}
	return result.At(ctx, m)
}

func needsRule(method string) error {
	return fmt.Errorf("%w: outside the reach of %s: it reads a rule, and a witness has none",
		torus.ErrUndecided, method)
}
