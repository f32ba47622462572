package verify

import (
	"context"
	"errors"
	"strings"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Up to this m, the walk is done before another method has read the rule.
const walkUpTo = 12

// auto tries the methods from the fastest down, until one applies.
func auto(ctx context.Context, a torus.Assignment) (Verdict, error) {
	if _, isRule := a.(*rule.Instance); !isRule || a.Torus().M() <= walkUpTo {
		return Check(ctx, a, Walk)
	}
	verdict, err := Check(ctx, a, Lanes)
	if !errors.Is(err, torus.ErrUndecided) {
		return verdict, err
	}
	outOfReach := err
	verdict, err = Check(ctx, a, Return)
	if limit, ok := errors.AsType[*torus.LimitError](err); ok {
		limit.Instead = "lanes does not serve either: " + strings.TrimPrefix(outOfReach.Error(), torus.ErrUndecided.Error()+": ")
	}
	return verdict, err
}
