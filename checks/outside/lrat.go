package outside

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// saysVerified looks for the line that counts, as cake_lpr exits with 0 whatever it finds.
func saysVerified(output string) bool {
	verdict := regexp.MustCompile(`(?m)^(s VERIFIED UNSAT|[cs] VERIFIED)\r?$`)
	return verdict.MatchString(output) && !strings.Contains(output, "NOT VERIFIED")
}

// LRAT runs cake_lpr or lrat-check on the files of a formula and its refutation.
// If the checker fails on a trivial refutation too, the error wraps [ErrCannotRun].
func LRAT(ctx context.Context, checker, formula, proof string) error {
	if !isCake(checker) {
		return refutesOrCannotRun(ctx, command{program: checker}, formula, proof)
	}

	// Some builds of cake_lpr take their sizes from the environment, and others as flags.
	sizes := cakeSizes(formula, proof)
	err := refutesOrCannotRun(ctx, command{program: checker, env: sizes}, formula, proof)
	if !errors.Is(err, ErrCannotRun) {
		return err
	}
	withFlags := command{program: checker}
	for _, size := range sizes {
		withFlags.args = append(withFlags.args, "--"+size)
	}
	if again := refutesOrCannotRun(ctx, withFlags, formula, proof); !errors.Is(again, ErrCannotRun) {
		return again
	}
	return err
}

func isCake(checker string) bool { return strings.HasPrefix(filepath.Base(checker), "cake_lpr") }

// cakeSizes returns the megabytes of cake_lpr's heap and stack, as NAME=VALUE.
// Left alone it asks for 8 GB. A size in our own environment stands.
func cakeSizes(files ...string) []string {
	var bytes int64
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			bytes += info.Size()
		}
	}
	size := func(name string, megabytes int64) string {
		if value := os.Getenv(name); value != "" {
			return name + "=" + value
		}
		return fmt.Sprintf("%s=%d", name, megabytes)
	}
	// The certificates of a bundle need a heap of 7 to 14 times their size.
	return []string{size("CML_HEAP_SIZE", 64+24*bytes>>20), size("CML_STACK_SIZE", 32+2*bytes>>20)}
}

func refutesOrCannotRun(ctx context.Context, checker command, formula, proof string) error {
	status, err := refutes(ctx, checker, formula, proof)
	err = orCannotRun(ctx, err, func() error { return refutesTrivial(ctx, checker) })
	if errors.Is(err, ErrRejected) && isCake(checker.program) && status != 0 {
		// Another status is no verdict: the heap or the stack has run out.
		words := strings.TrimPrefix(err.Error(), ErrRejected.Error()+": ")
		return fmt.Errorf("%w: %s; CML_HEAP_SIZE and CML_STACK_SIZE give it more megabytes", ErrKilled, words)
	}
	return err
}

func refutesTrivial(ctx context.Context, checker command) error {
	return inScratch(func(dir string) error {
		formula, proof := filepath.Join(dir, "trivial.cnf"), filepath.Join(dir, "trivial.lrat")
		err := errors.Join(
			os.WriteFile(formula, []byte("p cnf 1 2\n1 0\n-1 0\n"), 0o666),
			os.WriteFile(proof, []byte("3 0 1 2 0\n"), 0o666))
		if err == nil {
			_, err = refutes(ctx, checker, formula, proof)
		}
		return err
	})
}

func refutes(ctx context.Context, checker command, formula, proof string) (status int, _ error) {
	checker.args = slices.Concat(checker.args, []string{formula, proof})
	r, err := checker.run(ctx)
	if err != nil {
		return 0, err
	}
	if r.status != 0 || !saysVerified(r.output) {
		return r.status, fmt.Errorf("%w: %v", ErrRejected, r)
	}
	return 0, nil
}
