package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/torus"
)

type emitCmd struct {
	Format checks.Format `arg:"" enum:"json,cycles,table,go,search-cnf,witness-cnf,subtour-cnf,subtour-lrat,lean-data,lean,coq,dot,latex" help:"One of ${enum}."`
	source
	outFlag
	Unchecked  bool `help:"Emit what is no decomposition too: a false claim, for a checker to reject."`
	NoComments bool `help:"Start a CNF at its p line, for a reader that takes no comments."`
	leanFlags
	constraints
}

func (*emitCmd) Help() string {
	return `search-cnf depends on m alone, and takes the constraints of "search". go and
lean take the SOURCE "all", which stands for every m that the rule admits.

Examples:

	tricycle emit lean all > AllM.lean && lean AllM.lean
	tricycle emit lean-data 4 --namespace Torus.M4 -o Data.lean
	tricycle emit search-cnf 6 --free-layers 2 | cadical
	tricycle emit coq 4 --rule five-swap --unchecked > False.v`
}

func (c *emitCmd) Run(e *env) error {
	if err := keepInputs(c.Out, c.Source, c.Rule, c.Fix); err != nil {
		return err
	}
	subject, err := c.subject(e)
	if err != nil {
		return err
	}

	if flag := c.given(); flag != "" && c.Format == checks.FormatSearchCNF {
		e.notef("%s has no effect: search-cnf depends on no rule", flag)
	}

	options := checks.EmitOptions{Unchecked: c.Unchecked, Lean: lean.Options(c.leanFlags), NoComments: c.NoComments}
	if c.constrained() {
		if isAllM(c.Source) {
			return errors.New("constraints narrow the search-cnf of one torus, so give a number M")
		}
		problem, err := constraintFlags{c.constraints, c.entriesFlag}.problem(e, subject.Torus())
		if err != nil {
			return err
		}
		options.Constraints = &problem
	}

	stop := e.busy("emitting " + string(c.Format))
	defer stop()
	err = e.save(c.Out, func(w io.Writer) error {
		// A pager or a solver at the end of a pipe needs the terminal for itself.
		if e.piped && isStandardOutput(c.Out) {
			w = beforeWrite{w, stop}
		}
		return checks.Emit(e.ctx, w, subject, c.Format, options)
	})
	if errors.Is(err, torus.ErrUndecided) && c.Format == checks.FormatGo {
		return fmt.Errorf("%w\n  --unchecked emits the code without a verdict", err)
	}
	return c.refusal(err, "--unchecked emits the false claim")
}

// beforeWrite is a writer that calls a function before each write.
type beforeWrite struct {
	w    io.Writer
	call func()
}

func (b beforeWrite) Write(p []byte) (int, error) {
	b.call()
	return b.w.Write(p)
}
