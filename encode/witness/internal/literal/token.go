package literal

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/internal/errorcell"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// string parses a string: a word, a vertex, a blank, or a list of digits.
func (p *Parser) string() (Atom, *Value) {
	// A short cut for "120", which large files consist of.
	if s := p.Buffered(); len(s) >= len(`"120"`) && s[4] == s[0] && digitsOf(s[1:]).IsWord() {
		p.Skip(len(`"120"`))
		return tripleAtom(digitsOf(s[1:])), nil
	}

	at := p.Place()
	s := p.quoted()
	switch {
	case len(s) == len(scan.Triple{}) && isDigits(s):
		return tripleAtom(digitsOf(s)), nil
	case len(s) > 1 && isDigits(s):
		return Atom{}, p.digits(s, at)
	case p.Blanks && scan.IsBlank(s):
		return Atom{Kind: Blank}, nil
	}
	if t, ok := spelledTriple(s); ok {
		return tripleAtom(t), nil
	}
	return Atom{}, nil
}

// lineOfDigits parses digits that stand alone, and the quote that may end them.
func (p *Parser) lineOfDigits() *Value {
	at := p.Place()
	p.token = p.token[:0]
	for b := p.Peek(); '0' <= b && b <= '9'; b = p.Peek() {
		p.addToString(byte(b))
	}
	if b := p.Peek(); b == '"' || b == '\'' {
		p.Skip(1)
	}
	return p.digits(p.token, at)
}

// addToString moves the next byte, which is b, to the token.
func (p *Parser) addToString(b byte) {
	if len(p.token) == scan.MaxToken {
		p.Failf("the string is longer than the limit of %d MiB", scan.MaxToken>>20)
	}
	p.token = scan.Push(p.token, b, scan.MaxToken)
	p.Skip(1)
}

func (p *Parser) digits(s []byte, at scan.Place) *Value {
	p.held += len(s)
	p.checkLimits()
	if p.Err() != nil {
		return &Value{At: at}
	}
	v := &Value{At: at, Len: len(s), Longest: len(s), packs: Number, narrow: make([]uint8, len(s))}
	for n, digit := range s {
		v.narrow[n] = digit - '0'
	}
	return v
}

func digitsOf(s []byte) scan.Triple { return scan.Triple{s[0] - '0', s[1] - '0', s[2] - '0'} }

func isDigits(s []byte) bool { return !slices.ContainsFunc(s, func(b byte) bool { return b-'0' > 9 }) }

// longestVertex bounds a triple as people write it, in bytes.
const longestVertex = 32

// spelledTriple reads "1,2,0" or "(1, 2, 0)", as JSON must write a key.
func spelledTriple(s []byte) (scan.Triple, bool) {
	if len(s) < len("0,0,0") || len(s) > longestVertex {
		return scan.Triple{}, false
	}
	if s[0] != '(' && s[0] != '[' {
		s = append(append(append(make([]byte, 0, longestVertex+2), '('), s...), ')')
	}
	t, n := scan.Vertex(s)
	return t, n == len(s)
}

// quoted returns a string's content, valid until the next token.
func (p *Parser) quoted() []byte {
	quote := p.Peek()
	p.Skip(1)
	p.token = p.token[:0]
	escaped, plain := false, true
	for b := p.Peek(); b != quote || escaped; b = p.Peek() {
		if b == scan.EOF || b == '\n' {
			p.Failf("the string has no closing quote")
			return nil
		}
		p.addToString(byte(b))
		escaped = b == '\\' && !escaped
		plain = plain && !escaped
	}
	p.Skip(1)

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
func (p *Parser) bare() Atom {
	p.token = p.token[:0]
	for b := p.next(); b > ' ' && !endsToken[b]; b = p.Peek() {
		if len(p.token) == scan.MaxLine {
			p.Failf("the value is longer than the limit of %d MiB", scan.MaxLine>>20)
			return Atom{}
		}
		p.token = append(p.token, byte(b))
		p.Skip(1)
	}
	if n, ok := natural(p.token); ok {
		return Atom{Kind: Number, Number: n}
	}
	switch word := strings.ToLower(string(p.token)); strings.TrimPrefix(word, "-") {
	case "":
		p.expected("a value")
	case "null", "none":
		if p.Blanks {
			return Atom{Kind: Blank}
		}
	case "true", "false":
	default:
		if !isNumeral(word) {
			p.Failf("%.20q is no JSON or Python value", p.token)
		}
	}
	return Atom{}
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

// next is [scan.Scanner.Next], past Python's comments too.
func (p *Parser) next() int {
	b := p.Next()
	for ; b == '#'; b = p.Next() {
		p.others++
		p.checkLimits()
		at := p.Place()
		comment, ended := p.RestOfLine(nil)
		if p.Err() != nil {
			return scan.EOF
		}
		if !ended {
			p.FailAt(at, "the comment is longer than the limit of %d MiB", scan.MaxLine>>20)
		} else if scan.GoesOnAsRow(comment) || errorcell.IsKnown(comment) {
			p.FailAt(at, "%w", scan.CellError(scan.FirstCell(comment)))
		}
	}
	return b
}

func (p *Parser) expected(what string) {
	if b := p.next(); b == scan.EOF {
		p.ranOut = p.ranOut || p.Err() == nil
		p.Failf("the file ends too soon: expected %s", what)
	} else {
		p.Failf("expected %s, not %q", what, []byte{byte(b)})
	}
}
