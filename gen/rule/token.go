package rule

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfText   tokenKind = iota
	symbol                // an operator, a keyword or a stray character, in its plain spelling
	identifier            // in lower case. "mod", "in", "by", "is", "odd" and "even" are free to be names.
	numeral               // as typed: 12, 1_000, 1e6, 10^6
	ruleName              // `rule NAME`; the text is NAME
	builtinName           // `use NAME`; the text is NAME
	quoted                // the text is what stands between the quotes
)

// token is the bytes from start to end of a rule's text.
type token struct {
	kind       tokenKind
	text       string
	start, end int
	line       int // from 1
}

// is reports whether t is that symbol or keyword.
func (t token) is(text string) bool { return t.kind == symbol && t.text == text }

// isWord reports whether t is that identifier.
func (t token) isWord(text string) bool { return t.kind == identifier && t.text == text }

// spellings gives the plain form of each symbol that is more than one ASCII
// character, or stands for another. Of two that start alike, the longer is first.
var spellings = [...]struct{ typed, plain string }{
	{"->", "->"}, {"=>", "->"}, {"→", "->"}, {"↦", "->"}, {"⇒", "->"}, {"⟶", "->"}, {"⟼", "->"}, {"⟹", "->"},
	{"−>", "->"}, {"==", "=="}, {"!=", "!="}, {"≠", "!="},
	{"<=", "<="}, {"≤", "<="}, {"⩽", "<="}, {"≦", "<="},
	{">=", ">="}, {"≥", ">="}, {"⩾", ">="}, {"≧", ">="},
	{"−", "-"}, {"–", "-"}, {"·", "*"}, {"⋅", "*"}, {"×", "*"}, {"∗", "*"},
	{"&&", "and"}, {"∧", "and"}, {"||", "or"}, {"∨", "or"}, {"!", "not"}, {"¬", "not"},
	{":=", ":="}, {"≔", ":="}, {"...", "…"}, {"..", "…"},
	// Text from a PDF often has the stroke as a character of its own, on either side.
	{"=\u0338", "!="}, {"≡\u0338", "≢"}, {"∈\u0338", "∉"},
	{"\u0338=", "!="}, {"\u0338≡", "≢"}, {"\u0338∈", "∉"},
}

func isKeyword(word string) bool {
	switch word {
	case "rule", "use", "requires", "let", "when", "otherwise", "and", "or", "not":
		return true
	}
	return false
}

// lexer cuts a text into tokens. A copy of it looks ahead.
type lexer struct {
	text string
	at   int
	line int
}

// next returns the next token. It cannot fail: any other character is a symbol.
func (l *lexer) next() token {
	l.skipBlanks()
	t := token{start: l.at, line: l.line}
	rest := l.text[l.at:]
	var length int
	switch {
	case rest == "":
	case isDigit(rune(rest[0])):
		length = numeralLength(rest)
		t.kind, t.text = numeral, rest[:length]
	case isWordCharacter(rune(rest[0])):
		t.kind, t.text, length = scanWord(rest)
	default:
		t.kind, t.text, length = scanSymbol(rest)
	}
	l.at += length
	t.end = l.at
	return t
}

// skipBlanks passes spaces, line ends and comments.
func (l *lexer) skipBlanks() {
	for {
		l.at += span(l.text[l.at:], func(r rune) bool { return isSpace(r) || r == '\f' })
		switch {
		case strings.HasPrefix(l.text[l.at:], "#"):
			l.at += span(l.text[l.at:], func(r rune) bool { return r != '\n' })
		case strings.HasPrefix(l.text[l.at:], "\n"):
			l.at++
			l.line++
		default:
			return
		}
	}
}

// scanWord reads a keyword or an identifier. The name after "rule" or "use" is
// part of the token, since it may hold a "-".
func scanWord(s string) (kind tokenKind, text string, length int) {
	length = span(s, isWordCharacter)
	word := strings.ToLower(s[:length])
	if !isKeyword(word) {
		return identifier, word, length
	}

	nameAt := length + span(s[length:], isSpace)
	first, _ := utf8.DecodeRuneInString(s[nameAt:])
	switch {
	case nameAt == length:
	case word == "rule" && inRuleName(first) && first != '.' && first != '-':
		length = nameAt + span(s[nameAt:], inRuleName)
		return ruleName, s[nameAt:length], length
	case word == "use" && isLetter(first):
		length = nameAt + span(s[nameAt:], inBuiltinName)
		return builtinName, s[nameAt:length], length
	}
	return symbol, word, length
}

func scanSymbol(s string) (kind tokenKind, text string, length int) {
	for _, spelling := range &spellings {
		if spelling.typed[0] == s[0] && strings.HasPrefix(s, spelling.typed) {
			return symbol, spelling.plain, len(spelling.typed)
		}
	}

	first, size := utf8.DecodeRuneInString(s)
	if letter := uprightVariable(first); letter != "" {
		return identifier, letter, size
	}
	if closing, ok := closingQuote(first); ok {
		inside := span(s[size:], func(r rune) bool { return r != closing && r != '\n' })
		if strings.HasPrefix(s[size+inside:], string(closing)) {
			return quoted, s[size : size+inside], size + inside + utf8.RuneLen(closing)
		}
	}
	return symbol, s[:size], size
}

// uprightVariable returns the variable of which r is the mathematical italic, as
// text from a PDF or an equation editor has it, or "".
func uprightVariable(r rune) string {
	switch r {
	case '𝑚', '𝑖', '𝑗', '𝑘', '𝑠':
		return string('a' + r - '𝑎')
	}
	return ""
}

func closingQuote(opening rune) (rune, bool) {
	if opening == '“' {
		return '”', true
	}
	return opening, opening == '"'
}

// numeralLength measures digits, with "_" between them, and then an exponent.
func numeralLength(s string) int {
	length := span(s, isDigit)
	for strings.HasPrefix(s[length:], "_") && span(s[length+1:], isDigit) > 0 {
		length += 1 + span(s[length+1:], isDigit)
	}
	for _, mark := range [...]string{"e", "E", "^", "**"} {
		exponent, found := strings.CutPrefix(s[length:], mark)
		digits := span(exponent, isDigit)
		// In "2e1x" a name follows the 2.
		if found && digits > 0 && digits == span(exponent, isWordCharacter) {
			return length + len(mark) + digits
		}
	}
	return length
}

// span returns the length of the longest prefix of s whose characters all pass.
func span(s string, passes func(rune) bool) int {
	for at, r := range s {
		if !passes(r) {
			return at
		}
	}
	return len(s)
}

func isDigit(r rune) bool         { return '0' <= r && r <= '9' }
func isLetter(r rune) bool        { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isWordCharacter(r rune) bool { return isLetter(r) || isDigit(r) || r == '_' }
func inBuiltinName(r rune) bool   { return isLetter(r) || isDigit(r) || r == '-' }

func inRuleName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_' || r == '.' || r == '-'
}

// isSpace reports whether r is a space within a line.
func isSpace(r rune) bool {
	return r == ' ' || r == '\t' || r >= utf8.RuneSelf && unicode.Is(unicode.Zs, r)
}
