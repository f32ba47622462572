package text

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line returns s as one line of visible characters, which cannot end a line
// comment or steer a terminal. All else becomes a space.
func Line(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, s)
}

// Name is [Line] for the name of a file. A byte that is not UTF-8 is written as
// in "caf\xe9", so that two such names can still be told apart.
func Name(path string) string { return Line(escape(path, func(rune) bool { return true })) }

// Safe returns a message that cannot steer a terminal. It keeps line ends and
// tabs, and writes other controls, and bytes that are not UTF-8, as in "\x1b".
func Safe(message string) string {
	return escape(message, func(r rune) bool { return unicode.IsGraphic(r) || r == '\n' || r == '\t' })
}

// escape writes each bad byte of s, and each rune that is not kept, as Go would.
func escape(s string, keep func(rune) bool) string {
	var b strings.Builder
	for s != "" {
		r, n := utf8.DecodeRuneInString(s)
		isBad := r == utf8.RuneError && n == 1
		if isBad || !keep(r) {
			b.WriteString(strings.Trim(strconv.Quote(s[:n]), `"`))
		} else {
			b.WriteString(s[:n])
		}
		s = s[n:]
	}
	return b.String()
}
