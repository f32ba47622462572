package witness

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"sync"
)

// Limits on what is held or passed over at one go.
const (
	maxToken = 16 << 20 // a string of m³ directions, or a run of white space
	maxLine  = 1 << 20  // of text, unless it lists vertices in brackets
)

// scanner reads bytes and knows their place. It keeps the first error and then
// reports the end of the input, so that the readers need few checks of their own.
type scanner struct {
	r         io.Reader // nil at the end
	buf       []byte
	pos       int   // in buf
	base      int64 // the offset of buf[0]
	start     int64 // the offset of the current witness
	line      int
	lineStart int64
	tabs      int // skipped in this line
	err       error
}

// place is a place in the file.
type place struct{ line, column int }

func (p place) String() string { return fmt.Sprintf("line %d, column %d", p.line, p.column) }

const eof = -1

// pattern compiles at the first use, so that a command without a witness starts at once.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

func newScanner(r io.Reader) *scanner {
	return &scanner{r: r, buf: make([]byte, 0, 1<<16), line: 1}
}

func (s *scanner) offset() int64 { return s.base + int64(s.pos) }

func (s *scanner) place() place { return place{s.line, int(s.offset()-s.lineStart) + 1} }

// peek returns the next byte, or eof.
func (s *scanner) peek() int {
	if s.pos < len(s.buf) || s.refill() {
		return int(s.buf[s.pos])
	}
	return eof
}

// refill adds to the unread bytes of the buffer, and reports whether it could.
func (s *scanner) refill() bool {
	if s.offset()-s.start > MaxBytes {
		s.failf("the witness is longer than the limit of %d GiB", MaxBytes>>30)
	}
	if s.err != nil || s.r == nil {
		return false
	}
	s.base = s.offset()
	s.buf = append(s.buf[:0], s.buf[s.pos:]...)
	s.pos = 0

	n, err := io.ReadAtLeast(s.r, s.buf[len(s.buf):cap(s.buf)], 1)
	s.buf = s.buf[:len(s.buf)+n]
	if errors.Is(err, io.EOF) {
		s.r = nil
	} else {
		s.err = err
	}
	return n > 0
}

// next skips white space and returns the byte after it, or eof.
func (s *scanner) next() int {
	for range maxToken {
		switch b := s.peek(); b {
		case '\n':
			s.pos++
			s.line++
			s.lineStart, s.tabs = s.offset(), 0
		case '\t':
			s.pos++
			s.tabs++
		case ' ':
			s.pos++
		default:
			return b
		}
	}
	s.failf("the white space is longer than the limit of %d MiB", maxToken>>20)
	return eof
}

// ahead returns the rest of the line, or a good start of it, without reading it.
func (s *scanner) ahead() []byte {
	const enough = 1 << 10
	for {
		rest := s.buf[s.pos:min(len(s.buf), s.pos+enough)]
		line, _, ended := bytes.Cut(rest, []byte{'\n'})
		if ended || len(rest) == enough {
			return line
		}
		if !s.refill() {
			return s.buf[s.pos:]
		}
	}
}

// restOfLine appends to line all up to the next newline. It stops early, and
// reports false, once line is longer than [maxLine].
func (s *scanner) restOfLine(line []byte) (_ []byte, ended bool) {
	for !ended && len(line) <= maxLine && s.peek() != eof {
		var part []byte
		part, _, ended = bytes.Cut(s.buf[s.pos:], []byte{'\n'})
		if bytes.IndexByte(part, 0) >= 0 {
			s.failf("this is no text file: it holds a zero byte")
			break
		}
		line = append(line, part...)
		s.pos += len(part)
	}
	return line, len(line) <= maxLine
}

func (s *scanner) failf(format string, args ...any) { s.failAt(s.place(), format, args...) }

func (s *scanner) failAt(at place, format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("%v: %w", at, fmt.Errorf(format, args...))
	}
	s.buf = s.buf[:s.pos]
}
