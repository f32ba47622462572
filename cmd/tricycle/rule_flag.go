package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
)

// ruleFlag is --rule and --for, for a command to embed.
type ruleFlag struct {
	Rule string    `placeholder:"NAME|FILE" predictor:"rule" help:"${rule}"`
	For  guardFlag `placeholder:"GUARD" predictor:"parity" help:"${for}"`
}

// guardFlag is the text of --for. It is empty only without the flag.
type guardFlag string

// UnmarshalText adds a guard to those given before, so that each --for narrows.
func (g *guardFlag) UnmarshalText(text []byte) error {
	guard := string(text)
	switch {
	case guard == "":
		return errors.New(`expected a guard such as odd, even or 'm >= 6'`)
	case guard == allM:
		return errors.New("without this flag, every m that the rule admits is meant")
	case readsAsNumber(guard):
		return fmt.Errorf("expected a condition, such as 'm == %.40s'", guard)
	case isSpan(guard):
		return fmt.Errorf("expected a condition, such as '%.80s'", strings.Replace(guard, "..", " <= m <= ", 1))
	case *g != "":
		guard = fmt.Sprintf("(%s) and (%s)", *g, guard)
	}
	*g = guardFlag(guard)
	return nil
}

// given names one of the two flags that was given, or returns "". A command that
// has no use for a rule must refuse it.
func (f ruleFlag) given() string {
	switch {
	case f.Rule != "":
		return "--rule"
	case f.For != "":
		return "--for"
	}
	return ""
}

// load returns the rule, narrowed by --for, and prints the warnings about its file.
func (f ruleFlag) load(e *env) (*rule.Rule, error) {
	r, err := loadRule(e, cmp.Or(f.Rule, "paper"))
	if err != nil || f.For == "" {
		return r, err
	}
	r, err = r.Narrow(string(f.For))
	return r, blameFor(err)
}

// isRuleArgument reports whether an argument was meant for --rule: it is a .rule
// file, or names a built-in and no file.
func isRuleArgument(arg string) bool {
	if strings.EqualFold(filepath.Ext(arg), ".rule") {
		return true
	}
	return slices.Contains(rule.BuiltinNames(), strings.ToLower(arg)) && !isFile(arg)
}

// loadRule lets a built-in's name win over a file of that name.
func loadRule(e *env, name string) (*rule.Rule, error) {
	r, notBuiltin := rule.Builtin(name)
	if notBuiltin == nil {
		return r, nil
	}
	source, err := readRuleText(e, name)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
		return nil, notBuiltin
	}
	if err != nil {
		return nil, err
	}
	r, err = rule.ParseFile(rulePath(name), source, usedFiles(e))
	if err != nil {
		return nil, displayMistake(err)
	}
	printWarnings(e, r.Warnings())
	return r, nil
}

// loadSketch reads a sketch, prints the warnings about it, and narrows it by a
// guard that is not empty.
func loadSketch(e *env, path, guard string) (*rule.Sketch, error) {
	source, err := readRuleText(e, path)
	if err != nil {
		return nil, err
	}
	sketch, err := rule.ParseSketch(rulePath(path), source, usedFiles(e))
	if err != nil {
		return nil, displayMistake(err)
	}
	printWarnings(e, sketch.Warnings())
	if guard == "" {
		return sketch, nil
	}
	sketch, err = sketch.Narrow(guard)
	return sketch, blameFor(err)
}

func readRuleText(e *env, path string) (string, error) {
	return readFile(e, path, func(r io.Reader) (string, error) { return text.ReadAll(e.ctx, r, rule.MaxBytes) })
}

// rulePath is the path beside which a rule's used files lie: for standard input,
// one in the working folder.
func rulePath(path string) string {
	if path == "-" {
		return displayName(path)
	}
	return path
}

// usedFiles opens the files that a rule uses. None of them is standard input.
func usedFiles(e *env) rule.Opener {
	return func(path string) (string, error) {
		if path == "-" {
			path = "./-"
		}
		return readRuleText(e, path)
	}
}

func printWarnings(e *env, warnings []rule.Warning) {
	for _, w := range warnings {
		w.File = displayName(w.File)
		e.notef("%v", w)
	}
}

// displayMistake names the file of a mistake as all other errors do.
func displayMistake(err error) error {
	if mistake, ok := errors.AsType[*rule.Error](err); ok {
		mistake.File = displayName(mistake.File)
	}
	return err
}

// blameFor names the flag as the place of a mistake in its guard.
func blameFor(err error) error {
	if mistake, ok := errors.AsType[*rule.Error](err); ok && mistake.File == "guard" {
		mistake.File = "--for"
	}
	return err
}
