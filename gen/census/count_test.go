package census_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"testing"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

var methods = []census.Method{census.Layers, census.Cycles}

// four is what both methods find for m = 4. BenchmarkCount holds the slow one to it.
var four = census.Tally{Labelled: 29_252_702_208, Unordered: 4_875_450_368, Classes: 12_696_504}

func count(tb testing.TB, m torus.Torus, opts census.CountOptions) census.Tally {
	tb.Helper()
	tally, err := census.Count(tb.Context(), m, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return tally
}

func TestKnownCounts(t *testing.T) {
	for _, method := range methods {
		for m, want := range map[torus.Torus]census.Tally{2: {}, 3: {Labelled: 27324, Unordered: 4554}} {
			if got := count(t, m, census.CountOptions{Method: method}); got != want {
				t.Errorf("%v by %s: got %+v, want %+v", m, method, got, want)
			}
		}
	}
}

func TestClassesAgainstCanonicalForms(t *testing.T) {
	forms := map[string]bool{}
	for table, err := range census.All(t.Context(), 3, nil, census.Shard{}) {
		if err != nil {
			t.Fatal(err)
		}
		canonical, err := symmetry.Canonical(t.Context(), table)
		if err != nil {
			t.Fatal(err)
		}
		forms[key(canonical)] = true
	}
	for _, method := range methods {
		if got := count(t, 3, census.CountOptions{Method: method, Classes: true}).Classes; got != len(forms) {
			t.Errorf("%d classes by %s, but %d canonical forms", got, method, len(forms))
		}
	}
}

func sumOfShards(t *testing.T, m torus.Torus, method census.Method, n int) (sum census.Tally, largest int) {
	for k := 1; k <= n; k++ {
		part := count(t, m, census.CountOptions{Method: method, Classes: true, Shard: census.Shard{K: k, N: n}})
		sum.Labelled += part.Labelled
		sum.Unordered += part.Unordered
		sum.Classes += part.Classes
		largest = max(largest, part.Labelled)
	}
	return sum, largest
}

func TestShardsAddUp(t *testing.T) {
	for _, method := range methods {
		whole := count(t, 3, census.CountOptions{Method: method, Classes: true})
		for _, n := range []int{3, 20} {
			if sum, largest := sumOfShards(t, 3, method, n); sum != whole || largest == whole.Labelled {
				t.Errorf("%d shards by %s: sum %+v, largest %d, whole %+v", n, method, sum, largest, whole)
			}
		}
	}
}

func TestFour(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	if sum, _ := sumOfShards(t, 4, census.Layers, 2); sum != four {
		t.Errorf("got %+v, want %+v", sum, four)
	}
	poll, err := census.Estimate(t.Context(), 4, 10_000_000, 1, nil)
	exact := float64(four.Labelled)
	if err != nil || exact < poll.Low || exact > poll.High || poll.High > 1.04*poll.Low {
		t.Errorf("sampling gives %+v, %v", poll, err)
	}
}

func TestIntervalCoversAtItsRate(t *testing.T) {
	const runs = 600
	covered := 0
	for seed := range uint64(runs) {
		poll, err := census.Estimate(t.Context(), 3, 2500, seed, nil)
		if err != nil {
			t.Fatal(err)
		}
		if poll.Low <= 27324 && 27324 <= poll.High {
			covered++
		}
	}
	if rate := float64(covered) / runs; rate < 0.92 || rate > 0.98 {
		t.Errorf("the interval held the true count in %d of %d runs", covered, runs)
	}
	poll, err := census.Estimate(t.Context(), 2, 100, 1, nil)
	if err != nil || poll.Hits != 0 || poll.Low != 0 || poll.High <= 0 {
		t.Errorf("with no hits: %+v, %v", poll, err)
	}
}

func TestEstimateIgnoresTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var polls []census.Poll
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		var done, total int
		poll, err := census.Estimate(t.Context(), 5, 200_001, 7, func(d, n int) { done, total = d, n })
		if err != nil || poll.Hits == 0 || done == 0 || done != total {
			t.Fatalf("%+v, %v, with progress %d of %d", poll, err, done, total)
		}
		polls = append(polls, poll)
	}
	if polls[0] != polls[1] {
		t.Errorf("%+v", polls)
	}
}

func TestCountsStop(t *testing.T) {
	for _, method := range methods {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := census.Count(ctx, 4, census.CountOptions{Method: method, Progress: func(int, int) { cancel() }})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method, err)
		}
		if _, err := census.Estimate(ctx, 4, census.MaxSamples, 1, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestCountRefuses(t *testing.T) {
	for _, opts := range []census.CountOptions{{Method: "guess"}, {Shard: census.Shard{N: 2}}} {
		if _, err := census.Count(t.Context(), 3, opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
	_, err := census.Count(t.Context(), 5, census.CountOptions{})
	if _, ok := errors.AsType[*torus.LimitError](err); !ok {
		t.Errorf("got %v", err)
	}
}

func BenchmarkCount(b *testing.B) {
	for _, method := range methods {
		b.Run("m=4/"+string(method), func(b *testing.B) {
			for b.Loop() {
				if got := count(b, 4, census.CountOptions{Method: method, Classes: true}); got != four {
					b.Fatalf("got %+v, want %+v", got, four)
				}
			}
		})
	}
}

func BenchmarkEstimate(b *testing.B) {
	b.Run("m=5/1e8", func(b *testing.B) {
		for b.Loop() {
			if _, err := census.Estimate(b.Context(), 5, 100_000_000, 1, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func ExampleCount() {
	tally, err := census.Count(context.Background(), 3, census.CountOptions{Classes: true})
	fmt.Printf("%+v %v\n", tally, err)
	// Output: {Labelled:27324 Unordered:4554 Classes:33} <nil>
}
