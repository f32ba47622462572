package literal

import (
	"bytes"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

var (
	jsonStart  = scan.Pattern(`^(?:\{|\[\s*(?:\{|$))`)
	assignment = scan.Pattern(`^[A-Za-z_]\w*\s*(?::[^=]*)?=\s*`)

	// A color's directions, from m = 3 up: eight digits may be a date.
	directionsLine = scan.Pattern(`^((?:[A-Za-z][\w\s]*[:=]\s*)?["']?)[012]{27}`)
)

// Opens reports whether a line opens a literal, and is no title or row of text.
func Opens(line []byte, isWitness func(*Value) bool) bool {
	if jsonStart().Match(line) || directionsLine().Match(line) {
		return true
	}
	name := assignment().Find(line)
	rest := line[len(name):]
	if len(rest) == 0 || !isOpener(int(rest[0])) {
		return false
	}

	// A vertex in brackets is text, whatever its dimension.
	_, n := scan.Vertex(rest)
	d := scan.Dimension(rest)
	if 0 < n && n <= longestVertex || name == nil && 0 < d && d < ShortestPart {
		return false
	}
	if !scan.IsTitle(line) {
		return true
	}

	// What reads as prose must parse, unlike "(1, revised)", and then go on past
	// the line or be a witness, unlike "moduli = [3, 4]".
	p := Parser{Scanner: scan.New(bytes.NewReader(line))}
	v := p.Literal()
	if p.Err() != nil {
		return p.ranOut || len(line) == scan.Lookahead
	}
	return isWitness(v)
}
