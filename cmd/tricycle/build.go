package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/torus"
)

type buildCmd struct {
	source
	Out string `short:"o" placeholder:"DIR" predictor:"dir" help:"The bundle's folder (default: tricycle-mM)."`
	checkFlags
}

func (*buildCmd) Help() string {
	return `The bundle is written beside its folder, checked there, and then moved into
place. It replaces an earlier bundle, and keeps all other files. "build 2" writes
a proof that no decomposition exists, and exits with 1.

Examples:

	tricycle build 4
	tricycle build 7 --rule knuth --out knuth-7
	tricycle search 4 --seed 9 | tricycle build -`
}

// buildLine is the last line of --json.
type buildLine struct {
	M       int                    `json:"m"`
	Claim   bundle.Claim           `json:"claim"`
	Out     string                 `json:"out"`
	LeftOut map[bundle.File]string `json:"left_out"`
}

func (c *buildCmd) Run(e *env) (err error) {
	contents, t, err := c.contents(e)
	if err != nil {
		return err
	}
	out := cmp.Or(c.Out, fmt.Sprintf("tricycle-m%d", t.M()))
	staged, err := contents.Stage(e.ctx, out, version())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, staged.Discard()) }()

	// Loading a large formula into gophersat can outlast the second that Ctrl-C allows.
	stop := context.AfterFunc(e.ctx, func() { _ = staged.Discard() })
	result, err := recheck.Bundle(e.ctx, staged.Dir(), c.options(e))
	if !stop() || err != nil {
		return cmp.Or(e.ctx.Err(), err)
	}
	if result.Count(recheck.Failed) > 0 {
		return falsef("the bundle fails its own checks, so it was not written")
	}
	if err := staged.Commit(e.ctx); err != nil {
		return err
	}
	return c.print(e, staged.Manifest, out)
}

// contents returns what to write, if the source is a decomposition.
func (c *buildCmd) contents(e *env) (*bundle.Contents, torus.Torus, error) {
	if m, err := parseM(c.Source); err == nil && m == 2 {
		return c.refutation(e, torus.Torus(m))
	}
	a, err := c.load(e)
	if err != nil {
		return nil, 0, err
	}
	return c.bundle(a), a.Torus(), c.mustHold(e, a, "no bundle was written")
}

// refutation asks gophersat, since no rule can serve this m.
func (c *buildCmd) refutation(e *env, t torus.Torus) (*bundle.Contents, torus.Torus, error) {
	if _, err := c.ruleFlag.load(e); err != nil {
		return nil, 0, err
	}
	f, err := cnf.Search(t)
	if err != nil {
		return nil, 0, err
	}
	var proof bytes.Buffer
	err = sat.Refute(e.ctx, &proof, f)
	return bundle.FromRefutation(t, proof.Bytes()), t, err
}

func (c *buildCmd) print(e *env, m bundle.Manifest, out string) (err error) {
	if c.JSON {
		err = printJSON(e, buildLine{m.M, m.Claim, out, m.LeftOut})
	} else {
		for _, file := range slices.Sorted(maps.Keys(m.LeftOut)) {
			e.printf("left out %s: %s\n", file, m.LeftOut[file])
		}
		e.printf("wrote %s: %s\n", text.Line(out), claim(m))
	}
	if err == nil && m.Claim == bundle.Impossible {
		return errFalse
	}
	return err
}
