package checks_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func ruleAt(tb testing.TB, name string, t torus.Torus) checks.Source {
	return checks.RuleAt(ruletest.Rule(tb, name), t)
}

func mustBeEmpty(t *testing.T, dir string) {
	t.Helper()
	if entries, err := os.ReadDir(dir); err != nil || len(entries) > 0 {
		t.Errorf("the folder holds %v (%v)", entries, err)
	}
}

func TestBuildLandsWhatCheckAccepts(t *testing.T) {
	for _, test := range []struct {
		source checks.Source
		claim  bundle.Claim
	}{
		{ruleAt(t, "paper", 4), bundle.Decomposition},
		{checks.Witness(ruletest.Table(t, "knuth", 3), "knuth.json"), bundle.Decomposition},
		{ruleAt(t, "paper", 2), bundle.Impossible},
	} {
		dir := filepath.Join(t.TempDir(), "b")
		var steps []string
		options := checks.BuildOptions{Check: recheck.Options{Start: func(s string) { steps = append(steps, s) }}}
		built, err := checks.Build(t.Context(), test.source, dir, options)
		if err != nil || built.Manifest.Claim != test.claim {
			t.Fatalf("built %+v: %v", built, err)
		}
		if !slices.Equal(steps[:3], []string{"verify", "write", "hashes"}) || len(steps) != 2+len(built.Rows) {
			t.Errorf("the steps were %v", steps)
		}
		checked, err := recheck.Bundle(t.Context(), dir, recheck.Options{})
		if err != nil || !slices.Equal(checked.Rows, built.Rows) {
			t.Errorf("built with %v, and checked with %v (%v)", built.Rows, checked.Rows, err)
		}
	}
}

func TestBuildRefusesAFalseClaim(t *testing.T) {
	for _, source := range []checks.Source{
		ruleAt(t, "five-swap", 4),
		ruleAt(t, "five-swap", 1000),
		checks.Witness(ruletest.Table(t, "canonical", 3), "w"),
	} {
		root := t.TempDir()
		_, err := checks.Build(t.Context(), source, filepath.Join(root, "b"), checks.BuildOptions{})
		if flawed, ok := errors.AsType[*checks.FlawedError](err); !ok || len(flawed.Flaws) == 0 {
			t.Errorf("%v: got %v", source.Torus(), err)
		}
		mustBeEmpty(t, root)
	}
}

// buildWith calls mishap on the staged bundle, once that is written.
func buildWith(ctx context.Context, t *testing.T, root string, mishap func(staged string)) (recheck.Result, error) {
	start := func(step string) {
		if step == "hashes" {
			staged, _ := filepath.Glob(filepath.Join(root, ".tricycle-*", "bundle"))
			mishap(staged[0])
		}
	}
	options := checks.BuildOptions{Check: recheck.Options{Start: start}}
	return checks.Build(ctx, ruleAt(t, "paper", 3), filepath.Join(root, "b"), options)
}

func TestBuildChecksTheFilesOnTheDisk(t *testing.T) {
	root := t.TempDir()
	result, err := buildWith(t.Context(), t, root, func(staged string) {
		if err := os.Truncate(filepath.Join(staged, string(bundle.SubtourLRAT)), 10); err != nil {
			t.Fatal(err)
		}
	})
	if !errors.Is(err, checks.ErrFailsChecks) || result.Count(recheck.Failed) != 2 {
		t.Errorf("got %v and %v", result.Rows, err)
	}
	mustBeEmpty(t, root)
}

func TestBuildLandsNothingThatIsUndecided(t *testing.T) {
	// The rule is the only evidence at this m, and there is no time to verify it again.
	root := t.TempDir()
	options := checks.BuildOptions{Check: recheck.Options{Timeout: 1}}
	_, err := checks.Build(t.Context(), ruleAt(t, "paper", 100_000), filepath.Join(root, "b"), options)
	if !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("got %v", err)
	}
	mustBeEmpty(t, root)
}

func TestCanceledBuildLeavesNothing(t *testing.T) {
	root := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := buildWith(ctx, t, root, func(string) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	mustBeEmpty(t, root)
}

// BenchmarkBuild also reports the memory that the process has taken from the
// system, which is a peak if the largest m comes last.
func BenchmarkBuild(b *testing.B) {
	for _, t := range []torus.Torus{4, 32} {
		b.Run(fmt.Sprint("m=", t.M()), func(b *testing.B) {
			options := checks.BuildOptions{Check: recheck.Options{SolveUpTo: 6}}
			for b.Loop() {
				if _, err := checks.Build(b.Context(), ruleAt(b, "paper", t), b.TempDir(), options); err != nil {
					b.Fatal(err)
				}
			}
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			b.ReportMetric(float64(stats.Sys)/1e6, "peak-MB")
		})
	}
}
