package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/internal/errorcell"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// columns is a CSV header. It may reorder the four columns, and add others.
type columns struct {
	delimiter byte
	at        [4]int // where i, j, k and the word are
	names     []string
	fields    [][]byte
	picked    []byte
}

// readHeader returns nil if line does not name the columns i, j and k.
func readHeader(line []byte) (*columns, error) {
	const longest = 1 << 12
	if len(line) > longest {
		return nil, nil
	}
	c := &columns{delimiter: ' '}
	if n := bytes.IndexAny(line, ",;|"); n >= 0 {
		c.delimiter = line[n]
	} else if bytes.ContainsRune(bytes.TrimSpace(line), '\t') {
		c.delimiter = '\t'
	}
	var names []string
	for _, field := range c.split(line) {
		names = append(names, strings.ToLower(string(field)))
	}
	c.names = names
	for n, name := range []string{"i", "j", "k", "word"} {
		c.at[n] = slices.Index(names, name)
		if c.at[n] >= 0 && slices.Contains(names[c.at[n]+1:], name) {
			return nil, fmt.Errorf("the column %s is repeated", name)
		}
	}
	switch {
	case slices.Min(c.at[:3]) < 0 || c.at[3] < 0 && len(names) > 4: // or a title that speaks of i, j, k
		return nil, nil
	case c.at[3] < 0 && len(names) == 4: // the fourth column, whatever its name
		c.at[3] = 0 + 1 + 2 + 3 - c.at[0] - c.at[1] - c.at[2]
	case c.at[3] < 0:
		return nil, errors.New(`the header has the columns i, j and k, but no column "word"`)
	}
	return c, nil
}

// split cuts a line at each delimiter outside quotes, and trims the fields.
func (c *columns) split(line []byte) [][]byte {
	c.fields = c.fields[:0]
	start, quoted := 0, false
	for n := 0; n <= len(line); n++ {
		if n < len(line) && (line[n] != c.delimiter || quoted) {
			quoted = quoted != (line[n] == '"')
			continue
		}
		if field := bytes.Trim(line[start:n], " \t\""); len(field) > 0 || c.delimiter != ' ' {
			c.fields = append(c.fields, field)
		}
		start = n + 1
	}
	return c.fields
}

// pick returns a row as "i j k word", valid until the next call.
func (c *columns) pick(line []byte) ([]byte, error) {
	fields := c.split(line)
	c.picked = c.picked[:0]
	if !slices.ContainsFunc(fields, func(field []byte) bool { return len(field) > 0 }) {
		return nil, nil
	}
	for n, at := range c.at {
		var field []byte
		if at < len(fields) {
			field = fields[at]
		}
		isCoordinate := n < 3
		switch {
		case errorcell.Is(field) || bytes.HasPrefix(field, []byte("##")):
			return nil, fmt.Errorf("column %s: %w", c.names[at], scan.CellError(field))
		case isCoordinate && len(field) == 0:
			return nil, fmt.Errorf("the field %c is empty", "ijk"[n])
		case isCoordinate && at < len(fields)-1 && bytes.ContainsAny(field, " ,;#"):
			return nil, fmt.Errorf("the field %c is %.20q, which is no coordinate", "ijk"[n], field)
		}
		c.picked = append(append(c.picked, field...), ' ')
	}
	return c.picked, nil
}

// unused returns the names of the other columns.
func (c *columns) unused() (names []string) {
	for n, name := range c.names {
		if !slices.Contains(c.at[:], n) && name != "" && name[0] != '#' {
			names = append(names, name)
		}
	}
	return names
}

// surplus returns a field of the last row that has no column, or nil.
func (c *columns) surplus() []byte {
	for _, field := range c.fields[min(len(c.fields), len(c.names)):] {
		if bytes.HasPrefix(field, []byte("#")) {
			break
		}
		if len(field) > 0 {
			return field
		}
	}
	return nil
}
