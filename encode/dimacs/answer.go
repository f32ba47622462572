package dimacs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/tricycle/tricycle/encode/internal/errorcell"
	"github.com/tricycle/tricycle/encode/text"
)

// Answer is what a solver says of a formula that it has satisfied.
type Answer struct {
	Model Model
	// Title is a line of prose before all else, which was passed over, or "".
	Title string
}

// ReadAnswer returns the model of [ParseAnswer].
func ReadAnswer(ctx context.Context, r io.Reader, vars int) (Model, error) {
	answer, err := ParseAnswer(ctx, r, vars)
	return answer.Model, err
}

// ParseAnswer reads a solver's answer to a formula of vars variables: "s" and
// "v" lines among comments, MiniSat's result file with or without its
// statistics, or bare literals. The model is what the solver says;
// [Model.Check] tells whether that is true.
//
// A line may have 4 MiB, and one more for each 65,536 variables.
func ParseAnswer(ctx context.Context, r io.Reader, vars int) (Answer, error) {
	lines := text.LimitLines(text.NewReader(ctx, r, MaxBytes), (4+vars>>16)<<20)
	a := answerReader{in: text.NewFields(&plain{r: lines}), vars: vars}
	a.field = a.in.Next()
	for a.field != nil {
		if err := a.readLine(); err != nil {
			return Answer{}, err
		}
	}

	switch {
	case a.in.Err() != nil:
		return Answer{}, a.in.Err()
	case a.verdict != nil && a.Model != nil:
		return Answer{}, errors.New("the answer lists a model, yet does not call the formula satisfiable")
	case a.verdict != nil:
		return Answer{}, a.verdict
	case a.Model != nil:
		return a.Answer, nil
	case a.stated && a.ended: // the model of a formula that has no clauses
		return Answer{Model{0}, a.Title}, nil
	case a.gaveUp:
		return Answer{}, ErrUnknown
	case a.stated:
		return Answer{}, fmt.Errorf("%w: it lists no literals (Glucose needs -model, MiniSat a result file)",
			ErrIncomplete)
	case a.Title != "":
		return Answer{}, fmt.Errorf("%w: it lists no literals after %.80q", ErrIncomplete, a.Title)
	}
	return Answer{}, fmt.Errorf("%w: it lists no literals", ErrIncomplete)
}

// answerReader reads an answer line by line, and is always one field ahead.
type answerReader struct {
	in    *text.Fields
	field []byte // the next one, or nil at the end
	line  int    // the one that is being read
	vars  int

	Answer
	verdict error // nil for satisfiable
	stated  bool  // there was a verdict
	ended   bool  // there was a final 0
	gaveUp  bool  // a comment or a statistic says so
	miniSat miniSatStream
}

// more reports whether the next field is still on the line.
func (a *answerReader) more() bool { return a.field != nil && a.in.Line() == a.line }

// word takes the next field of the line, or returns "".
func (a *answerReader) word() string {
	if !a.more() {
		return ""
	}
	word := string(a.field)
	a.field = a.in.Next()
	return word
}

// rest takes what is left of the line.
func (a *answerReader) rest() string {
	if !a.more() {
		return ""
	}
	first := string(a.field)
	rest := a.in.RestOfLine()
	a.field = a.in.Next()
	return strings.TrimSpace(first + " " + rest)
}

// atLiteral reports whether the line goes on with a literal.
func (a *answerReader) atLiteral() bool { return a.more() && isLiteral(string(a.field)) }

func isLiteral(word string) bool {
	_, ok := text.Int([]byte(word))
	return ok
}

// errorf names the line, unless a failure to read is the cause.
func (a *answerReader) errorf(format string, args ...any) error {
	if err := a.in.Err(); err != nil {
		return err
	}
	return fmt.Errorf("line %d: %w", a.line, fmt.Errorf(format, args...))
}

// isComplete reports whether the model has ended, or the verdict is one that has none.
func (a *answerReader) isComplete() bool { return a.ended || a.verdict != nil }

