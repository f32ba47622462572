package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// maxField bounds a field and a line that is read whole.
const maxField = 1 << 20

// Fields reads what [NewReader] gives as fields between spaces and line ends,
// which is all the syntax that DIMACS and LRAT have.
type Fields struct {
	in          *bufio.Scanner
	line, ahead int // ahead counts the line ends after the last field
	wholeLine   bool
}

// NewFields returns the fields of r.
func NewFields(r io.Reader) *Fields {
	f := &Fields{in: bufio.NewScanner(r), line: 1}
	f.in.Buffer(make([]byte, 1<<16), maxField)
	f.in.Split(f.split)
	return f
}

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\t' }

func (f *Fields) split(data []byte, atEOF bool) (advance int, field []byte, _ error) {
	if f.wholeLine {
		line, _, found := bytes.Cut(data, []byte{'\n'})
		if !found && !atEOF || len(data) == 0 {
			return 0, nil, nil
		}
		return len(line), line, nil
	}
	start := 0
	for ; start < len(data) && isSpace(data[start]); start++ {
		if data[start] == '\n' {
			f.ahead++
		}
	}
	end := start
	for end < len(data) && !isSpace(data[end]) {
		end++
	}
	if end == start || end == len(data) && !atEOF {
		return start, nil, nil
	}
	f.line, f.ahead = f.line+f.ahead, 0
	return end, data[start:end], nil
}

// Next returns the next field, valid until the next call, or nil at the end.
func (f *Fields) Next() []byte {
	if !f.in.Scan() {
		return nil
	}
	return f.in.Bytes()
}

// RestOfLine returns what follows the last field on its line.
func (f *Fields) RestOfLine() string {
	f.wholeLine = true
	defer func() { f.wholeLine = false }()
	return string(bytes.TrimSpace(f.Next()))
}

// Line returns the line of the last field.
func (f *Fields) Line() int { return f.line }

// Err returns the error that ended the fields early, if any.
func (f *Fields) Err() error {
	if errors.Is(f.in.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("a field or comment is longer than the limit of %s", size(maxField))
	}
	return f.in.Err()
}

// Errorf returns an error that names the line of the last field. If reading
// has failed, that is the cause, and is returned instead.
func (f *Fields) Errorf(format string, args ...any) error {
	if err := f.Err(); err != nil {
		return fmt.Errorf("line %d: %w", f.line, err)
	}
	return fmt.Errorf("line %d: %w", f.line, fmt.Errorf(format, args...))
}

// Int reads a field as a decimal integer of up to 18 digits.
func Int(field []byte) (n int, ok bool) {
	// This runs for each literal of a formula, and bytes.CutPrefix would double its time.
	digits := field
	negative := len(field) > 0 && field[0] == '-'
	if negative {
		digits = field[1:]
	}
	for _, b := range digits {
		if b-'0' > 9 {
			return 0, false
		}
		n = 10*n + int(b-'0')
	}
	if negative {
		n = -n
	}
	return n, 0 < len(digits) && len(digits) <= 18
}
