package witness

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// WriteJSON writes the table and its cycles, laid out for people.
func WriteJSON(ctx context.Context, w io.Writer, t *torus.Table) error {
	return write(ctx, w, t, func(p *printer) {
		p.printf("{\n  \"format\": %d,\n  \"m\": %d,\n  %q: {", Format, p.m, literal.TableKey)
		for i := range p.m {
			p.printf("%s\n    \"%d\": [", comma(i), i)
			for j := range p.m {
				p.printf("%s\n      [", comma(j))
				p.row(i, j, `"`, ", ")
				p.add("]")
			}
			p.add("\n    ]")
		}
		p.printf("\n  },\n  %q: {", literal.CyclesKey)
		for c := range torus.Colors {
			p.printf("%s\n    \"%d\": [\n      ", comma(int(c)), c)
			p.cycle(c, "[]", ", ", ",\n      ")
			p.add("\n    ]")
		}
		p.add("\n  }\n}\n")
	})
}

// WriteLine writes the table as one line of JSON, without the cycles.
func WriteLine(ctx context.Context, w io.Writer, t *torus.Table) error {
	// A search writes millions of these, so they bypass fmt.
	return write(ctx, w, t, func(p *printer) {
		p.add(`{"format":`, strconv.Itoa(Format), `,"m":`, strconv.Itoa(p.m), `,"`+literal.TableKey+`":{`)
		for i := range p.m {
			p.add(comma(i), `"`, strconv.Itoa(i), `":[`)
			for j := range p.m {
				p.add(comma(j), "[")
				p.row(i, j, `"`, ",")
				p.add("]")
			}
			p.add("]")
		}
		p.add("}}\n")
	})
}

// WriteCycles writes each color's path of m³ steps from (0,0,0).
func WriteCycles(ctx context.Context, w io.Writer, t *torus.Table) error {
	return write(ctx, w, t, func(p *printer) {
		p.printf("# %v: the cycle of each color, from (0,0,0).\n", t.Torus())
		for c := range torus.Colors {
			p.printf("\nColor %d:\n", c)
			p.cycle(c, "()", " -> ", " ->\n")
			p.add("\n")
		}
	})
}

// WriteTable writes the words as m blocks of m rows.
func WriteTable(ctx context.Context, w io.Writer, t *torus.Table) error {
	return write(ctx, w, t, func(p *printer) {
		p.printf("# The directions of colors 0, 1, 2 at (i,j,k): a row for each j, a column for each k.\nm = %d\n", p.m)
		for i := range p.m {
			p.printf("\ni = %d\n", i)
			for j := range p.m {
				p.row(i, j, "", " ")
				p.add("\n")
			}
		}
	})
}

func comma(n int) string { return ","[:min(n, 1)] }

// printer buffers the text of one table, and keeps the first error.
type printer struct {
	ctx   context.Context
	w     io.Writer
	table *torus.Table
	m     int
	buf   []byte
	err   error
}

const chunk = 1 << 16

func write(ctx context.Context, w io.Writer, t *torus.Table, body func(*printer)) error {
	p := printer{ctx: ctx, w: w, table: t, m: t.Torus().M()}
	if err := scan.CheckM(p.m); err != nil {
		return err
	}
	p.buf = make([]byte, 0, min(chunk, 10*t.Torus().Size()))
	body(&p)
	p.flush(0)
	return p.err
}

// flush writes the buffer if it has at least n bytes.
func (p *printer) flush(n int) {
	if len(p.buf) < n {
		return
	}
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if p.err == nil {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
}

func (p *printer) add(parts ...string) {
	for _, s := range parts {
		p.buf = append(p.buf, s...)
	}
}

func (p *printer) printf(format string, args ...any) { p.buf = fmt.Appendf(p.buf, format, args...) }

func (p *printer) row(i, j int, quote, between string) {
	for k, w := range p.table.Words()[(i*p.m+j)*p.m:][:p.m] {
		if k > 0 {
			p.add(between)
		}
		p.add(quote, w.String(), quote)
	}
	p.flush(chunk)
}

// cycle writes m³+1 vertices, so that a Hamilton cycle ends where it began.
func (p *printer) cycle(c torus.Color, brackets, between, betweenLines string) {
	const perLine = 8
	numbers := make([]string, p.m)
	for x := range numbers {
		numbers[x] = strconv.Itoa(x)
	}
	var at torus.Point
	for n := 0; n <= p.table.Torus().Size() && p.err == nil; n++ {
		if n%perLine != 0 {
			p.add(between)
		} else if n > 0 {
			p.add(betweenLines)
			p.flush(chunk)
		}
		b := append(append(p.buf, brackets[0]), numbers[at.I]...)
		b = append(append(b, ','), numbers[at.J]...)
		b = append(append(b, ','), numbers[at.K]...)
		p.buf = append(b, brackets[1])
		at = p.table.Next(c, at)
	}
}
