package outside_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func TestBrokenCheckerHasRejectedNothing(t *testing.T) {
	sources := outside.Sources{"Certificate.lean": {}, "Certificate.v": {}, "real_test.go": {}}
	for program, run := range map[string]func(context.Context, outside.Sources) error{
		"go": outside.Go, "lean": outside.Lean, "coqc": outside.Coq,
	} {
		fake(t, program, "echo 'kein Netz' >&2; exit 1")
		err := run(t.Context(), sources)
		if !errors.Is(err, outside.ErrCannotRun) || errors.Is(err, outside.ErrRejected) {
			t.Errorf("a broken %s: %v", program, err)
		} else if !strings.Contains(err.Error(), "kein Netz") {
			t.Errorf("the words of %s are missing: %v", program, err)
		}

		// The same words, from a checker that does work, are a rejection.
		fake(t, program, "[ ! -e real_test.go ] || { echo 'kein Netz' >&2; exit 1; }")
		if err := run(t.Context(), sources); !errors.Is(err, outside.ErrRejected) {
			t.Errorf("a working %s: %v", program, err)
		}
	}
}

func TestTrivialLeanHasTheSameToolchainAndHeader(t *testing.T) {
	fake(t, "lean", `[ "$1" = Trivial.lean ] && [ ! -e lean-toolchain ] && ! grep -q '^module' "$1"`)
	for want, sources := range map[error][]outside.Sources{
		outside.ErrRejected: {{"Data.lean": []byte("def x")}},
		outside.ErrCannotRun: {
			{"Data.lean": []byte("def x"), "lean-toolchain": []byte("one that elan cannot fetch")},
			{"Data.lean": []byte("/- Data. -/\nmodule\n")},
		},
	} {
		for _, s := range sources {
			if err := outside.Lean(t.Context(), s); !errors.Is(err, want) {
				t.Errorf("%q: got %v, want %v", s, err, want)
			}
		}
	}
}

func TestLeanGoesByTheEndOfAName(t *testing.T) {
	const proved = `echo "'sorry.Certificate.hamilton_decomposition' depends on axioms: [propext,"; echo " Quot.sound]"`
	for _, test := range []struct {
		file, script string
		want         error
	}{
		{"TorusData.lean", "", nil},
		{"TorusData.lean", "echo 'warning: declaration uses `sorry`'", outside.ErrRejected},
		{"TorusData.lean", "echo 'TorusData.lean:1:0: error: no'", outside.ErrRejected},
		{"DataCertificate.lean", "", outside.ErrRejected},
		{"AllM.lean", "", outside.ErrRejected},
		{"sorryCertificate.lean", proved, nil},
	} {
		fake(t, "lean", test.script)
		if err := outside.Lean(t.Context(), outside.Sources{test.file: {}}); !errors.Is(err, test.want) {
			t.Errorf("%s, with %q: got %v, want %v", test.file, test.script, err, test.want)
		}
	}
}

func TestGoThatIsTooOld(t *testing.T) {
	outsidetest.Need(t, "go")
	c := newClaim(t, bundle.FromInstance(ruletest.Instance(t, "paper", 3)))
	sources := c.sources(bundle.GoSource, bundle.GoTest)
	sources["go.mod"] = []byte("module decomposition\n\ngo 1.999\n")
	err := outside.Go(t.Context(), sources)
	if !errors.Is(err, outside.ErrCannotRun) || !strings.Contains(err.Error(), "1.999") {
		t.Errorf("got %v", err)
	}
}

func TestRocqWithNoCoqc(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	fake(t, "rocq", `[ "$*" = "compile Certificate.v" ] && [ -f "$2" ] && echo Closed under the global context`)
	if err := outside.Coq(t.Context(), outside.Sources{"Certificate.v": {}}); err != nil {
		t.Error(err)
	}
	fake(t, "coqc", "echo Closed under the global context; echo Axioms:")
	if err := outside.Coq(t.Context(), outside.Sources{"Certificate.v": {}}); !errors.Is(err, outside.ErrRejected) {
		t.Errorf("with both on PATH, coqc has not been heard: %v", err)
	}
}

func TestSavedGoFlagsTakeNoPart(t *testing.T) {
	outsidetest.Need(t, "go")
	settings := filepath.Join(t.TempDir(), "env")
	if err := os.WriteFile(settings, []byte("GOFLAGS=-run=Nothing\nGO111MODULE=off\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOENV", settings)
	if !newClaim(t, bundle.FromInstance(ruletest.Instance(t, "paper", 3))).accepts("go") {
		t.Error("the tests did not run")
	}
}
