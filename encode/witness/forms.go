package witness

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sort"

	"github.com/tricycle/tricycle/gen/torus"
)

// witness yields the one witness of a sheet.
func (s *sheet) witness(ctx context.Context) iter.Seq2[Witness, error] {
	return func(yield func(Witness, error) bool) {
		p := s.part()
		p.named = true
		yield(s.reconcile(ctx, []*part{p}))
	}
}

// part tells which of the text forms the sheet has, and reads it.
func (s *sheet) part() *part {
	has := func(is func(cell) bool) bool { return slices.ContainsFunc(s.cells, is) }
	switch {
	case len(s.rows) == 0 && s.titles > 0:
		return &part{err: unknownShape(errors.New("the file holds no witness, only what was read as a title"))}
	case len(s.rows) == 0:
		return &part{err: unknownShape(errors.New("the file holds no witness"))}
	case s.columns != nil:
		return s.fromCSV()
	case len(s.headings) > 0 && !s.headings[0].isColor:
		return s.fromGrid()
	case len(s.headings) > 0 || s.cells[0].kind == vertexCell:
		return s.fromCycles()
	case len(s.rows) == 4*4 && len(s.row(0)) == 4 && s.areNumbers(s.cells) && !s.mayBeCoordinates():
		return s.fromGrid()
	case s.hasFourFields() && has(func(c cell) bool { return c.kind == 1 }):
		// Some row has a coordinate below 10, where a word has two digits at least.
		return s.fromCSV()
	case distinct(s.row(0)) > 6 && (len(s.rows) <= 3 || has(func(c cell) bool { return !c.value.isWord() })):
		// Only six words are permutations, and none has a digit above 2.
		return s.fromCycles()
	}
	return s.fromGrid()
}

// hasFourFields looks at the first row, or further if its word may be a blank.
func (s *sheet) hasFourFields() bool {
	n := 0
	for s.blanks && n+1 < len(s.rows) && len(s.row(n)) == 3 {
		n++
	}
	return len(s.row(n)) == 4
}

// areNumbers reports whether entries are numbers from 0 to 5, and not words that
// have lost their zeros: a permutation keeps two digits.
func (s *sheet) areNumbers(entries []cell) bool {
	if slices.ContainsFunc(entries, func(c cell) bool { return c.kind > 1 }) {
		return false
	}
	return s.Entries != "" && slices.ContainsFunc(entries, func(c cell) bool { return c.kind == 1 }) ||
		slices.ContainsFunc(entries, func(c cell) bool { return !c.value.isWord() })
}

// mayBeCoordinates reports whether 16 rows of four numbers may be CSV rows with
// others left out, and not a table for m = 4.
func (s *sheet) mayBeCoordinates() bool {
	for n, c := range s.cells {
		if n%4 < 3 && (c.kind == blankCell || c.value.side() > s.expected) {
			return false
		}
	}
	return true
}

func (s *sheet) newTablePart(shape string, entries []cell) *part {
	if s.areNumbers(entries) {
		return &part{shape: shape + " numbered permutations", numbered: true}
	}
	if slices.ContainsFunc(entries, func(c cell) bool { return c.kind != blankCell && c.kind < threeCell }) {
		return &part{shape: shape + " words, with their leading zeros put back"}
	}
	return &part{shape: shape + " words"}
}

func distinct(cells []cell) int {
	seen := map[cell]bool{}
	for _, c := range cells[:min(len(cells), 100)] {
		if c.kind != blankCell {
			seen[c] = true
		}
	}
	return len(seen)
}

func (s *sheet) row(n int) []cell {
	if n+1 < len(s.rows) {
		return s.cells[s.rows[n].first:s.rows[n+1].first]
	}
	return s.cells[s.rows[n].first:]
}

// place names cell n by its line and its rank in that line.
func (s *sheet) place(n int) string {
	r := s.rows[sort.Search(len(s.rows), func(r int) bool { return int(s.rows[r].first) > n })-1]
	return fmt.Sprintf("line %d, entry %d", r.line, n-int(r.first)+1)
}

// word reads cell n, which a spreadsheet may have robbed of its leading zeros.
func (s *sheet) word(n int, numbered bool) (torus.Word, error) {
	switch c := s.cells[n]; {
	case c.kind == blankCell:
		return blank, nil
	case numbered && (c.kind != 1 || c.value.side() > permutations):
		return 0, fmt.Errorf("%s: expected the number of a permutation, from 0 to 5", s.place(n))
	case numbered:
		return torus.Permutations()[c.value[2]], nil
	case c.kind == vertexCell || !c.value.isWord():
		return 0, fmt.Errorf("%s: expected a word: three digits from 0 to 2, such as 120", s.place(n))
	case c.kind < threeCell && n == len(s.cells)-1 && s.unended && slices.ContainsFunc(s.cells, keepsZero):
		return 0, fmt.Errorf("%s: the file ends inside a word", s.place(n))
	default:
		return c.value.word(), nil
	}
}

