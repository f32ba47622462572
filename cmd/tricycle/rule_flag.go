package main

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
)

// ruleFlag is --rule, for a command to embed.
type ruleFlag struct {
	Rule string `placeholder:"NAME|FILE" predictor:"rule" help:"The construction: a built-in rule or a .rule file (default: paper)."`
}

// load returns the rule. A built-in's name wins over a file of that name.
func (f ruleFlag) load(e *env) (*rule.Rule, error) {
	name := cmp.Or(f.Rule, "paper")
	r, notBuiltin := rule.Builtin(name)
	if notBuiltin == nil {
		return r, nil
	}
	source, err := readFile(e, name, func(r io.Reader) (string, error) { return text.ReadAll(e.ctx, r, rule.MaxBytes) })
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
		return nil, notBuiltin
	}
	if err != nil {
		return nil, err
	}
	return rule.Parse(displayName(name), source)
}
