package witness

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

// jsonReader parses JSON as it streams. encoding/json would hold the 380 MB of
// an m = 200 witness in memory, and lets a repeated key pass in silence.
type jsonReader struct {
	*scanner
	blanks bool
	m      int // from a line above the JSON, or 0
	token  []byte
}

const (
	maxDepth = 100
	maxToken = 1 << 20
)

func (r *jsonReader) expected(what string) {
	switch b := r.next(); b {
	case eof:
		r.failf("the file ends too soon: expected %s", what)
	case '"':
		r.failf("expected %s, not a string", what)
	default:
		r.failf("expected %s, not %q", what, []byte{byte(b)})
	}
}

func (r *jsonReader) expect(b byte) {
	if r.next() == int(b) {
		r.pos++
	} else {
		r.expected(strconv.Quote(string(b)))
	}
}

// more reports whether item n of an array or object follows, and consumes the
// bracket or comma before it, or else the closing bracket.
func (r *jsonReader) more(n int, open, closing byte) bool {
	if n == 0 {
		r.expect(open)
	}
	switch b := r.next(); {
	case b == int(closing):
		r.pos++
		return false
	case n == 0:
	case b == ',' || b == ';':
		r.pos++
	default:
		r.expected(`"," or ` + strconv.Quote(string(closing)))
	}
	return r.err == nil
}

// array calls item for each element, and returns their number.
func (r *jsonReader) array(item func(n int)) (n int) {
	for ; r.more(n, '[', ']'); n++ {
		item(n)
	}
	return n
}

// object calls member for each key.
func (r *jsonReader) object(member func(key string)) {
	seen := map[string]bool{}
	for n := 0; r.more(n, '{', '}'); n++ {
		if r.next() != '"' {
			r.expected("a key in quotes")
		}
		key := strings.TrimSpace(string(r.quoted()))
		if lower := strings.ToLower(key); slices.Contains(knownKeys, lower) {
			key = lower
		}
		if seen[key] {
			r.failf("the key %.40q is repeated", key)
		}
		seen[key] = true
		r.expect(':')
		member(key)
	}
}

// quoted returns a string's content, valid until the next token.
func (r *jsonReader) quoted() []byte {
	r.expect('"')
	r.token = r.token[:0]
	for escaped, plain := false, true; r.err == nil; r.pos++ {
		switch b := r.peek(); {
		case b == eof || b == '\n':
			r.failf("the string has no closing quote")
			return nil
		case len(r.token) > maxToken:
			r.failf("the string is longer than the limit of %d bytes", maxToken)
			return nil
		case b == '"' && !escaped:
			r.pos++
			if plain {
				return r.token
			}
			return r.unescaped()
		default:
			r.token = append(r.token, byte(b))
			escaped = b == '\\' && !escaped
			plain = plain && !escaped
		}
	}
	return nil
}

func (r *jsonReader) unescaped() []byte {
	var s string
	if err := json.Unmarshal([]byte(`"`+string(r.token)+`"`), &s); err != nil {
		r.failf("bad string: %w", err)
	}
	return []byte(s)
}

// natural reads a whole number from 0 up.
func (r *jsonReader) natural() (n int) {
	b := r.next()
	if b < '0' || b > '9' {
		r.expected("a whole number from 0 up")
	}
	for ; '0' <= b && b <= '9'; b = r.peek() {
		if n > 1e17 {
			r.failf("the number is too large")
			return 0
		}
		n = 10*n + b - '0'
		r.pos++
	}
	if b == '.' { // as in 4.0, from a program that has floats only
		for r.pos++; r.peek() == '0'; {
			r.pos++
		}
	}
	return n
}

// literal reads a number, true, false or null.
func (r *jsonReader) literal() string {
	r.token = r.token[:0]
	for b := r.next(); b > ' ' && !strings.ContainsRune(`,;:"[]{}`, rune(b)) && len(r.token) < maxToken; b = r.peek() {
		r.token = append(r.token, byte(b))
		r.pos++
	}
	word := strings.ToLower(string(r.token))
	if word == "" {
		r.expected("a value")
	} else if !json.Valid([]byte(word)) && word != "nan" && strings.TrimPrefix(word, "-") != "infinity" { // as Python writes
		r.failf("%.20q is no JSON value", r.token)
	}
	return word
}

// skip passes over the value of an unknown key.
func (r *jsonReader) skip(depth int) {
	switch b := r.next(); {
	case depth > maxDepth:
		r.failf("values nest deeper than the limit of %d", maxDepth)
	case b == '{':
		r.object(func(string) { r.skip(depth + 1) })
	case b == '[':
		r.array(func(int) { r.skip(depth + 1) })
	case b == '"':
		r.quoted()
	default:
		r.literal()
	}
}
