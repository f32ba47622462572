package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/torus"
)

type searchCmd struct {
	M         modulus  `arg:"" help:"The modulus."`
	Count     *int     `xor:"many" placeholder:"N" help:"How many witnesses to print (default: 1)."`
	All       bool     `xor:"many" help:"Print every witness."`
	Shard     shard    `placeholder:"K/N" help:"With --all, print only part K of N."`
	Seed      uint64   `placeholder:"S" help:"Choose other random witnesses (default: 0)."`
	Engine    string   `enum:"auto,sat,sample,kempe" default:"auto" help:"${search_engine}"`
	Solver    string   `placeholder:"PROGRAM" help:"${search_solver}"`
	SolverArg []string `placeholder:"ARG" sep:"none" help:"${search_solver_arg}"`
	Proof     string   `placeholder:"DIR" predictor:"dir" help:"${search_proof}"`
	Timeout   timeout  `placeholder:"TIME" help:"Stop with status 3 after that long: 30s, 5m, or a number of seconds."`
	JSON      bool     `hidden:""` // the output is JSON already
	outFlag
	constraintFlags
}

func (*searchCmd) Help() string {
	return `Each witness is walked before it is printed, and none is printed twice. The exit
status is 1 if nothing exists, and 3 if the search gave up or ran out of time.

Examples:

	tricycle search 4 --count 1000 --seed 7 -o witnesses.jsonl
	tricycle search 4 --invariant-under rotate | tricycle build -
	tricycle search 3 --all --up-to-symmetry
	tricycle search 6 --free-layers 1 --proof proof; tricycle check proof`
}

func (c *searchCmd) Validate() error {
	switch {
	case c.Count != nil && *c.Count < 1:
		return errors.New("--count must be at least 1")
	case c.Shard != shard{} && !c.All:
		return errors.New("--shard splits --all; for more random witnesses, run with several seeds")
	case c.Solver == "" && len(c.SolverArg) > 0:
		return errors.New("--solver-arg needs --solver")
	}
	if err := mustBeProofFolder(c.Proof); err != nil {
		return err
	}
	return keepInputs(c.Out, c.Fix)
}

func (c *searchCmd) Run(e *env) error {
	request, err := c.request(e)
	if err != nil {
		return err
	}
	ctx, cancel := c.Timeout.limit(e.ctx)
	defer cancel()

	found := 0
	err = e.save(c.Out, func(w io.Writer) (err error) {
		found, err = printWitnesses(e, w, find.Search(ctx, request), c.wanted(), cancel)
		return err
	})

	none, nothingExists := errors.AsType[*find.NoneError](err)
	switch {
	case nothingExists:
		return c.nothing(e, none)
	case errors.Is(err, context.DeadlineExceeded):
		return c.timedOut(err, found)
	case err != nil && found > 0 && !isStandardOutput(c.Out):
		return fmt.Errorf("%w; %s", err, c.unsaved(found))
	case err != nil || found == c.wanted():
		return e.untilClosed(err)
	case found == 0:
		e.notef("shard %d/%d is empty; the others need not be", c.Shard.k, c.Shard.n)
	case !c.All:
		e.notef("that is all: only %s, not %d; no more exist", c.quantity(found), c.wanted())
	}
	return nil
}

func (c *searchCmd) request(e *env) (find.Request, error) {
	if c.M > witness.MaxM {
		return find.Request{}, &torus.LimitError{
			What: "a witness file", M: int(c.M), Max: witness.MaxM, Instead: "a rule serves any m",
		}
	}
	p, err := c.problem(e, torus.Torus(c.M))
	request := find.Request{
		Problem: p,
		Engine:  find.EngineName(c.Engine),
		Seed:    c.Seed,
		All:     c.All,
		Shard:   census.Shard{K: c.Shard.k, N: c.Shard.n},
		Prove:   c.Proof != "",
	}
	if c.Solver != "" {
		request.Solver = append([]string{c.Solver}, c.SolverArg...)
	}
	return request, err
}

// wanted is the number of witnesses to print, or -1 for all.
func (c *searchCmd) wanted() int {
	if c.All {
		return -1
	}
	if c.Count == nil {
		return 1
	}
	return *c.Count
}

func (c *searchCmd) quantity(n int) string {
	noun := "witness"
	if c.UpToSymmetry {
		noun = "symmetry class"
	}
	if n != 1 {
		noun += "es"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func (c *searchCmd) timedOut(err error, found int) error {
	switch {
	case errors.Is(err, find.ErrUnproved):
		return fmt.Errorf("%w: the search found nothing, but its proof timed out after %v",
			torus.ErrUndecided, c.Timeout)
	case !isStandardOutput(c.Out):
		return fmt.Errorf("%w: timed out after %v; %s", torus.ErrUndecided, c.Timeout, c.unsaved(found))
	}
	return fmt.Errorf("%w: timed out after %v, with %s printed", torus.ErrUndecided, c.Timeout, c.quantity(found))
}

func (c *searchCmd) unsaved(found int) string {
	return fmt.Sprintf("%s was not written (standard output would have kept the %s found so far)",
		displayName(c.Out), c.quantity(found))
}

// nothing reports that no solution exists, and saves the proof if there is one.
func (c *searchCmd) nothing(e *env, none *find.NoneError) error {
	if none.Refutation == nil {
		return falsef("%v", none)
	}
	err := saveRefutation(e, c.Proof, none.Refutation.Formula, none.Refutation.LRAT)
	if err != nil {
		return fmt.Errorf("--proof: %w", err)
	}
	cnfPath, lratPath := filepath.Join(c.Proof, recheck.NoneCNF), filepath.Join(c.Proof, recheck.NoneLRAT)
	return falsef("%v; %s refutes %s", none, displayName(lratPath), displayName(cnfPath))
}
