package returnmap

import (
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
