package witness

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// site is a value, where it is, and the m that the nearest object around it
// gives, or 0.
type site struct {
	*literal.Value
	path string
	m    int
}

func (s site) child(item *literal.Value) site { return site{item, pathTo(s.path, item.Key), s.m} }

// pathTo names an entry of what path names, as in "cycles[0].dirs".
func pathTo(path, key string) string {
	if _, isIndex := literal.Index(key); isIndex {
		return path + "[" + key + "]"
	}
	// A key comes from the file, and goes into messages.
	const longest = 40
	isOdd := func(r rune) bool { return r != '_' && r != '-' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if key == "" || len(key) > longest || strings.ContainsFunc(key, isOdd) {
		return fmt.Sprintf("%s[%.*q]", path, longest, key)
	}
	if path == "" {
		return key
	}
	return path + "." + key
}

// name is the path, for a message.
func (s site) name() string {
	if s.path == "" {
		return "the list"
	}
	return s.path
}

// finder looks through a tree for all that has the shape of a part.
type finder struct {
	reading
	ctx   context.Context
	parts []*part
	taken map[*literal.Value]bool // by a part
}

// find returns the parts of a literal. A line above it may have given m.
func (rd reading) find(ctx context.Context, v *literal.Value, m int) []*part {
	f := finder{reading: rd, ctx: ctx, taken: map[*literal.Value]bool{}}
	f.document(v, m)
	return f.parts
}

// document looks through a whole witness. The keys of the schema are read first,
// and what they hold must be sound.
func (f *finder) document(v *literal.Value, m int) {
	top := site{Value: v}
	if given := v.Member("m"); given != nil {
		top.m = given.Number
		if given.Kind != literal.Number {
			f.refuse(fmt.Errorf("%v: expected a whole number from 2 up for m", given.At))
		} else if err := scan.CheckM(top.m); err != nil {
			f.refuse(fmt.Errorf("%v: %w", given.At, err))
		}
	}
	if f.blanks && top.m == 0 && m != 0 {
		f.expected = m
	}

	// Other programs have their own use for "format", such as "dirs-v1".
	format, isOurs := v.Member("format"), v.Member(literal.TableKey, literal.CyclesKey, literal.NextsKey) != nil
	switch {
	case format == nil:
	case format.Kind == literal.Number && format.Number != Format:
		f.refuse(fmt.Errorf("%v: format %d is unknown: this tricycle reads format %d",
			format.At, format.Number, Format))
	case format.Kind != literal.Number && isOurs:
		f.refuse(fmt.Errorf("%v: expected a whole number for the format", format.At))
	}
	if len(f.parts) > 0 {
		return
	}

	f.named(top, literal.TableKey, nestedWords)
	f.named(top, literal.NextsKey, func(s site) *part { return byIndex(s, f.successors) })
	f.named(top, literal.CyclesKey, func(s site) *part { return byIndex(s, vertexLists) })
	f.search(top)
}

func (f *finder) refuse(err error) { f.parts = append(f.parts, &part{named: true, err: err}) }

// named reads a key of the schema as its own shape, or else as any other.
func (f *finder) named(top site, key string, shape func(site) *part) {
	v := top.Member(key)
	if v == nil {
		return
	}
	p := shape(top.child(v))
	if p.err != nil {
		others := finder{reading: f.reading, ctx: f.ctx, taken: f.taken}
		others.search(top.child(v))
		if len(others.parts) == 1 {
			other := others.parts[0]
			if other.foreign || other.err == nil && !other.doubtful {
				p = other
			}
		}
	}
	p.named, f.taken[v] = true, true
	f.parts = append(f.parts, p)
}

// search finds the parts in s, from the outside in.
func (f *finder) search(s site) {
	if f.taken[s.Value] || s.Len == 0 {
		return
	}
	if m, ok := s.NumberOf("m"); ok {
		s.m = m
	}
	if d := declaredDimension(s.Value); d != 0 {
		f.parts = append(f.parts, otherDimension(s, d, s.Longest))
		return
	}

	p := f.table(s)
	if p != nil {
		f.parts = append(f.parts, p)
		if !p.doubtful && s.Keys() == nil {
			return
		}
	}

	f.parts = append(f.parts, f.byColor(s)...)
	for _, item := range s.Items {
		if item.Len > 0 {
			f.search(s.child(item))
		}
	}
}

// table reads s as a whole, or returns nil if it has no shape of a table.
func (f *finder) table(s site) *part {
	if s.Keys() != nil {
		return f.vertexMap(s)
	}
	if d, size := nestedDimension(s.Value); d != 0 {
		return otherDimension(s, d, size)
	}
	byColor := directionCubes(s)
	if isCube(s.Value) {
		// For m = 3, a cube of words and three cubes of directions look alike.
		p := nestedWords(s)
		if byColor != nil && byColor.hasOnlyPermutations() && !p.hasOnlyPermutations() {
			return byColor
		}
		return p
	}
	if p := cmp.Or(byColor, nestedNumbersOfThree(s)); p != nil {
		return p
	}
	if d, size := dimensionOf(s.Value); d != 0 {
		return otherDimension(s, d, size)
	}
	if s.IsMostlyPacked() && s.Len >= literal.ShortestPart {
		return flatWords(s)
	}
	return nil
}

func hasPart(parts []*part) bool {
	return slices.ContainsFunc(parts, func(p *part) bool { return !p.doubtful })
}
