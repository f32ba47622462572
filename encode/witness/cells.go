package witness

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// cell is a vertex in brackets, a blank, or one to three hex digits.
type cell struct {
	kind  cellKind
	value point // coordinates, or digits with zeros in front
}

type cellKind uint8

const (
	blankCell  cellKind = 0 // the kinds 1 to 3 count digits
	threeCell  cellKind = 3
	vertexCell cellKind = 4
)

// cut appends the cells of a line.
func (s *sheet) cut(line []byte) error {
	for len(line) > 0 {
		if n := separator(line); n > 0 {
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
		case c.kind != blankCell || s.blanks:
			s.cells = push(s.cells, c)
		case len(s.cells) == 0 || s.cells[len(s.cells)-1].kind != vertexCell:
			s.noteOnce("punctuation", "%.20q, and any other run of . _ ? * -, was read as punctuation", line[:n])
		}
		line = line[n:]
	}
	if len(s.cells) > maxCells {
		return fmt.Errorf("the file lists more than the limit of m = %d allows", MaxM)
	}
	return nil
}

// nextCell reads the cell that opens line and returns its length, or 0.
func nextCell(line []byte) (cell, int) {
	if line[0] == '(' || line[0] == '[' {
		return vertex(line)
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
	if d := textDimension(line); d != 0 {
		return dimensionError(d)
	}
	field, _, _ := bytes.Cut(line, []byte(" "))
	return fmt.Errorf("%.20q is neither a word such as 120 nor a vertex such as (0,1,2) or 0a3, for m up to %d",
		field, MaxM)
}

// separator returns the length of the space, comma or arrow that opens line.
func separator(line []byte) int {
	switch b := line[0]; {
	case b == ' ' || b == '\t' || b == ',' || b == ';' || b == '|' || b == '"' || b == '\'':
		return 1
	case b == '-' && len(line) > 1 && line[1] == '>':
		return 2
	case b == '\\' && len(line) >= 4 && bytes.EqualFold(line[:4], []byte(`\par`)):
		return 4
	case b >= utf8.RuneSelf:
		r, n := utf8.DecodeRune(line)
		if r == '→' || unicode.IsSpace(r) {
			return n
		}
	}
	return 0
}

// vertex reads "(i,j,k)" or "[i,j,k]" and returns its length, or 0.
func vertex(line []byte) (cell, int) {
	c, n := cell{kind: vertexCell}, 1
	skip := func() {
		for n < len(line) && line[n] != '-' && separator(line[n:]) > 0 {
			n += separator(line[n:])
		}
	}
	for axis := range c.value {
		skip()
		x, first := 0, n
		for ; n < len(line) && line[n]-'0' <= 9 && x < MaxM; n++ {
			x = 10*x + int(line[n]-'0')
		}
		if n == first || x >= MaxM {
			return c, 0
		}
		c.value[axis] = uint8(x)
	}
	skip()
	if n == len(line) || line[n] != ')' && line[n] != ']' {
		return c, 0
	}
	return c, n + 1
}

// token reads a blank or up to three hex digits and returns its length, or 0.
func token(line []byte) (c cell, n int) {
	for n < len(line) && isBlank(line[n:n+1]) {
		n++
	}
	if n > 0 {
		if n < len(line) && separator(line[n:]) == 0 {
			return c, 0 // a negative number, or a word that is half blank
		}
		return c, n
	}
	for ; n < len(line); n++ {
		digit := strings.IndexByte("0123456789abcdef", line[n]|0x20)
		if digit < 0 || line[n] < '0' {
			break
		}
		if c.kind == threeCell {
			return c, 0
		}
		c = cell{c.kind + 1, point{c.value[1], c.value[2], uint8(digit)}}
	}
	if n > 0 && n < len(line) && line[n] == '.' { // a full stop, or a spreadsheet's 12.0
		n++
		for n < len(line) && line[n] == '0' {
			n++
		}
	}
	if n < len(line) && separator(line[n:]) == 0 {
		return c, 0
	}
	return c, n
}
