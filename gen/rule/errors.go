package rule

import (
	"fmt"
	"strings"
	"unicode"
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
	text := []rune(printable(e.Text))
	caret := min(max(e.Column-1, 0), len(text))
	from, to := max(0, caret-window), min(len(text), caret+window)
	return fmt.Sprintf("%s:%d:%d: %s\n    %s\n    %s^",
		printable(e.File), e.Line, e.Column, printable(e.Message),
		string(text[from:to]), strings.Repeat(" ", caret-from))
}

// printable returns s with a space for each character that could steer a terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, s)
}

// DomainError refuses an m that a rule's "requires" excludes.
type DomainError struct {
	Rule, Requires string
	M              int
}

func (e *DomainError) Error() string {
	return fmt.Sprintf("rule %s does not admit m = %d: it requires %s", e.Rule, e.M, e.Requires)
}

// Warning points at text that compiles, but may not say what its author meant.
type Warning struct {
	File         string
	Line, Column int // from 1; the column counts characters
	Message      string
	Note         bool // it only says how the text was read
}

// String gives the place and the message, on one line.
func (w Warning) String() string {
	kind := "warning"
	if w.Note {
		kind = "note"
	}
	return printable(fmt.Sprintf("%s:%d:%d: %s: %s", w.File, w.Line, w.Column, kind, w.Message))
}
