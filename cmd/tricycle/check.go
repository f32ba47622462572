package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/gen/torus"
)

type checkCmd struct {
	Path      string   `arg:"" name:"dir|file" predictor:"file" help:"A bundle's folder, or a file from \"prove --out\"."`
	Require   []string `placeholder:"CHECK" help:"Checks for which a skip is a failure, such as lean,coq."`
	TrustCode bool     `help:"Run Go, Lean and Coq files of another template version, unexamined."`
	NoOutside bool     `help:"Run no outside checker."`
	checkFlags
}

// checkFlags are the flags that build shares with check.
type checkFlags struct {
	SolveUpTo int     `default:"6" placeholder:"M" help:"Solve search.cnf from nothing up to this m (default: ${default})."`
	Timeout   timeout `default:"5m" placeholder:"TIME" help:"The time for each check that searches or runs a program; 0 is no limit (default: ${default})."`
	JSON      bool    `help:"Print one JSON object for each check, and one for the result."`
}

func (*checkCmd) Help() string {
	return `After its own checks it runs those of cadical, kissat, minisat, cake_lpr,
lrat-check, go, lean and coqc that are on PATH. A bundle's code runs only if it
is what the bundle's rule or witness generates.

Examples:

	tricycle check tricycle-m4
	tricycle check tricycle-m4 --require lean,coq
	tricycle prove --out paper.json && tricycle check paper.json`
}

// checkLine is the last line of --json.
type checkLine struct {
	M        int          `json:"m"`
	Claim    bundle.Claim `json:"claim"`
	Accepted bool         `json:"accepted"`
	Passed   int          `json:"passed"`
	Failed   int          `json:"failed"`
	Skipped  int          `json:"skipped"`
}

func (c *checkCmd) Run(e *env) error {
	if info, err := os.Stat(c.Path); c.Path == "-" || err == nil && !info.IsDir() {
		if c.Require != nil {
			return errors.New("--require names the checks of a bundle, but this is a file")
		}
		return checkDerivation(e, c.Path, c.JSON)
	}
	options := c.options(e)
	options.Outside, options.Require, options.TrustCode = !c.NoOutside, c.Require, c.TrustCode
	result, err := recheck.Bundle(e.ctx, c.Path, options)
	if _, absent := os.Stat(filepath.Join(c.Path, noneLRAT)); absent == nil && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("this is the proof of a search, not a bundle: an LRAT checker takes it, as in cake_lpr %s %s", noneCNF, noneLRAT)
	}
	if err != nil && !errors.Is(err, torus.ErrUndecided) {
		return err
	}
	line := checkLine{
		M: result.Manifest.M, Claim: result.Manifest.Claim,
		Passed: result.Count(recheck.Passed), Failed: result.Count(recheck.Failed), Skipped: result.Count(recheck.Skipped),
	}
	verdict := e.paint(undecided, "undecided")
	if line.Failed > 0 {
		verdict, err = e.paint(isFalse, "rejected"), errFalse
	} else if line.Accepted = err == nil; line.Accepted {
		verdict = e.paint(holds, "accepted") + ": " + claim(result.Manifest)
	}
	if c.JSON {
		return errors.Join(err, printJSON(e, line))
	}
	e.printf("%s (%d passed, %d failed, %d skipped)\n", verdict, line.Passed, line.Failed, line.Skipped)
	return err
}

func claim(m bundle.Manifest) string {
	if m.Claim == bundle.Impossible {
		return fmt.Sprintf("no decomposition exists for m = %d", m.M)
	}
	return fmt.Sprintf("a decomposition of %v into three Hamilton cycles", torus.Torus(m.M))
}

// options prints each row as it comes. A failure to print is e.out's to report.
func (f checkFlags) options(e *env) recheck.Options {
	colors := map[recheck.Outcome]status{recheck.Passed: holds, recheck.Failed: isFalse, recheck.Skipped: undecided}
	return recheck.Options{SolveUpTo: f.SolveUpTo, Timeout: f.Timeout.Duration, Report: func(row recheck.Row) {
		if f.JSON {
			_ = printJSON(e, row)
		} else {
			e.printf("%s %-13s %s\n", e.paint(colors[row.Outcome], fmt.Sprintf("%-8s", row.Outcome)), row.Check, row.Detail)
		}
		_ = e.out.Flush()
	}}
}
