package rule

import "strings"

// hint says how to write what other languages, and papers, put where the parser
// has met the unexpected token t. It returns "" if it has no advice.
func hint(t token) string {
	if t.kind == quoted {
		return `write it without quotes; only "use" takes a quoted name`
	}
	if t.kind != symbol && t.kind != identifier {
		return ""
	}
	switch t.text {
	case "then", ":", "gives", "return":
		return `write "->"`
	case "if", "elif", "case":
		return `write "when"`
	case "else", "default":
		return `write "otherwise"`
	case "require", "for":
		return `write "requires"`
	case "&":
		return `write "and"`
	case ",":
		return `join conditions by "and"; several values of one name are "i in {0, 1}"`
	case "|", "∣", "∤", "divides", "divisible":
		return `write "or"; "3 divides m" is "m % 3 == 0"`
	case "xor":
		return `write "a and not b or b and not a"`
	case "∪":
		return `list all the values in one set, or join two conditions by "or"`
	case "true":
		return `the line that always matches is "otherwise"`
	case "~":
		return `write "not" or "!="`
	case "÷", "div":
		return `write "/", which rounds down`
	case "floor":
		return `leave it out, since "/" rounds down`
	case "ceil":
		return `"/" rounds down, so half of m rounded up is "(m+1)/2"`
	case "±":
		return `list both values, as in "i in {1, m-1}"`
	case "…", "between":
		return `write a range as "1 <= i <= m-3"`
	case "[":
		return `write a vertex as "(0,0,0)", a set as "{0, 1}" and a range as "1 <= i <= m-3"`
	case "^", "²", "³":
		return `a power needs digits on both sides, as in "10^6"`
	case ".":
		return "numbers are whole, and a line ends without a period"
	case "\\", "$":
		return `TeX is not read: write "<=" or "≤" for "\le", and so on`
	}
	return ""
}

// inPlaceOf says what to write for a call of a function.
func inPlaceOf(function string) string {
	switch function {
	case "odd", "even":
		return `write "i is ` + function + `"`
	case "mod":
		return `write "i mod 2"`
	case "abs":
		return `for "abs(i-j) == 1" write "i-j in {1, -1}"`
	}
	return `compare sums, and join the cases by "and" and "or"`
}

// misspelledOperator knows operators that are cut into two tokens, of which the
// second is unexpected. It returns the right spelling, or "".
func misspelledOperator(typed string) string {
	switch typed {
	case "<>", "/=", "=/":
		return `"!="`
	case "=<":
		return `"<="`
	case "===":
		return `"==" or "≡"`
	case "!==":
		return `"!="`
	case "==>", "-->":
		return `"->"`
	case "//":
		return `"/", which rounds down, or "#" for a comment`
	}
	return ""
}

// expected fails at the current token, which is not the wanted one.
func (p *parser) expected(wanted string) {
	found := p.src.text[p.token.start:p.token.end]
	both := p.src.text[p.previous.start:p.token.end]
	onLaterLine := p.token.line > p.previous.line
	switch {
	case p.previous.end > 0 && (p.token.kind == endOfText || onLaterLine):
		p.stop(p.previous.end, "the line ends too soon: expected %s", wanted)
	case p.token.kind == endOfText:
		p.stop(p.token.start, "expected %s", wanted)
	case misspelledOperator(both) != "":
		p.stop(p.previous.start, "unexpected %q: write %s", both, misspelledOperator(both))
	case hint(p.token) != "":
		p.stop(p.token.start, "unexpected %.20q: %s", found, hint(p.token))
	case p.atModulus():
		p.stop(p.token.start, `"(mod n)" follows "a ≡ b"; a remainder is "a mod n", without parentheses`)
	case p.previous.kind == numeral && (p.isName(p.token) || p.token.is("(")):
		p.stop(p.token.start, `unexpected %.20q: put "and" or an operator before it; a product is "2*k" or "2k"`, found)
	default:
		p.stop(p.token.start, "unexpected %.20q: expected %s", found, wanted)
	}
}

// noStatement fails at the current token, with which no statement starts.
func (p *parser) noStatement() {
	at := p.token.start
	found := p.src.text[at:p.token.end]
	line := p.src.restOfLine(at)
	mend, isCase := asCase(line)
	switch {
	case p.token.is("rule"):
		p.stop(at, `"rule" needs a name of letters, digits, "-", "_" and "."`)
	case hint(p.token) != "" && p.token.kind == identifier:
		p.stop(at, "unexpected %.20q: %s", found, hint(p.token))
	case isCase:
		p.stop(at, "unexpected %.20q: write this case as %q", found, mend)
	case p.token.isWord("m") && requirementIn(line) != "":
		p.stop(at, "unexpected %.20q: write %q", found, "requires "+requirementIn(line))
	case strings.HasPrefix(line, "//") || strings.HasPrefix(line, "--") || p.token.is("%"):
		p.stop(at, `unexpected %.20q: a comment starts with "#"`, found)
	default:
		const wanted = `a line that starts with "rule", "requires", "let", "when" or "otherwise"`
		p.stop(at, "unexpected %.20q: expected %s", found, wanted)
	}
}
