package witness

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// The keys that the schema gives a meaning.
const (
	tableKey  = "direction_table"
	cyclesKey = "cycles_from_start_000"
	nextsKey  = "nexts"
)

// knownKeys are read in any letter case.
var knownKeys = []string{"format", "m", tableKey, cyclesKey, nextsKey}

// site is a value, where it is, and the m that the nearest object around it
// gives, or 0.
type site struct {
	*value
	path string
	m    int
}

func (s site) child(item *value) site { return site{item, pathTo(s.path, item.key), s.m} }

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
}

// document looks through a whole witness. The keys of the schema are read first,
// and what they hold must be sound.
func (f *finder) document(v *value, m int) {
	top := site{value: v}
	if given := v.member("m"); given != nil {
		top.m = given.number
		if given.kind != number {
			f.refuse(fmt.Errorf("%v: expected a whole number from 2 up for m", given.at))
		} else if err := checkM(top.m); err != nil {
			f.refuse(fmt.Errorf("%v: %w", given.at, err))
		}
	}
	if f.blanks && top.m == 0 && m != 0 {
		f.expected = m
	}

	// Other programs have their own use for "format", such as "dirs-v1".
	format, isOurs := v.member("format"), v.member(tableKey, cyclesKey, nextsKey) != nil
	switch {
	case format == nil:
	case format.kind == number && format.number != Format:
		f.refuse(fmt.Errorf("%v: format %d is unknown: this tricycle reads format %d",
			format.at, format.number, Format))
	case format.kind != number && isOurs:
		f.refuse(fmt.Errorf("%v: expected a whole number for the format", format.at))
	}
	if len(f.parts) > 0 {
		return
	}

	f.named(top, tableKey, f.nestedTable)
	f.named(top, nextsKey, func(s site) *part { return f.byIndex(s, f.successors) })
	f.named(top, cyclesKey, func(s site) *part { return f.byIndex(s, f.vertexLists) })
	f.search(top)
}

func (f *finder) refuse(err error) { f.parts = append(f.parts, &part{named: true, err: err}) }

// named reads a key of the schema as its own shape, or else as any other.
func (f *finder) named(top site, key string, shape func(site) *part) {
	v := top.member(key)
	if v == nil {
		return
	}
	p := shape(top.child(v))
	if p.err != nil {
		others := finder{reading: f.reading, ctx: f.ctx}
		others.search(top.child(v))
		if len(others.parts) == 1 && others.parts[0].err == nil && !others.parts[0].doubtful {
			p = others.parts[0]
		}
	}
	p.named, v.taken = true, true
	f.parts = append(f.parts, p)
}

// search finds the parts in s, from the outside in.
func (f *finder) search(s site) {
	if s.taken || s.length == 0 {
		return
	}
	if given := s.member("m"); given != nil && given.kind == number {
		s.m = given.number
	}
	if d := s.declaredDimension(); d != 0 {
		f.parts = append(f.parts, otherDimension(s, d, s.longest))
		return
	}

	p := f.table(s)
	if p != nil {
		f.parts = append(f.parts, p)
		if !p.doubtful && s.keys == nil {
			return
		}
	}

	f.parts = append(f.parts, f.byColor(s)...)
	for _, item := range s.items {
		if item.length > 0 {
			f.search(s.child(item))
		}
	}
}

// table reads s as a whole, or returns nil if it has no shape of a table.
func (f *finder) table(s site) *part {
	if s.keys != nil {
		return f.vertexMap(s)
	}
	byColor := f.directionCubes(s)
	if s.isCube() {
		// For m = 3, a cube of words and three cubes of directions look alike.
		p := f.nestedTable(s)
		if byColor != nil && byColor.hasOnlyPermutations() && !p.hasOnlyPermutations() {
			return byColor
		}
		return p
	}
	if p := cmp.Or(byColor, f.cubeOfThree(s)); p != nil {
		return p
	}
	if d, size := s.dimension(); d != 0 {
		return otherDimension(s, d, size)
	}
	if s.isMostlyPacked() && s.length >= shortestPart {
		return f.flatTable(s)
	}
	return nil
}

func hasPart(parts []*part) bool {
	return slices.ContainsFunc(parts, func(p *part) bool { return !p.doubtful })
}
