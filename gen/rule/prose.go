package rule

import (
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// This file guesses what a line that is no statement was meant to say. A guess
// only words an error or a note, and never enters a rule.

// maxProse is how many tokens are searched for a guard, at a cubic cost.
const maxProse = 60

// proseTokens cuts up a line. Quotes mean nothing in prose, a "#" may be part of
// it, and the s of "Knuth's" is no layer.
func proseTokens(line string) []token {
	line = strings.NewReplacer(
		"'s ", " ", "’s ", " ", `"`, " ", "“", " ", "”", " ", "'", " ", "`", " ", "$", " ",
		"#", "♯", "𝑚", "m", "𝑖", "i", "𝑗", "j", "𝑘", "k", "𝑠", "s",
		`\mapsto`, "→", `\rightarrow`, "→", `\to`, "→", `\equiv`, "≡", `\geq`, "≥", `\ge`, "≥", `\leq`, "≤", `\le`, "≤",
	).Replace(line)
	var tokens []token
	lex := lexer{text: line}
	for t := lex.next(); t.kind != endOfText; t = lex.next() {
		// In "rule m ≥ 7" the word after "rule" is no name.
		if t.kind == ruleName {
			lex.at = t.start + len("rule")
			t = token{kind: identifier, text: "rule", start: t.start, end: lex.at}
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// plainText joins tokens in their plain spelling, spaced as they were typed.
func plainText(tokens []token) string {
	var text strings.Builder
	for n, t := range tokens {
		if n > 0 && (t.start > tokens[n-1].end || isSpaced(t) || isSpaced(tokens[n-1])) {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
		if t.is("=") {
			text.WriteByte('=')
		}
	}
	return text.String()
}

func isSpaced(t token) bool { return comparisonOf(t) != "" || t.is("and") || t.is("or") || t.is("not") }

// asGuard returns the condition that tokens spell, or nil.
func asGuard(tokens []token) ir.Cond {
	p := newParser(source{text: plainText(tokens)}, 0)
	cond := p.condition(p.expression())
	if p.err != nil || p.token.kind != endOfText {
		return nil
	}
	return cond
}

// asCase reports whether a line is a guard or a vertex with a word, and returns
// the statement that it seems to mean.
func asCase(line string) (statement string, ok bool) {
	tokens := proseTokens(line)
	before := evidence{}
	for n, t := range tokens {
		// A guard or a vertex, an arrow or a colon, and a word.
		isArrow := t.kind == symbol && strings.Contains("->➔➜➝➞⇨⟾↪⇾⇝▶►", t.text) && t.text != "-" && t.text != ">"
		if isArrow || t.is(":") || t.is(":=") || t.isWord("then") || t.isWord("gets") || t.isWord("gives") {
			result, rest := leadingResult(tokens[n+1:])
			endsThere := len(rest) == 0 || rest[0].kind == symbol
			isName := isArrow && n == 1 // a named condition, perhaps
			if result != "" && (isArrow || endsThere) && (before.isGuard() || isName) {
				return caseStatement(tokens[:n], result), true
			}
		}
		before.add(t)
	}
	return caseWithoutArrow(tokens)
}

// caseWithoutArrow knows "(0,0,0) 120", "0,0,0,120" and "120 if s ≤ 1".
func caseWithoutArrow(tokens []token) (statement string, ok bool) {
	result, rest := leadingResult(tokens)
	if result != "" && len(rest) > 1 && slices.Contains([]string{"if", "when", "at", "on", "for"}, rest[0].text) {
		var after evidence
		for _, t := range rest[1:] {
			after.add(t)
		}
		return caseStatement(rest[1:], result), after.isGuard()
	}

	last := len(tokens) - 1
	if last < 1 {
		return "", false
	}
	result, _ = leadingResult(tokens[last:])
	guard := tokens[:last]
	isVertex := vertexIn(guard) != "" && !slices.ContainsFunc(guard, func(t token) bool { return t.kind == identifier })
	isGuard := len(guard) <= maxProse && asGuard(guard) != nil
	return caseStatement(guard, result), result != "" && (isVertex || isGuard)
}

// evidence is what the tokens so far have of a guard or a vertex.
type evidence struct {
	relation bool // a comparison, a congruence or "∈"
	variable bool // m, i, j, k or s
	vertex   bool // three numbers in a row
	place    bool // a word such as "origin" or "else", or a number
	prose    bool // any other word
	numbers  int  // how many numbers the tokens end with, commas aside
}

func (e *evidence) add(t token) {
	switch {
	case t.kind == numeral:
		e.place = true
		e.numbers++
		e.vertex = e.vertex || e.numbers == 3
		return
	case t.is(",") || t.is(";") || t.is("-"):
		return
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
		// In "use 120" the lexer has found no name, but in "use base.rule" it has.
		return "use " + tokens[0].text, nil
	}

	const longest = len("use(1,2,0)")
	digits := ""
	for n, t := range tokens[:min(len(tokens), longest)] {
		switch {
		case t.kind == numeral:
			digits += t.text
		case t.kind != symbol || !strings.Contains("([{⟨,;use", t.text):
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

func speaksOfM(line string) bool {
	return slices.ContainsFunc(proseTokens(line), func(t token) bool { return t.isWord("m") })
}

// requirementIn returns what a line says of m as a guard, or "".
func requirementIn(line string) string {
	if !speaksOfM(line) {
		return ""
	}
	tokens := proseTokens(strings.NewReplacer(
		" is ", " ", "at least", "≥", "at most", "≤", "from", "≥", "up to", "≤",
		"greater than or equal to", "≥", "greater than", ">", "larger than", ">", "above", ">", "less than", "<",
		"not divisible by", "≢ 0 mod", "not a multiple of", "≢ 0 mod", "divisible by", "≡ 0 mod", "a multiple of", "≡ 0 mod",
	).Replace(strings.ToLower(line)))
	tokens = tokens[:min(len(tokens), maxProse)]

	// Parities are taken out first, so that each is offered in one spelling.
	var guards, parities []string
	for n, t := range tokens {
		if parity := parityOfM(t); parity != "" && !slices.Contains(parities, parity) {
			parities = append(parities, parity)
		}
		if parityOfM(t) != "" {
			tokens[n].text = "parity"
		}
	}
	for from := 0; from < len(tokens); from++ {
		for to := len(tokens); to > from; to-- {
			cond := asGuard(tokens[from:to])
			if cond != nil && ir.VarsOf(cond).Has(ir.M) && ir.VarsOf(cond).OnlyM() {
				guards = append(guards, plainText(tokens[from:to]))
				from = to - 1
			}
		}
	}
	// "Odd and even m" restricts nothing.
	if len(parities) == 1 {
		guards = append(guards, parities[0])
	}
	for n, guard := range guards {
		if len(guards) > 1 {
			guards[n] = source{text: guard}.phrase(0, len(guard)).conjunct()
		}
	}
	return strings.Join(guards, " and ")
}
