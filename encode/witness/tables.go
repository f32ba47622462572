package witness

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// The shapes that give an entry for each vertex.

// flatTable reads m³ entries in the order of the vertices. It returns nil for
// a list of something else.
func (f *finder) flatTable(s site) *part {
	isNumbers := s.numbers != nil && s.nearlyAllBelow(permutations)
	if !isNumbers && !s.mayBeWords() {
		return nil
	}
	p := newTablePart(s, "a flat list of", isNumbers)
	m, err := s.sideFor(s.length)
	if err != nil {
		p.doubtful = p.doubtful || isNumbers
		return p.fail(err)
	}
	return p.fill(m, s.entries)
}

// isCube reports whether v has about m lists of about m lists of about m entries.
func (v *value) isCube() bool {
	isNear := func(u *value) bool { return u.length >= 2 && u.length < 2*v.length && v.length < 2*u.length }
	if v.isObject || len(v.items) < 2 {
		return false
	}
	plane := v.items[0]
	if plane.isObject || len(plane.items) == 0 || !isNear(plane) {
		return false
	}
	row := plane.items[0]
	return !row.isObject && row.isMostlyPacked() && isNear(row) && row.nearlyAllBelow(permutations)
}

// nestedTable reads m lists of m lists of m entries.
func (f *finder) nestedTable(s site) *part {
	p := &part{path: s.path, shape: "a nested table of words"}
	rows, m, err := s.rows()
	p.size = max(m, s.length) * s.length * s.length
	if err != nil {
		return p.fail(err)
	}
	if s.m != 0 && s.m != m {
		return p.fail(fmt.Errorf("m is %d, but the rows of %s have %d words", s.m, s.name(), m))
	}

	p = newTablePart(site{rows[0], s.path, s.m}, "a nested table of", rows[0].numbers != nil)
	p.size = m * m * m
	p.fill(m, func(words []torus.Word) error {
		for n, row := range rows {
			if (row.numbers != nil) != p.numbered {
				return fmt.Errorf("%v: %s has both words and numbers", row.at, s.name())
			}
			if err := row.copyEntries(words[n*m:]); err != nil {
				return fmt.Errorf("%s[%d][%d]%w", s.path, n/m, n%m, err)
			}
		}
		return nil
	})
	p.doubtful = p.err == nil && !isMostlyPermutations(p.table.Words())
	return p
}

// rows returns the m² rows of a nested table. The first row sets m.
func (s site) rows() (all []*value, m int, _ error) {
	planes, err := s.lists(s.name())
	if err != nil {
		return nil, 0, err
	}
	const ragged = "%v: the table is ragged: "
	for i, plane := range planes {
		rows, err := plane.lists(fmt.Sprintf("%s[%d]", s.path, i))
		if err != nil {
			return nil, m, err
		}
		if i == 0 {
			m = rows[0].length
		}
		for j, row := range rows {
			if row.length != m {
				return nil, m, fmt.Errorf(ragged+"%s[%d][%d] has %d words, but the first row has %d",
					row.at, s.path, i, j, row.length, m)
			}
		}
		if len(rows) != m {
			return nil, m, fmt.Errorf(ragged+"%s[%d] has %d rows of %d words", plane.at, s.path, i, len(rows), m)
		}
		all = append(all, rows...)
	}
	if len(planes) != m {
		return nil, m, fmt.Errorf("%s has %d values of i, but its rows have %d words", s.name(), len(planes), m)
	}
	return all, m, nil
}

// unnested returns the m³ numbers of m lists of m lists of m, or nil if v is not that.
func (v *value) unnested() *value {
	m := v.length
	if v.isObject || m < 2 || len(v.items) != m {
		return nil
	}
	flat := &value{at: v.at, key: v.key}
	for _, plane := range v.items {
		if plane.isObject || plane.length != m {
			return nil
		}
		for _, row := range plane.items {
			if row.isObject || row.length != m || len(row.numbers) != m {
				return nil
			}
			flat.numbers = append(flat.numbers, row.numbers...)
		}

		// The parser has taken rows of three for triples.
		if m == len(point{}) && !slices.Contains(plane.words, blank) {
			for _, row := range plane.vertices() {
				flat.numbers = append(flat.numbers, int32(row[0]), int32(row[1]), int32(row[2]))
			}
		}
	}
	flat.length = len(flat.numbers)
	if flat.length != m*m*m {
		return nil
	}
	return flat
}

// cubeOfThree reads a nested table of numbers for m = 3, or returns nil.
func (f *finder) cubeOfThree(s site) *part {
	if s.length != len(point{}) {
		return nil
	}
	s.value = s.unnested()
	if s.value == nil {
		return nil
	}
	if largest := slices.Max(s.numbers); largest < int32(torus.Directions) || largest >= permutations {
		return nil
	}
	return newTablePart(s, "a nested table of", true).fill(len(point{}), s.entries)
}

