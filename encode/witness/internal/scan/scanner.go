// Package scan has what the two parsers of witnesses share: bytes with their
// place, vertices, and the fields that tell data from prose.
package scan

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
)

// Limits on what is held or passed over at one go.
const (
	MaxToken  = 16 << 20 // a string of m³ directions, or a run of white space
	MaxLine   = 1 << 20  // of text, unless it lists vertices in brackets
	MaxBytes  = 4 << 30  // for each witness of a stream
	Lookahead = 1 << 15
)

// Scanner reads bytes and knows their place. It keeps the first error and then
// reports the end of the input, so that the readers need few checks of their own.
type Scanner struct {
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

// Place is a place in the file.
type Place struct{ Line, Column int }

func (p Place) String() string { return fmt.Sprintf("line %d, column %d", p.Line, p.Column) }

// EOF is the byte after the last.
const EOF = -1

// New returns a Scanner of r.
func New(r io.Reader) *Scanner {
	return &Scanner{r: r, buf: make([]byte, 0, 1<<16), line: 1}
}

func (s *Scanner) offset() int64 { return s.base + int64(s.pos) }

// Place returns the place of the next byte.
func (s *Scanner) Place() Place { return Place{s.line, int(s.offset()-s.lineStart) + 1} }

// Peek returns the next byte, or EOF.
func (s *Scanner) Peek() int {
	if s.pos < len(s.buf) || s.refill() {
		return int(s.buf[s.pos])
	}
	return EOF
}

// refill adds to the unread bytes of the buffer, and reports whether it could.
func (s *Scanner) refill() bool {
	if s.offset()-s.start > MaxBytes {
		s.Failf("the witness is longer than the limit of %d GiB", MaxBytes>>30)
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

// Next skips white space and returns the byte after it, or EOF.
func (s *Scanner) Next() int {
	for range MaxToken {
		switch b := s.Peek(); b {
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
	s.Failf("the white space is longer than the limit of %d MiB", MaxToken>>20)
	return EOF
}

// Ahead returns the rest of the line, or a good start of it, without reading it.
func (s *Scanner) Ahead() []byte {
	for {
		rest := s.buf[s.pos:min(len(s.buf), s.pos+Lookahead)]
		line, _, ended := bytes.Cut(rest, []byte{'\n'})
		if ended || len(rest) == Lookahead {
			return line
		}
		if !s.refill() {
			return s.buf[s.pos:]
		}
	}
}

// RestOfLine appends to line all up to the next newline. It stops early, and
// reports false, once line is longer than [MaxLine].
func (s *Scanner) RestOfLine(line []byte) (_ []byte, ended bool) {
	for !ended && len(line) <= MaxLine && s.Peek() != EOF {
		var part []byte
		part, _, ended = bytes.Cut(s.buf[s.pos:], []byte{'\n'})
		if bytes.IndexByte(part, 0) >= 0 {
			s.Failf("this is no text file: it holds a zero byte")
			break
		}
		line = append(line, part...)
		s.pos += len(part)
	}
	return line, len(line) <= MaxLine
}

// Buffered returns the bytes that are at hand.
func (s *Scanner) Buffered() []byte { return s.buf[s.pos:] }

// Skip passes over n bytes that are at hand, and hold no newline.
func (s *Scanner) Skip(n int) { s.pos = min(s.pos+n, len(s.buf)) }

// Tabs returns how many tabs [Scanner.Next] has skipped in this line.
func (s *Scanner) Tabs() int { return s.tabs }

// EndWitness starts the count of bytes afresh.
func (s *Scanner) EndWitness() { s.start = s.offset() }

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Fail ends the input with err, unless an error has ended it.
func (s *Scanner) Fail(err error) {
	s.err = cmp.Or(s.err, err)
	s.buf = s.buf[:s.pos]
}

// Failf is [Scanner.FailAt] the next byte.
func (s *Scanner) Failf(format string, args ...any) { s.FailAt(s.Place(), format, args...) }

// FailAt is [Scanner.Fail] with a place.
func (s *Scanner) FailAt(at Place, format string, args ...any) {
	s.Fail(fmt.Errorf("%v: %w", at, fmt.Errorf(format, args...)))
}
