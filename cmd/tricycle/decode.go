package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

type decodeCmd struct {
	CNF   string `arg:"" predictor:"file" help:"The formula, as tricycle wrote it, perhaps with more clauses."`
	Model string `arg:"" predictor:"file" help:"The solver's answer, or - for standard input."`
	outFlag
}

func (*decodeCmd) Help() string {
	return `The answer may be competition output, MiniSat's result or bare literals. It is
held against the formula, and the witness is verified. The exit status is 1 for
"unsatisfiable" or a wrong model, 2 for an incomplete one, 3 for "unknown".

Examples:

	tricycle emit search-cnf 4 -o search.cnf
	cadical search.cnf | tricycle decode search.cnf - -o witness.json
	minisat search.cnf /dev/stdout | tricycle decode search.cnf -`
}

func (c *decodeCmd) Validate() error {
	if c.CNF == "-" && c.Model == "-" {
		return errors.New("standard input cannot be both the formula and the answer")
	}
	return keepInputs(c.Out, c.CNF, c.Model)
}

func (c *decodeCmd) Run(e *env) error {
	defer e.busy("decoding")()
	f, err := readFormula(e, c.CNF)
	if err != nil {
		return err
	}
	// Say so now, with the right file's name, and not once the solver has answered.
	if _, err := cnf.Torus(f); err != nil {
		return fmt.Errorf("%s: %w", displayName(c.CNF), err)
	}

	decoded, err := readFile(e, c.Model, func(r io.Reader) (checks.Decoded, error) {
		return checks.Decode(e.ctx, f, r)
	})
	if err != nil {
		return c.verdict(err)
	}
	for _, note := range decoded.Notes {
		e.notef("%s: %s", displayName(c.Model), note)
	}
	return e.save(c.Out, func(w io.Writer) error { return witness.WriteJSON(e.ctx, w, decoded.Table) })
}

// verdict gives an answer without a decomposition its exit status.
func (c *decodeCmd) verdict(err error) error {
	if _, ok := errors.AsType[*checks.FlawedError](err); ok {
		refusal, flaws, _ := strings.Cut(err.Error(), "\n")
		return falsef("%s; the formula allows more than decompositions\n%s", refusal, flaws)
	}
	switch {
	case errors.Is(err, dimacs.ErrUnsatisfiable), errors.Is(err, dimacs.ErrNoModel):
		return falsef("%v", err)
	case errors.Is(err, dimacs.ErrUnknown):
		return fmt.Errorf("%w: %w", torus.ErrUndecided, err)
	}
	return err
}

func readFormula(e *env, path string) (dimacs.Formula, error) {
	return readFile(e, path, func(r io.Reader) (dimacs.Formula, error) { return dimacs.Read(e.ctx, r) })
}
