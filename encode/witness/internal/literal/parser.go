// Package literal parses JSON and Python literals into a tree, as they stream.
// encoding/json would hold the 380 MB of an m = 200 witness in memory, and lets
// a repeated key pass in silence.
package literal

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// The keys that the schema gives to the parts of a witness.
const (
	TableKey  = "direction_table"
	CyclesKey = "cycles_from_start_000"
	NextsKey  = "nexts"
)

var (
	partKeys  = []string{TableKey, CyclesKey, NextsKey}
	knownKeys = append([]string{"format", "m"}, partKeys...) // read in any letter case
)

// Parser parses one literal after another.
type Parser struct {
	*scan.Scanner
	Blanks bool // whether a word may be left open

	// Divert, if set, is offered each item of the outermost list, and reports
	// whether it has taken it out.
	Divert func(list, item *Value) bool

	tally
	ranOut     bool   // the error is that the input has ended
	token      []byte // the last string or bare word
	narrow     stack[uint8]
	wide, keys stack[scan.Triple]
}

// More reports whether another literal follows.
func (p *Parser) More() bool {
	for p.next() == '`' && scan.IsFence(p.Ahead()) {
		p.RestOfLine(nil)
	}
	return p.next() != scan.EOF
}

// Literal parses a list, an object or a line of directions. Each may have a name.
func (p *Parser) Literal() *Value {
	if !isOpener(p.next()) {
		if match := directionsLine().FindSubmatch(p.Ahead()); match != nil {
			p.Skip(len(match[1]))
			return p.lineOfDigits()
		}
	}
	if !isOpener(p.next()) {
		p.Skip(len(assignment().Find(p.Ahead())))
	}
	if !isOpener(p.next()) {
		p.expected(`"{" or "["`)
	}
	at := p.Place()
	a, v := p.value(0)
	if v == nil {
		return &Value{Atom: a, At: at}
	}
	return v
}

// EndWitness starts the limits afresh.
func (p *Parser) EndWitness() {
	p.tally = tally{}
	p.Scanner.EndWitness()
}

func isOpener(b int) bool { return b == '{' || b == '[' || b == '(' }

// value parses a value: a node, or else an atom.
func (p *Parser) value(depth int) (Atom, *Value) {
	switch b := p.next(); {
	case depth > maxDepth:
		p.Failf("values nest deeper than the limit of %d", maxDepth)
		return Atom{}, nil
	case b == '{':
		return Atom{}, p.object(depth)
	case b == '[':
		return p.list(depth, ']')
	case b == '(':
		return p.list(depth, ')')
	case b == '"' || b == '\'':
		return p.string()
	}
	return p.bare(), nil
}

// more reports whether entry n of a list or object follows. It consumes the
// bracket or comma before it, or else the closing bracket.
func (p *Parser) more(n int, closer byte) bool {
	switch b := p.next(); {
	case n == 0 || b == ',' || b == ';':
		p.Skip(1)
	case b != int(closer):
		p.expected(`"," or ` + strconv.Quote(string(closer)))
	}
	if p.next() == int(closer) {
		p.Skip(1)
		return false
	}
	if n >= scan.MaxList {
		p.Failf("the list is longer than any torus up to the limit of m = %d", scan.MaxM)
	}
	p.checkLimits()
	return p.Err() == nil
}

// list parses a list or a tuple. One of three small numbers is an atom.
func (p *Parser) list(depth int, closer byte) (Atom, *Value) {
	if t, ok := p.PlainTriple(closer); ok {
		return tripleAtom(t), nil
	}
	list := p.open(&Value{At: p.Place()})
	for n := 0; p.more(n, closer); n++ {
		at, nodes, held := p.Place(), p.nodes, p.held
		a, item := p.value(depth + 1)
		if item != nil && depth == 0 && p.Divert != nil && p.Divert(list.Value, item) {
			n = 0 // what is taken out counts against no limit
			continue
		}
		list.Len++
		if p.pack(&list, a) {
			continue
		}

		p.others++
		list.noteMisfit(a, item, at)
		if item != nil && (len(list.Items) < KeptItems || item.Longest >= ShortestPart) {
			p.keep(list.Value, strconv.Itoa(list.Len-1), item)
		} else {
			p.nodes, p.held = nodes, held
		}
	}

	v := p.close(list)
	if v.IsNumbers() && len(v.narrow) == len(scan.Triple{}) {
		p.held -= v.Len
		return tripleAtom(scan.Triple(v.narrow)), nil
	}
	return Atom{}, v
}

