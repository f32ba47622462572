package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/tricycle/tricycle/checks/internal/undecided"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// inspection is what the checks have established so far.
type inspection struct {
	ctx context.Context
	dir string
	Options
	Result
	table    *torus.Table   // of witness.json, once read
	instance *rule.Instance // of source.rule, once it agrees with that
	replayed *replay.Result // of derivation.json, once it shows that its rule holds
	allM     *replay.Result // the same, once that rule is source.rule

	mu        sync.Mutex                     // the checks of one stage may all set what follows
	formulas  map[bundle.File]dimacs.Formula // of the files, once found to be the right ones
	undecided error
}

// check returns what it has shown, or a skip, or any other error for a failure.
type check struct {
	name string
	run  func() (detail string, _ error)
}

// stage is checks that rely on earlier stages alone, and so can run side by side.
type stage []check

// skip is the error of a check that has shown nothing.
type skip string

func (s skip) Error() string { return string(s) }

// leaveUndecided returns a skip without which the bundle has no verdict.
func (b *inspection) leaveUndecided(reason string) skip {
	cause := undecided.Reason(reason)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.undecided = fmt.Errorf("%w: %s", torus.ErrUndecided, cause)
	return skip(reason)
}

// undecidedIfCutShort is for the error of a check that the claim rests on alone.
// A limit or a time-out then leaves the bundle with no verdict.
func (b *inspection) undecidedIfCutShort(err error) error {
	if errors.Is(err, torus.ErrUndecided) || errors.As(err, new(*torus.LimitError)) || errors.As(err, new(skip)) {
		return b.leaveUndecided(err.Error())
	}
	return err
}

// runAll runs the stages in order. One failed row settles the matter, and the
// error is then nil, whatever else is undecided.
func (b *inspection) runAll(stages []stage) error {
	required, err := requirements(slices.Concat(stages...), b.Require)
	if err != nil {
		return err
	}
	for _, s := range stages {
		if err := b.run(s, required); err != nil {
			return err
		}
	}
	if b.Count(Failed) > 0 {
		return nil
	}
	return b.undecided
}

// run starts the checks of a stage together, and reports their rows in order.
// It fails only if the context ends.
func (b *inspection) run(s stage, required map[string]bool) error {
	b.announce(s[0])
	pending := make([]chan Row, len(s))
	for n, c := range s {
		pending[n] = make(chan Row, 1)
		go func() {
			detail, err := c.run()
			pending[n] <- newRow(c.name, detail, err, required[c.name])
		}()
	}

	var rows []Row
	for n, c := range s {
		if n > 0 {
			b.announce(c)
		}
		row := <-pending[n]
		if b.ctx.Err() != nil {
			continue // the row says nothing, and the others end soon
		}
		rows = append(rows, row)
		if b.Report != nil {
			b.Report(row)
		}
	}
	// Checks look at the earlier rows, so these change only between stages.
	b.Rows = append(b.Rows, rows...)
	return b.ctx.Err()
}

func (b *inspection) announce(c check) {
	if b.Start != nil {
		b.Start(c.name)
	}
}

func newRow(name, detail string, err error, required bool) Row {
	_, skipped := errors.AsType[skip](err)
	switch {
	case err == nil:
		return Row{name, Passed, detail}
	case skipped && required:
		return Row{name, Failed, "required, but skipped: " + text.Line(err.Error())}
	case skipped:
		return Row{name, Skipped, text.Line(err.Error())}
	}
	return Row{name, Failed, text.Line(strings.ReplaceAll(err.Error(), "\n", "; "))}
}

// listed skips a check of a file that the bundle does not have. Whether it may
// lack the file is for the hashes check to say.
func (b *inspection) listed(file bundle.File) error {
	file = b.Manifest.Path(file)
	if b.Manifest.Has(file) {
		return nil
	}
	if why := b.Manifest.LeftOut[file]; why != "" {
		return skip(fmt.Sprintf("%s is left out: %.80s", file, why))
	}
	return skip(fmt.Sprintf("the bundle has no %s", file))
}

// has reports whether the manifest lists a file, known by its usual name.
func (b *inspection) has(file bundle.File) bool { return b.Manifest.Has(b.Manifest.Path(file)) }

// read parses a listed file.
func read[T any](b *inspection, file bundle.File, parse func(context.Context, io.Reader) (T, error)) (T, error) {
	var nothing T
	if err := b.listed(file); err != nil {
		return nothing, err
	}
	f, err := bundle.Open(b.dir, b.Manifest.Path(file))
	if err != nil {
		return nothing, err
	}
	defer f.Close() //nolint:errcheck // nothing was written

	result, err := parse(b.ctx, f)
	if err != nil {
		return nothing, fmt.Errorf("%s: %w", b.Manifest.Path(file), err)
	}
	return result, nil
}

// timed runs work under the time-out, which is a skip.
func (b *inspection) timed(work func(context.Context) error) error {
	ctx := b.ctx
	if b.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.Timeout)
		defer cancel()
	}
	err := work(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return skip(fmt.Sprintf("no answer within %v", b.Timeout))
	}
	return err
}
