package scan

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/tricycle/tricycle/encode/internal/errorcell"
	"github.com/tricycle/tricycle/gen/torus"
)

// What a line is meant to be, by its first fields.

var (
	dataField  = Pattern(`(?i)^(\d{1,3}(\.0*)?|\d[\da-f]{2}|[\da-f]\d[\da-f]|[\da-f]{2}\d|[-._?*]+)-?$`)
	tupleStart = Pattern(`^[(\[]\s*\d+(?:\s*[,;]\s*\d+)+\s*[)\]]`)
)

// Pattern compiles at the first use, so that a command without a witness starts at once.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

// Fields returns the fields at the start of a line.
func Fields(line []byte) [][]byte {
	endsField := func(r rune) bool { return strings.ContainsRune(" \t\f,;|\"'()[]>→", r) }
	return bytes.FieldsFunc(line[:min(len(line), 1000)], endsField)
}

// CountData returns how many fields may be a coordinate, a word, a blank or an error cell.
func CountData(fields [][]byte) (n int) {
	for _, f := range fields {
		if dataField().Match(f) || errorcell.Is(f) || isHashes(f) {
			n++
		}
	}
	return n
}

// isHashes knows the #### of a column that is too narrow.
func isHashes(cell []byte) bool { return len(cell) > 1 && len(bytes.Trim(cell, "#")) == 0 }

// IsTitle tells prose from data, even from data with a slip in it: to pass over
// that in silence would lose a witness, or a fixed word.
func IsTitle(line []byte) bool {
	fields := Fields(line)
	data := CountData(fields)
	return data < 2*(len(fields)-data) && !bytes.Contains(line, []byte(`["`)) && !bytes.Contains(line, []byte("[["))
}

// IsFence reports whether a line opens or closes a block of code in Markdown.
func IsFence(line []byte) bool {
	language, ok := bytes.CutPrefix(bytes.TrimSpace(line), []byte("```"))
	return ok && !bytes.ContainsFunc(language, func(r rune) bool { return !unicode.IsLetter(r) })
}

// IsPlainComment reports whether a comment opens as no cell does.
func IsPlainComment(comment []byte) bool { return bytes.HasPrefix(comment, []byte("# ")) }

// FirstCell returns the first field of what opens with "#".
func FirstCell(comment []byte) []byte { return bytes.TrimSuffix(Fields(comment)[0], []byte(":")) }

// GoesOnAsRow reports whether what opens with "#" is no comment, but a row whose
// first cell is a spreadsheet's error. The less the cell is known, the more
// data it takes: "#N/A 1", "#XYZ! 0 1", "#Xyz,0,1,210".
func GoesOnAsRow(comment []byte) bool {
	if IsPlainComment(comment) || !bytes.ContainsAny(comment, " \t,;|\"") {
		return false
	}
	cell, rest := FirstCell(comment), Fields(comment)[1:]
	data := CountData(rest)
	isDelimited := len(comment) > len(cell) && strings.IndexByte(",;|\t\"", comment[len(cell)]) >= 0
	isName := isHashes(cell) || !IsBlank(cell[1:]) && !bytes.ContainsFunc(cell, unicode.IsDigit)
	switch {
	case errorcell.IsKnown(cell):
		return isDelimited || data > 0 && CountData(rest[:1]) == 1 && 2*data > len(rest)
	case errorcell.Is(cell) && data >= 2 && data == len(rest):
		return true
	}
	return (isName || errorcell.Is(cell)) && isDelimited && data >= 3 && 2*data >= len(rest)
}

// CellError refuses a spreadsheet's error cell.
func CellError(cell []byte) error {
	return fmt.Errorf(`the cell %.20q is a spreadsheet's error, not a value; `+
		`if this is a comment, begin it with "# "`, cell)
}

// Dimension returns d if a line opens with a vertex or a word of a dimension d
// other than 3, as "(0,0,0,1)" or "1302" is. Else it returns 0.
func Dimension(line []byte) int {
	if tuple := tupleStart().Find(line); tuple != nil {
		d := len(Fields(tuple))
		if d == int(torus.Directions) {
			return 0
		}
		return d
	}
	fields := Fields(line)
	if len(fields) == 0 {
		return 0
	}
	digits := slices.Sorted(slices.Values(fields[0]))
	if d := len(digits); d > int(torus.Directions) && d <= 10 && string(digits) == "0123456789"[:d] {
		return d
	}
	return 0
}

// DimensionError refuses a witness of dimension d.
func DimensionError(d int) error {
	return fmt.Errorf("its dimension is %d, and tricycle knows only the torus of dimension 3", d)
}
