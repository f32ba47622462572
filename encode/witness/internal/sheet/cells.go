package sheet

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// Cell is a vertex in brackets, a blank, or one to three hex digits.
type Cell struct {
	Kind  Kind
	Value scan.Triple // coordinates, or digits with zeros in front
}

// Kind is what a cell is.
type Kind uint8

// The kinds of cell.
const (
	BlankCell  Kind = 0 // the kinds 1 to 3 count digits
	ThreeCell  Kind = 3
	VertexCell Kind = 4
)

// cut appends the cells of a line.
func (s *Sheet) cut(line []byte) error {
	for len(line) > 0 {
		if n := scan.Separator(line); n > 0 {
			line = line[n:]
			continue
		}
		c, n := nextCell(line)
		if n == 0 && isListBracket(line) {
			line = line[1:]
			continue
		}
		if n == 0 {
			return cellError(line)
		}

		// Without blanks, a dot or a dash can only be punctuation. After a vertex
		// it hides nothing, since the next step must be an arc.
		switch {
		case c.Kind != BlankCell || s.Blanks:
			s.Cells = scan.Push(s.Cells, c, maxCells)
		case len(s.Cells) == 0 || s.Cells[len(s.Cells)-1].Kind != VertexCell:
			s.noteOnce("punctuation", "%.20q, and any other run of . _ ? * -, was read as punctuation", line[:n])
		}
		line = line[n:]
	}
	if len(s.Cells) > s.mostCells() || len(s.Rows) > s.mostRows() {
		return fmt.Errorf("the file lists more than the limit of m = %d allows", scan.MaxM)
	}
	return nil
}

// mostCells returns how many cells a file has at the limit, if it goes on as it began.
func (s *Sheet) mostCells() int {
	switch {
	case s.listsVertices():
		return maxVertices
	case len(s.Rows) > 1 && s.Rows[1].First != 3 && s.Rows[1].First != 4: // no CSV row
		return scan.MaxList
	}
	return maxCells
}

func (s *Sheet) mostRows() int {
	if s.listsVertices() {
		return maxVertices
	}
	return scan.MaxList
}

func (s *Sheet) listsVertices() bool { return len(s.Cells) > 0 && s.Cells[0].Kind == VertexCell }

// nextCell reads the cell that opens line and returns its length, or 0.
func nextCell(line []byte) (Cell, int) {
	if line[0] == '(' || line[0] == '[' {
		t, n := scan.Vertex(line)
		return Cell{VertexCell, t}, n
	}
	return token(line)
}

// isListBracket reports whether line opens or closes a list of vertices, as
// Python prints one after "Color 0:".
func isListBracket(line []byte) bool {
	rest := bytes.TrimLeft(line[1:], " \t,")
	if line[0] == '[' {
		return len(rest) > 0 && (rest[0] == '(' || rest[0] == '[')
	}
	return line[0] == ']' && len(rest) == 0
}

func cellError(line []byte) error {
	if d := scan.Dimension(line); d != 0 {
		return scan.DimensionError(d)
	}
	field, _, _ := bytes.Cut(line, []byte(" "))
	return fmt.Errorf("%.20q is neither a word such as 120 nor a vertex such as (0,1,2) or 0a3, for m up to %d",
		field, scan.MaxM)
}

// token reads a blank or up to three hex digits and returns its length, or 0.
func token(line []byte) (c Cell, n int) {
	for n < len(line) && scan.IsBlank(line[n:n+1]) {
		n++
	}
	if n > 0 {
		if n < len(line) && scan.Separator(line[n:]) == 0 {
			return c, 0 // a negative number, or a word that is half blank
		}
		return c, n
	}
	for ; n < len(line); n++ {
		digit := strings.IndexByte("0123456789abcdef", line[n]|0x20)
		if digit < 0 || line[n] < '0' {
			break
		}
		if c.Kind == ThreeCell {
			return c, 0
		}
		c = Cell{c.Kind + 1, scan.Triple{c.Value[1], c.Value[2], uint8(digit)}}
	}
	if n > 0 && n < len(line) && line[n] == '.' { // a full stop, or a spreadsheet's 12.0
		n++
		for n < len(line) && line[n] == '0' {
			n++
		}
	}
	if n < len(line) && scan.Separator(line[n:]) == 0 {
		return c, 0
	}
	return c, n
}
