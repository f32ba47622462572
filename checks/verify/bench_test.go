package verify_test

import (
	"fmt"
	"iter"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func BenchmarkCheck(b *testing.B) {
	for _, c := range []struct {
		method verify.Method
		rule   string
		m      int
	}{
		{verify.Walk, "paper", 200},
		{verify.Return, "paper", 10_000},
		{verify.Return, "knuth", 10_001},
		{verify.Tours, "knuth", 10_001},
		{verify.Tours, "residue-odd", 10_001},
		{verify.Lanes, "paper", 10_000},
		{verify.Lanes, "paper", 10_000_000},
		{verify.Lanes, "paper", 10_000_001},
	} {
		b.Run(fmt.Sprintf("%s/%s/%d", c.method, c.rule, c.m), func(b *testing.B) {
			b.ReportAllocs()
			in := ruletest.Instance(b, c.rule, c.m)
			for b.Loop() {
				if !check(b, in, c.method).Valid {
					b.Fatal("not valid")
				}
			}
		})
	}
}

// Every row of two layers changes its word at each vertex.
func BenchmarkReturnOnDenseLayers(b *testing.B) {
	const dense = "when s == 5 and j % 2 == 0 -> 210 when s == 6 and i % 2 == 0 -> 021 otherwise -> use paper"
	in := ruletest.Instance(b, dense, 1500)
	b.ReportAllocs()
	for b.Loop() {
		check(b, in, verify.Return)
	}
}

func BenchmarkLanesOnManyPoints(b *testing.B) {
	in := ruletest.Instance(b, crowdedLane, 36_000)
	for b.Loop() {
		check(b, in, verify.Lanes)
	}
}

func BenchmarkRange3To2001(b *testing.B) {
	for b.Loop() {
		for verdict, err := range verify.Each(b.Context(), instances(b, "paper", 3, 2001), verify.Auto) {
			if err != nil || !verdict.Valid {
				b.Fatal(verdict, err)
			}
		}
	}
}

func instances(tb testing.TB, name string, from, to int) iter.Seq2[torus.Assignment, error] {
	r := ruletest.Rule(tb, name)
	return func(yield func(torus.Assignment, error) bool) {
		for m := from; m <= to; m++ {
			if !yield(r.At(m)) {
				return
			}
		}
	}
}

// BenchmarkBesidePeer runs verify_fast of no-way-labs/residue, which checks its
// own construction, and then each method at the same m. The metric "x-peer" is
// how many times faster a method is.
func BenchmarkBesidePeer(b *testing.B) {
	const m = 10_000
	path := os.Getenv("TRICYCLE_PEER")
	if path == "" {
		b.Skip("set TRICYCLE_PEER to the path of verify_fast")
	}
	var peer time.Duration
	b.Run("peer", func(b *testing.B) {
		var cmd *exec.Cmd
		for b.Loop() {
			cmd = exec.CommandContext(b.Context(), path, "-m", fmt.Sprint(m))
			if out, err := cmd.CombinedOutput(); err != nil {
				b.Fatalf("%v\n%s", err, out)
			}
		}
		peer = b.Elapsed() / time.Duration(b.N)
		b.ReportMetric(cmd.ProcessState.UserTime().Seconds(), "user-s")
		b.ReportMetric(cmd.ProcessState.SystemTime().Seconds(), "system-s")
	})
	for _, c := range []struct {
		method verify.Method
		rule   string
	}{{verify.Return, "paper"}, {verify.Return, "knuth"}, {verify.Tours, "knuth"}, {verify.Lanes, "paper"}} {
		b.Run(fmt.Sprintf("%s/%s", c.method, c.rule), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				check(b, ruletest.Instance(b, c.rule, m), c.method)
			}
			b.ReportMetric(float64(peer)*float64(b.N)/float64(b.Elapsed()), "x-peer")
		})
	}
}
