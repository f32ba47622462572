package witness

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// The shapes that give an entry for each vertex.

// flatWords reads m³ entries in the order of the vertices. It returns nil for
// a list of something else.
func flatWords(s site) *part {
	isNumbers := isNumbered(s.Value) && nearlyAllBelow(s.Value, permutations) || countsFromOne(s.Value, permutations)
	if !isNumbers && !mayBeWords(s.Value) {
		return nil
	}
	p := newTablePart(s, "a flat list of")
	m, err := s.sideFor(s.Len)
	if err != nil {
		p.doubtful = p.doubtful || isNumbers
		return p.fail(err)
	}
	return p.fill(m, s.entries)
}

// isCube reports whether v has about m lists of about m lists of about m entries.
func isCube(v *literal.Value) bool {
	isNear := func(u *literal.Value) bool { return u.Len >= 2 && u.Len < 2*v.Len && v.Len < 2*u.Len }
	if v.IsObject || len(v.Items) < 2 {
		return false
	}
	plane := v.Items[0]
	if plane.IsObject || len(plane.Items) == 0 || !isNear(plane) {
		return false
	}
	row := plane.Items[0]
	return !row.IsObject && row.IsMostlyPacked() && isNear(row) && nearlyAllBelow(row, permutations)
}

// nestedWords reads m lists of m lists of m entries.
func nestedWords(s site) *part {
	p := &part{path: s.path, shape: "a nested table of words"}
	rows, m, err := s.rows()
	p.size = max(m, s.Len) * s.Len * s.Len
	if err != nil {
		return p.fail(err)
	}
	if s.m != 0 && s.m != m {
		return p.fail(fmt.Errorf("m is %d, but the rows of %s have %d words", s.m, s.name(), m))
	}

	p = newTablePart(site{rows[0], s.path, s.m}, "a nested table of")
	p.size = m * m * m
	p.fill(m, func(words []torus.Word) error {
		for n, row := range rows {
			if isNumbered(row) != p.numbered {
				return fmt.Errorf("%v: %s has both words and numbers", row.At, s.name())
			}
			if err := copyEntries(row, words[n*m:]); err != nil {
				return fmt.Errorf("%s[%d][%d]%w", s.path, n/m, n%m, err)
			}
		}
		return nil
	})
	p.doubtful = p.err == nil && !isMostlyPermutations(p.table.Words())
	return p
}

// rows returns the m² rows of a nested table. The first row sets m.
func (s site) rows() (all []*literal.Value, m int, _ error) {
	planes, err := s.Lists(s.name())
	if err != nil {
		return nil, 0, err
	}
	const ragged = "%v: the table is ragged: "
	for i, plane := range planes {
		rows, err := plane.Lists(pathTo(s.path, plane.Key))
		if err != nil {
			return nil, m, err
		}
		if i == 0 {
			m = rows[0].Len
		}
		for j, row := range rows {
			if row.Len != m {
				return nil, m, fmt.Errorf(ragged+"%s[%d][%d] has %d words, but the first row has %d",
					row.At, s.path, i, j, row.Len, m)
			}
		}
		if len(rows) != m {
			return nil, m, fmt.Errorf(ragged+"%s[%d] has %d rows of %d words", plane.At, s.path, i, len(rows), m)
		}
		all = append(all, rows...)
	}
	if len(planes) != m {
		return nil, m, fmt.Errorf("%s has %d values of i, but its rows have %d words", s.name(), len(planes), m)
	}
	return all, m, nil
}

// nestedNumbersOfThree is nestedWords for numbers at m = 3, whose rows look like
// triples. It returns nil for anything else.
func nestedNumbersOfThree(s site) *part {
	const m = 3
	if s.Len != m {
		return nil
	}
	s.Value = s.Flattened()
	if s.Value == nil || s.Largest() < int(torus.Directions) || s.Largest() >= permutations {
		return nil
	}
	return newTablePart(s, "a nested table of").fill(m, s.entries)
}

