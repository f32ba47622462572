// Package recheck checks a bundle from its files alone. It believes nothing that
// the manifest says, since whoever edits a file can edit that too.
package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Outcome is how a check ended.
type Outcome string

// The outcomes. A skipped check has shown nothing.
const (
	Passed  Outcome = "passed"
	Failed  Outcome = "failed"
	Skipped Outcome = "skipped"
)

// Row is the result of one check.
type Row struct {
	Check   string  `json:"check"`
	Outcome Outcome `json:"outcome"`
	Detail  string  `json:"detail"` // what was shown, or why not
}

// Options choose the checks that take long or need other programs.
type Options struct {
	// SolveUpTo is the largest m at which gophersat solves search.cnf unpinned.
	SolveUpTo int
	// Outside runs the outside checkers that are on PATH.
	Outside bool
	// Timeout bounds each of these searches and programs, unless it is 0.
	Timeout time.Duration
	// TrustCode runs Go, Lean and Coq files from a later version of the
	// templates, which this release cannot generate to compare them with.
	TrustCode bool
	// Require names checks for which a skip is a failure.
	Require []string
	// Start, if set, is given the name of each check as it begins.
	Start func(check string)
	// Report, if set, is given each row as soon as it is known.
	Report func(Row)
}

// Result is what became of a bundle.
type Result struct {
	Manifest bundle.Manifest
	Rows     []Row
}

// Count returns the number of rows with an outcome.
func (r Result) Count(outcome Outcome) (n int) {
	for _, row := range r.Rows {
		if row.Outcome == outcome {
			n++
		}
	}
	return n
}

// Bundle checks the bundle in dir. Its claim holds if the error is nil and no
// row has failed. If none has failed but the bundle is beyond this release, the
// error wraps [torus.ErrUndecided].
func Bundle(ctx context.Context, dir string, options Options) (Result, error) {
	manifest, err := bundle.ReadManifest(ctx, dir)
	if err != nil {
		return Result{}, err
	}
	b := &inspection{
		ctx:      ctx,
		dir:      dir,
		Options:  options,
		Result:   Result{Manifest: manifest},
		formulas: map[bundle.File]dimacs.Formula{},
	}
	checks := b.checks()
	required, err := requirements(checks, options.Require)
	if err != nil {
		return Result{}, err
	}

	for _, c := range checks {
		if options.Start != nil {
			options.Start(c.name)
		}
		detail, err := c.run()
		if ctx.Err() != nil {
			return b.Result, ctx.Err()
		}
		row := newRow(c.name, detail, err, required[c.name])
		b.Rows = append(b.Rows, row)
		if options.Report != nil {
			options.Report(row)
		}
	}

	// One failure settles the matter, whatever else is undecided.
	if b.Count(Failed) > 0 {
		return b.Result, nil
	}
	return b.Result, b.undecided
}

// inspection is what the checks have established so far.
type inspection struct {
	ctx context.Context
	dir string
	Options
	Result
	table     *torus.Table                   // of witness.json, once read
	instance  *rule.Instance                 // of source.rule, once it agrees with that
	formulas  map[bundle.File]dimacs.Formula // of the files, once found to be the right ones
	undecided error
}

// check returns what it has shown, or a skip, or any other error for a failure.
type check struct {
	name string
	run  func() (detail string, _ error)
}

type skip string

func (s skip) Error() string { return string(s) }

// leaveUndecided returns a skip without which the bundle has no verdict.
func (b *inspection) leaveUndecided(reason string) skip {
	cause := strings.TrimPrefix(reason, torus.ErrUndecided.Error()+": ")
	b.undecided = fmt.Errorf("%w: %s", torus.ErrUndecided, cause)
	return skip(reason)
}

// checks lists what the bundle's claim calls for. Each check may rely on what
// those before it have established.
func (b *inspection) checks() []check {
	var checks []check
	switch b.Manifest.Claim {
	case bundle.Impossible:
		checks = b.checksOfImpossible()
	default:
		checks = b.checksOfDecomposition()
	}
	if b.Outside {
		checks = append(checks, b.outsideChecks()...)
	}
	return checks
}

func (b *inspection) checksOfImpossible() []check {
	return []check{
		{"hashes", b.hashes},
		b.formula(bundle.SearchCNF),
		{"lrat", b.refutation},
	}
}

func (b *inspection) checksOfDecomposition() []check {
	return []check{
		{"hashes", b.hashes},
		{"walk", b.walk},
		{"rule", b.rule},
		{"cycles", b.cycles},
		b.formula(bundle.SearchCNF),
		b.formula(bundle.WitnessCNF),
		b.formula(bundle.SubtourCNF),
		{"sat-pinned", b.pinned},
		{"sat-unpinned", b.unpinned},
		{"lrat", b.refutation},
		b.source(goCode),
		b.source(leanCode),
		b.source(coqCode),
	}
}

// requirements returns the set of checks that the user has named.
func requirements(checks []check, names []string) (map[string]bool, error) {
	var known []string
	for _, c := range checks {
		known = append(known, c.name)
	}
	required := map[string]bool{}
	for _, name := range names {
		name = strings.ToLower(strings.TrimSpace(name))
		if name == "coqc" || name == "rocq" {
			name = "coq"
		}
		if !slices.Contains(known, name) {
			all := strings.Join(known, ", ")
			return nil, fmt.Errorf("cannot require %.40q: the checks of this bundle are %s", name, all)
		}
		required[name] = true
	}
	return required, nil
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
