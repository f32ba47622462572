package lean

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// maxEntries bounds every list literal. Lean's elaborator recurses on a list,
// and its time grows faster than the length.
const maxEntries = 64

// notation is a way to write a line: the m words of a row, or the m vertices
// of a lap.
type notation struct {
	row, separator string // the format of a row, and what stands between entries
	vertex         string // the format of a vertex
}

var (
	spelled = notation{row: "[%s]", separator: ", ", vertex: "(%d, %d, %d)"}
	packed  = notation{row: "%s", vertex: "%02d%02d%02d"}
)

// group is a long list, cut into definitions that Lean can elaborate.
type group struct {
	Name      string
	Parts     []part
	PartNames string
}

// part is one such definition. Lines is the inside of its list literal.
type part struct{ Name, Lines string }

// planes returns the words of t: a part for each i, and a line for each j.
func planes(t *torus.Table, style notation) group {
	m := t.Torus().M()
	words := make([]string, len(t.Words()))
	for v, w := range t.Words() {
		words[v] = w.String()
	}
	rows := join(words, m, style.separator)
	for n, row := range rows {
		rows[n] = fmt.Sprintf(style.row, row)
	}
	return split("plane", rows, m)
}

// cycle returns the path of color c, a lap to a line.
func cycle(t *torus.Table, c torus.Color, style notation) group {
	m := t.Torus().M()
	var vertices []string
	for p := range t.Orbit(c) {
		vertices = append(vertices, fmt.Sprintf(style.vertex, p.I, p.J, p.K))
	}
	lapsPerPart := maxEntries
	if style == spelled {
		lapsPerPart /= m
	}
	name := fmt.Sprint("cycle", c)
	g := split(name+"_", join(vertices, m, style.separator), lapsPerPart)
	g.Name = name
	if len(g.Parts) == 1 {
		g.Parts[0].Name = name
	}
	return g
}

// split cuts lines into parts of n, named prefix0, prefix1 and so on.
func split(prefix string, lines []string, n int) group {
	const newline, namesPerLine = ",\n  ", 8
	var g group
	var names []string
	for x, text := range join(lines, n, newline) {
		names = append(names, fmt.Sprint(prefix, x))
		g.Parts = append(g.Parts, part{names[x], text})
	}
	g.PartNames = strings.Join(join(names, namesPerLine, ", "), newline)
	return g
}

// join makes one string of every n items.
func join(items []string, n int, separator string) []string {
	var joined []string
	for chunk := range slices.Chunk(items, n) {
		joined = append(joined, strings.Join(chunk, separator))
	}
	return joined
}
