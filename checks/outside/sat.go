package outside

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// Solve runs a SAT solver on the file at path, which holds f. It returns a model
// that it has held against f, or nil if the solver says that there is none.
//
// The solver gets the file as its last argument and answers on standard output,
// unless it is MiniSat or Glucose, which answer in a second file.
func Solve(ctx context.Context, solver []string, path string, f dimacs.Formula) (model dimacs.Model, _ error) {
	err := inScratch(func(dir string) error {
		answer, err := os.Create(filepath.Join(dir, "answer"))
		if err != nil {
			return err
		}
		defer answer.Close() //nolint:errcheck // only the solver writes it
		c := command{program: solver[0], args: append(solver[1:len(solver):len(solver)], path), stdout: answer}
		if name := strings.ToLower(filepath.Base(c.program)); strings.HasPrefix(name, "minisat") || strings.HasPrefix(name, "glucose") {
			c.args, c.stdout = append(c.args, answer.Name()), nil
		}
		r, err := c.run(ctx)
		if err != nil {
			return err
		}
		if _, err = answer.Seek(0, 0); err == nil {
			model, err = dimacs.ReadAnswer(ctx, answer, f.Vars)
		}
		if err == nil {
			err = model.Check(f)
		}
		if err != nil && !errors.Is(err, dimacs.ErrUnsatisfiable) {
			return fmt.Errorf("%s: %w: %v", c.program, err, r)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return model, nil
}

// cake_lpr exits with 0 whatever it finds, so the line is what counts.
var verified = regexp.MustCompile(`(?m)^(s VERIFIED UNSAT|[cs] VERIFIED)\r?$`)

// LRAT runs cake_lpr or lrat-check on the files of a formula and its refutation.
func LRAT(ctx context.Context, checker, formula, proof string) error {
	return command{program: checker, args: []string{formula, proof}}.accepts(ctx, func(output string) bool {
		return verified.MatchString(output) && !strings.Contains(output, "NOT VERIFIED")
	})
}
