package scan

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/tricycle/tricycle/gen/torus"
)

// Limits that follow from the size of a [Triple].
const (
	MaxM    = 256
	MaxList = MaxM*MaxM*MaxM + 1 // the longest list in a witness: a closed cycle
)

// Triple is a vertex in three bytes: an m = 200 witness lists 24 million. Until
// the shape is known, it may as well be the digits of a word.
type Triple [3]uint8

// Point returns t as a vertex.
func (t Triple) Point() torus.Point { return torus.Point{I: int(t[0]), J: int(t[1]), K: int(t[2])} }

// Side returns the least m that has room for t.
func (t Triple) Side() int { return int(max(t[0], t[1], t[2])) + 1 }

// IsWord reports whether t has directions only.
func (t Triple) IsWord() bool { return t.Side() <= int(torus.Directions) }

// Word returns t as a word.
func (t Triple) Word() torus.Word {
	return torus.NewWord(torus.Direction(t[0]), torus.Direction(t[1]), torus.Direction(t[2]))
}

// Blank is no word: each of its directions would be 3.
const Blank torus.Word = 0b111111

// IsBlank reports whether a word is left open.
func IsBlank(word []byte) bool {
	for _, b := range word {
		if b != '.' && b != '_' && b != '?' && b != '*' && b != '-' {
			return false
		}
	}
	return true
}

// CheckM refuses an m that no witness file can have.
func CheckM(m int) error {
	if m > MaxM {
		return &torus.LimitError{What: "a witness file", M: m, Max: MaxM, Instead: "a rule serves any m"}
	}
	if m < 2 {
		return fmt.Errorf("m = %d is out of range: m must be at least 2", m)
	}
	return nil
}

// Push is append for a list that may reach a large limit. Growing step by step would
// leave copies several times its size, while room that is never written costs nothing.
func Push[T any](list []T, x T, limit int) []T {
	const long = 1 << 20
	if len(list) == cap(list) && long <= len(list) && len(list) < limit {
		list = append(make([]T, 0, limit+long), list...)
	}
	return append(list, x)
}

// Vertex reads "(i,j,k)" or "[i,j,k]" and returns its length, or 0.
func Vertex(line []byte) (t Triple, n int) {
	n = 1
	skip := func() {
		for n < len(line) && line[n] != '-' && Separator(line[n:]) > 0 {
			n += Separator(line[n:])
		}
	}
	for axis := range t {
		skip()
		x, first := 0, n
		for ; n < len(line) && line[n]-'0' <= 9 && x < MaxM; n++ {
			x = 10*x + int(line[n]-'0')
		}
		if n == first || x >= MaxM {
			return t, 0
		}
		t[axis] = uint8(x)
	}
	skip()
	if n == len(line) || line[n] != ')' && line[n] != ']' {
		return t, 0
	}
	return t, n + 1
}

// Separator returns the length of the space, comma or arrow that opens line.
func Separator(line []byte) int {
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

// PlainTriple is a short cut for what large files consist of. It reads "[1,2,0]"
// or "(1, 2, 0)" if the whole of it is in the buffer, and else reads nothing.
func (s *Scanner) PlainTriple(closer byte) (t Triple, ok bool) {
	buf := s.Buffered()
	axis, x, digits, lines, lineStart := 0, 0, 0, 0, 0
	for n := 1; n < len(buf) && x < MaxM; n++ {
		switch b := buf[n]; {
		case b-'0' <= 9 && (digits == 0 || buf[n-1]-'0' <= 9):
			x = 10*x + int(b-'0')
			digits++
		case b == ',' && digits > 0 && axis < 2:
			t[axis] = uint8(x)
			axis, x, digits = axis+1, 0, 0
		case b == closer && digits > 0 && axis == 2:
			t[axis] = uint8(x)
			if lines > 0 {
				s.line += lines
				s.lineStart = s.offset() + int64(lineStart)
			}
			s.pos += n + 1
			return t, true
		case b == '\n':
			lines, lineStart = lines+1, n+1
		case b != ' ':
			return t, false
		}
	}
	return t, false
}
