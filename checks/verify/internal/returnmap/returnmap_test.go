package returnmap

import (
	"context"
	"errors"
	"testing"

	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestTooManyStretchesGiveNoVerdict(t *testing.T) {
	defer func(old int) { maxStretches = old }(maxStretches)
	maxStretches = 20 * 20
	for where, text := range map[string]string{
		"in a layer":       "when s == 5 and j % 2 == 0 -> 210 when s == 6 and i % 2 == 0 -> 021 otherwise -> 012",
		"in a composition": "when s % 4 == 0 and i == s -> 021 when s % 4 == 2 and j == s -> 210 otherwise -> 012",
	} {
		flaws, err := Check(t.Context(), ruletest.Instance(t, text, 60))
		limit, ok := errors.AsType[*torus.LimitError](err)
		if !ok || flaws != nil {
			t.Errorf("%s: got %v, %v; want a limit", where, flaws, err)
			continue
		}
		if _, err := Check(t.Context(), ruletest.Instance(t, text, limit.Max)); err != nil {
			t.Errorf("%s: the limit is said to be m = %d, but there: %v", where, limit.Max, err)
		}
	}
}

// fuse is a context that is cancelled after some looks at it.
type fuse struct {
	context.Context
	looks int
}

func (f *fuse) Err() error {
	f.looks--
	if f.looks < 0 {
		return context.Canceled
	}
	return nil
}

// The first row starts every cycle, and all the others are only passed over.
func TestPassingOverSeenRowsCanBeCancelled(t *testing.T) {
	const m = 100
	down := make(rowMap, m)
	for row := range down {
		down[row] = []stretch{{m, shift{row: 1}}}
	}
	if count, err := down.cycles(&fuse{t.Context(), m + m/2}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", count, err)
	}
}
