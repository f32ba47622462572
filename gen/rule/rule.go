// Package rule compiles the rule language, in which a construction is written
// once for all m. The paper's constructions are built in; docs/rules.md
// describes the language.
package rule

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on a rule's text.
const (
	MaxBytes    = 1 << 20
	MaxNesting  = 100     // depth of parentheses
	MaxOperands = 100_000 // numbers and variables, with every name expanded
)

// Rule is a compiled construction. It is safe for concurrent use.
type Rule struct {
	source   string
	requires string
	program  *ir.Program
	cases    []ir.Case
	domain   ir.Cond
	maxM     int
}

// Parse compiles text. A mistake in it is an [*Error] that names file.
func Parse(file, text string) (*Rule, error) {
	if len(text) > MaxBytes {
		return nil, fmt.Errorf("%s: the rule is longer than the limit of %d bytes", file, MaxBytes)
	}
	plain := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(text)
	r, err := compile(source{file, plain})
	if err != nil {
		return nil, err
	}
	return r.finish(text), nil
}

// finish derives from the program what [Rule.At] needs.
func (r *Rule) finish(text string) *Rule {
	r.source = text
	r.program.Name = cmp.Or(r.program.Name, "unnamed")
	r.cases, r.domain, r.maxM = r.program.Cases(), r.program.Domain(), r.program.MaxM()
	return r
}

// Name returns the name on the "rule" line, or "unnamed".
func (r *Rule) Name() string { return r.program.Name }

// Source returns the text that was compiled.
func (r *Rule) Source() string { return r.source }

// Requires returns the requirement as it was written, or "" if there is none.
func (r *Rule) Requires() string { return r.requires }

// Program returns the intermediate form, which callers must not change.
func (r *Rule) Program() *ir.Program { return r.program }

// At returns the rule's assignment on D3(m), in time independent of m. An m
// that the rule excludes is a [*DomainError], and one at which its arithmetic
// could overflow is a [*torus.LimitError].
func (r *Rule) At(m int) (*Instance, error) {
	t, err := torus.New(m)
	if err != nil {
		return nil, err
	}
	if m > r.maxM {
		what := fmt.Sprintf("rule %s, whose arithmetic could overflow 64 bits", r.Name())
		return nil, &torus.LimitError{What: what, M: m, Max: r.maxM}
	}
	values := ir.Values{ir.M: m}
	if !holds(values, r.domain) {
		return nil, r.excluded(values)
	}
	cases := values.Cases(r.cases)
	return &Instance{rule: r, torus: t, cases: cases, word: evaluator(cases)}, nil
}

func holds(values ir.Values, onM ir.Cond) bool { return bool(values.Cond(onM).(ir.Bool)) }

// excluded quotes the requirement that m misses: r's own, or a used rule's.
func (r *Rule) excluded(values ir.Values) error {
	if holds(values, r.program.Requires) {
		for _, line := range r.program.Lines {
			if line.Use != nil && holds(values, line.Guard) {
				used, _ := Builtin(line.Use.Name) // the compiler has found it before
				return fmt.Errorf("in rule %s: %w", r.Name(), used.excluded(values))
			}
		}
	}
	return &DomainError{Rule: r.Name(), Requires: r.requires, M: values[ir.M]}
}

// ParseStored is [Parse] for the source that a bundle or a derivation holds. It
// takes any title.
func ParseStored(file, text string) (*Rule, error) { return Parse(file, text) }
