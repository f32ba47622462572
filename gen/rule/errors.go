package rule

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/alecthomas/participle/v2/lexer"
)

// Error is a mistake in a rule's text.
type Error struct {
	File         string
	Line, Column int // from 1; the column counts characters
	Message      string
	Text         string // the line in question
}

// Error gives the place and the message, then the line with a caret.
func (e *Error) Error() string {
	const window = 100 // characters shown on each side of the caret
	text := []rune(strings.Map(printable, e.Text))
	caret := min(max(e.Column-1, 0), len(text))
	from, to := max(0, caret-window), min(len(text), caret+window)
	return fmt.Sprintf("%s:%d:%d: %s\n    %s\n    %s^",
		e.File, e.Line, e.Column, e.Message, string(text[from:to]), strings.Repeat(" ", caret-from))
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}

// DomainError refuses an m that a rule's "requires" excludes.
type DomainError struct {
	Rule, Requires string
	M              int
}

func (e *DomainError) Error() string {
	return fmt.Sprintf("rule %s does not admit m = %d: it requires %s", e.Rule, e.M, e.Requires)
}

// source is a rule's text, with lines that end in "\n" alone.
type source struct{ file, text string }

func (src source) errorf(pos lexer.Position, format string, args ...any) error {
	at := min(pos.Offset, len(src.text))
	line, _, _ := strings.Cut(src.text[strings.LastIndexByte(src.text[:at], '\n')+1:], "\n")
	return &Error{src.file, max(pos.Line, 1), max(pos.Column, 1), fmt.Sprintf(format, args...), line}
}

// significant yields the tokens that the parser sees.
func significant(text string) iter.Seq[lexer.Token] {
	return func(yield func(lexer.Token) bool) {
		// Neither call can fail: the last pattern matches any character.
		lex, _ := tokens.LexString("", text)
		for t, _ := lex.Next(); !t.EOF(); t, _ = lex.Next() {
			if !is(t, "Comment", "Space") && !yield(t) {
				return
			}
		}
	}
}

func is(t lexer.Token, kinds ...string) bool {
	return slices.ContainsFunc(kinds, func(kind string) bool { return t.Type == tokens.Symbols()[kind] })
}

// ourSpelling translates what other languages, and papers, would write.
var ourSpelling = map[string]string{
	"=>": "->", "→": "->", "then": "->", "if": "when", "else": "otherwise", "require": "requires",
	"&&": "and", "||": "or", "!": "not", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-",
	"mod": "%", "odd": "% 2 == 1", "even": "% 2 == 0",
}

// unexpected words a syntax error by what came before it, since the parser's
// own message speaks of the grammar's types.
func (src source) unexpected(text string, found lexer.Token) error {
	rest := text[found.Pos.Offset:]
	for _, theirs := range []string{rest[:min(2, len(rest))], found.Value} {
		if ours, ok := ourSpelling[strings.ToLower(theirs)]; ok && len(theirs) >= len(found.Value) {
			return src.errorf(found.Pos, "unexpected %q: write %q", theirs, ours)
		}
	}
	var last lexer.Token
	var opened string // the keyword of the statement that still lacks its "->"
	depth := 0
	for t := range significant(text[:found.Pos.Offset]) {
		switch word := strings.ToLower(t.Value); word {
		case "when", "otherwise", "let", "requires":
			opened = word
		case "->", "=":
			opened = ""
		case "(":
			depth++
		case ")":
			depth--
		}
		last = t
	}
	want := `a line that starts with "rule", "requires", "let", "when" or "otherwise"`
	switch {
	case strings.EqualFold(found.Value, "rule"):
		return src.errorf(found.Pos, `"rule" needs a name of letters, digits, "-", "_" and "."`)
	case found.Value == "=" && opened != "let":
		return src.errorf(found.Pos, `unexpected "=": compare with "=="`)
	case last.Value == "->":
		want = `a word such as 120, or "use" and a built-in rule`
	case opened == "let":
		want = `a definition such as "let h = m/2"`
	case opened == "otherwise":
		want = `"->"`
	case is(last, "Symbol", "Keyword") && last.Value != ")" && (last.Value != ";" || depth > 0):
		want = `a number, a name or "("`
	case depth > 0:
		want = `an operator or ")"`
	case opened == "when":
		want = `an operator or "->"`
	}
	if incomplete := !strings.HasPrefix(want, "a line"); incomplete && (found.EOF() || found.Pos.Line > last.Pos.Line) {
		last.Pos.Advance(last.Value)
		return src.errorf(last.Pos, "the line ends too soon: expected %s", want)
	}
	return src.errorf(found.Pos, "unexpected %.20q: expected %s", found.Value, want)
}
