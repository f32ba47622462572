package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

type proveCmd struct {
	ruleFlag
	Out   string `short:"o" placeholder:"FILE" predictor:"file" help:"Save the derivation as a certificate, for \"check FILE\"; - prints it."`
	Brief bool   `help:"Print only the failing classes and the verdict."`
	JSON  bool   `xor:"format" help:"Print one JSON object."`
	Latex bool   `xor:"format" help:"Print a LaTeX document."`
}

func (*proveCmd) Help() string {
	return `The derivation is replayed by a separate checker before anything is printed. The
exit status is 1 if the rule fails for some m, and 3 if it is outside the
method's reach: uniform layers, but for lines and points in a few of them.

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
	result, err := prove.Rule(e.ctx, r)
	if errors.Is(err, torus.ErrUndecided) {
		return c.outOfReach(e, r, err)
	} else if err != nil {
		return err
	}
	if result.Vacuous() {
		return fmt.Errorf("rule %s admits no m at all", r.Name())
	}
	if err := c.write(e, result); err != nil {
		return err
	}
	if _, fails := result.Counterexample(); fails {
		return errFalse
	}
	return nil
}

func (c *proveCmd) write(e *env, result *replay.Result) error {
	cert := result.Certificate()
	if c.Out == "-" {
		return derivation.Write(e.out, cert)
	}
	if c.Out != "" {
		if err := saveFile(c.Out, func(w io.Writer) error { return derivation.Write(w, cert) }); err != nil {
			return err
		}
	}
	show := derivation.Text
	if c.JSON {
		show = derivation.JSON
	} else if c.Latex {
		show = derivation.LaTeX
	}
	return show(e.ctx, e.out, cert, derivation.Detail(!c.Brief))
}

// outOfReach adds to the reason a small counterexample, if there is one.
func (c *proveCmd) outOfReach(e *env, r *rule.Rule, reason error) error {
	const small = 32
	line := struct {
		Rule           string `json:"rule"`
		ValidForAll    *bool  `json:"valid_for_all"`
		Counterexample *int   `json:"counterexample"`
		Undecided      string `json:"undecided"`
	}{Rule: r.Name(), Undecided: reason.Error()}
	for m := 2; m <= small; m++ {
		if in, err := r.At(m); err == nil {
			if verdict, err := verify.Check(e.ctx, in, verify.Walk); err == nil && !verdict.Valid {
				line.ValidForAll, line.Counterexample = new(false), &m
				reason = fmt.Errorf("%w; the walk shows that it first fails at m = %d", reason, m)
				break
			}
		}
	}
	if c.JSON {
		return errors.Join(reason, printJSON(e, line))
	}
	return reason
}

// checkDerivation replays a saved certificate. One that proves a rule false is
// accepted like any other.
func checkDerivation(e *env, path string, asJSON bool) error {
	var line struct {
		Accepted       bool   `json:"accepted"`
		Reason         string `json:"reason,omitempty"`
		Rule           string `json:"rule,omitempty"`
		ValidForAll    *bool  `json:"valid_for_all"`
		Counterexample *int   `json:"counterexample"`
		Vacuous        bool   `json:"vacuous,omitempty"`
	}
	var rejection error
	result, err := readFile(e, path, func(r io.Reader) (*replay.Result, error) {
		result, err := replay.Read(e.ctx, r)
		rejection = err // without the file's name
		return result, err
	})
	if errors.Is(err, replay.ErrRejected) {
		if line.Reason = text.Line(rejection.Error()); asJSON {
			return errors.Join(errFalse, printJSON(e, line))
		}
		e.printf("%s\n", e.paint(isFalse, line.Reason))
		return errFalse
	} else if err != nil && rejection != nil && !errors.Is(err, torus.ErrUndecided) {
		return fmt.Errorf("%w\n  \"check\" takes a bundle's folder or a saved derivation, and \"verify\" a witness", err)
	} else if err != nil {
		return err
	}
	cert := result.Certificate()
	if asJSON {
		line.Accepted, line.Rule, line.ValidForAll, line.Counterexample = true, cert.Rule, &cert.ValidForAll, cert.Counterexample
		line.Vacuous = result.Vacuous()
		return printJSON(e, line)
	}
	if err := derivation.Text(e.ctx, e.out, cert, derivation.Brief); err != nil {
		return err
	}
	e.printf("%s: the derivation proves this\n", e.paint(holds, "accepted"))
	return nil
}
