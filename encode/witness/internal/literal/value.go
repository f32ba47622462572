package literal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// Kind is what an atom is.
type Kind uint8

// The kinds of atom.
const (
	Other  Kind = iota // nothing that a witness is made of
	Number             // a whole number from 0 up
	Triple             // a vertex or a word: [1,2,0], (1,2,0), "1,2,0" or "120"
	Blank              // only where blanks are read
)

// Atom is a value that is small enough to be packed into its list.
type Atom struct {
	Kind   Kind
	Number int // or the three bytes of a triple, which thus stay in a register
}

func tripleAtom(t scan.Triple) Atom { return Atom{Triple, numberOf(t)} }

func numberOf(t scan.Triple) int { return int(t[0])<<16 | int(t[1])<<8 | int(t[2]) }

// Bytes returns a triple, or a number as three bytes, which the index of any vertex fits in.
func (a Atom) Bytes() scan.Triple {
	return scan.Triple{uint8(a.Number >> 16), uint8(a.Number >> 8), uint8(a.Number)}
}

// Value is a node of the tree: a list, an object, a string of digits, or an atom
// that is a member of an object. The numbers or the triples of a list are
// packed, so that the tree is no larger than the tables made from it.
type Value struct {
	Atom
	At       scan.Place
	Key      string // in its object or list
	IsObject bool
	packs    Kind // Number or Triple, once an entry is packed
	Len      int  // its entries, packed or not
	Longest  int  // the greatest Len in or below it

	Items  []*Value // the entries that are not packed
	narrow []uint8  // the packed entries, if each fits in a byte
	rare   *rare
}

// rare is what the m² rows of a table do without.
type rare struct {
	wide   []scan.Triple // the packed entries, if they need three bytes
	keys   []scan.Triple
	misfit *Value
}

func (v *Value) rest() rare {
	if v.rare == nil {
		return rare{}
	}
	return *v.rare
}

// Keys returns those of the packed entries, in a map from vertices.
func (v *Value) Keys() []scan.Triple { return v.rest().keys }

// Misfit describes the first entry that is not packed, with its place, or returns "".
func (v *Value) Misfit() string {
	const pastLimit = "%v at %v, which is past the limit of m = %d"
	item := v.rest().misfit
	switch {
	case item == nil:
		return ""
	case item.Number >= scan.MaxList-1:
		return fmt.Sprintf(pastLimit, item.Number, item.At, scan.MaxM)
	case item.Len == 0:
		return "the entry at " + item.At.String()
	case item.IsNumbers() && item.Len == len(scan.Triple{}):
		return fmt.Sprintf(pastLimit, []int{item.NumberAt(0), item.NumberAt(1), item.NumberAt(2)}, item.At, scan.MaxM)
	}
	return fmt.Sprintf("the %d entries at %v", item.Len, item.At)
}

// ListOf returns the list of some nodes.
func ListOf(items ...*Value) *Value {
	v := &Value{At: items[0].At, Len: len(items), Items: items}
	for n, item := range items {
		item.Key = strconv.Itoa(n)
		v.Longest = max(v.Longest, item.Longest)
	}
	return v
}

// Packed returns how many entries are packed.
func (v *Value) Packed() int { return len(v.narrow) + len(v.rest().wide) }

// Count returns how many packed entries are numbers, or triples and blanks.
func (v *Value) Count(kind Kind) int {
	if v.packs != kind {
		return 0
	}
	return v.Packed()
}

// IsMostlyPacked tells a list of atoms, perhaps with a slip, from a list of other things.
func (v *Value) IsMostlyPacked() bool { return 2*v.Packed() > v.Len }

// IsNumbers reports whether v is a list of numbers and nothing else.
func (v *Value) IsNumbers() bool { return !v.IsObject && v.Len > 0 && v.Count(Number) == v.Len }

// NumberAt returns packed number n.
func (v *Value) NumberAt(n int) int {
	if v.narrow != nil {
		return int(v.narrow[n])
	}
	return numberOf(v.rare.wide[n])
}

// Largest returns the largest packed number, or 0.
func (v *Value) Largest() (largest int) {
	for n := range v.Count(Number) {
		largest = max(largest, v.NumberAt(n))
	}
	return largest
}

// WordAt returns packed triple n as a word or a blank, if it is one.
func (v *Value) WordAt(n int) (_ torus.Word, ok bool) {
	if v.narrow != nil {
		return torus.Word(v.narrow[n]), true
	}
	return v.rare.wide[n].Word(), v.rare.wide[n].IsWord()
}

// Vertices returns the packed triples, or nil if there is a blank among them.
func (v *Value) Vertices() []scan.Triple {
	if v.packs != Triple || hasBlank(v.narrow) {
		return nil
	}
	vertices := v.rest().wide
	for _, word := range v.narrow {
		vertices = append(vertices, widen(Triple, word))
	}
	return vertices
}

// Member returns the member with one of the keys, in any letter case, or nil.
func (v *Value) Member(keys ...string) *Value {
	for _, item := range v.Items {
		if v.IsObject && slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(key, item.Key) }) {
			return item
		}
	}
	return nil
}

// NumberOf is [Value.Member] for a member that is a number.
func (v *Value) NumberOf(keys ...string) (_ int, ok bool) {
	if given := v.Member(keys...); given != nil {
		return given.Number, given.Kind == Number
	}
	return 0, false
}

// Index reads a key that is a number in its plain form.
func Index(key string) (int, bool) {
	if key == "" || key[0] < '0' || key[0] > '9' || len(key) > 1 && key[0] == '0' {
		return 0, false
	}
	n, err := strconv.Atoi(key)
	return n, err == nil
}

// Lists returns the entries of a list of lists, or says why v is none.
func (v *Value) Lists(path string) ([]*Value, error) {
	for _, item := range v.Items {
		if _, isIndex := Index(item.Key); !isIndex {
			return nil, fmt.Errorf("%v: the key %.20q in %s is no index", item.At, item.Key, path)
		}
	}
	if v.IsObject {
		n := 0
		for n < scan.MaxM && v.Member(strconv.Itoa(n)) != nil {
			n++
		}
		return nil, fmt.Errorf("%v: %s has no entry %d", v.At, path, n)
	}
	if len(v.Items) != v.Len || v.Len == 0 {
		return nil, fmt.Errorf("%v: expected %s to be a list of lists", v.At, path)
	}
	return v.Items, nil
}

// Flattened returns the m³ small numbers of m lists of m lists of m, or nil if v is not that.
func (v *Value) Flattened() *Value {
	m := v.Len
	if v.IsObject || m < 2 || len(v.Items) != m {
		return nil
	}
	flat := &Value{At: v.At, Key: v.Key, packs: Number, Len: m * m * m}
	for _, plane := range v.Items {
		if plane.IsObject || plane.Len != m {
			return nil
		}
		for _, row := range plane.Items {
			if !row.IsNumbers() || row.Len != m {
				return nil
			}
			flat.narrow = append(flat.narrow, row.narrow...)
		}

		// The parser has taken rows of three for triples.
		if m == len(scan.Triple{}) {
			for _, row := range plane.Vertices() {
				flat.narrow = append(flat.narrow, row[:]...)
			}
		}
	}
	if flat.Packed() != flat.Len {
		return nil
	}
	return flat
}
