package witness

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// sheet is a text witness cut into rows of cells. Only the whole of it tells
// the form: "000 001" may be words or vertices.
type sheet struct {
	reading
	m        int // 0 if not given
	cells    []cell
	rows     []row
	headings []heading
	columns  *columns // of a CSV header
	titles   int
	unended  bool // the last row has no newline
	gapLine  int  // the first line of three cells with an empty field before the last

	line  int // the one being read
	notes []string
	noted []string // the kinds of note that are made only once
}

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
	headingLine = pattern(`(?i)^"?(?:(m|i)\s*[=:]\s*(\d+)\s*:?|(?:colou?r|cycle)\s*(\d+)\s*(?::|$))`)
	titleField  = pattern(`[^\s,;|"'()\[\]>→]+`)
	dataField   = pattern(`(?i)^(\d{1,3}(\.0*)?|\d[\da-f]{2}|[\da-f]\d[\da-f]|[\da-f]{2}\d|[-._?*]+)-?$`)
	tupleStart  = pattern(`^[(\[]\s*\d+(?:\s*[,;]\s*\d+)+\s*[)\]]`)
	emptyField  = pattern(`(?:^|[,;\t])[ "]*[,;\t].*[^,;\t "][ "]*$`)
)

// read takes in the lines of a text witness, or stops before the first bracket
// of a literal. Titles may come before either.
func (s *sheet) read(in *scanner) (isLiteral bool, _ error) {
	var buffer []byte
	for in.next() != eof {
		s.line = in.line
		if s.isEmpty() {
			if skip, ok := opensLiteral(in.ahead()); ok {
				in.pos += skip
				return true, nil
			}
		}

		// The tabs that next has skipped may stand for empty fields.
		buffer = append(buffer[:0], bytes.Repeat([]byte{'\t'}, in.tabs)...)
		line, ended := in.restOfLine(buffer)
		buffer = line
		if in.err != nil {
			break
		}

		before := len(s.cells)
		var err error
		if ended {
			err = s.add(line)
		} else {
			err = s.addLong(in, line)
		}
		if err != nil {
			return false, fmt.Errorf("line %d: %w", s.line, err)
		}
		if len(s.cells) > before {
			s.rows = push(s.rows, row{int32(s.line), int32(before)})
			s.unended = in.peek() == eof
		}
	}
	return false, in.err
}

func (s *sheet) isEmpty() bool { return len(s.rows) == 0 && len(s.headings) == 0 }

// addLong takes in a line piece by piece. Only a cycle can be so long, and so
// each piece ends before a vertex's bracket.
func (s *sheet) addLong(in *scanner, piece []byte) error {
	first, add := len(s.cells), s.add
	for ended := false; !ended; add = s.cut {
		end, before := bytes.LastIndexAny(piece, "(["), len(s.cells)
		if end > 0 && !bytes.Contains(piece[:end], []byte("#")) {
			if err := add(piece[:end]); err != nil {
				return err
			}
		}
		if len(s.cells) == before {
			return fmt.Errorf("the line is longer than the limit of %d MiB, and is no list of vertices", maxLine>>20)
		}
		if len(s.cells)-first > maxList {
			return fmt.Errorf("the line lists more vertices than the limit of m = %d allows", MaxM)
		}
		piece, ended = in.restOfLine(append(piece[:0], piece[end:]...))
		if in.err != nil {
			return nil //nolint:nilerr // read returns it, with its place
		}
	}
	piece, _, _ = bytes.Cut(piece, []byte("#"))
	return s.cut(piece)
}

// add takes in one line.
func (s *sheet) add(line []byte) (err error) {
	if isComment, err := s.comment(line); isComment || err != nil {
		return err
	}
	if len(s.rows) == 0 && s.columns == nil {
		if isHeader, err := s.header(line); isHeader || err != nil {
			return err
		}
	}
	if s.columns != nil {
		line, err = s.columns.pick(line)
		if err != nil {
			return err
		}
		if field := s.columns.surplus(); field != nil {
			s.noteOnce("surplus", "%.20q, and any other field past the header's last column, was not read", field)
		}
	}
	line, err = withoutComment(line)
	if err != nil {
		return err
	}
	return s.addData(line)
}

// addData takes in a heading, a title or a row.
func (s *sheet) addData(whole []byte) error {
	line := bytes.TrimSpace(whole)
	if start := bytes.TrimLeft(line, `"`); len(start) > 0 && start[0] >= 'A' {
		// "Color 0:" may have vertices after it, but "m = 4 witness" is a title.
		match := headingLine().FindSubmatch(line)
		if match != nil && (len(match[1]) == 0 || !bytes.ContainsFunc(line[len(match[0]):], unicode.IsLetter)) {
			if err := s.head(match); err != nil {
				return err
			}
			return s.cut(line[len(match[0]):])
		}
	}
	isFirst := s.isEmpty() && s.columns == nil
	if isFirst && s.titles < maxTitles && isTitle(line) {
		s.titles++
		s.notef("%.60q was read as a title", line)
		return nil
	}

	before := len(s.cells)
	err := s.cut(line)
	if err != nil && isFirst && len(s.cells) == before && textDimension(line) == 0 {
		return unknownShape(err)
	}
	if len(s.cells) == before+3 && s.blanks && s.gapLine == 0 && s.columns == nil && emptyField().Match(whole) {
		s.gapLine = s.line
	}
	return err
}

// header takes in a line if it names the columns of a CSV file.
func (s *sheet) header(line []byte) (isHeader bool, err error) {
	s.columns, err = readHeader(line)
	if s.columns == nil {
		return false, err
	}
	if name := s.columns.names[s.columns.at[3]]; name != "word" {
		s.notef("the column %.20q was read as the word", name)
	}
	if unused := s.columns.unused(); len(unused) > 0 {
		s.notef("these columns were not read: %.80q", strings.Join(unused, ", "))
	}
	return true, nil
}

func (s *sheet) notef(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf("line %d: %s", s.line, fmt.Sprintf(format, args...)))
}

// noteOnce makes only the first note of a kind.
func (s *sheet) noteOnce(kind, format string, args ...any) {
	if !slices.Contains(s.noted, kind) {
		s.noted = append(s.noted, kind)
		s.notef(format, args...)
	}
}

// isTitle tells prose from data, even from data with a slip in it: to pass over
// that in silence would lose a witness, or a fixed word.
func isTitle(line []byte) bool {
	words, numbers := 0, 0
	for _, field := range titleField().FindAll(line[:min(len(line), 1000)], -1) {
		if dataField().Match(field) {
			numbers++
		} else {
			words++
		}
	}
	return numbers < 2*words && !bytes.Contains(line, []byte(`["`)) && !bytes.Contains(line, []byte("[["))
}

func (s *sheet) head(match [][]byte) error {
	n, err := strconv.Atoi(string(match[2]) + string(match[3]))
	switch {
	case err != nil:
		return fmt.Errorf("the number in %.40q is too large", match[0])
	case len(s.headings) > MaxM:
		return fmt.Errorf("more headings than the limit of m = %d allows", MaxM)
	case !bytes.EqualFold(match[1], []byte("m")):
		s.headings = append(s.headings, heading{len(match[3]) > 0, n, s.line, len(s.cells)})
		return nil
	case s.m != 0 && s.m != n:
		return fmt.Errorf("m is %d here, but was %d above", n, s.m)
	}
	s.m = n
	return checkM(n)
}
