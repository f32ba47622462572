package outside_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// claim is an unchecked bundle.
type claim struct {
	t   *testing.T
	dir string
}

func newClaim(t *testing.T, c *bundle.Contents) claim {
	staged, err := c.Stage(t.Context(), t.TempDir(), "test")
	if err != nil {
		t.Fatal(err)
	}
	return claim{t, staged.Dir()}
}

func (c claim) path(file bundle.File) string { return filepath.Join(c.dir, string(file)) }

func (c claim) sources(files ...bundle.File) outside.Sources {
	sources := outside.Sources{}
	for _, file := range files {
		code, err := os.ReadFile(c.path(file))
		sources[filepath.Base(string(file))] = code
		if err != nil {
			c.t.Fatal(err)
		}
	}
	return sources
}

func (c claim) solve(ctx context.Context, solver string, file bundle.File) (dimacs.Model, error) {
	r, err := bundle.Open(c.dir, file)
	if err != nil {
		c.t.Fatal(err)
	}
	f, err := dimacs.Read(c.t.Context(), r)
	err = errors.Join(err, r.Close())
	if err != nil {
		c.t.Fatal(err)
	}
	return outside.Solve(ctx, []string{solver}, c.path(file), f)
}

// accepts returns a checker's verdict on the claim.
func (c claim) accepts(checker string) bool {
	var err error
	switch ctx := c.t.Context(); checker {
	case "go":
		err = outside.Go(ctx, c.sources(bundle.GoModule, bundle.GoSource, bundle.GoTest))
	case "lean":
		err = outside.Lean(ctx, c.sources(bundle.LeanCertificate))
	case "coqc":
		err = outside.Coq(ctx, c.sources(bundle.CoqCertificate))
	case "cake_lpr", "lrat-check":
		err = outside.LRAT(ctx, checker, c.path(bundle.SubtourCNF), c.path(bundle.SubtourLRAT))
	default:
		pinned, errPinned := c.solve(ctx, checker, bundle.WitnessCNF)
		subtour, errSubtour := c.solve(ctx, checker, bundle.SubtourCNF)
		if err := errors.Join(errPinned, errSubtour); err != nil || (pinned == nil) == (subtour == nil) {
			c.t.Fatalf("exactly one formula must have a model: %v", err)
		}
		return pinned != nil
	}
	if err != nil && !errors.Is(err, outside.ErrRejected) {
		c.t.Fatal(err)
	}
	return err == nil
}

func TestEachCheckerAcceptsAndRejects(t *testing.T) {
	sharedArcs, collision := ruletest.Table(t, "paper", 3), ruletest.Table(t, "paper", 3)
	for v, w := range sharedArcs.Words() {
		sharedArcs.Words()[v] = w.With(1, w.Dir(0)) // each color is still a Hamilton cycle
	}
	collision.Set(torus.Point{}, torus.Canonical)
	for _, checker := range []string{"cadical", "kissat", "minisat", "cake_lpr", "lrat-check", "go", "lean", "coqc"} {
		t.Run(checker, func(t *testing.T) {
			outsidetest.Need(t, checker)
			for _, test := range []struct {
				name     string
				contents *bundle.Contents
				want     bool
			}{
				{"a decomposition", bundle.FromInstance(ruletest.Instance(t, "paper", 4)), true},
				{"subtours", bundle.FromInstance(ruletest.Instance(t, "five-swap", 4)), false},
				{"shared arcs", bundle.FromTable(sharedArcs, ""), false},
				{"a collision", bundle.FromTable(collision, ""), false},
			} {
				if got := newClaim(t, test.contents).accepts(checker); got != test.want {
					t.Errorf("%s: accepted: %v", test.name, got)
				}
			}
		})
	}
}

func TestGeneratedTestOfAHugeTorus(t *testing.T) {
	outsidetest.Need(t, "go")
	for name, want := range map[string]bool{"paper": true, "canonical": false} {
		if got := newClaim(t, bundle.FromInstance(ruletest.Instance(t, name, 1000))).accepts("go"); got != want {
			t.Errorf("%s: accepted: %v", name, got)
		}
	}
}

// fake puts a shell script first on PATH.
func fake(t *testing.T, name, script string) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins are shell scripts")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestStatusZeroIsNotEnough(t *testing.T) {
	c := newClaim(t, bundle.FromInstance(ruletest.Instance(t, "paper", 3)))
	const theorem = `echo "'hamilton_decomposition' `
	for _, test := range []struct {
		checker, script string
		want            bool
	}{
		{"go", "echo ok", false},
		{"cake_lpr", `case "$1" in *trivial*) echo s VERIFIED UNSAT;; *) echo c Checking failed;; esac`, false},
		{"lrat-check", `case "$1" in *trivial*) echo c VERIFIED;; *) echo c NOT VERIFIED;; esac`, false},
		{"coqc", "echo Axioms:", false},
		{"coqc", "", false},
		{"lean", "", false},
		{"lean", theorem + `depends on axioms: [propext, sorryAx]"`, false},
		{"lean", theorem + `depends on axioms: [Lean.ofReduceBool]"`, false},
		{"lean", theorem + `does not depend on any axioms"; [ "$1" = Trivial.lean ]`, false},
		{"lean", theorem + `depends on axioms: [propext, Quot.sound]"`, true},
	} {
		fake(t, test.checker, test.script)
		if c.accepts(test.checker) != test.want {
			t.Errorf("%s that does %q: want accepted: %v", test.checker, test.script, test.want)
		}
	}
}

func TestSolversAreNotBelieved(t *testing.T) {
	c := newClaim(t, bundle.FromInstance(ruletest.Instance(t, "paper", 3)))
	for script, want := range map[string]error{
		"echo s SATISFIABLE; echo v 1 2 0": dimacs.ErrNoModel,
		"echo s SATISFIABLE":               dimacs.ErrIncomplete,
		"kill -9 $$":                       outside.ErrKilled,
		"echo s UNKNOWN":                   dimacs.ErrUnknown,
	} {
		fake(t, "solver", script)
		if _, err := c.solve(t.Context(), "solver", bundle.WitnessCNF); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", script, err, want)
		}
	}
	fake(t, "solver", "sleep 3600")
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := c.solve(ctx, "solver", bundle.WitnessCNF); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want a time-out", err)
	}
}
