package torus

import (
	"context"
	"iter"
	"slices"
)

// MaxTable is the largest m of a [Table], which takes one byte a vertex.
const MaxTable = 1000

// Assignment has a word at every vertex of a torus.
type Assignment interface {
	Torus() Torus
	Word(Point) Word
}

// Table is an assignment with every word written out.
type Table struct {
	torus Torus
	words []Word
}

// NewTable returns the canonical coloring of t, ready to be changed.
func NewTable(t Torus) (*Table, error) {
	if _, err := New(t.M()); err != nil {
		return nil, err
	}
	if t > MaxTable {
		return nil, &LimitError{What: "a table of all vertices", M: t.M(), Max: MaxTable}
	}
	return &Table{t, slices.Repeat([]Word{Canonical}, t.Size())}, nil
}

// Tabulate writes out every word of a, by its own Table method if it has one.
// A table is returned as it is, not copied.
func Tabulate(ctx context.Context, a Assignment) (*Table, error) {
	switch a := a.(type) {
	case *Table:
		return a, nil
	case interface {
		Table(context.Context) (*Table, error)
	}:
		return a.Table(ctx)
	}
	table, err := NewTable(a.Torus())
	if err != nil {
		return nil, err
	}
	for v, p := range a.Torus().Points() {
		table.words[v] = a.Word(p)
		if p.K == 0 && ctx.Err() != nil { // once a row
			return nil, ctx.Err()
		}
	}
	return table, nil
}

// Torus returns the torus that the table covers.
func (t *Table) Torus() Torus { return t.torus }

// Word returns the word at p, whose coordinates must be from 0 to m-1.
func (t *Table) Word(p Point) Word { return t.words[t.torus.Vertex(p)] }

// Set puts w at p, whose coordinates must be from 0 to m-1.
func (t *Table) Set(p Point, w Word) { t.words[t.torus.Vertex(p)] = w }

// Words returns the table's own storage, indexed by [Vertex].
func (t *Table) Words() []Word { return t.words }

// Next returns the vertex that color c leads to from p.
func (t *Table) Next(c Color, p Point) Point { return t.torus.Step(p, t.Word(p).Dir(c)) }

// Orbit yields the first m³ vertices of color c's path from (0,0,0). In a
// decomposition that is the color's Hamilton cycle.
func (t *Table) Orbit(c Color) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		var p Point
		for range t.words {
			if !yield(p) {
				return
			}
			p = t.Next(c, p)
		}
	}
}

// Clone returns a copy that shares nothing with t.
func (t *Table) Clone() *Table { return &Table{t.torus, slices.Clone(t.words)} }

// Equal reports whether both tables have the same word at every vertex.
func (t *Table) Equal(u *Table) bool { return slices.Equal(t.words, u.words) }
