package rule

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// asCase reports whether a line is a guard or a vertex with a word, and returns
// the statement that it seems to mean.
func asCase(line string) (statement string, ok bool) {
	tokens := proseTokens(line)
	var before evidence
	for n, t := range tokens {
		result, rest := leadingResult(tokens[n+1:])
		switch {
		case result == "":
		case isArrow(t) && (before.isGuard() || before.connective || n == 1): // one word may name a condition
			return caseStatement(tokens[:n], result), true
		case isColon(t) && before.isGuard() && (len(rest) == 0 || rest[0].kind == symbol):
			return caseStatement(tokens[:n], result), true
		}
		before.add(t)
	}

	if n := slices.IndexFunc(tokens, func(t token) bool { return t.is(commentMark) }); n >= 0 {
		tokens = tokens[:n]
	}
	if len(tokens) > maxProse {
		return "", false
	}
	if statement, ok := caseWithWordFirst(tokens); ok {
		return statement, true
	}
	return caseWithoutArrow(tokens)
}

func isArrow(t token) bool {
	first, _ := utf8.DecodeRuneInString(t.text)
	// These are Unicode's blocks of arrows, and the arrows among its dingbats.
	isGlyph := '←' <= first && first <= '⇿' || '⟰' <= first && first <= '⟿' || '➔' <= first && first <= '➾'
	return t.is("->") || t.kind == symbol && isGlyph
}

// isColon reports whether t is a colon, or may serve as one.
func isColon(t token) bool {
	return t.is(":") || t.is("：") || t.is(":=") || t.isWord("then") || t.isWord("gets") || t.isWord("gives")
}

// caseWithWordFirst knows "120 if s ≤ 1".
func caseWithWordFirst(tokens []token) (statement string, ok bool) {
	result, rest := leadingResult(tokens)
	n := slices.IndexFunc(rest, func(t token) bool { return t.kind != symbol || t.is("when") })
	if result == "" || n < 0 || !slices.Contains([]string{"if", "when", "at", "on", "for"}, rest[n].text) {
		return "", false
	}
	var after evidence
	for _, t := range rest[n+1:] {
		after.add(t)
	}
	return caseStatement(rest[n+1:], result), after.isGuard()
}

// caseWithoutArrow knows the rows of tables: "(0,0,0) 120", "0,0,0,120", "| s ≤ 1 | 120 |".
func caseWithoutArrow(tokens []token) (statement string, ok bool) {
	isWord := func(t token) bool { return t.kind == identifier && !t.isWord("m") }
	isBorder := func(t token) bool { return t.is("|") || t.is("—") || t.is("-") || t.is("&") || t.is(",") }
	for n := range tokens {
		result, rest := leadingResult(tokens[n:])
		if result == "" || result == "?" || slices.ContainsFunc(rest, func(t token) bool { return t.kind != symbol }) {
			continue
		}
		guard := slices.DeleteFunc(slices.Clone(tokens[:n]), func(t token) bool { return t.is("|") })
		if len(guard) > 0 && isBorder(guard[len(guard)-1]) {
			guard = guard[:len(guard)-1]
		}
		if asGuard(guard) != nil || vertexIn(guard) != "" && !slices.ContainsFunc(guard, isWord) {
			return caseStatement(guard, result), true
		}
	}
	return "", false
}

// evidence is what the tokens so far have of a guard or a vertex.
type evidence struct {
	relation   bool // a comparison, a congruence or "∈"
	variable   bool // m, i, j, k or s
	vertex     bool // three numbers in a row
	place      bool // a word such as "origin" or "else", or a number
	prose      bool // any other word
	connective bool // "and", "or" or "not"
	numbers    int  // how many numbers the tokens end with, commas and signs aside
	last       token
}

