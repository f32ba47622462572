package witness

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// record is a CSV row, or a member of a map from vertices.
type record struct {
	at   point
	word torus.Word
}

// fromRecords puts each word at its vertex. With m = 0 the largest coordinate
// gives m, unless vertices may be left out and the caller knows it.
func (rd reading) fromRecords(records []record, given int, place func(n int) string) (*torus.Table, error) {
	given = cmp.Or(given, rd.expected)
	m := given
	for n, r := range records {
		m = max(m, r.at.side())
		if given != 0 && m > given {
			return nil, fmt.Errorf("%s: %v is no vertex for m = %d", place(n), r.at.wide(), given)
		}
	}
	if err := checkM(m); err != nil {
		return nil, err
	}

	t := torus.Torus(m)
	seen := newVertexSet(t)
	for n, r := range records {
		if !seen.add(t.Vertex(r.at.wide())) {
			first := slices.IndexFunc(records, func(earlier record) bool { return earlier.at == r.at })
			return nil, fmt.Errorf("%s: the vertex %v is repeated from %s", place(n), r.at.wide(), place(first))
		}
	}
	if len(records) < t.Size() && !rd.blanks {
		return nil, fmt.Errorf("the vertex %v is missing: the file has %d of the %d vertices of %v",
			t.Point(seen.firstMissing()), len(records), t.Size(), t)
	}

	table, err := blankTable(m)
	if err != nil {
		return nil, err
	}
	for _, r := range records {
		table.Set(r.at.wide(), r.word)
	}
	return table, nil
}

// fromCSV reads rows of i, j, k and a word, in any order.
func (s *sheet) fromCSV() *part {
	var entries []cell
	for n := range s.rows {
		if row := s.row(n); len(row) == 4 && len(entries) < sample {
			entries = append(entries, row[3])
		}
	}
	p := s.newTablePart("CSV rows of", entries)
	if len(s.headings) > 0 {
		return p.fail(fmt.Errorf("line %d: a heading among CSV rows", s.headings[0].line))
	}
	if s.gapLine != 0 {
		return p.fail(fmt.Errorf("line %d: a coordinate is empty", s.gapLine))
	}
	records := make([]record, len(s.rows))
	for n := range records {
		records[n], p.err = s.record(n, p.numbered)
		if p.err != nil {
			return p
		}
	}
	p.table, p.err = s.fromRecords(records, s.m, func(n int) string { return fmt.Sprint("line ", s.rows[n].line) })
	return p
}

func (s *sheet) record(n int, numbered bool) (r record, err error) {
	cells, first := s.row(n), int(s.rows[n].first)
	switch {
	case len(cells) == 4:
		r.word, err = s.word(first+3, numbered)
	case len(cells) == 3 && s.blanks: // the last field is empty
		r.word = blank
	default:
		return r, fmt.Errorf("line %d: expected the four fields i, j, k and word, not %d", s.rows[n].line, len(cells))
	}
	for axis, c := range cells[:3] {
		x := 100*int(c.value[0]) + 10*int(c.value[1]) + int(c.value[2])
		if c.kind == blankCell || c.kind == vertexCell || c.value.side() > 10 || x >= MaxM {
			return r, fmt.Errorf("%s: expected a coordinate, from 0 to the limit of %d", s.place(first+axis), MaxM-1)
		}
		r.at[axis] = uint8(x)
	}
	return r, err
}
