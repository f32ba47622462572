// Package outsidetest finds the outside programs that tests run.
package outsidetest

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Need returns the path of a program, and skips the test if it is not on PATH.
// For a program listed in $TRICYCLE_REQUIRE, such as "cadical,coqc", it fails
// the test instead.
func Need(tb testing.TB, program string) string {
	tb.Helper()
	path, err := exec.LookPath(program)
	if err != nil && slices.Contains(strings.Split(os.Getenv("TRICYCLE_REQUIRE"), ","), program) {
		tb.Fatalf("TRICYCLE_REQUIRE lists %s: %v", program, err)
	}
	if err != nil {
		tb.Skipf("%s is not on PATH", program)
	}
	return path
}
