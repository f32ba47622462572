package rule

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// title is a first line that is no statement. The zero title is none.
type title struct {
	from, to int
	text     string
}

// title returns the first line that is not blank, if that is a title. A title
// holds no comparison in ASCII, or else opens with three words and has no arrow
// in ASCII. Stored sources rely on this test, so it never changes.
func (src source) title() (title, bool) {
	from := span(src.text, isASCIISpace)
	line, _, ended := strings.Cut(src.text[from:], "\n")
	if !ended || opensStatement(line) {
		return title{}, false
	}
	hasArrow := strings.Count(line, ">") > strings.Count(line, ">=")
	if strings.ContainsAny(line, "=<>") && (hasArrow || !opensWithThreeWords(line)) {
		return title{}, false
	}
	return title{from, from + len(line), line}, true
}

func isASCIISpace(r rune) bool { return strings.ContainsRune(" \t\n\f", r) }

// opensStatement reports whether a line is a comment, starts with a keyword, or
// is "rule" and one word.
func opensStatement(line string) bool {
	length := span(line, isWordCharacter)
	switch strings.ToLower(line[:length]) {
	case "require", "requires", "let", "when", "otherwise":
		return true
	case "rule":
		rest := line[length:]
		rest = rest[:span(rest, func(r rune) bool { return r != '#' && r != ';' })]
		return span(rest, isASCIISpace) > 0 && len(strings.FieldsFunc(rest, isASCIISpace)) == 1
	}
	return strings.HasPrefix(line, "#")
}

func opensWithThreeWords(line string) bool {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || isDigit(r) || strings.ContainsRune(",:-", r) }
	for range 3 {
		first, _ := utf8.DecodeRuneInString(line)
		afterWord := line[span(line, inWord):]
		line = strings.TrimLeft(afterWord, " \t")
		if !unicode.IsLetter(first) || len(line) == len(afterWord) {
			return false
		}
	}
	return true
}

// rewritten returns the edited text of a whole rule. An edit may end a first
// line that holds statements, and that line must not become a title.
func (src source) rewritten(edits ...edit) string {
	text := src.edited(edits...)
	_, hadTitle := src.title()
	if _, hasTitle := (source{text: text}).title(); hasTitle && !hadTitle {
		return "#\n\n" + text
	}
	return text
}

// checkTitle refuses a title that reads as a case: dropping it would change the rule.
func (src source) checkTitle(t title) error {
	mend, isCase := asCase(t.text)
	if !isCase || t.isComment() {
		return nil
	}
	return src.errorf(t.from, `this line reads as a case: write it as %q, or start it with "#" if it is a title`, mend)
}

// isComment reports whether t is blank or a comment, but for unusual spaces.
func (t title) isComment() bool {
	text := strings.TrimSpace(t.text)
	return text == "" || text[0] == '#'
}

// titleNote says that t was passed over, and how to make what it says of m count.
func (src source) titleNote(t title) []Warning {
	if t.isComment() {
		return nil
	}
	advice := `start it with "#" to make it a comment`
	if guard := requirementIn(t.text); guard != "" {
		advice = `to restrict m, write "requires ` + guard + `"`
	} else if speaksOfM(t.text) {
		advice = `to restrict m, write a line such as "requires m >= 3"`
	}
	note := src.warningf(t.from, "this line is read as a title, and has no effect; %s", advice)
	note.Note = true
	return []Warning{note}
}
