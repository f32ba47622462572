package witness

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// sheet is a text witness cut into rows of cells. Only the whole of it tells
// the form: "000 001" may be words or vertices.
type sheet struct {
	blanks   bool
	m        int // 0 if not given
	cells    []cell
	rows     []row
	headings []heading
	columns  *columns // of a CSV header
	titles   int
	unended  bool // the last row has no newline
}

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

// row is a line that holds cells.
type row struct{ line, first int32 }

// heading is "Color 1:" or "i = 1".
type heading struct {
	isColor     bool
	n           int
	line, first int // first is the index of the cell that follows
}

const (
	maxTitles = 3
	maxCells  = 4*MaxM*MaxM*MaxM + 3 // a CSV file at the limit
)

var (
	headingLine = regexp.MustCompile(`(?i)^"?(?:(m|i)\s*[=:]\s*(\d+)\s*:?|(?:colou?r|cycle)\s*(\d+)\s*(?::|$))`)
	titleField  = regexp.MustCompile(`[^\s,;|"'()\[\]>→]+`)
	dataField   = regexp.MustCompile(`(?i)^(\d{1,3}(\.0*)?|\d[\da-f]{2}|[\da-f]\d[\da-f]|[\da-f]{2}\d|[-._?*]+)-?$`)
	jsonList    = regexp.MustCompile(`^\[\s*(\{|$)`)
)

// read takes in the lines of a text witness, or stops before the first bracket
// of JSON. Titles may come before either.
func (s *sheet) read(in *scanner) (isJSON bool, _ error) {
	var line []byte
	for in.next() != eof {
		if len(s.rows) == 0 && len(s.headings) == 0 && (in.peek() == '{' || jsonList.Match(in.buf[in.pos:])) {
			return true, nil
		}
		if line = in.restOfLine(line[:0]); in.err != nil {
			break
		}
		before := len(s.cells)
		if err := s.add(line, in.line); err != nil {
			return false, fmt.Errorf("line %d: %w", in.line, err)
		}
		if len(s.cells) > before {
			s.rows, s.unended = append(s.rows, row{int32(in.line), int32(before)}), in.peek() == eof
		}
	}
	return false, in.err
}

// add takes in one line.
func (s *sheet) add(line []byte, number int) (err error) {
	if bytes.HasPrefix(bytes.TrimSpace(line), []byte("#")) {
		return nil
	}
	if len(s.rows) == 0 && s.columns == nil {
		if s.columns, err = readHeader(line); s.columns != nil || err != nil {
			return err
		}
	}
	if s.columns != nil {
		if line, err = s.columns.pick(line); err != nil {
			return err
		}
	}
	line, _, _ = bytes.Cut(bytes.TrimSpace(line), []byte("#"))
	if start := bytes.TrimLeft(line, `"`); len(start) > 0 && start[0] >= 'A' {
		// "Color 0:" may have vertices after it, but "m = 4 witness" is a title.
		match := headingLine.FindSubmatch(line)
		if match != nil && (len(match[1]) == 0 || !bytes.ContainsFunc(line[len(match[0]):], unicode.IsLetter)) {
			if err := s.head(match, number); err != nil {
				return err
			}
			return s.cut(line[len(match[0]):])
		}
	}
	if len(s.rows) == 0 && len(s.headings) == 0 && s.columns == nil && s.titles < maxTitles && isTitle(line) {
		s.titles++
		return nil
	}
	return s.cut(line)
}

// isTitle tells prose from data, even from data with a slip in it: to pass over
// that in silence would lose a witness, or a fixed word.
func isTitle(line []byte) bool {
	words, numbers := 0, 0
	for _, field := range titleField.FindAll(line[:min(len(line), 1000)], -1) {
		if dataField.Match(field) {
			numbers++
		} else {
			words++
		}
	}
	return numbers < 2*words && !bytes.Contains(line, []byte(`["`)) && !bytes.Contains(line, []byte("[["))
}

func (s *sheet) head(match [][]byte, line int) error {
	n, err := strconv.Atoi(string(match[2]) + string(match[3]))
	switch {
	case err != nil:
		return fmt.Errorf("the number in %.40q is too large", match[0])
	case len(s.headings) > MaxM:
		return fmt.Errorf("more headings than the limit of m = %d allows", MaxM)
	case !bytes.EqualFold(match[1], []byte("m")):
		s.headings = append(s.headings, heading{len(match[3]) > 0, n, line, len(s.cells)})
		return nil
	case s.m != 0 && s.m != n:
		return fmt.Errorf("m is %d here, but was %d above", n, s.m)
	}
	s.m = n
	return checkM(n)
}

// cut appends the cells of a line.
func (s *sheet) cut(line []byte) error {
	for len(line) > 0 {
		c, n := cell{}, separator(line)
		if n > 0 {
			line = line[n:]
			continue
		}
		if line[0] == '(' || line[0] == '[' {
			c, n = vertex(line)
		} else {
			c, n = token(line)
		}
		if n == 0 {
			field, _, _ := bytes.Cut(line, []byte(" "))
			return fmt.Errorf("%.20q is neither a word such as 120 nor a vertex such as (0,1,2) or 0a3, for m up to %d", field, MaxM)
		}
		// Without blanks, a dot or a dash can only be punctuation.
		if line = line[n:]; c.kind != blankCell || s.blanks {
			s.cells = append(s.cells, c)
		}
		if len(s.cells) > maxCells {
			return fmt.Errorf("the file lists more than the limit of m = %d allows", MaxM)
		}
	}
	return nil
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
		if r, n := utf8.DecodeRune(line); r == '→' || unicode.IsSpace(r) {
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
		if c.value[axis] = uint8(x); n == first || x >= MaxM {
			return c, 0
		}
	}
	if skip(); n == len(line) || line[n] != ')' && line[n] != ']' {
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
		for n++; n < len(line) && line[n] == '0'; {
			n++
		}
	}
	if n < len(line) && separator(line[n:]) == 0 {
		return c, 0
	}
	return c, n
}
