package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

type searchCmd struct {
	M         modulus  `arg:"" help:"The modulus."`
	Count     *int     `xor:"many" placeholder:"N" help:"How many witnesses to print (default: 1)."`
	All       bool     `xor:"many" help:"Print every witness."`
	Shard     shard    `placeholder:"K/N" help:"With --all, print only part K of N."`
	Seed      uint64   `placeholder:"S" help:"Choose other random witnesses (default: 0)."`
	Engine    string   `enum:"auto,sat,sample,kempe" default:"auto" help:"One of auto, sample (uniform, m <= 5), kempe (large m) or sat (any constraint)."`
	Solver    string   `placeholder:"PROGRAM" help:"A DIMACS solver for the sat engine, such as cadical, in place of gophersat."`
	SolverArg []string `placeholder:"ARG" sep:"none" help:"An argument for that solver, as in --solver-arg=-q. May be repeated."`
	Proof     string   `placeholder:"DIR" predictor:"dir" help:"If nothing exists, write none.cnf and its refutation none.lrat there."`
	Timeout   timeout  `placeholder:"TIME" help:"Stop with status 3 after that long: 30s, 5m, or a number of seconds."`
	JSON      bool     `hidden:""` // the output is JSON already
	constraintFlags
}

// The files of --proof.
const noneCNF, noneLRAT = "none.cnf", "none.lrat"

func (*searchCmd) Help() string {
	return `Each witness is walked before it is printed, and none is printed twice. The exit
status is 1 if nothing exists, and 3 if the search gave up or ran out of time.

Examples:

	tricycle search 4 --count 1000 --seed 7 > witnesses.jsonl
	tricycle search 4 --invariant-under rotate | tricycle build -
	tricycle search 3 --all --up-to-symmetry
	tricycle search 6 --free-layers 1 --proof proof`
}

func (c *searchCmd) Validate() error {
	switch {
	case c.Count != nil && *c.Count < 1:
		return errors.New("--count must be at least 1")
	case c.Shard != shard{} && !c.All:
		return errors.New("--shard splits --all; for more random witnesses, run with several seeds")
	case c.Solver != "" && c.Engine != "auto" && c.Engine != "sat":
		return fmt.Errorf("--solver is for the sat engine, not for %s", c.Engine)
	case c.Solver == "" && len(c.SolverArg) > 0:
		return errors.New("--solver-arg needs --solver")
	case c.All && c.Engine == "kempe":
		return errors.New("the kempe engine cannot honor --all; the sample and sat engines can")
	}
	return nil
}

func (c *searchCmd) Run(e *env) error {
	if c.M > witness.MaxM {
		return &torus.LimitError{What: "a witness file", M: int(c.M), Max: witness.MaxM, Instead: "a rule serves any m"}
	}
	p, err := c.problem(e, torus.Torus(c.M))
	if err != nil {
		return err
	}
	if err := c.checkOutside(p); err != nil {
		return err
	}
	ctx, cancel := c.Timeout.limit(e.ctx)
	defer cancel()
	witnesses, err := c.witnesses(ctx, p)
	if err != nil {
		return err
	}
	found, err := printWitnesses(e, witnesses, c.wanted(), cancel)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w: timed out after %v, with %s printed", torus.ErrUndecided, c.Timeout, c.quantity(found))
	case err != nil || found == c.wanted():
		return e.untilClosed(err)
	case found == 0 && c.Shard.n > 1:
		e.notef("shard %d/%d is empty; the others need not be", c.Shard.k, c.Shard.n)
	case found == 0:
		return c.nothing(ctx, p)
	case !c.All:
		e.notef("that is all: only %s, not %d; no more exist", c.quantity(found), c.wanted())
	}
	return nil
}

// wanted is the number of witnesses to print, or -1 for all.
func (c *searchCmd) wanted() int {
	if c.All {
		return -1
	} else if c.Count == nil {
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

func (c *searchCmd) sat() find.SAT {
	if c.Solver == "" {
		return find.SAT{Seed: c.Seed}
	}
	return find.SAT{Seed: c.Seed, Solver: append([]string{c.Solver}, c.SolverArg...)}
}

// checkOutside refuses now what would else fail at the end of a long search.
func (c *searchCmd) checkOutside(p search.Problem) error {
	if c.Solver != "" {
		if _, err := exec.LookPath(c.Solver); err != nil && strings.Contains(c.Solver, " ") {
			return fmt.Errorf("--solver takes one program, and --solver-arg its arguments: %w", err)
		} else if err != nil {
			return fmt.Errorf("--solver: %w", err)
		}
	}
	if c.Proof == "" {
		return nil
	}
	if c.Shard.n > 1 {
		return errors.New("--proof speaks of the whole search, so it cannot go with --shard")
	}
	if info, err := os.Stat(c.Proof); err == nil && !info.IsDir() {
		return fmt.Errorf("--proof: %s is no folder", displayName(c.Proof))
	}
	if err := c.sat().Check(p); err != nil {
		return fmt.Errorf("--proof needs the sat engine: %w", err)
	}
	return nil
}

// witnesses chooses the engines.
func (c *searchCmd) witnesses(ctx context.Context, p search.Problem) (iter.Seq2[*torus.Table, error], error) {
	engines := find.Auto(p, c.Seed)
	onlySAT := c.Engine == "sat" || c.Solver != ""
	switch {
	case onlySAT:
		engines = []search.Engine{c.sat()}
	case c.Engine == "sample":
		engines = []search.Engine{search.Sample{Seed: c.Seed}}
	case c.Engine == "kempe":
		engines = []search.Engine{search.Kempe{Seed: c.Seed}}
	}
	if c.All {
		unlisted := search.List{}.Check(p)
		switch {
		case unlisted == nil && !onlySAT:
			return find.All(ctx, p, census.Shard{K: c.Shard.k, N: c.Shard.n}), nil
		case unlisted != nil && !p.Constrained():
			return nil, unlisted
		case c.Shard.n > 1:
			return nil, fmt.Errorf("only the sample engine can honor --shard, for m <= %d", census.MaxExact)
		}
	}
	return find.Witnesses(ctx, p, engines...), engines[0].Check(p)
}

// nothing reports that p has no solution, with a proof if one is asked for.
func (c *searchCmd) nothing(ctx context.Context, p search.Problem) error {
	verdict := fmt.Sprintf("nothing exists: %v has no decomposition", p.Torus)
	if p.Constrained() {
		verdict += " that meets the constraints"
	}
	if c.Proof == "" {
		return falsef("%s", verdict)
	}
	refutation, err := c.sat().Refute(ctx, p)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("%w: the search found nothing, but its proof timed out after %v", torus.ErrUndecided, c.Timeout)
	}
	if err == nil {
		err = os.MkdirAll(c.Proof, 0o777)
	}
	cnfPath, lratPath := filepath.Join(c.Proof, noneCNF), filepath.Join(c.Proof, noneLRAT)
	if err == nil {
		err = saveFile(cnfPath, func(w io.Writer) error { return dimacs.Write(ctx, w, refutation.Formula) })
	}
	if err == nil {
		err = saveFile(lratPath, func(w io.Writer) error {
			_, err := w.Write(refutation.LRAT)
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("--proof: %w", err)
	}
	return falsef("%s; %s refutes %s", verdict, displayName(lratPath), displayName(cnfPath))
}
