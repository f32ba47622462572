package checks

import (
	"bytes"
	"cmp"
	"context"
	"errors"

	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/torus"
)

// BuildOptions adjust [Build]. None of them turns off a check that the claim rests on.
type BuildOptions struct {
	// ToolVersion is recorded in the manifest.
	ToolVersion string
	// Lean fits the bundle's Lake project into the user's. See [lean.Project].
	Lean lean.Options
	// Check is for the checks of the written files. Its Start is also told of
	// the steps before them, "verify" and "write".
	Check recheck.Options
}

// ErrFailsChecks is the error of a [Build] whose files, once written, fail a
// check. The rows of its result say which.
var ErrFailsChecks = errors.New("the bundle fails its own checks, so it was not written")

// Build puts a bundle of code and certificates into the folder dir. It verifies
// the source, writes the files beside dir, checks them as they are on the disk,
// and only then moves them in. So no false bundle lands, and if one of those
// steps fails or ctx ends, dir is as it was. An earlier bundle is replaced, and
// all other files are kept.
//
// A source that is no decomposition is a [*FlawedError]. A rule at m = 2 gets
// the bundle which proves that there is none: see the manifest's Claim. For the
// errors of a rule for all m, see [AllM].
func Build(ctx context.Context, source Source, dir string, options BuildOptions) (result recheck.Result, err error) {
	if err := options.Lean.Validate(); err != nil {
		return result, err
	}

	options.start("verify")
	contents, err := source.contents(ctx)
	if err != nil {
		return result, err
	}

	options.start("write")
	staged, err := contents.WithLean(options.Lean).Stage(ctx, dir, options.ToolVersion)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, staged.Discard()) }()

	result, err = checkStaged(ctx, staged, options.Check)
	if err != nil {
		return result, err
	}
	return result, staged.Commit(ctx)
}

func (o BuildOptions) start(step string) {
	if o.Check.Start != nil {
		o.Check.Start(step)
	}
}

// checkStaged returns no error only if the staged bundle is accepted.
func checkStaged(ctx context.Context, staged *bundle.Staged, options recheck.Options) (recheck.Result, error) {
	// A solver can be slow to notice that ctx has ended, and a program that is
	// told to stop may not wait for it. So the files are removed at once.
	stop := context.AfterFunc(ctx, func() { _ = staged.Discard() })
	result, err := recheck.Bundle(ctx, staged.Dir(), options)
	isIntact := stop()

	switch {
	case !isIntact || err != nil:
		return result, cmp.Or(ctx.Err(), err)
	case result.Count(recheck.Failed) > 0:
		return result, ErrFailsChecks
	}
	return result, nil
}

// refutation has gophersat prove that t has no decomposition.
func refutation(ctx context.Context, t torus.Torus) (*bundle.Contents, error) {
	f, err := cnf.Search(t)
	if err != nil {
		return nil, err
	}
	var proof bytes.Buffer
	if err := sat.Refute(ctx, &proof, f); err != nil {
		return nil, err
	}
	return bundle.FromRefutation(t, proof.Bytes()), nil
}