func (a *answerReader) readLine() error {
	a.line = a.in.Line()
	if a.miniSat.interrupted && a.isComplete() {
		// The result is over, and this is the rest of the line that it broke into.
		a.miniSat.interrupted = false
		a.rest()
		return nil
	}
	if a.atLiteral() || string(a.field) == "-" {
		return a.literals()
	}
	if errorcell.Is(a.field) {
		return a.errorf("%.20q is a spreadsheet's error, not a literal", a.field)
	}

	first := a.word()
	_, isVerdict := verdictOf(first)
	switch {
	case strings.EqualFold(first, "v"):
		return a.literals()
	case strings.EqualFold(first, "s"):
		return a.verdictLine(a.word())
	case isComment(first):
		a.gaveUp = givesUp(a.rest()) || a.gaveUp
		return nil
	case isVerdict && (!a.more() || a.atLiteral() || strings.HasSuffix(first, ":")):
		a.miniSat.hasResult = a.miniSat.hasResult || first == "SAT"
		return a.verdictLine(first)
	}
	return a.prose(strings.TrimSpace(first + " " + a.rest()))
}

// isComment takes "c", "c-----" and "#", but not "cadical" or "c7".
func isComment(word string) bool {
	if word[0] == '#' || strings.EqualFold(word, "c") {
		return true
	}
	return word[0] == 'c' && strings.Contains("-=*|", word[1:2])
}

// verdictLine reads a verdict, and then literals or a remark such as a file name.
func (a *answerReader) verdictLine(word string) error {
	verdict, ok := verdictOf(word)
	if !ok {
		return a.errorf("%.20q is no verdict", word)
	}
	if err := a.state(verdict); err != nil {
		return err
	}
	if a.atLiteral() {
		return a.literals()
	}
	remark := a.rest()
	if listsLiterals(remark) {
		return a.errorf("%.40q is neither a remark nor a list of literals", remark)
	}
	return nil
}

func (a *answerReader) state(verdict error) error {
	if a.stated && !errors.Is(verdict, a.verdict) {
		return a.errorf("this verdict contradicts an earlier one")
	}
	a.verdict, a.stated = verdict, true
	return nil
}

// prose forgives MiniSat's statistics, and one title before all else.
func (a *answerReader) prose(line string) error {
	word, interrupted := a.miniSat.resultIn(line)
	switch {
	case line == "": // it had unusual spaces alone, such as a form feed
		return nil
	case interrupted:
		a.miniSat.interrupted, a.miniSat.hasResult = true, true
		verdict, _ := verdictOf(word)
		return a.state(verdict)
	case isStatistic(line):
		a.miniSat.hasStatistics = true
		a.gaveUp = givesUp(line) || a.gaveUp
		return nil
	case listsLiterals(line):
		return a.errorf(`%.40q lists literals, but a line of them starts with one, or with "v"`, line)
	case a.Title != "" || a.stated || a.Model != nil:
		return a.errorf("%.40q is no literal and no verdict", line)
	}
	a.Title = line
	return nil
}

// listsLiterals reports whether prose has two numbers in a row, or opens like
// "v1". Those would be lost if it were passed over.
func listsLiterals(prose string) bool {
	words := strings.Fields(prose)
	for n := 1; n < len(words); n++ {
		if isLiteral(words[n-1]) && isLiteral(words[n]) {
			return true
		}
	}
	return len(words) > 0 && unicode.ToLower(rune(words[0][0])) == 'v' && isLiteral(words[0][1:])
}

// literals reads the rest of the line into the model.
func (a *answerReader) literals() error {
	for a.more() {
		n, ok := parseLiteral(a.field)
		if !ok {
			word := a.word()
			if word == "-" && a.field == nil {
				return a.errorf("%w: it ends inside a literal", ErrIncomplete)
			}
			return a.errorf("%.20q is no literal", word)
		}
		if err := a.literal(n); err != nil {
			return err
		}
		a.field = a.in.Next()
	}
	return nil
}

func (a *answerReader) literal(n int) error {
	v := max(n, -n)
	switch {
	case a.ended:
		return a.errorf("a second model follows the 0 that ends the first")
	case a.Model == nil && a.stated && v != 1 && a.miniSat.lostResult():
		return a.errorf("%w: MiniSat's statistics have overwritten its start; give MiniSat a pipe or a result file",
			ErrIncomplete)
	case v > a.vars:
		return a.errorf("the literal %d is past the formula's %d variables: is this the answer to another formula?",
			n, a.vars)
	case n == 0:
		a.ended = true
		return nil
	case a.Model.Holds(Lit(-n)):
		return a.errorf("variable %d is both true and false", v)
	}
	if v >= len(a.Model) {
		a.Model = append(a.Model, make(Model, v+1-len(a.Model))...)
	}
	a.Model[v] = Lit(n)
	return nil
}
