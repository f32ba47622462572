package rule

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// source is a rule's text, with lines that end in "\n" alone. A place in it is
// an offset in bytes.
type source struct{ file, text string }

func newSource(file, text string) source {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	return source{file, strings.ReplaceAll(text, "\uFEFF", "")}
}

// lineStart returns the place at which the line of a place starts.
func (src source) lineStart(at int) int { return strings.LastIndexByte(src.text[:at], '\n') + 1 }

// restOfLine returns the text from a place to the end of its line.
func (src source) restOfLine(at int) string {
	rest, _, _ := strings.Cut(src.text[at:], "\n")
	return rest
}

func (src source) errorf(at int, format string, args ...any) *Error {
	start := src.lineStart(at)
	return &Error{
		File:    src.file,
		Line:    1 + strings.Count(src.text[:start], "\n"),
		Column:  1 + utf8.RuneCountInString(src.text[start:at]),
		Message: fmt.Sprintf(format, args...),
		Text:    src.restOfLine(start),
	}
}

func (src source) warningf(at int, format string, args ...any) Warning {
	e := src.errorf(at, format, args...)
	return Warning{File: e.File, Line: e.Line, Column: e.Column, Message: e.Message}
}

// commentAbove returns the comment lines that touch the line of a place from
// above, and the place where they start.
func (src source) commentAbove(at int) (comment []string, start int) {
	end := src.lineStart(at)
	start = end
	for start > 0 {
		above := src.lineStart(start - 1)
		if !strings.HasPrefix(strings.TrimSpace(src.text[above:start]), "#") {
			break
		}
		start = above
	}
	for line := range strings.Lines(src.text[start:end]) {
		comment = append(comment, strings.TrimSpace(strings.TrimSpace(line)[1:]))
	}
	return comment, start
}

// phrase is a stretch of text on one line, without comments.
type phrase struct {
	text string
	isOr bool // it has an "or" outside all parentheses
}

// conjunct returns p in a form that "and" may join to another.
func (p phrase) conjunct() string {
	if p.isOr {
		return "(" + p.text + ")"
	}
	return p.text
}

// conjunction joins guards by "and".
func conjunction(guards []phrase) string {
	if len(guards) == 1 {
		return guards[0].text
	}
	conjuncts := make([]string, len(guards))
	for n, guard := range guards {
		conjuncts[n] = guard.conjunct()
	}
	return strings.Join(conjuncts, " and ")
}

// phrase returns the tokens between two places, as they were typed.
func (src source) phrase(from, to int) phrase {
	var text strings.Builder
	var isOr bool
	lex := lexer{text: src.text[from:to]}
	depth, lastEnd := 0, 0
	for t := lex.next(); t.kind != endOfText; t = lex.next() {
		if t.start > lastEnd && text.Len() > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(lex.text[t.start:t.end])
		lastEnd = t.end

		switch {
		case t.is("("):
			depth++
		case t.is(")"):
			depth--
		case t.is("or") && depth == 0:
			isOr = true
		}
	}
	return phrase{text.String(), isOr}
}

// edit replaces the text between two places.
type edit struct {
	from, to int
	text     string
}

// edited returns the text with the edits made, which must be in order.
func (src source) edited(edits ...edit) string {
	var out strings.Builder
	done := 0
	for _, e := range edits {
		out.WriteString(src.text[done:e.from])
		out.WriteString(e.text)
		done = e.to
	}
	out.WriteString(src.text[done:])
	return out.String()
}
