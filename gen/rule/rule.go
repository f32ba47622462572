// Package rule compiles the rule language, in which a construction is written
// once for all m. The paper's constructions and others from the field are built
// in; docs/rules.md describes the language.
//
// [Parse] reads a text, [ParseFile] also the files that it uses, [ParseSketch] a
// rule with unknown words, and [ParseStored] the source in a bundle or derivation.
package rule

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on a rule's text.
const (
	MaxBytes    = 1 << 20 // with the files that it uses
	MaxNesting  = 100     // depth of parentheses and braces
	MaxOperands = 100_000 // numbers and variables, with every name expanded
)

// Rule is a compiled construction. It is safe for concurrent use.
type Rule struct {
	source string
	unit   *unit // of source
	typed  *unit // of the text as it was given, with the places that its author knows
	cases  []ir.Case
	domain ir.Cond
	maxM   int
}

// Parse compiles text, and reads no file. A mistake in it is an [*Error] that
// names file. See [Rule.Warnings] for what may be one.
func Parse(file, text string) (*Rule, error) { return parse(file, text, nil, typedRule) }

// ParseFile is [Parse] for a text that may say `use "FILE"`, which it reads
// with open. The path of the text's own file tells where the others lie.
func ParseFile(path, text string, open Opener) (*Rule, error) {
	return parse(path, text, open, typedRule)
}

// ParseStored is [Parse] for the source that a bundle or a derivation holds. It
// takes any title, even one that reads as a case.
func ParseStored(file, text string) (*Rule, error) { return parse(file, text, nil, storedRule) }

// dialect says what a text may hold beyond a plain rule.
type dialect struct{ anyTitle, unknowns bool }

var (
	typedRule    = dialect{}
	storedRule   = dialect{anyTitle: true}
	typedSketch  = dialect{unknowns: true}
	storedSketch = dialect{anyTitle: true, unknowns: true}
)

func parse(file, text string, open Opener, d dialect) (*Rule, error) {
	s := &compilation{opener: open, files: map[string]*unit{}, blocks: map[string]*unit{}}
	u, err := s.compile(file, text, d)
	if err != nil {
		return nil, err
	}

	// A rule that uses files is what its self-contained text says, so that a
	// stored copy of that text cannot differ from it.
	if u.inlined != nil {
		r, err := parse(file, u.source.rewritten(u.inlined...), nil, d)
		if err != nil {
			return nil, err
		}
		r.typed = u
		return r, nil
	}

	p := u.program
	p.Name = cmp.Or(p.Name, "unnamed")
	return &Rule{source: text, unit: u, typed: u, cases: p.Cases(), domain: p.Domain(), maxM: u.maxM()}, nil
}

// compile reads the text of one file.
func (s *compilation) compile(file, text string, d dialect) (*unit, error) {
	if len(text) > MaxBytes {
		return nil, fmt.Errorf("%s: the rule is longer than the limit of %d bytes", printable(file), MaxBytes)
	}
	s.reading = append(s.reading, filepath.Clean(file))
	defer func() { s.reading = s.reading[:len(s.reading)-1] }()

	src := newSource(file, text)
	title, hasTitle := src.title()
	if hasTitle && !d.anyTitle {
		if err := src.checkTitle(title); err != nil {
			return nil, err
		}
	}

	c := compiler{parser: newParser(src, title.to), compilation: s, isSketch: d.unknowns}
	c.statements()
	if c.err != nil {
		return nil, c.err
	}
	c.remarks = append(src.titleNote(title), c.warnings...)
	return &c.unit, nil
}

// Name returns the name on the "rule" line, or "unnamed".
func (r *Rule) Name() string { return r.unit.program.Name }

// Source returns a text from which [Parse] makes the same rule: the one that was
// compiled, with the text of each file that it uses in braces after the file's name.
func (r *Rule) Source() string { return r.source }

// Requires returns the requirement as it was written, or "" if there is none.
func (r *Rule) Requires() string { return r.unit.requirement() }

// Program returns the intermediate form, which callers must not change.
func (r *Rule) Program() *ir.Program { return r.unit.program }

// At returns the rule's assignment on D3(m), in time independent of m. An m
// that the rule excludes is a [*DomainError], and one at which its arithmetic
// could overflow is a [*torus.LimitError].
func (r *Rule) At(m int) (*Instance, error) {
	if err := r.admits(m); err != nil {
		return nil, err
	}
	cases := ir.Values{ir.M: m}.Cases(r.cases)
	return &Instance{rule: r, torus: torus.Torus(m), cases: cases, word: evaluator(cases)}, nil
}

func (r *Rule) admits(m int) error {
	if _, err := torus.New(m); err != nil {
		return err
	}
	if m > r.maxM {
		what := fmt.Sprintf("rule %s, whose arithmetic could overflow 64 bits", r.Name())
		return &torus.LimitError{What: what, M: m, Max: r.maxM}
	}
	if !holds(r.domain, m) {
		return r.unit.excluded(m)
	}
	return nil
}

func holds(onM ir.Cond, m int) bool { return bool(ir.Values{ir.M: m}.Cond(onM).(ir.Bool)) }

// excluded quotes the requirement that m misses: u's own, or a used rule's.
func (u *unit) excluded(m int) error {
	if holds(u.program.Requires, m) {
		for n, line := range u.program.Lines {
			if line.Use != nil && holds(line.Guard, m) {
				return fmt.Errorf("in rule %s: %w", u.program.Name, u.lines[n].used.excluded(m))
			}
		}
	}
	return &DomainError{Rule: u.program.Name, Requires: u.requirement(), M: m}
}
