package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

type proveCmd struct {
	ruleFlag
	Out        string  `short:"o" placeholder:"FILE" predictor:"file" help:"${prove_out}"`
	Brief      bool    `help:"Print only the failing classes and the verdict."`
	AllClasses bool    `help:"Seek the failing classes of a false rule as far as the methods reach."`
	Timeout    timeout `placeholder:"TIME" help:"Stop after that long: 30s, 5m, or a number of seconds."`
	JSON       bool    `xor:"format" help:"Print one JSON object."`
	Latex      bool    `xor:"format" help:"Print a LaTeX document."`
}

func (*proveCmd) Help() string {
	return `The derivation is replayed by a separate checker before anything is printed. The
exit status is 1 if the rule fails for some m, and 3 if it is out of reach:
the orbits must fall into a few families of straight legs.

Small m are tried first. A false rule gets its least failing m, and its failing
classes if a small budget of steps suffices. At --timeout the status is 1 if
that m is known by then, and else 3.

Examples:

	tricycle prove --out paper.json && tricycle check paper.json
	tricycle prove --rule route-e-primary --brief
	tricycle prove --rule route-e --latex > route-e.tex`
}

func (c *proveCmd) Validate() error { return keepInputs(c.Out, c.Rule) }

func (c *proveCmd) Run(e *env) error {
	r, err := c.load(e)
	if err != nil {
		return err
	}
	verdict, err := c.decide(e, r)
	if fails, ok := errors.AsType[*prove.FailsError](err); ok {
		return c.failsSomewhere(e, r, fails)
	}
	if errors.Is(err, torus.ErrUndecided) && c.JSON {
		return errors.Join(err, printJSON(e, undecidedLine{Rule: r.Name(), Undecided: err.Error()}))
	}
	if err != nil {
		return err
	}
	if err := c.write(e, verdict.Result); err != nil {
		return err
	}
	c.noteUnfinished(e, verdict.Unfinished)
	if _, fails := verdict.Counterexample(); fails {
		c.noteWhereItHolds(e, verdict.Result)
		return errFalse
	}
	return nil
}

// noteWhereItHolds names the --for that makes a false rule true.
func (c *proveCmd) noteWhereItHolds(e *env, result *replay.Result) {
	guard, err := derivation.HoldsFor(e.ctx, result.Certificate())
	if advice := c.adviseFor(guard); err == nil && advice != "" && !c.JSON {
		e.notef("%s", advice)
	}
}

func (c *proveCmd) decide(e *env, r *rule.Rule) (prove.Verdict, error) {
	ctx, cancel := c.Timeout.limit(e.ctx)
	defer cancel()
	stop := e.busy("proving")
	defer stop()

	verdict, err := prove.Decide(ctx, r, prove.Options{AllClasses: c.AllClasses})
	if errors.Is(err, context.DeadlineExceeded) {
		err = c.timedOut()
	}
	return verdict, err
}

// noteUnfinished says why a false rule has no failing classes, if it has none.
func (c *proveCmd) noteUnfinished(e *env, why error) {
	switch {
	case errors.Is(why, prove.ErrOutOfSteps):
		e.notef("the failing classes take more steps; --all-classes seeks them")
	case errors.Is(why, context.DeadlineExceeded):
		e.notef("the failing classes were not found in %v", c.Timeout)
	case why != nil:
		e.notef("the failing classes are %v", why)
	}
}

// failsSomewhere reports a failing m that may not be the least.
func (c *proveCmd) failsSomewhere(e *env, r *rule.Rule, fails *prove.FailsError) error {
	reason := fails.Unfinished
	if errors.Is(reason, context.DeadlineExceeded) {
		reason = c.timedOut()
	}
	e.notef("some smaller m are %v", reason)
	if c.Out != "" {
		e.notef("no derivation is saved, since one must show the least failing m")
	}

	sentence := fmt.Sprintf("Rule %s does not hold for all m: it fails at m = %d, and perhaps before.",
		r.Name(), fails.M)
	switch {
	case c.Out == "-" || c.Latex:
		e.notef("%s", sentence) // standard output is meant for a file of another kind
	case c.JSON:
		line := undecidedLine{Rule: r.Name(), ValidForAll: new(false), FailsAt: fails.M, Undecided: reason.Error()}
		return errors.Join(errFalse, printJSON(e, line))
	default:
		e.printf("%s\n", sentence)
	}
	return errFalse
}

