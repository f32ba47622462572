package checks_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestCompareAgainstEachVertex(t *testing.T) {
	rules := rule.BuiltinNames()
	for seed := range uint64(20) {
		rules = append(rules, ruletest.LanesRule(seed), ruletest.PlanesRule(seed), ruletest.FreeRule(seed))
	}
	for _, source := range rules {
		if source == "paper-m4" {
			continue
		}
		a := ruletest.From(t, source, 24)
		b := ruletest.Instance(t, "paper", a.Torus().M())
		var want []checks.Difference
		for _, p := range a.Torus().Points() {
			if a.Word(p) != b.Word(p) {
				want = append(want, checks.Difference{At: p, A: a.Word(p), B: b.Word(p)})
			}
		}

		c, err := checks.Compare(t.Context(), a, b)
		if err != nil || c.Differing != len(want) || !slices.Equal(slices.Collect(c.Differences(t.Context())), want) {
			t.Errorf("%s\ngot %d differences and %v, want these %d", source, c.Differing, err, len(want))
		}
	}
}

func TestCompareFindsTheSymmetry(t *testing.T) {
	a := ruletest.Table(t, "paper", 20)
	g, err := symmetry.Parse(20, "axes=201+colors=021+shift=3,0,7")
	if err != nil {
		t.Fatal(err)
	}
	b := g.Table(a)
	c, err := checks.Compare(t.Context(), ruletest.Instance(t, "paper", 20), b)
	if err != nil || !c.Related || !c.By.Table(a).Equal(b) {
		t.Errorf("got %v, %v, %v", c.Related, c.By, err)
	}

	// Two words that change places keep every count as it was.
	words := b.Words()
	other := slices.IndexFunc(words, func(w torus.Word) bool { return w != words[0] })
	words[0], words[other] = words[other], words[0]
	c, err = checks.Compare(t.Context(), a, b)
	if err != nil || c.Related {
		t.Errorf("after a swap, got %v, %v, %v", c.Related, c.By, err)
	}
}

func TestCompareRefusesAndStops(t *testing.T) {
	large := ruletest.Instance(t, "paper", int(torus.MaxTable)+1)
	_, err := checks.Compare(t.Context(), large, large)
	if _, isLimit := errors.AsType[*torus.LimitError](err); !isLimit {
		t.Errorf("past the limit, got %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = checks.Compare(ctx, ruletest.Table(t, "paper", 5), ruletest.Table(t, "knuth", 5))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("canceled, got %v", err)
	}
}

func BenchmarkCompare(b *testing.B) {
	paper := ruletest.Instance(b, "paper", 400)
	for _, name := range []string{"paper", "five-swap", "knuth"} {
		other := ruletest.Instance(b, name, 400)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := checks.Compare(b.Context(), paper, other); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
