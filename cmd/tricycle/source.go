package main

import (
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// source is the SOURCE argument with --rule, for a command to embed.
type source struct {
	Source string `arg:"" predictor:"file" help:"A number M, a witness file, or - for standard input."`
	ruleFlag
	entriesFlag `kong:"-"`
}

// entriesFlag is --entries, for a command to embed.
type entriesFlag struct {
	Entries witness.Entries `placeholder:"words|inverses" help:"Whether an entry of a witness gives each color's direction (words, the default) or each direction's color (inverses)."`
}

// load returns a *rule.Instance for a number, and else a *torus.Table.
func (s source) load(e *env) (torus.Assignment, error) {
	if !isNumber(s.Source) {
		if err := s.mustBeWitness(); err != nil {
			return nil, err
		}
		return readFile(e, s.Source, func(r io.Reader) (torus.Assignment, error) { return witness.Read(e.ctx, r) })
	}
	m, err := parseM(s.Source)
	if err != nil {
		return nil, err
	}
	r, err := s.ruleFlag.load(e)
	if err != nil {
		return nil, err
	}
	return r.At(m)
}

// witnesses yields each witness of a SOURCE that is a file.
func (s source) witnesses(e *env) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		err := s.mustBeWitness()
		if err == nil {
			_, err = readFile(e, s.Source, func(r io.Reader) (struct{}, error) {
				for table, err := range witness.All(e.ctx, r) {
					if err != nil || !yield(table, nil) {
						return struct{}{}, err
					}
				}
				return struct{}{}, nil
			})
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// mustBeWitness refuses what was meant as something else, where a witness is to be read.
func (s source) mustBeWitness() error {
	info, err := os.Stat(s.Source)
	if err == nil && info.IsDir() {
		return fmt.Errorf(`%s is a folder: "check" takes a bundle, and its witness is %s`, displayName(s.Source), bundle.Witness)
	}
	if err != nil && dashedSpan.MatchString(s.Source) {
		return fmt.Errorf(`there is no file %s: "verify" takes a range as %s`, s.Source, strings.Replace(s.Source, "-", "..", 1))
	}
	if strings.EqualFold(filepath.Ext(s.Source), ".rule") {
		return fmt.Errorf("this is a rule: give a number M and --rule %s", displayName(s.Source))
	}
	if s.Rule != "" {
		return fmt.Errorf("--rule needs a number M, but %s is a witness", displayName(s.Source))
	}
	return nil
}

// name says what a, which s has loaded, came from: "rule paper" or a file's name.
func (s source) name(a torus.Assignment) string {
	if in, ok := a.(*rule.Instance); ok {
		return "rule " + in.Rule().Name()
	}
	return displayName(filepath.Base(s.Source))
}

// mustHold returns an error that lists the flaws and ends in a hint, unless a
// is a decomposition.
func (s source) mustHold(e *env, a torus.Assignment, hint string) error {
	verdict, err := verify.Check(e.ctx, a, verify.Auto)
	if err != nil || verdict.Valid {
		return err
	}
	message := fmt.Sprintf("%s gives no decomposition of %v; %s", s.name(a), a.Torus(), hint)
	for _, flaw := range verdict.Flaws {
		message += "\n  " + flaw.String()
	}
	return falsef("%s", message)
}

// bundle returns the files that claim a, which s has loaded, as a decomposition.
func (s source) bundle(a torus.Assignment) *bundle.Contents {
	if in, ok := a.(*rule.Instance); ok {
		return bundle.FromInstance(in)
	}
	return bundle.FromTable(a.(*torus.Table), s.name(a))
}