// vertexMap reads a map from vertices to entries.
func (f *finder) vertexMap(s site) *part {
	p := newTablePart(s, "a map from vertices to", s.numbers != nil)
	p.size = len(s.keys)
	words := make([]torus.Word, len(s.keys))
	if err := s.entries(words); err != nil {
		return p.fail(err)
	}
	for _, item := range s.items {
		if item.kind == triple && item.point.isWord() && item.point.word().IsPermutation() {
			return p.fail(fmt.Errorf("%v: the key %.40q has a word, but is no vertex", item.at, item.key))
		}
	}

	records := make([]record, len(words))
	for n, w := range words {
		records[n] = record{s.keys[n], w}
	}
	p.table, p.err = f.fromRecords(records, s.m, func(n int) string { return fmt.Sprintf("key %d", n+1) })
	if p.err != nil && !f.blanks && p.size < shortestPart {
		p.doubtful = true // such as a count for each of the six words
	}
	return p
}

// sideFor returns the m of a list of n entries, one for each vertex.
func (s site) sideFor(n int) (int, error) {
	m, exact := root(n, 3)
	if s.m != 0 && (s.m != m || !exact) {
		return 0, fmt.Errorf("%s has %d entries, but m³ are needed, and m is %d", s.name(), n, s.m)
	}
	if !exact {
		return 0, fmt.Errorf("%s has %d entries, but m³ are needed: %d for m = %d", s.name(), n, m*m*m, m)
	}
	return m, nil
}

// permutations is how many there are: a number below it stands for one.
const permutations = 6

func newTablePart(s site, shape string, numbered bool) *part {
	p := &part{path: s.path, shape: shape + " words", size: s.length, numbered: numbered}
	if numbered {
		// With no number above 2, these are more likely the directions of one color.
		p.shape = shape + " numbered permutations"
		p.doubtful = s.nearlyAllBelow(int32(torus.Directions)) || !s.nearlyAllBelow(permutations)
	} else {
		p.doubtful = !s.holdsWords()
	}
	return p
}

// entries copies the entries of s to words.
func (s site) entries(words []torus.Word) error {
	if err := s.copyEntries(words); err != nil {
		return fmt.Errorf("%s%w", s.name(), err)
	}
	return nil
}

// copyEntries copies the entries of v to words. Its error continues v's path.
func (v *value) copyEntries(words []torus.Word) error {
	const word = `a word such as "120" or [1,2,0]`
	if v.misfit != "" {
		return fmt.Errorf(": expected %s, or a number from 0 to 5 throughout, not %s", word, v.misfit)
	}
	if v.isObject && v.keys == nil || v.packed() == 0 {
		return fmt.Errorf(": expected a list of words at %v", v.at)
	}
	at := func(n int) string {
		if v.keys != nil {
			return fmt.Sprintf("[%v]", v.keys[n].wide())
		}
		return fmt.Sprintf("[%d]", n)
	}
	if n := slices.IndexFunc(v.points, func(p point) bool { return !p.isWord() }); n >= 0 {
		return fmt.Errorf("%s is %v, but a word has the directions 0, 1 and 2 only", at(n), v.points[n].wide())
	}
	copy(words, v.words)
	all := torus.Permutations()
	for n, x := range v.numbers {
		if x >= permutations {
			return fmt.Errorf("%s is %d, but the permutations are numbered from 0 to 5", at(n), x)
		}
		words[n] = all[x]
	}
	return nil
}

// sample is how many entries tell what a list is meant to be.
const sample = 1 << 10

// nearlyAllBelow reports whether the numbers of v are below bound, but for a few slips.
func (v *value) nearlyAllBelow(bound int32) bool {
	above := 0
	for _, x := range v.numbers {
		if x >= bound {
			above++
		}
	}
	return 16*above <= len(v.numbers)
}

// holdsWords reports whether most triples are permutations or blanks. On a path
// of vertices at most one in three is a permutation, since those lie in one layer.
func (v *value) holdsWords() bool {
	n, words := min(v.triples(), sample), 0
	for at := range n {
		if p := v.triple(at); p.isWord() && p.word().IsPermutation() || v.words != nil && v.words[at] == blank {
			words++
		}
	}
	return 2*words > n
}

// mayBeWords also admits a false claim, but not the 27 vertices of D3(3).
func (v *value) mayBeWords() bool {
	if v.holdsWords() {
		return true
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(v.words[:min(len(v.words), sample)])))
	return v.words != nil && len(distinct) < min(len(v.words), sample)-1
}

func isMostlyPermutations(words []torus.Word) bool { return (&value{words: words}).holdsWords() }
