package outside

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Sources are files by their plain names. They are run in a folder of their
// own, so that nothing which lies beside them on disk takes part.
type Sources map[string][]byte

// accepted is [command.accepts] in a folder that holds the sources.
func (s Sources) accepted(ctx context.Context, c command, ok func(output string) bool) error {
	return inScratch(func(dir string) error {
		for name, code := range s {
			if err := os.WriteFile(filepath.Join(dir, filepath.Base(name)), code, 0o600); err != nil {
				return err
			}
		}
		c.dir = dir
		c.env = append(c.env, "GOTMPDIR="+dir) // a killed go leaves its work there
		return c.accepts(ctx, ok)
	})
}

// trivial returns the sources of a trivial input: one file, and those of s that
// choose the checker's version.
func (s Sources) trivial(name, code string, settings ...string) Sources {
	sources := Sources{name: []byte(code)}
	for _, setting := range settings {
		if s[setting] != nil {
			sources[setting] = s[setting]
		}
	}
	return sources
}

// anyOutput serves for a trivial input: Go, Lean and Coq all say by their exit
// status that they cannot run.
func anyOutput(string) bool { return true }

// Each trivial input is true, and uses what the real files need of an
// installation, so that one which is too old or incomplete fails on it too.
const (
	trivialLean = `example (n : Nat) : n < n + 1 := by omega
example (n : Nat) : n < n + 1 := by grind
example : 1 < 2 := by decide +kernel
`
	// Rocq 9 can be installed without its standard library.
	trivialCoq = `From Coq Require Import Arith Bool Lia List.
Goal forall n, n < n + 1. Proof. lia. Qed.
Goal 1 + 1 = 2. Proof. vm_compute. reflexivity. Qed.
`
	// Before 1.21, go tries a module that asks for a later version, and may get
	// through a small one. So the test itself looks for that version.
	trivialGo = `package trivial

import (
	"go/build"
	"runtime"
	"testing"
)

const needs64Bits int = 1 << 62

func TestVersion(t *testing.T) {
	for _, tag := range build.Default.ReleaseTags {
		if tag == "go%[1]s" {
			return
		}
	}
	t.Fatal("go.mod asks for go%[1]s, and this is " + runtime.Version())
}
`
)

// Lean runs lean on each Lean file of the sources. All but the data, whose name
// ends in Data.lean, must prove hamilton_decomposition from Lean's own axioms.
func Lean(ctx context.Context, s Sources) error {
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if filepath.Ext(name) != ".lean" {
			continue
		}
		if err := leanFile(ctx, s, name); err != nil {
			return err
		}
	}
	return nil
}

func leanFile(ctx context.Context, s Sources, name string) error {
	err := s.accepted(ctx, command{program: "lean", args: []string{name}}, func(output string) bool {
		return leanIsContent(output) && (strings.HasSuffix(name, "Data.lean") || leanHasProved(output))
	})
	return orCannotRun(ctx, err, func() error {
		code := trivialLean
		if regexp.MustCompile(`(?m)^module\b`).Match(s[name]) {
			code = "module\n" + code
		}
		trivial := s.trivial("Trivial.lean", code, "lean-toolchain")
		return trivial.accepted(ctx, command{program: "lean", args: []string{"Trivial.lean"}}, anyOutput)
	})
}

// leanIsContent looks for errors and for sorry, but not within a namespace's name.
func leanIsContent(output string) bool {
	return !regexp.MustCompile(`: error[:(]|uses .sorry.|\[.*sorryAx`).MatchString(output)
}

// leanHasProved reads the answer to #print axioms. Lean's own three axioms are
// no blemish; sorryAx and native_decide's are.
func leanHasProved(output string) bool {
	const (
		none     = `does not depend on any axioms`
		standard = `depends on axioms:\s+\[((propext|Quot\.sound|Classical\.choice),?\s*)+\]`
	)
	return regexp.MustCompile(`hamilton_decomposition' (` + none + `|` + standard + `)`).MatchString(output)
}

// CoqProgram returns the program that [Coq] runs: coqc, or rocq if only that is
// on PATH.
func CoqProgram() string {
	_, noCoqc := exec.LookPath("coqc")
	_, noRocq := exec.LookPath("rocq")
	if noCoqc != nil && noRocq == nil {
		return "rocq"
	}
	return "coqc"
}

// Coq runs coqc, or else "rocq compile", on Certificate.v, whose theorem must
// need no axiom.
func Coq(ctx context.Context, s Sources) error {
	program := CoqProgram()
	compile := func(name string) command {
		if program == "rocq" {
			return command{program: program, args: []string{"compile", name}}
		}
		return command{program: program, args: []string{name}}
	}
	err := s.accepted(ctx, compile("Certificate.v"), func(output string) bool {
		return strings.Contains(output, "Closed under the global context") && !strings.Contains(output, "Axioms:")
	})
	return orCannotRun(ctx, err, func() error {
		return s.trivial("Trivial.v", trivialCoq).accepted(ctx, compile("Trivial.v"), anyOutput)
	})
}

// Go runs the tests of a module with no dependencies, and fetches nothing.
func Go(ctx context.Context, s Sources) error {
	test := command{
		program: "go",
		// vet would fail a rule for a redundant guard, which is no false claim.
		args: []string{"test", "-v", "-vet=off", "."},
		// An empty GOFLAGS would let in the flags that "go env -w" has saved.
		env: []string{"GOFLAGS=-count=1", "GO111MODULE=on", "GOWORK=off", "GOTOOLCHAIN=local", "GOPROXY=off"},
	}
	err := s.accepted(ctx, test, regexp.MustCompile(`(?m)^--- PASS: Test`).MatchString)
	return orCannotRun(ctx, err, func() error {
		code := fmt.Sprintf(trivialGo, goVersion(s["go.mod"]))
		return s.trivial("trivial_test.go", code, "go.mod").accepted(ctx, test, anyOutput)
	})
}

// goVersion returns the release, such as 1.23, that a go.mod asks for.
func goVersion(goMod []byte) string {
	match := regexp.MustCompile(`(?m)^go (1\.\d+)`).FindSubmatch(goMod)
	if match == nil {
		return "1.1"
	}
	return string(match[1])
}
