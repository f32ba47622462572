package rule

import (
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// This file and prose_case.go guess what a line that is no statement was meant to say. A guess
// decides between an error and a note, and words them. It never enters a rule.

// maxProse is how many tokens are searched for a guard, at a cubic cost.
const maxProse = 60

// proseTokens cuts up a line. Quotes mean nothing in prose, a "#" may be part of
// it, and the s of "Knuth's" is no layer.
func proseTokens(line string) []token {
	line = strings.NewReplacer(
		"'s ", " ", "’s ", " ", "I'm", "", "I’m", "",
		`"`, " ", "“", " ", "”", " ", "'", " ", "`", " ", "$", " ", "#", commentMark,
		`\mapsto`, "→", `\rightarrow`, "→", `\to`, "→",
		`\equiv`, "≡", `\geq`, "≥", `\ge`, "≥", `\leq`, "≤", `\le`, "≤",
	).Replace(line)
	var tokens []token
	lex := lexer{text: line}
	for t := lex.next(); t.kind != endOfText; t = lex.next() {
		ahead := lex
		switch next := ahead.next(); {
		case t.kind == ruleName:
			// In "rule m ≥ 7" the word after "rule" is no name.
			lex.at = t.start + len("rule")
			t = token{kind: identifier, text: "rule", start: t.start, end: lex.at}
		case line[t.start:t.end] == "I" && (next.kind == identifier || next.is(":")):
			t.text = "I" // as in "Case I", and no coordinate
		case t.is("=") && next.kind == numeral && ahead.next().isWord("mod"):
			t.text = "≡"
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// commentMark stands for "#" among the tokens of prose.
const commentMark = "♯"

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
		"not divisible by", "≢ 0 mod", "not a multiple of", "≢ 0 mod",
		"divisible by", "≡ 0 mod", "a multiple of", "≡ 0 mod",
	).Replace(strings.ToLower(line)))
	tokens = tokens[:min(len(tokens), maxProse)]

	// Parities are taken out first, so that each is offered in one spelling.
	var parities []string
	for n, t := range tokens {
		if parity := parityOfM(t); parity != "" {
			parities = append(parities, parity)
			tokens[n].text = "parity"
		}
	}
	var guards []phrase
	for len(tokens) > 0 {
		length := leadingGuardOnM(tokens)
		if length > 0 && opensList(tokens[length:]) {
			return "" // "m = 3" would misquote "m = 3, 5, 7"
		}
		if length > 0 {
			text := plainText(tokens[:length])
			guards = append(guards, source{text: text}.phrase(0, len(text)))
		}
		tokens = tokens[max(length, 1):]
	}
	// "Odd and even m" restricts nothing.
	if len(slices.Compact(parities)) == 1 {
		guards = append(guards, phrase{text: parities[0]})
	}
	return conjunction(guards)
}

// opensList reports whether tokens go on with a list of numbers.
func opensList(tokens []token) bool {
	if len(tokens) < 2 || tokens[1].kind != numeral {
		return false
	}
	return tokens[0].is(",") || tokens[0].is("or") || tokens[0].is("and") || tokens[0].is("…")
}

// leadingGuardOnM returns how many of the first tokens are a guard on m, at most.
func leadingGuardOnM(tokens []token) int {
	for length := len(tokens); length > 0; length-- {
		cond := asGuard(tokens[:length])
		if cond != nil && ir.VarsOf(cond).Has(ir.M) && ir.VarsOf(cond).OnlyM() {
			return length
		}
	}
	return 0
}
