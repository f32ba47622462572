// Package recheck checks a bundle from its files alone. It believes nothing that
// the manifest says, since whoever edits a file can edit that too.
package recheck

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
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
	// Start, if set, is given the name of each check that is being waited for.
	Start func(check string)
	// Report, if set, is given each row in turn, as soon as it is known.
	Report func(Row)
}

// Result is what became of a bundle.
type Result struct {
	Manifest bundle.Manifest
	Rows     []Row
	// Requires says which m a claim for all m is about, as in "m >= 3". It comes
	// from the rule, once that is seen to hold, and is empty if it admits every m.
	Requires string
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
	err = b.runAll(b.stages())
	return b.Result, err
}

// stages lists the checks that the bundle's claim calls for.
func (b *inspection) stages() []stage {
	var stages []stage
	switch b.Manifest.Claim {
	case bundle.Impossible:
		stages = b.stagesOfImpossible()
	case bundle.AllM:
		stages = b.stagesOfAllM()
	default:
		stages = b.stagesOfDecomposition()
	}
	if b.Outside {
		// One at a time, each program has the machine's memory and its full time.
		for _, c := range b.outsideChecks() {
			stages = append(stages, stage{c})
		}
	}
	return stages
}

func (b *inspection) stagesOfImpossible() []stage {
	return []stage{
		{{"hashes", b.hashes}},
		{b.formula(bundle.SearchCNF)},
		{{"lrat", b.refutation}},
	}
}

func (b *inspection) stagesOfDecomposition() []stage {
	return []stage{
		{{"hashes", b.hashes}, {"walk", b.walk}},
		{{"rule", b.rule}, {"cycles", b.cycles}},
		{b.formula(bundle.SearchCNF), b.formula(bundle.WitnessCNF), b.formula(bundle.SubtourCNF)},
		{{"sat-pinned", b.pinned}, {"sat-unpinned", b.unpinned}, {"lrat", b.refutation}},
		{b.source(goCode), b.source(leanCode), b.source(coqCode)},
	}
}

func (b *inspection) stagesOfAllM() []stage {
	return []stage{
		{{"hashes", b.hashes}},
		{{"derivation", b.derivation}},
		{{"rule", b.derivedRule}},
		{b.source(goCode), b.source(leanAllM)},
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
			return nil, fmt.Errorf("cannot require %.40q: the checks of this folder are %s", name, all)
		}
		required[name] = true
	}
	return required, nil
}
