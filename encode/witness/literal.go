package witness

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Limits on the tree of one witness.
const (
	maxDepth   = 100
	maxNodes   = 1 << 18      // a nested table at the limit has 2¹⁶ rows
	maxEntries = 16 * maxList // all the shapes together have 11 such lists

	// Past this many items, a list forgets those too short to hold a part.
	keptItems    = 1 << 10
	shortestPart = 8
)

// parser parses JSON and Python literals as they stream. encoding/json would
// hold the 380 MB of an m = 200 witness in memory, and lets a repeated key pass
// in silence.
type parser struct {
	*scanner
	blanks         bool
	token          []byte // the last string or bare word
	nodes, entries int    // in the current witness

	// divert, if set, is offered each item of the outermost list, and reports
	// whether it has taken it out.
	divert func(list, item *value) bool
}

// node parses a value, even an atom, into a node.
func (p *parser) node(depth int) *value {
	p.next()
	at := p.place()
	a, v := p.value(depth)
	if v == nil {
		v = &value{atom: a, at: at}
	}
	return v
}

// value parses a value: a node, or else an atom.
func (p *parser) value(depth int) (atom, *value) {
	b := p.next()
	switch {
	case depth > maxDepth:
		p.failf("values nest deeper than the limit of %d", maxDepth)
		return atom{}, nil
	case b == '{':
		return atom{}, p.object(depth)
	case b == '[' || b == '(':
		if point, ok := p.plainTriple(); ok {
			return atom{kind: triple, point: point}, nil
		}
		v := p.list(depth)
		if v.length == len(point{}) && len(v.numbers) == v.length && slices.Max(v.numbers) < MaxM {
			return atom{kind: triple, point: point{uint8(v.numbers[0]), uint8(v.numbers[1]), uint8(v.numbers[2])}}, nil
		}
		return atom{}, v
	case b == '"' || b == '\'':
		if word, ok := p.plainWord(); ok {
			return atom{kind: triple, point: word}, nil
		}
		at := p.place()
		return p.meaning(p.quoted(), at)
	}
	return p.bare(), nil
}

func closerOf(bracket int) byte {
	if bracket == '(' {
		return ')'
	}
	return ']'
}

// plainTriple is a short cut for what large files consist of. It reads "[1,2,0]"
// or "(1, 2, 0)" if the whole of it is in the buffer, and else reads nothing.
func (p *parser) plainTriple() (t point, ok bool) {
	buf, closer := p.buf[p.pos:], closerOf(p.peek())
	axis, x, digits, lines, lineStart := 0, 0, 0, 0, 0
	for n := 1; n < len(buf) && x < MaxM; n++ {
		switch b := buf[n]; {
		case b-'0' <= 9 && (digits == 0 || buf[n-1]-'0' <= 9):
			x = 10*x + int(b-'0')
			digits++
		case b == ',' && digits > 0 && axis < 2:
			t[axis] = uint8(x)
			axis, x, digits = axis+1, 0, 0
		case b == closer && digits > 0 && axis == 2:
			t[axis] = uint8(x)
			if lines > 0 {
				p.line += lines
				p.lineStart = p.offset() + int64(lineStart)
			}
			p.pos += n + 1
			return t, true
		case b == '\n':
			lines, lineStart = lines+1, n+1
		case b != ' ':
			return t, false
		}
	}
	return t, false
}

// plainWord is the same short cut for "120" in quotes.
func (p *parser) plainWord() (word point, ok bool) {
	s := p.buf[p.pos:]
	if len(s) < len(`"120"`) || s[4] != s[0] {
		return word, false
	}
	word = point{s[1] - '0', s[2] - '0', s[3] - '0'}
	if !word.isWord() {
		return word, false
	}
	p.pos += len(`"120"`)
	return word, true
}

// more reports whether entry n of a list or object follows. It consumes the
// bracket or comma before it, or else the closing bracket.
func (p *parser) more(n int, closer byte) bool {
	switch b := p.next(); {
	case n == 0 || b == ',' || b == ';':
		p.skip()
	case b != int(closer):
		p.expected(`"," or ` + strconv.Quote(string(closer)))
	}
	if p.next() == int(closer) {
		p.skip()
		return false
	}
	if n >= maxList {
		p.failf("the list is longer than any torus up to the limit of m = %d", MaxM)
	}
	return p.err == nil
}

