package main

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// source is the SOURCE argument with the flags that say how to read it, for a
// command to embed.
type source struct {
	Source string `arg:"" predictor:"file" help:"A number M, a witness file, or - for standard input."`
	ruleFlag
	entriesFlag
}

// entriesFlag is --entries, for a command to embed.
type entriesFlag struct {
	Entries entries `placeholder:"words|inverses" help:"${entries}"`
}

// entries is the value of --entries. It is empty without the flag.
type entries witness.Entries

func (e *entries) UnmarshalText(text []byte) error {
	*e = entries(text)
	if *e != entries(witness.Words) && *e != entries(witness.Inverses) {
		return fmt.Errorf("expected words or inverses, not %.20q", text)
	}
	return nil
}

func (f entriesFlag) reader(path string) witness.Reader {
	return witness.Reader{Name: displayName(path), Entries: witness.Entries(f.Entries)}
}

var errIdleEntries = errors.New("--entries says how to read a witness file, but none is given")

// AfterApply refuses an --entries that neither SOURCE nor --fix has a use for.
func (s source) AfterApply(command *kong.Context) error {
	fixes := slices.ContainsFunc(command.Flags(), func(f *kong.Flag) bool { return f.Name == "fix" && f.Set })
	if s.Entries != "" && (isNumber(s.Source) || isAllM(s.Source)) && !fixes {
		return errIdleEntries
	}
	return nil
}

// load returns a *rule.Instance for a number, and else a *torus.Table. Lists that
// close too soon give no table, and are refused as a false claim.
func (s source) load(e *env) (torus.Assignment, error) {
	if !isNumber(s.Source) {
		return s.loadWitness(e)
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

func (s source) loadWitness(e *env) (torus.Assignment, error) {
	if err := s.mustBeWitness(); err != nil {
		return nil, err
	}
	w, err := readFile(e, s.Source, func(r io.Reader) (witness.Witness, error) {
		return s.reader(s.Source).Read(e.ctx, r)
	})
	if err != nil {
		return nil, err
	}
	printNotes(e, w.File, w.Notes)
	if w.Table == nil {
		message := fmt.Sprintf("%s gives no decomposition of %v, and no word at some vertices", w.File, w.Torus)
		for _, flaw := range w.Subtours {
			message += "\n  " + flaw.String()
		}
		return nil, falsef("%s", message)
	}

	other, err := checks.OtherEntries(e.ctx, w)
	if other != "" {
		e.notef("%s is no decomposition as read, but %s", w.File, validWith(other))
	}
	return w.Table, err
}

func validWith(other witness.Entries) string { return "it is valid with --entries " + string(other) }

func printNotes(e *env, file string, notes []string) {
	for _, note := range notes {
		e.notef("%s: %s", file, note)
	}
}

// witnesses yields each witness of a SOURCE that is a file. An error is the last.
func (s source) witnesses(e *env) iter.Seq2[witness.Witness, error] {
	return func(yield func(witness.Witness, error) bool) {
		err := s.mustBeWitness()
		if err == nil {
			_, err = readFile(e, s.Source, func(r io.Reader) (struct{}, error) {
				for w, err := range s.reader(s.Source).All(e.ctx, r) {
					if err != nil || !yield(w, nil) {
						return struct{}{}, err
					}
				}
				return struct{}{}, nil
			})
		}
		if err != nil {
			yield(witness.Witness{}, err)
		}
	}
}

// mustBeWitness refuses what was meant as something else, where a witness is to be read.
func (s source) mustBeWitness() error {
	name := displayName(s.Source)
	info, err := os.Stat(s.Source)
	switch {
	case isAllM(s.Source):
		return errOneM
	case err == nil && info.IsDir():
		return fmt.Errorf(`%s is a folder: "check" takes a bundle, and its witness is %s`, name, bundle.Witness)
	case err != nil && dashedSpan.MatchString(s.Source):
		dotted := strings.Replace(name, "-", "..", 1)
		return fmt.Errorf(`there is no file %s: "verify" takes a range as %s`, name, dotted)
	case err != nil && isSpan(s.Source):
		return fmt.Errorf(`this needs one number M: only "verify" and "audit" take a range such as %s`, name)
	case isRuleArgument(s.Source):
		return fmt.Errorf("this is a rule: give a number M and --rule %s", name)
	case s.given() != "":
		return fmt.Errorf("%s needs a number M, but %s is a witness", s.given(), name)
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
