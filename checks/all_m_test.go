package checks_test

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func allM(tb testing.TB, text string) checks.Source { return checks.AllM(ruletest.Rule(tb, text)) }

func TestGoAndLeanAcceptTheBundleForAllM(t *testing.T) {
	outsidetest.Need(t, "go")
	outsidetest.Need(t, "lean")
	t.Parallel()
	odd, err := ruletest.Rule(t, "five-swap").Narrow("odd")
	if err != nil {
		t.Fatal(err)
	}
	options := checks.BuildOptions{Check: recheck.Options{Outside: true, Require: []string{"go", "lean"}}}
	result, err := checks.Build(t.Context(), checks.AllM(odd), t.TempDir(), options)
	if err != nil || result.Count(recheck.Passed) != 7 {
		t.Errorf("got %v and %v", result.Rows, err)
	}
}

func TestBuildSaysWhichMItClaims(t *testing.T) {
	const fiveSwap = "otherwise -> use five-swap"
	for requires, text := range map[string]string{
		"m == 5":     "requires m == 5\n" + fiveSwap,
		"m % 2 == 1": "requires m % 2 == 1\r\n# caf\xe9\r\n" + fiveSwap,

		"m % 20014 == 5001 and m > 6000":               "requires m % 20014 == 5001 and m > 6000\n" + fiveSwap,
		"m < 9, and what its use of paper-m4 requires": "requires m < 9\notherwise -> use paper-m4",
	} {
		result, err := checks.Build(t.Context(), allM(t, text), t.TempDir(), checks.BuildOptions{})
		if err != nil || result.Requires != requires {
			t.Errorf("%q: it requires %q, with %v and %v", text, result.Requires, result.Rows, err)
		}
	}
}

func TestAllMRefusesAFalseRule(t *testing.T) {
	for text, least := range map[string]torus.Torus{
		"five-swap": 4,
		"requires m % 2 == 1 or m == 5000\notherwise -> use five-swap": 5000,
	} {
		root := t.TempDir()
		var out bytes.Buffer
		_, errBuild := checks.Build(t.Context(), allM(t, text), filepath.Join(root, "b"), checks.BuildOptions{})
		errGo := checks.Emit(t.Context(), &out, allM(t, text), checks.FormatGo, checks.EmitOptions{})
		errLean := checks.Emit(t.Context(), &out, allM(t, text), checks.FormatLean, checks.EmitOptions{})
		for _, err := range []error{errBuild, errGo, errLean} {
			flawed, ok := errors.AsType[*checks.FlawedError](err)
			if !ok || flawed.Torus != least || !flawed.IsLeast || len(flawed.Flaws) == 0 || out.Len() > 0 {
				t.Fatalf("%q: wrote %d bytes, and got %v", text, out.Len(), err)
			}
		}
		mustBeEmpty(t, root)

		// The advice is good.
		flawed, _ := errors.AsType[*checks.FlawedError](errLean)
		narrowed, err := ruletest.Rule(t, text).Narrow(flawed.HoldsFor)
		if err == nil {
			err = checks.Emit(t.Context(), &out, checks.AllM(narrowed), checks.FormatLean, checks.EmitOptions{})
		}
		if err != nil {
			t.Errorf("%q for %q: %v", text, flawed.HoldsFor, err)
		}
	}
}

func TestARuleWithoutToursGetsGoButNoLean(t *testing.T) {
	// This is five-swap, moved along k. Lanes decide it, and its tours would overflow.
	source := allM(t, `
		requires m % 2 == 1 and m > 100000000000000
		when s == 0 and k == 90000000000000 -> 021
		when s == 0                         -> 120
		when s == 1 and k == 90000000000000 -> 201
		when s == 1                         -> 210
		otherwise                           -> 012`)
	var out bytes.Buffer
	err := checks.Emit(t.Context(), &out, source, checks.FormatLean, checks.EmitOptions{})
	if !errors.Is(err, torus.ErrUndecided) || !strings.Contains(err.Error(), "holds for every m") || out.Len() > 0 {
		t.Errorf("wrote %d bytes, and got %v", out.Len(), err)
	}
	if err := checks.Emit(t.Context(), &out, source, checks.FormatGo, checks.EmitOptions{}); err != nil {
		t.Error(err)
	}
}

func TestOnlyGoAndLeanServeAllM(t *testing.T) {
	odd := allM(t, "requires m % 2 == 1\notherwise -> use five-swap")
	for format := range inBundle {
		err := checks.Emit(t.Context(), io.Discard, odd, format, checks.EmitOptions{})
		if serves := format == checks.FormatGo || format == checks.FormatLean; serves != (err == nil) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func BenchmarkEmitLeanForAllM(b *testing.B) {
	for b.Loop() {
		err := checks.Emit(b.Context(), io.Discard, allM(b, "paper"), checks.FormatLean, checks.EmitOptions{})
		if err != nil {
			b.Fatal(err)
		}
	}
}
