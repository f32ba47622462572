package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

type decodeCmd struct {
	CNF   string `arg:"" predictor:"file" help:"The formula, as tricycle wrote it, perhaps with more clauses."`
	Model string `arg:"" predictor:"file" help:"The solver's answer, or - for standard input."`
}

func (*decodeCmd) Help() string {
	return `The answer may be competition output, MiniSat's result file or bare literals. It
is held against the formula, and the witness is verified. The exit status is 1
for "unsatisfiable" or a wrong model, 2 for an incomplete one, 3 for "unknown".

Example:

	tricycle emit search-cnf 4 > search.cnf
	cadical search.cnf | tricycle decode search.cnf - > witness.json`
}

func (c *decodeCmd) Run(e *env) error {
	var t torus.Torus
	f, err := readFile(e, c.CNF, func(r io.Reader) (f dimacs.Formula, err error) {
		if f, err = dimacs.Read(e.ctx, r); err == nil {
			t, err = cnf.Torus(f)
		}
		return f, err
	})
	if err != nil {
		return err
	}
	table, err := readFile(e, c.Model, func(r io.Reader) (*torus.Table, error) { return cnf.ReadAnswer(e.ctx, r, f, t) })
	switch {
	case errors.Is(err, dimacs.ErrUnsatisfiable), errors.Is(err, dimacs.ErrNoModel):
		return falsef("%v", err)
	case errors.Is(err, dimacs.ErrUnknown):
		return fmt.Errorf("%w: %w", torus.ErrUndecided, err)
	case err != nil:
		return err
	}
	if err := (source{Source: c.Model}).mustHold(e, table, "the formula allows more than decompositions"); err != nil {
		return err
	}
	return witness.WriteJSON(e.ctx, e.out, table)
}
