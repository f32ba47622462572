package recheck_test

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/lean"
)

// standIns leaves on PATH only checkers that accept anything, and then those given.
func standIns(t *testing.T, programsAndScripts ...string) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins are shell scripts")
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	all := append([]string{
		"go", "echo '--- PASS: Test'",
		"lean", `echo "'hamilton_decomposition' does not depend on any axioms"`,
		"rocq", "echo Closed under the global context",
	}, programsAndScripts...)
	for pair := range slices.Chunk(all, 2) {
		if err := os.WriteFile(filepath.Join(bin, pair[0]), []byte("#!/bin/sh\n"+pair[1]), 0o700); err != nil {
			t.Fatal(err)
		}
	}
}

func TestOnlyAWorkingCheckerRejects(t *testing.T) {
	f := forge(t, contents(t, "paper", 3).WithLean(lean.Options{Namespace: "Torus.M3", Module: true}))
	options := recheck.Options{Outside: true}

	standIns(t, "go", "kill -9 $$", "lean", "exit 1", "rocq", "exit 1")
	f.want(recheck.Failed, options, "")
	f.want(recheck.Failed, recheck.Options{Outside: true, Require: []string{"go", "lean", "rocq"}}, "go lean coq")

	standIns(t, "lean", `[ "$1" != TorusM3Certificate.lean ]`, "rocq", `[ "$2" != Certificate.v ]`)
	f.want(recheck.Failed, options, "lean coq")

	standIns(t, "cadical", "echo s UNSATISFIABLE",
		"cake_lpr", `case "$*" in *subtour*) ;; *) echo s VERIFIED UNSAT;; esac`)
	f.want(recheck.Failed, options, "cadical cake_lpr")

	standIns(t, "go", "while :; do :; done")
	options.Timeout = 50 * time.Millisecond
	f.want(recheck.Failed, options, "")
}

func TestCodeRunsOnlyIfGeneratedOrTrusted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for coqc is a shell script")
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	f := forge(t, contents(t, "paper", 3))
	const coqc = "#!/bin/sh\necho >\"$0.ran\"; echo Closed under the global context"
	f.must(os.WriteFile(bin+"/coqc", []byte(coqc), 0o700))
	expect := func(state string, options recheck.Options, want bool) {
		options.Outside = true
		passed, err := f.rows(recheck.Passed, options)
		ran := os.Remove(bin+"/coqc.ran") == nil
		if err != nil || ran != want || slices.Contains(passed, "coq") != want {
			t.Errorf("%s: ran: %v; passed: %v; %v", state, ran, passed, err)
		}
	}
	expect("generated", recheck.Options{}, true)
	f.edit(bundle.CoqCertificate, "Print Assumptions", "Fail Print Assumptions")
	expect("edited", recheck.Options{}, false)
	expect("edited, at our own version", recheck.Options{TrustCode: true}, false)
	f.manifest.Versions.Coq++
	expect("of another version", recheck.Options{}, false)
	f.want(recheck.Failed, recheck.Options{Require: []string{"coq-source"}}, "coq-source")
	expect("trusted", recheck.Options{TrustCode: true}, true)

	f.want(recheck.Failed, recheck.Options{Outside: true}, "")
	f.want(recheck.Failed, recheck.Options{Outside: true, Require: []string{"lean", "coq"}}, "lean coq")
	if _, err := f.rows(recheck.Failed, recheck.Options{Require: []string{"isabelle"}}); err == nil {
		t.Error("an unknown check can be required")
	}
}

func TestNoCheckerVouchesForAWrongFormula(t *testing.T) {
	f := forge(t, contents(t, "paper", 3))
	f.take(contents(t, "knuth", 3), bundle.SubtourCNF, bundle.SubtourLRAT)
	standIns(t, "cake_lpr", "echo s VERIFIED UNSAT")
	f.want(recheck.Failed, recheck.Options{Outside: true, Require: []string{"cake_lpr"}}, "subtour-cnf cake_lpr")
}

func TestSolverRefutesAFalseImpossibility(t *testing.T) {
	standIns(t, "cadical", "exec "+outsidetest.Need(t, "cadical")+` "$@"`)
	forge(t, bundle.FromRefutation(3, nil)).want(recheck.Failed, recheck.Options{Outside: true}, "lrat cadical")
}
