package picture

import (
	"context"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// MaxLaTeX is the largest m of [WriteLaTeX].
const MaxLaTeX = 200

// What fits on an A4 or letter page with the template's margins.
const (
	pairedColumns = 6 // of two tables side by side
	pageColumns   = 14
	pageRows      = 40
)

// latexDocument is the data of table.tex.tmpl.
type latexDocument struct {
	M     int
	Width string // of a table's box, as a share of the line
	Lines iter.Seq[[]latexTable]
}

// latexTable holds the words with one i, or as many of them as fit on a page.
type latexTable struct {
	I       int
	Align   string // one c for each column
	Columns []int  // the values of k
	Rows    []latexRow
}

type latexRow struct {
	J     int
	Words []torus.Word
}

// WriteLaTeX writes t as a LaTeX document in the layout of the paper's table
// for m = 4: one tabular for each i, with a row for each j and a column for
// each k. A tabular too large for the page is cut into equal parts.
func WriteLaTeX(ctx context.Context, w io.Writer, t *torus.Table) error {
	if err := refuse(t.Torus(), MaxLaTeX, "a LaTeX table", "the format table holds the same words"); err != nil {
		return err
	}
	m := t.Torus().M()
	doc := latexDocument{M: m}
	perLine := 1
	if m <= pairedColumns {
		doc.Width = "0.48"
		perLine = 2
	}
	doc.Lines = func(yield func([]latexTable) bool) {
		for is := range slices.Chunk(upTo(m), perLine) {
			for line := range slices.Chunk(latexTables(t, is), perLine) {
				if !yield(line) {
					return
				}
			}
		}
	}
	return render(ctx, w, "table.tex", doc)
}

func latexTables(t *torus.Table, is []int) []latexTable {
	var tables []latexTable
	m := t.Torus().M()
	for _, i := range is {
		for js := range evenParts(m, pageRows) {
			for ks := range evenParts(m, pageColumns) {
				table := latexTable{I: i, Align: strings.Repeat("c", len(ks)), Columns: ks}
				for _, j := range js {
					first := int(t.Torus().Vertex(torus.Point{I: i, J: j, K: ks[0]}))
					table.Rows = append(table.Rows, latexRow{j, t.Words()[first : first+len(ks)]})
				}
				tables = append(tables, table)
			}
		}
	}
	return tables
}

// evenParts cuts 0..n-1 into the fewest runs of at most size numbers, and
// keeps the runs about equally long.
func evenParts(n, size int) iter.Seq[[]int] {
	return slices.Chunk(upTo(n), ceilDiv(n, ceilDiv(n, size)))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// upTo returns 0, 1, ..., n-1.
func upTo(n int) []int {
	numbers := make([]int, n)
	for x := range numbers {
		numbers[x] = x
	}
	return numbers
}
