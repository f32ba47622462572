package main

import (
	"errors"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"tricycle": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus, "need": need},
		Setup: func(e *testscript.Env) error {
			e.Values[testKey{}] = e.T()
			return nil
		},
	})
}

type testKey struct{}

// need is "need cadical": [outsidetest.Need] for the rest of a script.
func need(ts *testscript.TestScript, _ bool, programs []string) {
	for _, program := range programs {
		outsidetest.Need(ts.Value(testKey{}).(testing.TB), program)
	}
}

// wantStatus is "status 2 tricycle verify 0": exec, with an exact exit status.
func wantStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N program [argument...]")
	}
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
