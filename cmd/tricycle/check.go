package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/torus"
)

type checkCmd struct {
	Path      string   `arg:"" name:"dir|file" predictor:"file" help:"${check_path}"`
	Proof     string   `arg:"" optional:"" name:"lrat" predictor:"file" help:"${check_proof}"`
	Require   []string `placeholder:"CHECK" help:"Checks for which a skip is a failure, such as lean,coq."`
	TrustCode bool     `help:"Run Go, Lean and Coq files of a later template version, unexamined."`
	NoOutside bool     `help:"Run no outside checker."`
	checkFlags
}

// checkFlags are the flags that build shares with check.
type checkFlags struct {
	SolveUpTo upTo    `default:"6" placeholder:"M" help:"${solve_up_to} (default: ${default})."`
	Timeout   timeout `default:"5m" placeholder:"TIME" help:"${check_timeout} (default: ${default})."`
	JSON      bool    `help:"Print one JSON object for each check, and one for the result."`
}

func (*checkCmd) Help() string {
	return `After its own checks of a folder it runs those of cadical, kissat, minisat,
cake_lpr, lrat-check, go, lean and coqc or rocq that are on PATH. A bundle's code
runs only if it is what the bundle's rule or witness generates. A proof with a
RAT step is undecided.

Examples:

	tricycle check tricycle-m4
	tricycle check tricycle-m4 --require lean,coq
	tricycle prove --out paper.json && tricycle check paper.json
	tricycle search 4 --free-layers 1 --proof proof; tricycle check proof
	cadical --lrat f.cnf f.lrat; tricycle check f.cnf f.lrat`
}

func (c *checkCmd) Validate() error {
	if c.Path == "-" && c.Proof == "-" {
		return errors.New("standard input cannot be both the formula and the proof")
	}
	return nil
}

func (c *checkCmd) Run(e *env) error {
	defer e.busy("checking")()
	info, err := os.Stat(c.Path)
	isFile := c.Path == "-" || err == nil && !info.IsDir()
	isFolder := !isFile && err == nil
	switch {
	case c.Require != nil && (isFile || c.Proof != ""):
		return errors.New("--require names the checks of a bundle, but this is a file")
	case c.Proof != "" && isFolder:
		return fmt.Errorf("%s is a folder: give one folder, or a formula and its proof", displayName(c.Path))
	case c.Proof != "":
		return c.refutation(e)
	case c.Path == allM && err != nil:
		return errors.New(`"check" takes files, not a SOURCE: "build all" writes a bundle for every m, as tricycle-all`)
	case isDigits(c.Path) && err != nil:
		return fmt.Errorf(`"check" takes files, not a SOURCE: "build %.20s" writes a bundle`, c.Path)
	case isFile && slices.Contains([]string{".cnf", ".lrat"}, strings.ToLower(filepath.Ext(c.Path))):
		return errors.New(`a refutation has two files, as in "check f.cnf f.lrat"`)
	case isFile:
		return checkDerivation(e, c.Path, c.JSON)
	case recheck.IsSketchProof(c.Path):
		return c.sketchProof(e)
	case recheck.IsSearchProof(c.Path):
		return c.searchProof(e)
	}
	return c.bundle(e)
}

// claimKeys open the last line of --json for a bundle. It has M, or else the rule.
type claimKeys struct {
	M        int          `json:"m,omitzero"`
	Claim    bundle.Claim `json:"claim"`
	Rule     string       `json:"rule,omitzero"`
	Requires string       `json:"requires,omitzero"`
}

func claimKeysOf(result recheck.Result) claimKeys {
	m := result.Manifest
	if m.Claim == bundle.AllM {
		return claimKeys{Claim: m.Claim, Rule: m.Source.Name, Requires: result.Requires}
	}
	return claimKeys{M: m.M, Claim: m.Claim}
}

// bundleLine is the last line of "check --json" for a bundle.
type bundleLine struct {
	claimKeys
	rowCount
}

func (c *checkCmd) bundle(e *env) error {
	result, err := recheck.Bundle(e.ctx, c.Path, c.folderOptions(e))
	if err != nil && !errors.Is(err, torus.ErrUndecided) {
		return err
	}
	count := countRows(result.Rows, err)
	line := bundleLine{claimKeysOf(result), count}
	return conclude(e, c.JSON, line, count, claim(result), err)
}

func claim(result recheck.Result) string {
	m := result.Manifest
	switch m.Claim {
	case bundle.Impossible:
		return fmt.Sprintf("no decomposition exists for m = %d", m.M)
	case bundle.AllM:
		sentence := fmt.Sprintf("rule %s gives a decomposition of D3(m) for every m", m.Source.Name)
		if result.Requires != "" {
			sentence += " that it admits: " + result.Requires
		}
		return text.Line(sentence)
	}
	return fmt.Sprintf("a decomposition of %v into three Hamilton cycles", torus.Torus(m.M))
}

// rowCount ends the last line of --json.
type rowCount struct {
	Accepted bool `json:"accepted"`
	Passed   int  `json:"passed"`
	Failed   int  `json:"failed"`
	Skipped  int  `json:"skipped"`
}

// countRows counts the rows of a check that has ended with err.
func countRows(rows []recheck.Row, err error) rowCount {
	count := recheck.Result{Rows: rows}.Count
	return rowCount{
		Accepted: err == nil && count(recheck.Failed) == 0,
		Passed:   count(recheck.Passed),
		Failed:   count(recheck.Failed),
		Skipped:  count(recheck.Skipped),
	}
}

// conclude prints the last line, and returns the error that is the exit status:
// errFalse if a row has failed, and else err, which is nil or undecided.
func conclude[Line any](e *env, asJSON bool, line Line, count rowCount, claim string, err error) error {
	verdict := e.paint(undecided, "undecided")
	switch {
	case count.Failed > 0:
		verdict, err = e.paint(isFalse, "rejected"), errFalse
	case count.Accepted:
		verdict = e.paint(holds, "accepted") + ": " + claim
	}
	if asJSON {
		return errors.Join(err, printJSON(e, line))
	}
	e.printf("%s (%d passed, %d failed, %d skipped)\n", verdict, count.Passed, count.Failed, count.Skipped)
	return err
}

func (c *checkCmd) folderOptions(e *env) recheck.Options {
	options := c.options(e)
	options.Outside = !c.NoOutside
	options.Require = c.Require
	options.TrustCode = c.TrustCode
	return options
}

// options shows the check that runs, and prints each row as it comes.
func (f checkFlags) options(e *env) recheck.Options {
	return recheck.Options{
		SolveUpTo: int(f.SolveUpTo),
		Timeout:   f.Timeout.Duration,
		Start:     e.step,
		Report:    func(row recheck.Row) { f.printRow(e, row) },
	}
}

// printRow leaves a failure to print for e.out to report.
func (f checkFlags) printRow(e *env, row recheck.Row) {
	if f.JSON {
		_ = printJSON(e, row)
	} else {
		colors := map[recheck.Outcome]status{
			recheck.Passed: holds, recheck.Failed: isFalse, recheck.Skipped: undecided,
		}
		outcome := e.paint(colors[row.Outcome], fmt.Sprintf("%-8s", row.Outcome))
		e.printf("%s %-13s %s\n", outcome, row.Check, row.Detail)
	}
	_ = e.out.Flush()
}