// vertexMap reads a map from vertices to entries.
func (f *finder) vertexMap(s site) *part {
	p := newTablePart(s, "a map from vertices to")
	p.size = len(s.Keys())
	words := make([]torus.Word, len(s.Keys()))
	if err := s.entries(words); err != nil {
		return p.fail(err)
	}
	for _, item := range s.Items {
		if item.Kind == literal.Triple && item.Bytes().IsWord() && item.Bytes().Word().IsPermutation() {
			return p.fail(fmt.Errorf("%v: the key %.40q has a word, but is no vertex", item.At, item.Key))
		}
	}

	p.table, p.err = f.atVertices(s.Keys(), words, s.m, func(n int) string { return fmt.Sprintf("key %d", n+1) })
	if p.err != nil && !f.blanks && p.size < literal.ShortestPart {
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

func isNumbered(v *literal.Value) bool { return v.Count(literal.Number) > 0 }

func newTablePart(s site, shape string) *part {
	numbered := isNumbered(s.Value)
	p := &part{path: s.path, shape: shape + " words", size: s.Len, numbered: numbered}
	if numbered {
		// With no number above 2, these are more likely the directions of one color.
		p.shape = shape + " numbered permutations"
		p.doubtful = nearlyAllBelow(s.Value, int(torus.Directions)) || !nearlyAllBelow(s.Value, permutations)
	} else {
		p.doubtful = !holdsWords(s.Value)
	}
	return p
}

// entries copies the entries of s to words.
func (s site) entries(words []torus.Word) error {
	if err := copyEntries(s.Value, words); err != nil {
		return fmt.Errorf("%s%w", s.name(), err)
	}
	return nil
}

// copyEntries copies the entries of v to words. Its error continues v's path.
func copyEntries(v *literal.Value, words []torus.Word) error {
	const word = `a word such as "120" or [1,2,0]`
	if v.Misfit() != "" {
		return fmt.Errorf(": expected %s, or a number from 0 to 5 throughout, not %s", word, v.Misfit())
	}
	if v.IsObject && v.Keys() == nil || v.Packed() == 0 {
		return fmt.Errorf(": expected a list of words at %v", v.At)
	}
	at := func(n int) string {
		if v.Keys() != nil {
			return fmt.Sprintf("[%v]", v.Keys()[n].Point())
		}
		return fmt.Sprintf("[%d]", n)
	}
	all := torus.Permutations()
	for n := range v.Count(literal.Number) {
		x := v.NumberAt(n)
		if x >= permutations {
			return fmt.Errorf("%s is %d, but the permutations are numbered from 0 to 5", at(n), x)
		}
		words[n] = all[x]
	}
	for n := range v.Count(literal.Triple) {
		w, ok := v.WordAt(n)
		if !ok {
			return fmt.Errorf("%s is %v, but a word has the directions 0, 1 and 2 only", at(n), v.Vertices()[n].Point())
		}
		words[n] = w
	}
	return nil
}

// sample is how many entries tell what a list is meant to be.
const sample = 1 << 10

// nearlyAllBelow reports whether the numbers of v are below bound, but for a few slips.
func nearlyAllBelow(v *literal.Value, bound int) bool {
	numbers, above := v.Count(literal.Number), 0
	for n := range numbers {
		if v.NumberAt(n) >= bound {
			above++
		}
	}
	return 16*above <= numbers
}

// countsFromOne reports whether the numbers of v run from 1 to last, where they should start at 0.
func countsFromOne(v *literal.Value, last int) bool {
	for n := range v.Count(literal.Number) {
		if x := v.NumberAt(n); x == 0 || x > last {
			return false
		}
	}
	return v.Largest() == last
}

// firstWords returns the words among the first triples of v, and how many triples those are.
func firstWords(v *literal.Value) (words []torus.Word, triples int) {
	triples = min(v.Count(literal.Triple), sample)
	for n := range triples {
		if w, ok := v.WordAt(n); ok {
			words = append(words, w)
		}
	}
	return words, triples
}

// holdsWords reports whether most triples are permutations or blanks. On a path
// of vertices at most one in three is a permutation, since those lie in one layer.
func holdsWords(v *literal.Value) bool {
	words, triples := firstWords(v)
	return 2*countPermutations(words) > triples
}

// mayBeWords also admits a false claim, but not the 27 vertices of D3(3).
func mayBeWords(v *literal.Value) bool {
	words, triples := firstWords(v)
	slices.Sort(words)
	return holdsWords(v) || len(words) == triples && len(slices.Compact(words)) < triples-1
}

func isMostlyPermutations(words []torus.Word) bool {
	words = words[:min(len(words), sample)]
	return 2*countPermutations(words) > len(words)
}

// countPermutations counts blanks too.
func countPermutations(words []torus.Word) (n int) {
	for _, w := range words {
		if w == scan.Blank || w.IsPermutation() {
			n++
		}
	}
	return n
}
