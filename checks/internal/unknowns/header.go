package unknowns

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// Header is what the comments of a sketch's formula say of its clauses.
type Header struct {
	Moduli []int // ascending
	Signs  bool  // the constraints include those on the sign product
}

// Title opens the first comment, and the number of the format ends it.
const Title = "tricycle: no rule fills the sketch, format "

const (
	format    = "1"
	moduliKey = "m:"
	signsLine = "with the sign product"
)

// Comment returns the lines that [ReadHeader] reads, and a key to the variables.
func (h Header) Comment() []string {
	moduli := strings.Trim(fmt.Sprint(h.Moduli), "[]")
	lines := []string{Title + format, moduliKey + " " + moduli}
	if h.Signs {
		lines = append(lines, signsLine)
	}
	return append(lines,
		"Variable 9u + 3c + d + 1 says that word u sends color c in direction d.",
		"Words 0 to 5 are 012, 021, 102, 120, 201 and 210. The unknown words follow line by line,",
		"with the class of a line's last split counting fastest, and all other values as its last class.",
		"First come the clauses of a coloring at each m, and last the cuts: each forbids a short cycle.")
}

// ReadHeader reads the comments of a formula.
func ReadHeader(comment []string) (Header, error) {
	var lines []string
	for _, line := range comment {
		lines = append(lines, strings.TrimSpace(line))
	}
	if len(lines) < 2 || !strings.HasPrefix(lines[0], Title) || !strings.HasPrefix(lines[1], moduliKey) {
		return Header{}, errors.New(`it does not open with the comments that "discover --proof" writes`)
	}
	if lines[0] != Title+format {
		return Header{}, fmt.Errorf("%w: the formula is of format %.20q, and this release reads format %s",
			torus.ErrUndecided, lines[0][len(Title):], format)
	}

	header := Header{Signs: slices.Contains(lines, signsLine)}
	last := 0
	for field := range strings.FieldsSeq(lines[1][len(moduliKey):]) {
		m, err := strconv.Atoi(field)
		if err != nil || m <= last {
			return Header{}, fmt.Errorf("its values of m must ascend, but %.20q is among them", field)
		}
		header.Moduli = append(header.Moduli, m)
		last = m
	}
	return header, nil
}
