package main

import (
	"context"
	"errors"
	"io"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

type emitCmd struct {
	Format string `arg:"" enum:"json,cycles,table,go,search-cnf,witness-cnf,subtour-cnf,subtour-lrat,lean-data,lean,coq,dot,latex" help:"One of ${enum}."`
	source
	Unchecked bool `help:"Emit what is no decomposition too: a false claim, for a checker to reject."`
	constraintFlags
}

func (*emitCmd) Help() string {
	return `search-cnf depends on m alone, and takes the constraints of "search".

Examples:

	tricycle emit lean-data 4 > Data.lean
	tricycle emit search-cnf 6 --free-layers 2 | cadical
	tricycle emit coq 4 --rule five-swap --unchecked > False.v`
}

// format is a file of the bundle, or else has a writer of its own.
type format struct {
	maxM  int
	file  bundle.File
	write func(context.Context, io.Writer, *torus.Table) error
}

var formats = map[string]format{
	"json":         {maxM: witness.MaxM, file: bundle.Witness},
	"cycles":       {maxM: witness.MaxM, file: bundle.Cycles},
	"table":        {maxM: witness.MaxM, write: witness.WriteTable},
	"go":           {maxM: torus.MaxM, file: bundle.GoSource},
	"witness-cnf":  {maxM: cnf.MaxM, file: bundle.WitnessCNF},
	"subtour-cnf":  {maxM: cnf.MaxM, file: bundle.SubtourCNF},
	"subtour-lrat": {maxM: cnf.MaxM, file: bundle.SubtourLRAT},
	"lean-data":    {maxM: lean.MaxData, file: bundle.LeanData},
	"lean":         {maxM: lean.MaxCertificate, file: bundle.LeanCertificate},
	"coq":          {maxM: coq.MaxCertificate, file: bundle.CoqCertificate},
	"dot":          {maxM: picture.MaxDOT, write: picture.WriteDOT},
	"latex":        {maxM: picture.MaxLaTeX, write: picture.WriteLaTeX},
}

func (c *emitCmd) Run(e *env) error {
	if c.Format == "search-cnf" {
		return c.searchCNF(e)
	}
	if c.given() {
		return errors.New("constraints apply to search-cnf alone")
	}
	a, err := c.load(e)
	if err != nil {
		return err
	}
	f := formats[c.Format]
	if m := a.Torus().M(); m > f.maxM {
		instead := "emit go serves any m"
		if c.Format == "lean" && m <= min(lean.MaxData, coq.MaxCertificate) {
			instead = "emit lean-data and emit coq serve this m"
		}
		return &torus.LimitError{What: "emit " + c.Format, M: m, Max: f.maxM, Instead: instead}
	}
	if !c.Unchecked {
		if err := c.mustHold(e, a, "--unchecked emits the false claim"); err != nil {
			return err
		}
	}
	if f.write == nil {
		return c.bundle(a).WriteFile(e.ctx, e.out, f.file)
	}
	table, err := torus.Tabulate(e.ctx, a)
	if err != nil {
		return err
	}
	return f.write(e.ctx, e.out, table)
}

func (c *emitCmd) searchCNF(e *env) error {
	t, err := c.torus(e)
	if err != nil {
		return err
	}
	f, err := c.searchFormula(e, t)
	if err != nil {
		return err
	}
	return dimacs.Write(e.ctx, e.out, f)
}

// torus returns the source's m, which no rule needs to admit.
func (c *emitCmd) torus(e *env) (torus.Torus, error) {
	if isNumber(c.Source) {
		m, err := parseM(c.Source)
		if err == nil {
			_, err = c.ruleFlag.load(e) // a mistyped --rule should not pass in silence
		}
		return torus.Torus(m), err
	}
	a, err := c.load(e)
	if err != nil {
		return 0, err
	}
	return a.Torus(), nil
}
