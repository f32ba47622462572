package witness

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/encode/witness/internal/sheet"
	"github.com/tricycle/tricycle/gen/torus"
)

// The shapes of a witness that is text.

// page is a sheet, and what the caller has said about it.
type page struct {
	*sheet.Sheet
	reading
}

// witness returns the one witness of a sheet.
func (s page) witness(ctx context.Context) (Witness, error) {
	p := s.part()
	p.named = true
	w, err := s.reconcile(ctx, []*part{p})
	if err != nil && s.Suspect != nil {
		err = fmt.Errorf("%w; as a comment it leaves this fault: %w", s.Suspect, err)
	}
	return w, err
}

// part tells which of the text forms the sheet has, and reads it.
func (s page) part() *part {
	has := func(is func(sheet.Cell) bool) bool { return slices.ContainsFunc(s.Cells, is) }
	switch {
	case len(s.Rows) == 0 && s.Titles > 0:
		return &part{err: unknownShape(errors.New("the file holds no witness, only what was read as a title"))}
	case len(s.Rows) == 0:
		return &part{err: unknownShape(errors.New("the file holds no witness"))}
	case s.HasHeader():
		return s.csvRows()
	case len(s.Headings) > 0 && !s.Headings[0].IsColor:
		return s.wordGrid()
	case len(s.Headings) > 0 || s.Cells[0].Kind == sheet.VertexCell:
		return s.vertexRows()
	case len(s.Rows) == 4*4 && len(s.Row(0)) == 4 && s.areNumbers(s.Cells) && !s.mayBeCoordinates():
		return s.wordGrid()
	case s.hasFourFields() && has(func(c sheet.Cell) bool { return c.Kind == 1 }):
		// Some row has a coordinate below 10, where a word has two digits at least.
		return s.csvRows()
	case distinct(s.Row(0)) > 6 && (len(s.Rows) <= 3 || has(func(c sheet.Cell) bool { return !c.Value.IsWord() })):
		// Only six words are permutations, and none has a digit above 2.
		return s.vertexRows()
	}
	return s.wordGrid()
}

// hasFourFields looks at the first row, or further if its word may be a blank.
func (s page) hasFourFields() bool {
	n := 0
	for s.blanks && n+1 < len(s.Rows) && len(s.Row(n)) == 3 {
		n++
	}
	return len(s.Row(n)) == 4
}

// areNumbers reports whether entries are numbers from 0 to 5, and not words that
// have lost their zeros: a permutation keeps two digits.
func (s page) areNumbers(entries []sheet.Cell) bool {
	if slices.ContainsFunc(entries, func(c sheet.Cell) bool { return c.Kind > 1 }) {
		return false
	}
	return s.Entries != "" && slices.ContainsFunc(entries, func(c sheet.Cell) bool { return c.Kind == 1 }) ||
		slices.ContainsFunc(entries, func(c sheet.Cell) bool { return !c.Value.IsWord() })
}

// mayBeCoordinates reports whether 16 rows of four numbers may be CSV rows with
// others left out, and not a table for m = 4.
func (s page) mayBeCoordinates() bool {
	for n, c := range s.Cells {
		if n%4 < 3 && (c.Kind == sheet.BlankCell || c.Value.Side() > s.expected) {
			return false
		}
	}
	return true
}

func (s page) newTablePart(shape string, entries []sheet.Cell) *part {
	if s.areNumbers(entries) {
		return &part{shape: shape + " numbered permutations", numbered: true}
	}
	isShort := func(c sheet.Cell) bool { return c.Kind != sheet.BlankCell && c.Kind < sheet.ThreeCell }
	if slices.ContainsFunc(entries, isShort) {
		return &part{shape: shape + " words, with their leading zeros put back"}
	}
	return &part{shape: shape + " words"}
}

func distinct(cells []sheet.Cell) int {
	seen := map[sheet.Cell]bool{}
	for _, c := range cells[:min(len(cells), 100)] {
		if c.Kind != sheet.BlankCell {
			seen[c] = true
		}
	}
	return len(seen)
}

