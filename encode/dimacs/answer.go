package dimacs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/tricycle/tricycle/encode/text"
)

// Model is an assignment, perhaps partial: entry v is v, -v, or 0 for no value.
type Model []Lit

// Holds reports whether the model makes l true.
func (m Model) Holds(l Lit) bool { return l.Var() < len(m) && m[l.Var()] == l }

// The answers that hold no model, and the one that holds a wrong one.
var (
	ErrUnsatisfiable = errors.New("the solver's answer is that the formula is unsatisfiable")
	ErrUnknown       = errors.New("the solver gave up: its answer is unknown")
	ErrIncomplete    = errors.New("the answer is incomplete")
	ErrNoModel       = errors.New("the answer is no model of the formula")
)

// Check returns nil if m satisfies every clause of f. Otherwise it wraps
// [ErrNoModel] if m falsifies one, and else [ErrIncomplete].
func (m Model) Check(f Formula) (err error) {
	n := 0
	for c := range f.Clauses {
		if n++; slices.ContainsFunc(c, m.Holds) {
			continue
		}
		open := slices.IndexFunc(c, func(l Lit) bool { return !m.Holds(-l) })
		if open < 0 {
			return fmt.Errorf("%w: it falsifies clause %d", ErrNoModel, n)
		}
		if err == nil {
			err = fmt.Errorf("%w: variable %d has no value", ErrIncomplete, c[open].Var())
		}
	}
	return err
}

// verdicts are the words with which solvers state an answer; nil is satisfiable.
var verdicts = map[string]error{
	"SAT": nil, "SATISFIABLE": nil,
	"UNSAT": ErrUnsatisfiable, "UNSATISFIABLE": ErrUnsatisfiable,
	"UNKNOWN": ErrUnknown, "INDET": ErrUnknown, "INDETERMINATE": ErrUnknown,
}

// ReadAnswer reads a solver's answer to a formula of vars variables: "s" and
// "v" lines among comments, MiniSat's result file, or bare literals. The model
// is what the solver says; [Model.Check] tells whether that is true.
func ReadAnswer(ctx context.Context, r io.Reader, vars int) (Model, error) {
	a := answer{in: text.NewFields(punctuation{text.NewReader(ctx, r, MaxBytes)}), vars: vars}
	for field := a.in.Next(); field != nil; field = a.in.Next() {
		if err := a.take(field); err != nil {
			return nil, err
		}
	}
	switch {
	case a.in.Err() != nil:
		return nil, a.in.Err()
	case a.verdict != nil && a.model != nil:
		return nil, errors.New("the answer lists a model, yet does not call the formula satisfiable")
	case a.verdict != nil:
		return nil, a.verdict
	case a.model == nil && a.gaveUp:
		return nil, ErrUnknown
	case a.model == nil:
		return nil, fmt.Errorf("%w: it lists no literals", ErrIncomplete)
	}
	return a.model, nil
}

type answer struct {
	in             *text.Fields
	vars           int
	model          Model
	verdict        error
	stated, ended  bool // a verdict, and the final 0, have been seen
	line           int  // of the field before
	titled, gaveUp bool
}

func (a *answer) take(field []byte) error {
	opensLine := a.in.Line() > a.line
	a.line = a.in.Line()
	if n, ok := text.Int(field); ok {
		return a.literal(n)
	}
	word := strings.ToUpper(string(field))
	verdict, isVerdict := verdicts[word]
	switch {
	case opensLine && (word == "V" || word == "S"):
	case opensLine && (word == "C" || word[0] == '#'):
		// CaDiCaL gives up in a comment.
		a.gaveUp = strings.EqualFold(a.in.RestOfLine(), "UNKNOWN") || a.gaveUp
	case isVerdict && a.stated && !errors.Is(verdict, a.verdict):
		return a.in.Errorf("this verdict contradicts an earlier one")
	case isVerdict:
		if rest := a.in.RestOfLine(); rest != "" && opensLine && strings.ContainsFunc(rest, unicode.IsLetter) {
			return a.title(word, opensLine) // "SAT answer for m = 4"
		} else if err := a.literals(rest); err != nil {
			return err
		}
		a.verdict, a.stated = verdict, true
	case word == "-" && a.in.Next() == nil:
		return a.in.Errorf("%w: it ends inside a literal", ErrIncomplete)
	default:
		a.in.RestOfLine()
		return a.title(word, opensLine)
	}
	return nil
}

// title forgives one line of prose before all else.
func (a *answer) title(word string, opensLine bool) error {
	if a.titled || a.stated || a.model != nil || !opensLine {
		return a.in.Errorf("%.20q is no literal and no verdict", word)
	}
	a.titled = true
	return nil
}

func (a *answer) literals(line string) error {
	for field := range strings.FieldsSeq(line) {
		n, ok := text.Int([]byte(field))
		if !ok {
			return a.in.Errorf("%.20q is no literal", field)
		}
		if err := a.literal(n); err != nil {
			return err
		}
	}
	return nil
}

func (a *answer) literal(n int) error {
	v := max(n, -n)
	switch {
	case a.ended:
		return a.in.Errorf("a second model follows the 0 that ends the first")
	case v > a.vars:
		return a.in.Errorf("the literal %d is past the formula's %d variables: is this the answer to another formula?", n, a.vars)
	case n == 0:
		a.ended = true
		return nil
	case a.model.Holds(Lit(-n)):
		return a.in.Errorf("variable %d is both true and false", v)
	}
	a.model = append(a.model, make(Model, max(0, v+1-len(a.model)))...)
	a.model[v] = Lit(n)
	return nil
}

// punctuation reads commas, semicolons, brackets and quotes as spaces, as in a
// list that Python printed or a spreadsheet saved.
type punctuation struct{ io.Reader }

func (r punctuation) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	for at, b := range p[:n] {
		if bytes.IndexByte([]byte(`,;[]"`), b) >= 0 {
			p[at] = ' '
		}
	}
	return n, err
}
