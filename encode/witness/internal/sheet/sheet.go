// Package sheet parses a witness that is text into rows of cells.
package sheet

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// Sheet is a text witness. Only the whole of it tells the shape: "000 001" may
// be words or vertices.
type Sheet struct {
	Blanks bool // whether a word may be left open

	M        int // 0 if not given
	Cells    []Cell
	Rows     []Row
	Headings []Heading
	Titles   int
	Unended  bool     // the last row has no newline
	GapLine  int      // the first line of three cells with an empty field before the last
	Suspect  error    // a comment that may be an error cell, and so the cause of a fault
	Notes    []string // on what was passed over

	columns *columns // of a CSV header
	line    int      // the one being read
	noted   []string // the kinds of note that are made only once
}

// Row is a line that holds cells, from the First on.
type Row struct{ Line, First int32 }

// Heading is "Color 1:" or "i = 1".
type Heading struct {
	IsColor     bool
	N           int
	Line, First int // First is the index of the cell that follows
}

// UnknownError is that of a first row that is neither data nor a title.
type UnknownError struct{ error }

const (
	maxTitles   = 3
	maxVertices = 3 * scan.MaxList
	maxCells    = 4 * scan.MaxList // of a CSV file
	maxIdle     = 1 << 18          // lines without cells, besides two for each row
)

var (
	headingLine = scan.Pattern(`(?i)^"?(?:(m|i)\s*[=:]\s*(\d+)\s*:?|(?:colou?r|cycle)\s*(\d+)\s*(?::|$))`)
	emptyField  = scan.Pattern(`(?:^|[,;\t])[ "]*[,;\t].*[^,;\t "][ "]*$`)
)

// Read takes in the lines of a text witness, or stops before a literal.
// Titles may come before either.
func (s *Sheet) Read(in *scan.Scanner, opensLiteral func(line []byte) bool) (isLiteral bool, _ error) {
	var buffer []byte
	for lines := 0; in.Next() != scan.EOF; lines++ {
		s.line = in.Place().Line
		if lines > maxIdle+3*len(s.Rows) {
			return false, fmt.Errorf("line %d: more lines without data than the limit of %d", s.line, maxIdle)
		}
		if s.isEmpty() && opensLiteral(in.Ahead()) {
			return true, nil
		}

		// The tabs that next has skipped may stand for empty fields.
		buffer = append(buffer[:0], bytes.Repeat([]byte{'\t'}, in.Tabs())...)
		line, ended := in.RestOfLine(buffer)
		buffer = line
		if in.Err() != nil {
			break
		}

		before := len(s.Cells)
		var err error
		if ended {
			err = s.add(line)
		} else {
			err = s.addLong(in, line)
		}
		if err != nil {
			return false, fmt.Errorf("line %d: %w", s.line, err)
		}
		if len(s.Cells) > before {
			s.Rows = scan.Push(s.Rows, Row{int32(s.line), int32(before)}, maxVertices)
			s.Unended = in.Peek() == scan.EOF
		}
	}
	return false, in.Err()
}

func (s *Sheet) isEmpty() bool { return len(s.Rows) == 0 && len(s.Headings) == 0 }

// addLong takes in a line piece by piece. Only a cycle can be so long, and so
// each piece ends before a vertex's bracket.
func (s *Sheet) addLong(in *scan.Scanner, piece []byte) error {
	first, add := len(s.Cells), s.add
	for ended := false; !ended; add = s.cut {
		end, before := bytes.LastIndexAny(piece, "(["), len(s.Cells)
		if end > 0 && !bytes.Contains(piece[:end], []byte("#")) {
			if err := add(piece[:end]); err != nil {
				return err
			}
		}
		if len(s.Cells) == before {
			return fmt.Errorf("the line is longer than the limit of %d MiB, and is no list of vertices",
				scan.MaxLine>>20)
		}
		if len(s.Cells)-first > scan.MaxList {
			return fmt.Errorf("the line lists more vertices than the limit of m = %d allows", scan.MaxM)
		}
		piece, ended = in.RestOfLine(append(piece[:0], piece[end:]...))
		if in.Err() != nil {
			return nil //nolint:nilerr // Read returns it, with its place
		}
	}
	piece, _, _ = bytes.Cut(piece, []byte("#"))
	return s.cut(piece)
}

// add takes in one line.
func (s *Sheet) add(line []byte) (err error) {
	if isComment, err := s.comment(line); isComment || err != nil {
		return err
	}
	if len(s.Rows) == 0 && s.columns == nil {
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
	line, err = s.withoutComment(line)
	if err != nil {
		return err
	}
	return s.addData(line)
}

// addData takes in a heading, a title or a row.
func (s *Sheet) addData(whole []byte) error {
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
	if isFirst && s.Titles < maxTitles && scan.IsTitle(line) {
		s.Titles++
		s.notef("%.60q was read as a title", line)
		return nil
	}

	before := len(s.Cells)
	err := s.cut(line)
	if err != nil && isFirst && len(s.Cells) == before && scan.Dimension(line) == 0 {
		return UnknownError{err}
	}
	if len(s.Cells) == before+3 && s.Blanks && s.GapLine == 0 && s.columns == nil && emptyField().Match(whole) {
		s.GapLine = s.line
	}
	return err
}

// header takes in a line if it names the columns of a CSV file.
func (s *Sheet) header(line []byte) (isHeader bool, err error) {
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

func (s *Sheet) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf("line %d: %s", s.line, fmt.Sprintf(format, args...)))
}

// noteOnce makes only the first note of a kind.
func (s *Sheet) noteOnce(kind, format string, args ...any) {
	if !slices.Contains(s.noted, kind) {
		s.noted = append(s.noted, kind)
		s.notef(format, args...)
	}
}

func (s *Sheet) head(match [][]byte) error {
	n, err := strconv.Atoi(string(match[2]) + string(match[3]))
	switch {
	case err != nil:
		return fmt.Errorf("the number in %.40q is too large", match[0])
	case len(s.Headings) > scan.MaxM:
		return fmt.Errorf("more headings than the limit of m = %d allows", scan.MaxM)
	case !bytes.EqualFold(match[1], []byte("m")):
		s.Headings = append(s.Headings, Heading{len(match[3]) > 0, n, s.line, len(s.Cells)})
		return nil
	case s.M != 0 && s.M != n:
		return fmt.Errorf("m is %d here, but was %d above", n, s.M)
	}
	s.M = n
	return scan.CheckM(n)
}

// HasHeader reports whether a line has named the columns.
func (s *Sheet) HasHeader() bool { return s.columns != nil }

// Row returns the cells of row n.
func (s *Sheet) Row(n int) []Cell {
	if n+1 < len(s.Rows) {
		return s.Cells[s.Rows[n].First:s.Rows[n+1].First]
	}
	return s.Cells[s.Rows[n].First:]
}

// Place names cell n by its line and its rank in that line.
func (s *Sheet) Place(n int) string {
	r := s.Rows[sort.Search(len(s.Rows), func(r int) bool { return int(s.Rows[r].First) > n })-1]
	return fmt.Sprintf("line %d, entry %d", r.Line, n-int(r.First)+1)
}
