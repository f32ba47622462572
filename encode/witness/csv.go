package witness

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// record is a CSV row.
type record struct {
	at   point
	word torus.Word
}

// fromCSV reads rows of i, j, k and a word, in any order.
func (s *sheet) fromCSV() (*torus.Table, error) {
	if len(s.headings) > 0 {
		return nil, fmt.Errorf("line %d: a heading among CSV rows", s.headings[0].line)
	}
	records, m := make([]record, len(s.rows)), s.m
	for n := range records {
		var err error
		if records[n], err = s.record(n); err != nil {
			return nil, err
		}
		if m = max(m, records[n].at.side()); s.m != 0 && m > s.m {
			return nil, fmt.Errorf("line %d: %v is no vertex for m = %d", s.rows[n].line, records[n].at.wide(), s.m)
		}
	}
	t := torus.Torus(m)
	seen := newVertexSet(t)
	for n, r := range records {
		if !seen.add(t.Vertex(r.at.wide())) {
			first := slices.IndexFunc(records, func(earlier record) bool { return earlier.at == r.at })
			return nil, fmt.Errorf("line %d: the vertex %v is repeated from line %d", s.rows[n].line, r.at.wide(), s.rows[first].line)
		}
	}
	if len(records) < t.Size() && !s.blanks {
		return nil, fmt.Errorf("the vertex %v is missing: the file has %d of the %d rows of %v",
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

func (s *sheet) record(n int) (r record, err error) {
	cells, first := s.row(n), int(s.rows[n].first)
	switch {
	case len(cells) == 4:
		r.word, err = s.word(first + 3)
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