func (c *proveCmd) timedOut() error {
	return fmt.Errorf("%w: timed out after %v", torus.ErrUndecided, c.Timeout)
}

// undecidedLine is what --json prints where there is no derivation.
type undecidedLine struct {
	Rule           string `json:"rule"`
	ValidForAll    *bool  `json:"valid_for_all"`
	Counterexample *int   `json:"counterexample"`
	FailsAt        int    `json:"fails_at,omitempty"`
	Undecided      string `json:"undecided"`
}

func (c *proveCmd) write(e *env, result *replay.Result) error {
	d := result.Certificate()
	if c.Out == "-" {
		return derivation.Write(e.out, d)
	}
	if c.Out != "" {
		if err := e.save(c.Out, func(w io.Writer) error { return derivation.Write(w, d) }); err != nil {
			return err
		}
	}
	show := derivation.Text
	if c.JSON {
		show = derivation.JSON
	} else if c.Latex {
		show = derivation.LaTeX
	}
	return show(e.ctx, e.out, d, derivation.Detail(!c.Brief))
}

// checkedLine is what "check --json" prints of a derivation.
type checkedLine struct {
	Accepted       bool   `json:"accepted"`
	Reason         string `json:"reason,omitempty"`
	Rule           string `json:"rule,omitempty"`
	ValidForAll    *bool  `json:"valid_for_all"`
	Counterexample *int   `json:"counterexample"`
	DecidedUpTo    int    `json:"decided_up_to,omitempty"`
	Vacuous        bool   `json:"vacuous,omitempty"`
}

// checkDerivation replays a saved derivation. One that proves a rule false is
// accepted like any other.
func checkDerivation(e *env, path string, asJSON bool) error {
	var replayErr error // without the file's name
	result, err := readFile(e, path, func(r io.Reader) (result *replay.Result, _ error) {
		result, replayErr = replay.Read(e.ctx, r)
		return result, replayErr
	})
	switch {
	case errors.Is(err, replay.ErrRejected):
		return printRejection(e, text.Line(replayErr.Error()), asJSON)
	case replayErr != nil && !errors.Is(err, torus.ErrUndecided):
		return fmt.Errorf("%w\n  %s", err, whatChecks(path))
	case err != nil:
		return err
	}

	d := result.Certificate()
	if asJSON {
		last, _ := result.DecidedUpTo()
		return printJSON(e, checkedLine{
			Accepted: true, Rule: d.Rule, ValidForAll: &d.ValidForAll, Counterexample: d.Counterexample,
			DecidedUpTo: last, Vacuous: result.Vacuous(),
		})
	}
	if err := derivation.Text(e.ctx, e.out, d, derivation.Brief); err != nil {
		return err
	}
	e.printf("%s: the derivation proves this\n", e.paint(holds, "accepted"))
	return nil
}

func printRejection(e *env, reason string, asJSON bool) error {
	if asJSON {
		return errors.Join(errFalse, printJSON(e, checkedLine{Reason: reason}))
	}
	e.printf("%s\n", e.paint(isFalse, reason))
	return errFalse
}

// whatChecks names the command for a file that is no derivation.
func whatChecks(path string) string {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".rule":
		return `"prove --rule FILE" decides a rule`
	case ".lean":
		return `"lean FILE" checks a Lean file, and "check" runs that on a bundle`
	case ".v":
		return `"coqc FILE" checks a Coq file, and "check" runs that on a bundle`
	}
	return `"check" takes a bundle's folder or a saved derivation, and "verify" a witness`
}