// word reads cell n, which a spreadsheet may have robbed of its leading zeros.
func (s page) word(n int, numbered bool) (torus.Word, error) {
	switch c := s.Cells[n]; {
	case c.Kind == sheet.BlankCell:
		return scan.Blank, nil
	case numbered && (c.Kind != 1 || c.Value.Side() > permutations):
		return 0, fmt.Errorf("%s: expected the number of a permutation, from 0 to 5", s.Place(n))
	case numbered:
		return torus.Permutations()[c.Value[2]], nil
	case c.Kind == sheet.VertexCell || !c.Value.IsWord():
		return 0, fmt.Errorf("%s: expected a word: three digits from 0 to 2, such as 120", s.Place(n))
	case c.Kind < sheet.ThreeCell && n == len(s.Cells)-1 && s.Unended && slices.ContainsFunc(s.Cells, keepsZero):
		return 0, fmt.Errorf("%s: the file ends inside a word", s.Place(n))
	default:
		return c.Value.Word(), nil
	}
}

func keepsZero(c sheet.Cell) bool { return c.Kind == sheet.ThreeCell && c.Value[0] == 0 }

// wordGrid reads m blocks of m rows of m words, or m³ words in one row or column.
func (s page) wordGrid() *part {
	shape := "a flat list of"
	m, isFlat := s.flatSide()
	var err error
	if !isFlat {
		shape = "a table of"
		m, err = s.gridSide()
	}
	p := s.newTablePart(shape, s.Cells)
	if err != nil && s.isCSVOfTwo() {
		err = scan.DimensionError(2)
	}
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

// isCSVOfTwo reports whether the sheet has m² rows of i, j and a word such as 10.
func (s page) isCSVOfTwo() bool {
	_, isSquare := root(len(s.Rows), 2)
	return isSquare && len(s.Cells) == 3*len(s.Rows) && len(s.Row(0)) == 3 && s.Cells[0].Kind == 1 &&
		s.Cells[2].Kind == 2 && s.Cells[2].Value.Side() == 2
}

// flatSide returns m, if the sheet is one row or one column of m³ cells. Eight
// words are more likely the start of a table.
func (s page) flatSide() (m int, isFlat bool) {
	m, isCube := root(len(s.Cells), 3)
	isStraight := len(s.Rows) == 1 || len(s.Rows) == len(s.Cells)
	return m, isStraight && isCube && m > 2 && len(s.Headings) == 0 && (s.M == 0 || s.M == m)
}

func (s page) gridSide() (m int, _ error) {
	m = s.M
	if m == 0 {
		m = len(s.Row(0))
	}
	if m == 1 && len(s.Rows) == len(s.Cells) {
		return 0, unknownShape(fmt.Errorf("the file has %d words, one a line, which is no m³", len(s.Cells)))
	}
	for n, r := range s.Rows {
		if words := len(s.Row(n)); words != m {
			return 0, fmt.Errorf("line %d: the table is ragged: this row has %d words, but m = %d", r.Line, words, m)
		}
	}
	for i, h := range s.Headings {
		if h.IsColor || h.N != i || h.First != i*m*m {
			return 0, fmt.Errorf(`line %d: expected the heading "i = %d" after %d rows of the table`, h.Line, i, i*m)
		}
	}
	if len(s.Rows) != m*m {
		last := s.Rows[len(s.Rows)-1].Line
		return 0, fmt.Errorf("line %d: the table ends after %d rows, but m = %d needs %d", last, len(s.Rows), m, m*m)
	}
	return m, nil
}

// csvRows reads rows of i, j, k and a word, in any order.
func (s page) csvRows() *part {
	var entries []sheet.Cell
	for n := range s.Rows {
		if row := s.Row(n); len(row) == 4 && len(entries) < sample {
			entries = append(entries, row[3])
		}
	}
	p := s.newTablePart("CSV rows of", entries)
	if len(s.Headings) > 0 {
		return p.fail(fmt.Errorf("line %d: a heading among CSV rows", s.Headings[0].Line))
	}
	if s.GapLine != 0 {
		return p.fail(fmt.Errorf("line %d: a coordinate is empty", s.GapLine))
	}
	at, words := make([]scan.Triple, len(s.Rows)), make([]torus.Word, len(s.Rows))
	for n := range at {
		at[n], words[n], p.err = s.record(n, p.numbered)
		if p.err != nil {
			return p
		}
	}
	place := func(n int) string { return fmt.Sprint("line ", s.Rows[n].Line) }
	p.table, p.err = s.atVertices(at, words, s.M, place)
	return p
}

func (s page) record(n int, numbered bool) (at scan.Triple, w torus.Word, err error) {
	cells, first := s.Row(n), int(s.Rows[n].First)
	switch {
	case len(cells) == 4:
		w, err = s.word(first+3, numbered)
	case len(cells) == 3 && s.blanks: // the last field is empty
		w = scan.Blank
	default:
		return at, w, fmt.Errorf("line %d: expected the four fields i, j, k and word, not %d",
			s.Rows[n].Line, len(cells))
	}
	for axis, c := range cells[:3] {
		x := 100*int(c.Value[0]) + 10*int(c.Value[1]) + int(c.Value[2])
		if c.Kind == sheet.BlankCell || c.Kind == sheet.VertexCell || c.Value.Side() > 10 || x >= MaxM {
			return at, w, fmt.Errorf("%s: expected a coordinate, from 0 to the limit of %d",
				s.Place(first+axis), MaxM-1)
		}
		at[axis] = uint8(x)
	}
	return at, w, err
}

// vertexRows reads three lists of vertices, in brackets or as hex digits.
func (s page) vertexRows() *part {
	p := &part{shape: "three lists of vertices"}
	points := make([]scan.Triple, len(s.Cells))
	for n, c := range s.Cells {
		if c.Kind != s.Cells[0].Kind || c.Kind < sheet.ThreeCell {
			return p.fail(fmt.Errorf("%s: expected a vertex, written like the first one", s.Place(n)))
		}
		points[n] = c.Value
	}
	if s.Cells[0].Kind == sheet.ThreeCell {
		p.shape += " in hex digits"
	}
	if len(s.Headings) == 0 && len(s.Rows) > int(torus.Colors) {
		p.shape += ", each a third of the file"
	}

	spans, err := s.cycleSpans()
	if err != nil {
		return p.fail(err)
	}
	p.cycles = &cycles{m: s.M, place: func(c torus.Color, n int) string { return s.Place(spans[c].from + n) }}
	for c, span := range spans {
		p.cycles.lists[c] = points[span.from:span.to]
	}
	return p
}

type span struct{ from, to int }

// cycleSpans finds each color's cells: by headings, by lines, or as thirds.
func (s page) cycleSpans() (spans [torus.Colors]span, _ error) {
	total := len(s.Cells)
	switch {
	case len(s.Headings) > 0:
		return s.headedSpans()
	case len(s.Rows) == len(spans):
		for c, r := range s.Rows {
			spans[c] = span{int(r.First), int(r.First) + len(s.Row(c))}
		}
	case len(s.Rows) > len(spans) && total%len(spans) == 0:
		for c := range spans {
			spans[c] = span{c * total / len(spans), (c + 1) * total / len(spans)}
		}
	default:
		return spans, fmt.Errorf(`%s: the %d vertices up to here are not three cycles: `+
			`give each its own line, or a heading such as "Color 0:"`, s.Place(total-1), total)
	}
	return spans, nil
}

func (s page) headedSpans() (spans [torus.Colors]span, _ error) {
	for n, h := range s.Headings {
		to := len(s.Cells)
		if n+1 < len(s.Headings) {
			to = s.Headings[n+1].First
		}
		switch {
		case !h.IsColor || h.N >= len(spans):
			return spans, fmt.Errorf("line %d: expected a heading for color 0, 1 or 2", h.Line)
		case n == 0 && h.First > 0:
			return spans, fmt.Errorf("%s: these vertices have no heading", s.Place(0))
		case spans[h.N].to > 0:
			return spans, fmt.Errorf("line %d: color %d is repeated", h.Line, h.N)
		case h.First == to:
			return spans, fmt.Errorf("line %d: color %d has no vertices", h.Line, h.N)
		}
		spans[h.N] = span{h.First, to}
	}
	if c := slices.Index(spans[:], span{}); c >= 0 {
		return spans, fmt.Errorf("%s: the file ends without a cycle for color %d", s.Place(len(s.Cells)-1), c)
	}
	return spans, nil
}