func (p *parser) list(depth int) *value {
	v := &value{at: p.place()}
	closer := closerOf(p.peek())
	for n := 0; p.more(n, closer); n++ {
		at, nodes := p.place(), p.nodes
		a, item := p.value(depth + 1)
		if item != nil && depth == 0 && p.divert != nil && p.divert(v, item) {
			n = 0 // what is taken out counts against no limit
			continue
		}
		v.length++
		if v.pack(a) {
			continue
		}
		p.noteMisfit(v, item, at)
		if item != nil && (len(v.items) < keptItems || item.longest >= shortestPart) {
			item.key = strconv.Itoa(v.length - 1)
			p.keep(v, item)
		} else {
			p.nodes = nodes
		}
	}
	return p.finish(v)
}

func (p *parser) object(depth int) *value {
	v := &value{at: p.place(), isObject: true}
	seen := map[string]bool{}
	for ; p.more(v.length, '}'); v.length++ {
		key, isVertex, vertex := p.key(depth)
		if b := p.next(); v.length == 0 && (b == ',' || b == ';' || b == '}') {
			return p.restOfSet(v, depth)
		}
		if p.next() != ':' {
			p.expected(`":"`)
		}
		p.skip()

		p.next()
		at := p.place()
		a, item := p.value(depth + 1)
		if isVertex && v.pack(a) {
			v.keys = push(v.keys, vertex)
			continue
		}
		if isVertex {
			key = vertex.wide().String()
			p.noteMisfit(v, item, at)
		}
		if seen[key] {
			p.failAt(at, "the key %.40q is repeated", key)
		}
		seen[key] = true

		if item == nil {
			item = &value{atom: a, at: at}
		}
		item.key = key
		p.keep(v, item)
	}
	if p.err == nil {
		v.normalize()
	}
	return p.finish(v)
}

// restOfSet passes over a Python set, which has no order and so is no part.
func (p *parser) restOfSet(v *value, depth int) *value {
	for n := 1; p.more(n, '}'); n++ {
		p.value(depth + 1)
	}
	return v
}

// key parses a key: a vertex, or else any other that JSON or Python allows.
func (p *parser) key(depth int) (key string, isVertex bool, _ point) {
	if b := p.next(); b == '"' || b == '\'' {
		s := bytes.TrimSpace(p.quoted())
		if vertex, ok := spelledTriple(s); ok {
			return "", true, vertex
		}
		if len(s) > maxLine {
			p.failf("the key is longer than the limit of %d MiB", maxLine>>20)
		}
		p.entries += len(s)
		key = string(s)
		if lower := strings.ToLower(key); slices.Contains(knownKeys, lower) {
			key = lower
		}
		return key, false, point{}
	}
	switch a, v := p.value(depth + 1); {
	case v != nil:
		return fmt.Sprint("the key at ", v.at), false, point{}
	case a.kind == triple:
		return "", true, a.point
	}
	return string(p.token), false, point{}
}

// noteMisfit describes the first entry of v that is not packed, for the error
// of a shape that wants them all packed.
func (p *parser) noteMisfit(v, item *value, at place) {
	switch {
	case v.misfit != "":
	case item == nil:
		v.misfit = "the entry at " + at.String()
	case item.length == len(point{}) && len(item.numbers) == item.length:
		v.misfit = fmt.Sprintf("%v at %v, which is past the limit of m = %d", item.numbers, at, MaxM)
	default:
		v.misfit = fmt.Sprintf("the %d entries at %v", item.length, at)
	}
}

func (p *parser) keep(v, item *value) {
	v.items = append(v.items, item)
	v.longest = max(v.longest, item.longest)
	p.nodes++
	if p.nodes > maxNodes {
		p.failf("the witness has more lists and keys than the limit of %d", maxNodes)
	}
	if p.entries > maxEntries {
		p.failf("the witness has more entries than the limit of %d", maxEntries)
	}
}

// finish counts the room that v has taken.
func (p *parser) finish(v *value) *value {
	v.longest = max(v.longest, v.length)
	if v.packed() >= longList {
		p.entries += maxList
	} else {
		p.entries += v.packed()
	}
	return v
}
