package witness

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// scanner reads bytes and knows their place. It keeps the first error and then
// reports the end of the input, so that the readers need few checks of their own.
type scanner struct {
	r         io.Reader
	buf       []byte
	pos       int   // in buf
	base      int64 // the offset of buf[0]
	start     int64 // the offset of the current witness
	line      int
	lineStart int64
	tabs      int // skipped in this line
	err       error
}

const eof = -1

func newScanner(r io.Reader) *scanner {
	return &scanner{r: r, buf: make([]byte, 0, 1<<16), line: 1}
}

func (s *scanner) offset() int64 { return s.base + int64(s.pos) }

// peek returns the next byte, or eof.
func (s *scanner) peek() int {
	if s.pos < len(s.buf) {
		return int(s.buf[s.pos])
	}
	return s.refill()
}

func (s *scanner) refill() int {
	s.base, s.pos, s.buf = s.offset(), 0, s.buf[:0]
	if s.base-s.start > MaxBytes {
		s.failf("the witness is longer than the limit of %d GiB", MaxBytes>>30)
	}
	if s.err != nil || s.r == nil {
		return eof
	}
	n, err := io.ReadAtLeast(s.r, s.buf[:cap(s.buf)], 1)
	if err != nil {
		if s.r = nil; !errors.Is(err, io.EOF) {
			s.err = err
		}
		return eof
	}
	s.buf = s.buf[:n]
	return int(s.buf[0])
}

// next skips white space and returns the byte after it, or eof.
func (s *scanner) next() int {
	for {
		switch b := s.peek(); b {
		case '\n':
			s.pos++
			s.line, s.lineStart, s.tabs = s.line+1, s.offset(), 0
		case '\t':
			s.pos++
			s.tabs++
		case ' ':
			s.pos++
		default:
			return b
		}
	}
}

// restOfLine appends to line all up to the next newline. It puts back the tabs
// that next has skipped, which may stand for empty fields.
func (s *scanner) restOfLine(line []byte) []byte {
	for range s.tabs {
		line = append(line, '\t')
	}
	for s.peek() != eof {
		part, _, found := bytes.Cut(s.buf[s.pos:], []byte{'\n'})
		if bytes.IndexByte(part, 0) >= 0 {
			s.failf("this is no text file: it holds a zero byte")
			break
		}
		line, s.pos = append(line, part...), s.pos+len(part)
		if found {
			break
		}
	}
	return line
}

func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("line %d, column %d: %w", s.line, s.offset()-s.lineStart+1, fmt.Errorf(format, args...))
	}
	s.buf = s.buf[:s.pos]
}
