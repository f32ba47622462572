package outside

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// Solve runs a SAT solver on the file at path, which holds f. It returns a model
// that it has held against f, or nil if the solver says that there is none. If
// the solver fails on a trivial formula too, the error wraps [ErrCannotRun].
//
// The solver gets the file as its last argument and answers on standard output.
// MiniSat and Glucose get a second file to answer in, and Glucose-Syrup, which
// never writes one, gets -model.
func Solve(ctx context.Context, solver []string, path string, f dimacs.Formula) (dimacs.Model, error) {
	model, err := solve(ctx, solver, path, f)
	switch {
	case errors.Is(err, dimacs.ErrUnsatisfiable):
		return nil, nil
	case err == nil || errors.Is(err, dimacs.ErrUnknown):
		return model, err
	}
	cause := orCannotRun(ctx, err, func() error { return solveTrivial(ctx, solver) })
	if errors.Is(cause, ErrCannotRun) {
		return nil, causedError{cause, err}
	}
	return nil, cause
}

// causedError has the words of its cause, and wraps the first failure as well.
type causedError struct{ cause, failure error }

func (e causedError) Error() string   { return e.cause.Error() }
func (e causedError) Unwrap() []error { return []error{e.cause, e.failure} }

func solveTrivial(ctx context.Context, solver []string) error {
	return inScratch(func(dir string) error {
		path := filepath.Join(dir, "trivial.cnf")
		if err := os.WriteFile(path, []byte("p cnf 2 1\n1 2 0\n"), 0o666); err != nil {
			return err
		}
		_, err := solve(ctx, solver, path, dimacs.Formula{Vars: 2, Clauses: slices.Values([]dimacs.Clause{{1, 2}})})
		return err
	})
}

func solve(ctx context.Context, solver []string, path string, f dimacs.Formula) (model dimacs.Model, _ error) {
	err := inScratch(func(dir string) error {
		printed, err := os.Create(filepath.Join(dir, "printed"))
		if err != nil {
			return err
		}
		defer printed.Close() //nolint:errcheck // only the solver writes it

		resultFile := filepath.Join(dir, "result")
		c := command{program: solver[0], args: solverArgs(solver, path, resultFile), stdout: printed}
		r, err := c.run(ctx)
		if err != nil {
			return err
		}

		// A Glucose that gives up leaves its result file empty, and prints why.
		answerFile := printed.Name()
		if info, err := os.Stat(resultFile); err == nil && info.Size() > 0 {
			answerFile = resultFile
		}
		model, err = readModel(ctx, answerFile, f)
		if errors.Is(err, dimacs.ErrIncomplete) && gaveUpInSilence(solver, r) {
			err = dimacs.ErrUnknown
		}
		if err == nil {
			return nil
		}
		if strings.TrimSpace(r.output) == "" {
			return fmt.Errorf("%s: %w (exit status %d)", c.program, err, r.status)
		}
		return fmt.Errorf("%s: %w: %v", c.program, err, r)
	})
	if err != nil {
		return nil, err
	}
	return model, nil
}

func solverName(solver []string) string { return strings.ToLower(filepath.Base(solver[0])) }

func solverArgs(solver []string, formula, resultFile string) []string {
	name, flags := solverName(solver), solver[1:]
	switch {
	case strings.HasPrefix(name, "glucose") && strings.Contains(name, "syrup"):
		return slices.Concat([]string{"-model"}, flags, []string{formula})
	case strings.HasPrefix(name, "glucose"), strings.HasPrefix(name, "minisat"):
		return slices.Concat(flags, []string{formula, resultFile})
	}
	return slices.Concat(flags, []string{formula})
}

// gaveUpInSilence knows the exit statuses that mean "unknown" with no word of it:
// those of "cadical -q" at a limit, and of a solver under timeout(1).
func gaveUpInSilence(solver []string, r result) bool {
	const timedOut = 124
	return r.status == timedOut || r.status == 0 && strings.HasPrefix(solverName(solver), "cadical")
}

// readModel returns the model in a file, if it is one of f.
func readModel(ctx context.Context, path string, f dimacs.Formula) (dimacs.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // nothing was written
	model, err := dimacs.ReadAnswer(ctx, file, f.Vars)
	if err != nil {
		return nil, err
	}
	return model, model.Check(f)
}
