package witness

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
)

// meaning tells what a string stands for.
func (p *parser) meaning(s []byte, at place) (atom, *value) {
	switch {
	case len(s) == len(point{}) && isDigits(s):
		return atom{kind: triple, point: point{s[0] - '0', s[1] - '0', s[2] - '0'}}, nil
	case len(s) > 1 && isDigits(s):
		v := &value{at: at, length: len(s), numbers: make([]int32, len(s))}
		for n, digit := range s {
			v.numbers[n] = int32(digit - '0')
		}
		return atom{}, p.finish(v)
	case p.blanks && isBlank(s):
		return atom{kind: blankWord}, nil
	}
	if point, ok := spelledTriple(s); ok {
		return atom{kind: triple, point: point}, nil
	}
	return atom{}, nil
}

// spelledTriple reads "1,2,0" or "(1, 2, 0)", as JSON must write a key.
func spelledTriple(s []byte) (point, bool) {
	const longest = 32
	if len(s) < len("0,0,0") || len(s) > longest {
		return point{}, false
	}
	if s[0] != '(' && s[0] != '[' {
		s = append(append(append(make([]byte, 0, longest+2), '('), s...), ')')
	}
	c, n := vertex(s)
	return c.value, n == len(s)
}

// quoted returns a string's content, valid until the next token.
func (p *parser) quoted() []byte {
	quote := p.peek()
	p.skip()
	p.token = p.token[:0]
	escaped, plain := false, true
	for b := p.peek(); b != quote || escaped; b = p.peek() {
		if b == eof || b == '\n' {
			p.failf("the string has no closing quote")
			return nil
		}
		if len(p.token) == maxToken {
			p.failf("the string is longer than the limit of %d MiB", maxToken>>20)
			return nil
		}
		p.token = push(p.token, byte(b))
		p.pos++
		escaped = b == '\\' && !escaped
		plain = plain && !escaped
	}
	p.pos++

	// An escape that only Python knows is left as it is: no witness needs one.
	if !plain {
		var s string
		if json.Unmarshal([]byte(`"`+string(p.token)+`"`), &s) == nil {
			return []byte(s)
		}
	}
	return p.token
}

// bare parses a number or a constant, in JSON's spelling or Python's.
func (p *parser) bare() atom {
	p.token = p.token[:0]
	for b := p.next(); b > ' ' && !endsToken[b]; b = p.peek() {
		if len(p.token) == maxLine {
			p.failf("the value is longer than the limit of %d MiB", maxLine>>20)
			return atom{}
		}
		p.token = append(p.token, byte(b))
		p.pos++
	}
	if n, ok := natural(p.token); ok {
		return atom{kind: number, number: n}
	}
	switch word := strings.ToLower(string(p.token)); strings.TrimPrefix(word, "-") {
	case "":
		p.expected("a value")
	case "null", "none":
		if p.blanks {
			return atom{kind: blankWord}
		}
	case "true", "false":
	default:
		if !isNumeral(word) {
			p.failf("%.20q is no JSON or Python value", p.token)
		}
	}
	return atom{}
}

// isNumeral knows Python's too, such as 0x1f, 1_000 and nan. Its size is no matter.
func isNumeral(word string) bool {
	_, errFloat := strconv.ParseFloat(word, 64)
	_, errInt := strconv.ParseInt(word, 0, 64)
	return !errors.Is(errFloat, strconv.ErrSyntax) || !errors.Is(errInt, strconv.ErrSyntax)
}

var endsToken = [256]bool{
	',': true, ';': true, ':': true, '"': true, '\'': true, '#': true,
	'[': true, ']': true, '{': true, '}': true, '(': true, ')': true,
}

// natural reads a whole number from 0 up, also as 4.0 from a program that has
// floats only.
func natural(token []byte) (n int, ok bool) {
	for at, b := range token {
		switch {
		case b-'0' <= 9 && n < 1e17:
			n = 10*n + int(b-'0')
		case b == '.' && at > 0:
			return n, len(bytes.Trim(token[at+1:], "0")) == 0
		default:
			return 0, false
		}
	}
	return n, len(token) > 0
}

// next is [scanner.next], past Python's comments too.
func (p *parser) next() int {
	b := p.scanner.next()
	for ; b == '#'; b = p.scanner.next() {
		at := p.place()
		comment, ended := p.restOfLine(nil)
		if !ended {
			p.failAt(at, "the comment is longer than the limit of %d MiB", maxLine>>20)
		} else if cell := errorCell(comment); cell != nil {
			p.failAt(at, "%w", errorCellError(cell))
		}
	}
	return b
}

// skip passes over the byte that next has returned.
func (p *parser) skip() {
	if p.err == nil {
		p.pos++
	}
}

func (p *parser) expected(what string) {
	if b := p.next(); b == eof {
		p.failf("the file ends too soon: expected %s", what)
	} else {
		p.failf("expected %s, not %q", what, []byte{byte(b)})
	}
}
