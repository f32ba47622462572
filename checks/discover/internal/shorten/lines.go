package shorten

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Line is a "when" line, or "otherwise" if it has no guard.
type Line struct{ Guard, Result string }

// Lines is the body of a rule.
type Lines []Line

// Compare orders rules by their number of lines, and then by the weight of their guards.
func (ls Lines) Compare(others Lines) int {
	return cmp.Or(cmp.Compare(len(ls), len(others)), cmp.Compare(ls.weight(), others.weight()))
}

func (ls Lines) weight() (total int) {
	for _, line := range ls {
		total += weight(line.Guard)
	}
	return total
}

// weight is the length of a guard, and more for each test that says where a value
// is not, which is harder to picture than where it is.
func weight(guard string) int {
	denials := 0
	for _, mark := range []string{" != ", " not ", " < ", " > "} {
		denials += strings.Count(guard, mark)
	}
	return len(guard) + 4*denials
}

func (l Line) head() string {
	if l.Guard == "" {
		return "otherwise"
	}
	return "when " + l.Guard
}

// Source returns a rule's text: a comment, its name, the "requires" and "let" statements
// of the preamble but for names that nothing uses, and the lines with their arrows aligned.
func (ls Lines) Source(comment, name string, preamble []string) string {
	var body strings.Builder
	width := 0
	for _, line := range ls {
		width = max(width, len([]rune(line.head())))
	}
	for _, line := range ls {
		fmt.Fprintf(&body, "%-*s -> %s\n", width, line.head(), line.Result)
	}

	text := "\n" + body.String()
	for _, statement := range slices.Backward(preamble) {
		if !unused(statement, text) {
			text = statement + "\n" + text
		}
	}

	var head strings.Builder
	for line := range strings.FieldsFuncSeq(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
		fmt.Fprintf(&head, "# %s\n", line)
	}
	return fmt.Sprintf("%srule %s\n%s", head.String(), name, text)
}

// unused reports whether a statement defines a name that the text below it does not have.
func unused(statement, below string) bool {
	definition := regexp.MustCompile(`(?i)^let\s+(\w+)`).FindStringSubmatch(statement)
	if definition == nil {
		return false
	}
	// A digit may stand before a name, as in "2h".
	use := regexp.MustCompile(`(?i)[^A-Za-z_]` + definition[1] + `\b`)
	return !use.MatchString(below)
}
