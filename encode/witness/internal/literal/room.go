package literal

import (
	"math"
	"slices"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on one witness.
const (
	maxDepth  = 100
	maxNodes  = 1 << 18   // a nested table at the limit has 2¹⁶ rows
	maxHeld   = 150 << 20 // bytes; three cycles at the limit take 144 MiB
	maxOthers = 1 << 21   // comments, and entries that are not packed, be they kept or not

)

// Past KeptItems items, a list forgets those that have nothing of ShortestPart entries.
const (
	KeptItems    = 32
	ShortestPart = 8
)

// tally is what the current witness has taken of the limits.
type tally struct {
	nodes, held, others int
	schemaKeys          []string // those that have had their own room
}

func (p *Parser) checkLimits() {
	switch {
	case p.held > maxHeld:
		p.Failf("the lists of the witness take more than the limit of %d MiB", maxHeld>>20)
	case p.nodes > maxNodes:
		p.Failf("the witness has more lists and keys than the limit of %d", maxNodes)
	case p.others > maxOthers:
		p.Failf("the witness has more entries than the limit of %d, besides numbers, words and vertices", maxOthers)
	}
}

// member parses the value of a key. Each part of the schema has the room to
// itself, as a witness may have all three, and earns room for other data about
// its vertices.
func (p *Parser) member(key string, depth int) (Atom, *Value) {
	if !slices.Contains(partKeys, key) || slices.Contains(p.schemaKeys, key) {
		return p.value(depth)
	}
	const othersPerByte = 8
	p.schemaKeys = append(p.schemaKeys, key)
	held := p.held
	p.held = 0
	a, v := p.value(depth)
	p.others -= othersPerByte * p.held
	p.held = held
	return a, v
}

// stack holds the packed entries of the lists that are still open, innermost
// last. Each list is then made once, at its size, and leaves no garbage.
type stack[T uint8 | scan.Triple] []T

func (s *stack[T]) push(x T) { *s = scan.Push(*s, x, scan.MaxList) }

// pop returns the entries from the given one on.
func (s *stack[T]) pop(from int) []T {
	const tooLongToCopy = 1 << 22
	top := (*s)[from:]
	switch {
	case len(top) == 0:
		return nil
	case from == 0 && len(top) >= tooLongToCopy:
		*s = make(stack[T], 0, cap(top))
		return top
	}
	*s = (*s)[:from]
	return slices.Clone(top)
}

// open is a list or object whose packed entries are on the stacks.
type open struct {
	*Value
	narrow, wide, keys int // where they start
	misfit             *Value
}

func (p *Parser) open(v *Value) open {
	return open{Value: v, narrow: len(p.narrow), wide: len(p.wide), keys: len(p.keys)}
}

// pack adds an atom to a list, unless it is of another kind than those before it.
func (p *Parser) pack(list *open, a Atom) bool {
	kind := min(a.Kind, Triple) // a blank goes with words
	if kind == Other || list.packs != Other && list.packs != kind || a.Number >= scan.MaxList-1 {
		return false
	}
	small, fits := a.narrow()
	isNarrow := len(p.wide) == list.wide
	switch {
	case fits && isNarrow:
		p.narrow.push(small)
		p.held++
	case a.Kind == Blank || isNarrow && kind == Triple && hasBlank(p.narrow[list.narrow:]):
		return false
	default:
		for _, earlier := range p.narrow[list.narrow:] {
			p.wide.push(widen(kind, earlier))
			p.held += len(scan.Triple{}) - 1
		}
		p.narrow = p.narrow[:list.narrow]
		p.wide.push(a.Bytes())
		p.held += len(scan.Triple{})
	}
	list.packs = kind
	return true
}

func (p *Parser) close(list open) *Value {
	v := list.Value
	v.narrow = p.narrow.pop(list.narrow)
	wide, keys := p.wide.pop(list.wide), p.keys.pop(list.keys)
	if wide != nil || keys != nil || list.misfit != nil {
		v.rare = &rare{wide, keys, list.misfit}
	}
	v.Longest = max(v.Longest, v.Len)
	return v
}

// narrow returns a as one byte, if it is a small number, a word or a blank.
func (a Atom) narrow() (_ uint8, fits bool) {
	switch a.Kind {
	case Number:
		return uint8(a.Number), a.Number <= math.MaxUint8
	case Blank:
		return uint8(scan.Blank), true
	}
	x, y, z := torus.Direction(a.Number>>16), torus.Direction(a.Number>>8), torus.Direction(a.Number)
	return uint8(torus.NewWord(x, y, z)), max(x, y, z) < torus.Directions
}

func widen(kind Kind, small uint8) scan.Triple {
	if kind == Number {
		return scan.Triple{2: small}
	}
	w := torus.Word(small)
	return scan.Triple{uint8(w.Dir(0)), uint8(w.Dir(1)), uint8(w.Dir(2))}
}

func hasBlank(words []uint8) bool { return slices.Contains(words, uint8(scan.Blank)) }