func keepsZero(c cell) bool { return c.kind == threeCell && c.value[0] == 0 }

// fromGrid reads m blocks of m rows of m words, or m³ words in one row or column.
func (s *sheet) fromGrid() *part {
	shape := "a flat list of"
	m, isFlat := s.flatSide()
	var err error
	if !isFlat {
		shape = "a table of"
		m, err = s.gridSide()
	}
	p := s.newTablePart(shape, s.cells)
	if err != nil {
		return p.fail(err)
	}
	return p.fill(m, func(words []torus.Word) (err error) {
		for v := 0; v < len(words) && err == nil; v++ {
			words[v], err = s.word(v, p.numbered)
		}
		return err
	})
}

// flatSide returns m, if the sheet is one row or one column of m³ cells. Eight
// words are more likely the start of a table.
func (s *sheet) flatSide() (m int, isFlat bool) {
	m, isCube := root(len(s.cells), 3)
	isStraight := len(s.rows) == 1 || len(s.rows) == len(s.cells)
	return m, isStraight && isCube && m > 2 && len(s.headings) == 0 && (s.m == 0 || s.m == m)
}

func (s *sheet) gridSide() (m int, _ error) {
	m = s.m
	if m == 0 {
		m = len(s.row(0))
	}
	if m == 1 && len(s.rows) == len(s.cells) {
		return 0, unknownShape(fmt.Errorf("the file has %d words, one a line, which is no m³", len(s.cells)))
	}
	for n, r := range s.rows {
		if words := len(s.row(n)); words != m {
			return 0, fmt.Errorf("line %d: the table is ragged: this row has %d words, but m = %d", r.line, words, m)
		}
	}
	for i, h := range s.headings {
		if h.isColor || h.n != i || h.first != i*m*m {
			return 0, fmt.Errorf(`line %d: expected the heading "i = %d" after %d rows of the table`, h.line, i, i*m)
		}
	}
	if len(s.rows) != m*m {
		last := s.rows[len(s.rows)-1].line
		return 0, fmt.Errorf("line %d: the table ends after %d rows, but m = %d needs %d", last, len(s.rows), m, m*m)
	}
	return m, nil
}

// fromCycles reads three lists of vertices, in brackets or as hex digits.
func (s *sheet) fromCycles() *part {
	p := &part{shape: "three lists of vertices"}
	points := make([]point, len(s.cells))
	for n, c := range s.cells {
		if c.kind != s.cells[0].kind || c.kind < threeCell {
			return p.fail(fmt.Errorf("%s: expected a vertex, written like the first one", s.place(n)))
		}
		points[n] = c.value
	}
	if s.cells[0].kind == threeCell {
		p.shape += " in hex digits"
	}
	if len(s.headings) == 0 && len(s.rows) > int(torus.Colors) {
		p.shape += ", each a third of the file"
	}

	spans, err := s.cycleSpans()
	if err != nil {
		return p.fail(err)
	}
	p.cycles = &cycles{m: s.m, place: func(c torus.Color, n int) string { return s.place(spans[c].from + n) }}
	for c, span := range spans {
		p.cycles.lists[c] = points[span.from:span.to]
	}
	return p
}

type span struct{ from, to int }

// cycleSpans finds each color's cells: by headings, by lines, or as thirds.
func (s *sheet) cycleSpans() (spans [torus.Colors]span, _ error) {
	total := len(s.cells)
	switch {
	case len(s.headings) > 0:
		return s.headedSpans()
	case len(s.rows) == len(spans):
		for c, r := range s.rows {
			spans[c] = span{int(r.first), int(r.first) + len(s.row(c))}
		}
	case len(s.rows) > len(spans) && total%len(spans) == 0:
		for c := range spans {
			spans[c] = span{c * total / len(spans), (c + 1) * total / len(spans)}
		}
	default:
		return spans, fmt.Errorf(`%s: the %d vertices up to here are not three cycles: `+
			`give each its own line, or a heading such as "Color 0:"`, s.place(total-1), total)
	}
	return spans, nil
}

func (s *sheet) headedSpans() (spans [torus.Colors]span, _ error) {
	for n, h := range s.headings {
		to := len(s.cells)
		if n+1 < len(s.headings) {
			to = s.headings[n+1].first
		}
		switch {
		case !h.isColor || h.n >= len(spans):
			return spans, fmt.Errorf("line %d: expected a heading for color 0, 1 or 2", h.line)
		case n == 0 && h.first > 0:
			return spans, fmt.Errorf("%s: these vertices have no heading", s.place(0))
		case spans[h.n].to > 0:
			return spans, fmt.Errorf("line %d: color %d is repeated", h.line, h.n)
		case h.first == to:
			return spans, fmt.Errorf("line %d: color %d has no vertices", h.line, h.n)
		}
		spans[h.n] = span{h.first, to}
	}
	if c := slices.Index(spans[:], span{}); c >= 0 {
		return spans, fmt.Errorf("%s: the file ends without a cycle for color %d", s.place(len(s.cells)-1), c)
	}
	return spans, nil
}