func (e *evidence) add(t token) {
	isSign := t.is("-") && e.last.kind != numeral // and no dash in a date
	e.last = t
	switch {
	case t.kind == numeral:
		e.place = true
		e.numbers++
		e.vertex = e.vertex || e.numbers == 3
		return
	case t.is(",") || t.is(";") || isSign:
		return
	case t.is("and") || t.is("or") || t.is("not"):
		e.connective = true
	case comparisonOf(t) != "" || t.is("∈") || t.is("∉"):
		e.relation = true
	case t.is("otherwise"):
		e.place = true
	case t.kind == identifier:
		e.addWord(t.text)
	}
	e.numbers = 0
}

func (e *evidence) addWord(word string) {
	switch word {
	case "m", "i", "j", "k", "s":
		e.variable = true
	case "origin", "layer", "layers", "vertex", "else", "elsewhere", "default", "everywhere", "odd", "even":
		e.place = true
	case "at", "on", "in", "the", "if", "for", "first", "last":
	default:
		e.prose = true
	}
}

// isGuard is false of "Second try", "Version 2" and "Swap 012".
func (e *evidence) isGuard() bool {
	return e.relation || e.variable || e.vertex || e.place && !e.prose
}

// leadingResult returns the word, "use" or "?" with which tokens start, or "".
func leadingResult(tokens []token) (result string, rest []token) {
	if len(tokens) > 0 && (tokens[0].isWord("word") || tokens[0].isWord("return")) {
		tokens = tokens[1:]
	}
	switch {
	case len(tokens) == 0:
		return "", nil
	case tokens[0].is("?"):
		return "?", nil
	case tokens[0].kind == builtinName:
		return "use " + tokens[0].text, nil
	}

	const longest = len("use(1,2,0)")
	digits := ""
	for n, t := range tokens[:min(len(tokens), longest)] {
		switch {
		case t.kind == numeral:
			digits += t.text
		case t.kind != symbol || !slices.Contains([]string{"use", "(", "[", "{", "⟨", ",", ";"}, t.text):
			return "", nil
		}
		if len(digits) >= 3 {
			if len(digits) > 3 || strings.Trim(digits, "012") != "" {
				return "", nil
			}
			return digits, tokens[n+1:]
		}
	}
	return "", nil
}

// caseStatement writes a line with the longest guard that ends the given tokens.
func caseStatement(tokens []token, result string) string {
	tokens = tokens[max(0, len(tokens)-maxProse):]
	for from := range tokens {
		if asGuard(tokens[from:]) != nil {
			return "when " + plainText(tokens[from:]) + " -> " + result
		}
	}
	if vertex := vertexIn(tokens); vertex != "" {
		return "when (i,j,k) == " + vertex + " -> " + result
	}
	for n, t := range tokens {
		switch {
		case t.isWord("origin"):
			return "when (i,j,k) == (0,0,0) -> " + result
		case t.isWord("layer") && n+2 == len(tokens) && tokens[n+1].kind == numeral:
			return "when s == " + tokens[n+1].text + " -> " + result
		case t.is("otherwise") || t.isWord("else") || t.isWord("elsewhere") || t.isWord("default"):
			return "otherwise -> " + result
		}
	}
	return "when GUARD -> " + result
}

// vertexIn returns the last triple in brackets, or three bare numbers, as a tuple.
func vertexIn(tokens []token) string {
	var coordinates [][]token
	var current []token
	finish := func() {
		if current != nil {
			coordinates = append(coordinates, current)
		}
		current = nil
	}
	for _, t := range tokens {
		switch {
		case t.is("(") || t.is("[") || t.is("⟨"):
			coordinates, current = nil, nil
		case t.is(",") || t.is(";") || t.is(")") || t.is("]") || t.is("⟩") || t.is("|") || t.is("="):
			finish()
		case t.kind == identifier && !t.isWord("m"):
		case t.kind == numeral && current != nil && current[len(current)-1].kind == numeral:
			finish()
			current = append(current, t)
		default:
			current = append(current, t)
		}
	}
	finish()
	if len(coordinates) != 3 {
		return ""
	}
	return "(" + plainText(coordinates[0]) + "," + plainText(coordinates[1]) + "," + plainText(coordinates[2]) + ")"
}
