package outside_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/dimacs"
)

// The stand-ins do what the programs of these names do.
func TestHabitsOfSolvers(t *testing.T) {
	f := dimacs.Formula{Vars: 3, Clauses: slices.Values([]dimacs.Clause{{-1}, {1, 2}})}
	for _, test := range []struct {
		name, script string
		want         error
	}{
		{"glucose", `echo "-1 2 0" > "$2"; echo s SATISFIABLE; echo SAT; exit 10`, nil},
		{"glucose", `: > "$2"; echo c stats; echo; echo s INDETERMINATE`, dimacs.ErrUnknown},
		{"glucose-syrup", `echo s SATISFIABLE; [ "$1" = -model ] && echo v -1 2 0; exit 10`, nil},
		{"minisat", `echo INDET > "$2"; echo INDETERMINATE`, dimacs.ErrUnknown},
		{"z3", `echo timeout`, dimacs.ErrUnknown},
		{"cadical", `exit 0`, dimacs.ErrUnknown},
		{"limited", `exit 124`, dimacs.ErrUnknown},
		{"broken", `echo cannot open libsolver.so >&2; exit 127`, outside.ErrCannotRun},
		{"wrong", `echo v 1 2 0`, dimacs.ErrNoModel},
	} {
		fake(t, test.name, test.script)
		model, err := outside.Solve(t.Context(), []string{test.name}, "f.cnf", f)
		cannotRun := errors.Is(err, outside.ErrCannotRun)
		if !errors.Is(err, test.want) || (err == nil) != model.Holds(2) || cannotRun != (test.name == "broken") {
			t.Errorf("%s that does %q: got %v, %v, want %v", test.name, test.script, model, err, test.want)
		}
	}
}

func TestOnlyAnLRATCheckerThatRunsRejects(t *testing.T) {
	const ifTrivial = `case "$*" in *trivial*) echo s VERIFIED UNSAT; exit;; esac; `
	for script, want := range map[string]error{
		ifTrivial + "echo c Checking failed":                             outside.ErrRejected,
		ifTrivial + "echo CakeML heap space exhausted.; exit 1":          outside.ErrKilled,
		"echo failed to allocate; exit 3":                                outside.ErrCannotRun,
		`[ "$CML_HEAP_SIZE" -lt 100 ] && echo s VERIFIED UNSAT`:          nil,
		`[ "$1" = --CML_HEAP_SIZE=64 ] || exit 3; echo s VERIFIED UNSAT`: nil,
	} {
		fake(t, "cake_lpr", script)
		t.Setenv("CML_HEAP_SIZE", "")
		err := outside.LRAT(t.Context(), "cake_lpr", "f.cnf", "f.lrat")
		if !errors.Is(err, want) || errors.Is(err, outside.ErrRejected) != errors.Is(want, outside.ErrRejected) {
			t.Errorf("%q: got %v, want %v", script, err, want)
		}
	}
}

// A real checker takes the trivial refutation, or it could never reject.
func TestRealLRATCheckersReject(t *testing.T) {
	formula, proof := filepath.Join(t.TempDir(), "f.cnf"), filepath.Join(t.TempDir(), "f.lrat")
	err := errors.Join(
		os.WriteFile(formula, []byte("p cnf 2 3\n1 2 0\n1 -2 0\n-1 2 0\n"), 0o600),
		os.WriteFile(proof, []byte("4 1 0 1 3 0\n5 0 4 3 0\n"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	for _, checker := range []string{"cake_lpr", "lrat-check"} {
		t.Run(checker, func(t *testing.T) {
			outsidetest.Need(t, checker)
			if err := outside.LRAT(t.Context(), checker, formula, proof); !errors.Is(err, outside.ErrRejected) {
				t.Errorf("got %v", err)
			}
		})
	}
}
