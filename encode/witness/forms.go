package witness

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/tricycle/tricycle/gen/torus"
)

// table tells which of the text forms the sheet has, and reads it.
func (s *sheet) table(ctx context.Context) (*torus.Table, error) {
	has := func(is func(cell) bool) bool { return slices.ContainsFunc(s.cells, is) }
	switch {
	case len(s.rows) == 0:
		return nil, errors.New("the file holds no witness: no JSON, table, cycle lists or CSV rows")
	case s.columns != nil:
		return s.fromCSV()
	case len(s.headings) > 0 && !s.headings[0].isColor:
		return s.fromGrid()
	case len(s.headings) > 0 || s.cells[0].kind == vertexCell:
		return s.fromCycles(ctx)
	case len(s.row(0)) == 4 && has(func(c cell) bool { return c.kind == 1 }):
		// Some row has a coordinate below 10, where a word has two digits at least.
		return s.fromCSV()
	case distinct(s.row(0)) > 6 && (len(s.rows) <= 3 || has(func(c cell) bool { return c.value.side() > 3 })):
		// Only six words are permutations, and none has a digit above 2.
		return s.fromCycles(ctx)
	}
	return s.fromGrid()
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
func (s *sheet) word(n int) (torus.Word, error) {
	switch c := s.cells[n]; {
	case c.kind == blankCell:
		return blank, nil
	case c.kind == vertexCell || c.value.side() > int(torus.Directions):
		return 0, fmt.Errorf("%s: expected a word: three digits from 0 to 2, such as 120", s.place(n))
	case c.kind < threeCell && n == len(s.cells)-1 && s.unended && slices.ContainsFunc(s.cells, keepsZero):
		return 0, fmt.Errorf("%s: the file ends inside a word", s.place(n))
	default:
		return torus.NewWord(torus.Direction(c.value[0]), torus.Direction(c.value[1]), torus.Direction(c.value[2])), nil
	}
}

func keepsZero(c cell) bool { return c.kind == threeCell && c.value[0] == 0 }

// fromGrid reads m blocks of m rows of m words.
func (s *sheet) fromGrid() (*torus.Table, error) {
	m := s.m
	if m == 0 {
		m = len(s.row(0))
	}
	for n, r := range s.rows {
		if len(s.row(n)) != m {
			return nil, fmt.Errorf("line %d: the table is ragged: this row has %d words, but m = %d", r.line, len(s.row(n)), m)
		}
	}
	for i, h := range s.headings {
		if h.isColor || h.n != i || h.first != i*m*m {
			return nil, fmt.Errorf(`line %d: expected the heading "i = %d" after %d rows of the table`, h.line, i, i*m)
		}
	}
	if len(s.rows) != m*m {
		last := s.rows[len(s.rows)-1].line
		return nil, fmt.Errorf("line %d: the table ends after %d rows, but m = %d needs %d", last, len(s.rows), m, m*m)
	}
	table, err := blankTable(m)
	for v := 0; v < len(s.cells) && err == nil; v++ {
		table.Words()[v], err = s.word(v)
	}
	if err != nil {
		return nil, err
	}
	return table, nil
}

// fromCycles reads three lists of vertices, in brackets or as hex digits.
func (s *sheet) fromCycles(ctx context.Context) (*torus.Table, error) {
	points := make([]point, len(s.cells))
	for n, c := range s.cells {
		if points[n] = c.value; c.kind != s.cells[0].kind || c.kind < threeCell {
			return nil, fmt.Errorf("%s: expected a vertex, written like the first one", s.place(n))
		}
	}
	spans, err := s.cycleSpans()
	if err != nil {
		return nil, err
	}
	ts := tours{place: func(c torus.Color, n int) string { return s.place(spans[c].from + n) }}
	for _, span := range spans {
		ts.lists = append(ts.lists, points[span.from:span.to])
	}
	return ts.table(ctx, s.m)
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
		return spans, fmt.Errorf(`%s: the %d vertices up to here are not three cycles: give each its own line, or a heading such as "Color 0:"`,
			s.place(total-1), total)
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