func (p *Parser) object(depth int) *Value {
	object := p.open(&Value{At: p.Place(), IsObject: true})
	seen := map[string]bool{}
	for ; p.more(object.Len, '}'); object.Len++ {
		key, vertex := p.key(depth)
		if b := p.next(); object.Len == 0 && (b == ',' || b == ';' || b == '}') {
			p.restOfSet(depth)
			return object.Value
		}
		if p.next() != ':' {
			p.expected(`":"`)
		}
		p.Skip(1)

		p.next()
		at := p.Place()
		a, item := p.member(key, depth+1)
		if vertex.Kind == Triple {
			if p.packAt(&object, vertex.Bytes(), a) {
				continue
			}
			key = vertex.Bytes().Point().String()
			object.noteMisfit(a, item, at)
		}

		if seen[key] {
			p.FailAt(at, "the key %.40q is repeated", key)
		}
		seen[key] = true
		if item == nil {
			item = &Value{Atom: a, At: at}
		}
		p.others++
		p.keep(object.Value, key, item)
	}
	if p.Err() == nil && object.packs == Other {
		p.normalize(&object)
	}
	return p.close(object)
}

// restOfSet passes over a Python set, which has no order and so is no part.
func (p *Parser) restOfSet(depth int) {
	for n := 1; p.more(n, '}'); n++ {
		p.others++
		p.value(depth + 1)
	}
}

// key parses a key: a vertex, or else any other that JSON or Python allows.
func (p *Parser) key(depth int) (key string, vertex Atom) {
	if b := p.next(); b != '"' && b != '\'' {
		a, v := p.value(depth + 1)
		switch {
		case v != nil:
			return fmt.Sprint("the key at ", v.At), Atom{}
		case a.Kind == Triple:
			return "", a
		}
		return string(p.token), Atom{}
	}

	s := bytes.TrimSpace(p.quoted())
	if t, ok := spelledTriple(s); ok {
		return "", tripleAtom(t)
	}
	if len(s) > scan.MaxLine {
		p.Failf("the key is longer than the limit of %d MiB", scan.MaxLine>>20)
		return "", Atom{}
	}
	for _, known := range knownKeys {
		if len(s) == len(known) && bytes.EqualFold(s, []byte(known)) {
			return known, Atom{}
		}
	}
	return string(s), Atom{}
}

// packAt is [Parser.pack] for a map from vertices.
func (p *Parser) packAt(object *open, vertex scan.Triple, a Atom) bool {
	if !p.pack(object, a) {
		return false
	}
	p.keys.push(vertex)
	p.held += len(vertex)
	return true
}

func (p *Parser) keep(v *Value, key string, item *Value) {
	const nodeSize = 256 // bytes, about
	item.Key = key
	v.Items = append(v.Items, item)
	v.Longest = max(v.Longest, item.Longest)
	p.nodes++
	p.held += nodeSize + len(key)
}

// normalize turns an object with the keys 0, 1, 2 and so on into the list that
// it stands for, and one with keys such as "012" into a map from vertices.
func (p *Parser) normalize(object *open) {
	members := object.Items
	isList, isMap := true, true
	for _, item := range members {
		n, isIndex := Index(item.Key)
		isList = isList && isIndex && n < len(members)
		isMap = isMap && item.Kind != Other && len(item.Key) == len(scan.Triple{}) && isDigits([]byte(item.Key))
	}
	if !isList && !isMap {
		return
	}
	if isList {
		slices.SortFunc(members, func(a, b *Value) int {
			return cmp.Or(len(a.Key)-len(b.Key), strings.Compare(a.Key, b.Key))
		})
	}

	object.Items, object.IsObject = nil, !isList
	for _, item := range members {
		if isList && p.pack(object, item.Atom) || !isList && p.packAt(object, digitsOf([]byte(item.Key)), item.Atom) {
			continue
		}
		object.Items = append(object.Items, item)
		object.noteMisfit(item.Atom, item, item.At)
	}
}

// noteMisfit keeps the first entry that is not packed, for the error of a shape
// that wants them all packed.
func (list *open) noteMisfit(a Atom, item *Value, at scan.Place) {
	if list.misfit != nil {
		return
	}
	list.misfit = item
	if item == nil {
		list.misfit = &Value{Atom: a, At: at}
	}
}
