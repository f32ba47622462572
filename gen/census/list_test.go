package census_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

type tables = iter.Seq2[*torus.Table, error]

const every = math.MaxInt

func key(table *torus.Table) string {
	text := make([]byte, len(table.Words()))
	for v, w := range table.Words() {
		text[v] = byte(w)
	}
	return string(text)
}

// take returns the keys of up to n tables, and fails on a repeat, on a table
// that the walk rejects and on a word that allow does.
func take(t *testing.T, seq tables, allow census.Filter, n int) (keys []string) {
	t.Helper()
	seen := map[string]bool{}
	for table, err := range seq {
		if err != nil {
			t.Fatal(err)
		}
		if flaws, err := walk.Check(t.Context(), table); err != nil || flaws != nil {
			t.Fatal(flaws, err)
		}
		if !passes(table, allow) || seen[key(table)] {
			t.Fatalf("repeated or not allowed: %v", table)
		}
		seen[key(table)] = true
		keys = append(keys, key(table))
		if len(keys) == n {
			break
		}
	}
	return keys
}

func passes(table *torus.Table, allow census.Filter) bool {
	for _, p := range table.Torus().Points() {
		if allow != nil && !allow(p, table.Word(p)) {
			return false
		}
	}
	return true
}

func sameSet(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

func firstError(seq tables) error {
	for _, err := range seq {
		if err != nil {
			return err
		}
	}
	return nil
}

func freeLayers(t torus.Torus, free int) census.Filter {
	return func(p torus.Point, w torus.Word) bool { return t.Layer(p) < free || w == torus.Canonical }
}

func TestListingsAgreeWithKnuth(t *testing.T) {
	all := take(t, census.All(t.Context(), 3, nil, census.Shard{}), nil, every)
	if len(all) != 27324 {
		t.Errorf("%d decompositions, want 27324", len(all))
	}
	if !sameSet(all, take(t, census.Sample(t.Context(), 3, nil, 1), nil, every)) {
		t.Error("sampling to the end gives another set")
	}
	var parts []string
	for k := 1; k <= 7; k++ {
		parts = append(parts, take(t, census.All(t.Context(), 3, nil, census.Shard{K: k, N: 7}), nil, every)...)
	}
	if !sameSet(all, parts) {
		t.Error("the shards do not add up")
	}
}

func TestFilterKeepsExactlyWhatPasses(t *testing.T) {
	allow := func(p torus.Point, w torus.Word) bool { return p.I != 1 || p.K != 2 || int(w.Dir(0)) != p.J }
	var want []string
	for table, err := range census.All(t.Context(), 3, nil, census.Shard{}) {
		if err != nil {
			t.Fatal(err)
		}
		if passes(table, allow) {
			want = append(want, key(table))
		}
	}
	for _, seq := range []tables{
		census.All(t.Context(), 3, allow, census.Shard{}), census.Sample(t.Context(), 3, allow, 2),
	} {
		if got := take(t, seq, allow, every); len(got) == 0 || !sameSet(got, want) {
			t.Errorf("%d decompositions, want %d", len(got), len(want))
		}
	}
}

func TestNarrowFiltersEnd(t *testing.T) {
	only := func(m int) census.Filter {
		table := ruletest.Table(t, "paper", m)
		return func(p torus.Point, w torus.Word) bool { return w == table.Word(p) }
	}
	shortCycle := func(p torus.Point, w torus.Word) bool { return p.I != 1 || p.J != 1 || w.Dir(1) == 2 }
	for _, c := range []struct {
		name  string
		m     torus.Torus
		allow census.Filter
		want  int
	}{
		{"m = 2", 2, nil, 0},
		{"no word", 5, func(torus.Point, torus.Word) bool { return false }, 0},
		{"one free layer", 4, freeLayers(4, 1), 0},
		{"a short cycle", 4, shortCycle, 0},
		{"a short cycle", 5, shortCycle, 0},
		{"one witness", 4, only(4), 1},
		{"one witness", 5, only(5), 1},
	} {
		seqs := []tables{census.Sample(t.Context(), c.m, c.allow, 1)}
		if c.m <= census.MaxExact {
			seqs = append(seqs, census.All(t.Context(), c.m, c.allow, census.Shard{}))
		}
		for _, seq := range seqs {
			if got := len(take(t, seq, c.allow, every)); got != c.want {
				t.Errorf("%s in %v: %d decompositions, want %d", c.name, c.m, got, c.want)
			}
		}
	}
}

func TestSeedFixesTheSample(t *testing.T) {
	for _, m := range []torus.Torus{4, 5} {
		sample := func(seed uint64) []string { return take(t, census.Sample(t.Context(), m, nil, seed), nil, 50) }
		if first := sample(1); len(first) != 50 || !slices.Equal(first, sample(1)) || slices.Equal(first, sample(2)) {
			t.Errorf("%v: the seed does not decide the sample", m)
		}
	}
}

// Each run gives 500 of the 27,324, so each is due in 500/27,324 of the runs.
func TestSampleIsUniform(t *testing.T) {
	const total, runs, each = 27324, 600, 500
	times := map[string]float64{}
	for seed := range uint64(runs) {
		n := 0
		for table, err := range census.Sample(t.Context(), 3, nil, seed) {
			if err != nil {
				t.Fatal(err)
			}
			times[key(table)]++
			if n == each-1 {
				break
			}
			n++
		}
	}
	const p = float64(each) / total
	const mean, variance = runs * p, runs * p * (1 - p)
	chiSquare := float64(total-len(times)) * mean * mean / variance
	for _, key := range slices.Sorted(maps.Keys(times)) {
		chiSquare += (times[key] - mean) * (times[key] - mean) / variance
	}
	if z := (chiSquare - total) / math.Sqrt(2*total); math.Abs(z) > 4 {
		t.Errorf("chi-square is %.0f, %.1f standard deviations from %d", chiSquare, z, total)
	}
}

func TestListingsRefuseAndStop(t *testing.T) {
	for _, seq := range []tables{
		census.All(t.Context(), 5, nil, census.Shard{}), census.Sample(t.Context(), 6, nil, 1),
	} {
		if _, ok := errors.AsType[*torus.LimitError](firstError(seq)); !ok {
			t.Error("no limit error")
		}
	}
	for _, seq := range []tables{
		census.All(t.Context(), 3, nil, census.Shard{K: 3, N: 2}), census.Sample(t.Context(), 1, nil, 1),
	} {
		if firstError(seq) == nil {
			t.Error("bad input is accepted")
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, seq := range []tables{census.All(ctx, 4, nil, census.Shard{}), census.Sample(ctx, 4, nil, 1)} {
		if err := firstError(seq); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func benchmarkListing(b *testing.B, n int, seq tables) {
	for b.Loop() {
		left := n
		for _, err := range seq {
			if err != nil {
				b.Fatal(err)
			}
			left--
			if left == 0 {
				break
			}
		}
	}
}

func BenchmarkSample(b *testing.B) {
	b.Run("m=4/100000", func(b *testing.B) { benchmarkListing(b, 100_000, census.Sample(b.Context(), 4, nil, 1)) })
	b.Run("m=5/10000", func(b *testing.B) { benchmarkListing(b, 10_000, census.Sample(b.Context(), 5, nil, 1)) })
}

func BenchmarkAll(b *testing.B) {
	b.Run("m=4/100000", func(b *testing.B) {
		benchmarkListing(b, 100_000, census.All(b.Context(), 4, nil, census.Shard{}))
	})
}

func ExampleAll() {
	t := torus.Torus(3)
	atOrigin := func(p torus.Point, w torus.Word) bool { return p != torus.Point{} || w == torus.Canonical }
	n := 0
	for _, err := range census.All(context.Background(), t, atOrigin, census.Shard{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		n++
	}
	fmt.Println(n, "decompositions of", t, "have 012 at the origin")
	// Output: 4554 decompositions of D3(3) have 012 at the origin
}
