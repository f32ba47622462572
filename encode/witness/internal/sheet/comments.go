package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/internal/errorcell"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// A "#" starts a comment, but also the cell that a spreadsheet saves when it has
// no value. A comment is a comment unless the line has the shape of a row.

// maxNotes bounds the notes on comments.
const maxNotes = 20

// comment reports whether a whole line is a comment.
func (s *Sheet) comment(line []byte) (bool, error) {
	line = bytes.TrimSpace(line)
	if !bytes.HasPrefix(line, []byte("#")) {
		return scan.IsFence(line), nil
	}

	// Where rows may be left out, nobody would miss the one that "#N/A" stands for.
	isRow := scan.GoesOnAsRow(line) || s.Blanks && errorcell.IsKnown(line)
	if isRow && s.columns != nil {
		return false, nil // the row's error names its column, or that column is not read
	}
	if isRow {
		return false, scan.CellError(scan.FirstCell(line))
	}

	// These change what is read, if they were not meant as comments.
	said := bytes.TrimLeft(line, "# \t")
	if s.Blanks && len(s.Notes) < maxNotes && resemblesRow(said) {
		s.notef("%.40q was read as a comment, not as a row", line)
	}
	if len(s.Rows) == 0 && s.columns == nil {
		header, _ := readHeader(said)
		if header != nil && !slices.IsSorted(header.at[:]) {
			s.noteOnce("header", "%.40q was read as a comment, so the columns are i, j, k, word", line)
		}
	}
	s.suspect(line)
	return true, nil
}

// resemblesRow reports whether a comment opens with four fields, all but one of them data.
func resemblesRow(said []byte) bool {
	fields := scan.Fields(said)
	return len(fields) >= 4 && scan.CountData(fields[:4]) >= 3
}

// withoutComment cuts off the comment at the end of a line.
func (s *Sheet) withoutComment(line []byte) ([]byte, error) {
	at := bytes.IndexByte(line, '#')
	if at < 0 {
		return line, nil
	}
	data, comment := line[:at], bytes.TrimSpace(line[at:])
	if scan.IsPlainComment(comment) {
		return data, nil
	}
	cell := scan.FirstCell(comment)

	// In "0,0,1,#X" it stands where the word should, and would leave a blank.
	before := scan.Fields(data)
	lacksWord := s.Blanks && len(before) == 3 && len(before[0]) < 3 && len(scan.Fields(comment)) == 1
	isField := at > 0 && strings.IndexByte(`,;"`, line[at-1]) >= 0 && len(cell) > 1
	if scan.GoesOnAsRow(comment) || lacksWord && (isField || errorcell.IsKnown(cell)) {
		return nil, scan.CellError(cell)
	}
	s.suspect(comment)
	return data, nil
}

// suspect notes a comment such as "#TODO!", which might be an error cell.
func (s *Sheet) suspect(comment []byte) {
	fields := scan.Fields(comment)
	if scan.CountData(fields) < len(fields) || len(s.Notes) >= maxNotes {
		return
	}
	if cell := fields[0]; errorcell.Is(cell) {
		s.notef("%.20q was read as a comment", cell)
		s.Suspect = cmp.Or(s.Suspect, fmt.Errorf("line %d: %w", s.line, scan.CellError(cell)))
	}
}
