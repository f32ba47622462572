package witness

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"

	"github.com/tricycle/tricycle/encode/text"
)

// A "#" starts a comment, but also the cell that a spreadsheet saves when it has
// no value. To drop that row would lose a fixed word in silence.

// fieldsOf returns the first fields of a line.
func fieldsOf(line []byte) [][]byte {
	const enough = 8
	return titleField().FindAll(line[:min(len(line), 1000)], enough)
}

// errorCell returns the error cell with which a supposed comment opens, or nil.
// Prose after it, as in "#NOTE! m is 4", makes it a comment after all.
func errorCell(comment []byte) []byte {
	fields := fieldsOf(comment)
	cell := fields[0]
	rest := comment[len(cell):]
	isDelimited := len(rest) > 0 && bytes.IndexByte([]byte(",;|\t\""), rest[0]) >= 0
	if text.ErrorCell(cell) && (isDelimited || len(fields) == 1 || isDataOrError(fields[1])) {
		return cell
	}

	// A cell of some other language, or the #### of a narrow column, is known by
	// the row that goes on after it.
	isName := len(cell) > 1 && !bytes.ContainsFunc(cell, unicode.IsDigit) && (cell[1] == '#' || !isBlank(cell[1:]))
	if isName && isDelimited && len(fields) >= 3 && isDataOrError(fields[1]) && isDataOrError(fields[2]) {
		return cell
	}
	return nil
}

func isDataOrError(field []byte) bool {
	return dataField().Match(field) || field[0] == '#' && len(field) > 1
}

func errorCellError(cell []byte) error {
	cell = bytes.TrimSuffix(cell, []byte(":")) // as a key
	return fmt.Errorf(`the cell %.20q is a spreadsheet's error, not a value; `+
		`if this is a comment, begin it with "# "`, cell)
}

// comment reports whether a whole line is a comment.
func (s *sheet) comment(line []byte) (bool, error) {
	line = bytes.TrimSpace(line)
	if !bytes.HasPrefix(line, []byte("#")) {
		return isFence(line), nil
	}
	switch cell := errorCell(line); {
	case cell == nil:
	case len(cell) == len(line) && !s.blanks:
		// It may be "#TODO!". If it stands for a row, that row will be missed.
		s.noteOnce("cell", "%.20q was read as a comment", cell)
		return true, nil
	case s.columns != nil:
		return false, nil // the row's error names its column, or that column is not read
	default:
		return false, errorCellError(cell)
	}

	// Two kinds of comment change what is read, if they were not meant as such.
	said := bytes.TrimLeft(line, "# \t")
	if resemblesRow(said) && s.blanks && len(s.notes) < maxNotes {
		s.notef("%.40q was read as a comment, not as a row", line)
	}
	if len(s.rows) == 0 && s.columns == nil {
		header, _ := readHeader(said)
		if header != nil && !slices.IsSorted(header.at[:]) {
			s.noteOnce("header", "%.40q was read as a comment, so the columns are i, j, k, word", line)
		}
	}
	return true, nil
}

// resemblesRow reports whether a comment opens with four fields, all but one of them data.
func resemblesRow(said []byte) bool {
	fields := fieldsOf(said)
	return len(fields) >= 4 && len(slices.DeleteFunc(fields[:4], dataField().Match)) <= 1
}

// isFence reports whether a line opens or closes a block of code in Markdown.
func isFence(line []byte) bool {
	language, ok := bytes.CutPrefix(bytes.TrimSpace(line), []byte("```"))
	return ok && !bytes.ContainsFunc(language, func(r rune) bool { return !unicode.IsLetter(r) })
}

// maxNotes bounds the notes on rows that are commented out.
const maxNotes = 20

// withoutComment cuts off the comment at the end of a line.
func withoutComment(line []byte) ([]byte, error) {
	at := bytes.IndexByte(line, '#')
	if at < 0 {
		return line, nil
	}
	data, comment := line[:at], bytes.TrimSpace(line[at:])
	if cell := errorCell(comment); cell != nil {
		return nil, errorCellError(cell)
	}

	// In "0,0,1,#X" it stands where the word should.
	isField := at > 0 && bytes.IndexByte([]byte(`,;"`), line[at-1]) >= 0 && len(comment) > 1
	if isField && len(fieldsOf(comment)) == 1 && len(fieldsOf(data)) == 3 && bytes.Count(data, []byte("(")) == 0 {
		return nil, errorCellError(fieldsOf(comment)[0])
	}
	return data, nil
}
