package witness

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// kind is what an atom is.
type kind uint8

const (
	other     kind = iota // nothing that a witness is made of
	number                // a whole number from 0 up
	triple                // a vertex or a word: [1,2,0], (1,2,0), "1,2,0" or "120"
	blankWord             // only where blanks are read
)

// atom is a value that is small enough to be packed into its list.
type atom struct {
	kind   kind
	point  point
	number int
}

// value is a node of a literal's tree: a list, an object, a string of digits,
// or an atom that is a member of an object. The numbers or the triples of a list
// are packed, so that the tree is no larger than the tables made from it.
type value struct {
	atom
	at       place
	key      string // in its object or list
	isObject bool
	length   int // its entries, packed or not
	longest  int // the greatest length in or below it

	// At most one of these is used: words, until a triple is too large for a word.
	numbers []int32
	words   []torus.Word
	points  []point
	keys    []point // of the packed entries of a map from vertices

	items  []*value // the entries that are not packed
	misfit string   // the first of those, with its place
	taken  bool     // by a part
}

func (v *value) packed() int { return len(v.numbers) + len(v.words) + len(v.points) }

func (v *value) triples() int { return len(v.words) + len(v.points) }

// isMostlyPacked tells a list of atoms, perhaps with a slip, from a list of other things.
func (v *value) isMostlyPacked() bool { return 2*v.packed() > v.length }

// pack adds an atom, unless it is of another kind than those before it.
func (v *value) pack(a atom) bool {
	switch {
	case a.kind == number && v.triples() == 0:
		v.numbers = push(v.numbers, int32(min(a.number, math.MaxInt32)))
	case a.kind == other || a.kind == number || v.numbers != nil:
		return false
	case v.points != nil && a.kind == triple:
		v.points = push(v.points, a.point)
	case v.points != nil:
		return false
	case a.kind == blankWord:
		v.words = push(v.words, blank)
	case a.point.isWord():
		v.words = push(v.words, a.point.word())
	case slices.Contains(v.words, blank):
		return false
	default:
		v.points, v.words = append(v.vertices(), a.point), nil
	}
	return true
}

// vertices returns the triples as points.
func (v *value) vertices() []point {
	if v.points != nil {
		return v.points
	}
	points := make([]point, len(v.words))
	for n, w := range v.words {
		points[n] = digitsOf(w)
	}
	return points
}

func (v *value) triple(n int) point {
	if v.points != nil {
		return v.points[n]
	}
	return digitsOf(v.words[n])
}

// member returns the member with one of the keys, in any letter case, or nil.
func (v *value) member(keys ...string) *value {
	for _, item := range v.items {
		if v.isObject && slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(key, item.key) }) {
			return item
		}
	}
	return nil
}

// index reads a key that is a number in its plain form.
func index(key string) (int, bool) {
	if key == "" || key[0] < '0' || key[0] > '9' || len(key) > 1 && key[0] == '0' {
		return 0, false
	}
	n, err := strconv.Atoi(key)
	return n, err == nil
}

// normalize turns an object with the keys 0, 1, 2 and so on into the list that
// it stands for, and one with keys such as "012" into a map from vertices.
func (v *value) normalize() {
	isList, isMap := true, true
	for _, item := range v.items {
		n, isIndex := index(item.key)
		isList = isList && isIndex && n < len(v.items)
		isMap = isMap && item.kind != other && len(item.key) == len(point{}) && isDigits([]byte(item.key))
	}
	if v.keys != nil || !isList && !isMap {
		return
	}

	members := v.items
	if isList {
		members = make([]*value, len(v.items))
		for _, item := range v.items {
			n, _ := index(item.key)
			members[n] = item
		}
	}
	v.items, v.isObject = nil, !isList
	for _, item := range members {
		switch {
		case !v.pack(item.atom):
			v.items = append(v.items, item)
			if v.misfit == "" {
				v.misfit = fmt.Sprintf("the entry at %v", item.at)
			}
		case !isList:
			v.keys = append(v.keys, point{item.key[0] - '0', item.key[1] - '0', item.key[2] - '0'})
		}
	}
}

// lists returns the entries of a list of lists, or says why v is none.
func (v *value) lists(path string) ([]*value, error) {
	for _, item := range v.items {
		if _, isIndex := index(item.key); !isIndex {
			return nil, fmt.Errorf("%v: the key %.20q in %s is no index", item.at, item.key, path)
		}
	}
	if v.isObject {
		n := 0
		for slices.ContainsFunc(v.items, func(item *value) bool { return item.key == strconv.Itoa(n) }) && n < MaxM {
			n++
		}
		return nil, fmt.Errorf("%v: %s has no entry %d", v.at, path, n)
	}
	if len(v.items) != v.length || v.length == 0 {
		return nil, fmt.Errorf("%v: expected %s to be a list of lists", v.at, path)
	}
	return v.items, nil
}

// pathTo names an entry of what path names, as in "cycles[0].dirs".
func pathTo(path, key string) string {
	if _, isIndex := index(key); isIndex {
		return path + "[" + key + "]"
	}
	// A key comes from the file, and goes into messages.
	quoted := fmt.Sprintf("%.40q", key)
	if key == "" || quoted != `"`+key+`"` || strings.ContainsAny(key, " .,[]") {
		return path + "[" + quoted + "]"
	}
	if path == "" {
		return key
	}
	return path + "." + key
}

func isDigits(s []byte) bool {
	return len(s) > 0 && !slices.ContainsFunc(s, func(b byte) bool { return b < '0' || b > '9' })
}

// release undoes an earlier search for parts.
func (v *value) release() {
	v.taken = false
	for _, item := range v.items {
		item.release()
	}
}
