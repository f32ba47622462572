package witness

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// blankTable is called only once the data that fills it has been read, so that
// a short file cannot claim much memory.
func blankTable(m int) (*torus.Table, error) {
	if err := scan.CheckM(m); err != nil {
		return nil, err
	}
	table, err := torus.NewTable(torus.Torus(m))
	if err != nil {
		return nil, err
	}
	words := table.Words()
	for v := range words {
		words[v] = scan.Blank
	}
	return table, nil
}

// root returns the m from 2 up whose d-th power is nearest to n, and whether it is n.
func root(n, d int) (m int, exact bool) {
	m = max(2, int(math.Round(math.Pow(float64(n), 1/float64(d)))))
	return m, math.Pow(float64(m), float64(d)) == float64(n)
}

// vertexSet has a bit for each vertex. It finds the fault of a short file
// before the file has claimed the memory of a table.
type vertexSet []uint64

func newVertexSet(t torus.Torus) vertexSet { return make(vertexSet, t.Size()/64+1) }

// add reports whether v is new.
func (s vertexSet) add(v torus.Vertex) bool {
	before := s[v/64]
	s[v/64] |= 1 << (v % 64)
	return s[v/64] != before
}

func (s vertexSet) firstMissing() torus.Vertex {
	n := slices.IndexFunc(s, func(word uint64) bool { return ^word != 0 })
	return torus.Vertex(64*n + bits.TrailingZeros64(^s[n]))
}

// placer names the place of entry n, for a message.
type placer func(n int) string

// atVertices puts each word at its vertex. With m = 0 the largest coordinate
// gives m, unless vertices may be left out and the caller knows it.
func (rd reading) atVertices(at []scan.Triple, words []torus.Word, m int, place placer) (*torus.Table, error) {
	t, err := torusOf(at, cmp.Or(m, rd.expected), place)
	if err == nil {
		err = scan.CheckM(t.M())
	}
	if err != nil {
		return nil, err
	}

	seen := newVertexSet(t)
	for n, p := range at {
		if !seen.add(t.Vertex(p.Point())) {
			first := place(slices.Index(at, p))
			return nil, fmt.Errorf("%s: the vertex %v is repeated from %s", place(n), p.Point(), first)
		}
	}
	if len(at) < t.Size() && !rd.blanks {
		return nil, fmt.Errorf("the vertex %v is missing: the file has %d of the %d vertices of %v",
			t.Point(seen.firstMissing()), len(at), t.Size(), t)
	}

	table, err := blankTable(t.M())
	if err != nil {
		return nil, err
	}
	for n, p := range at {
		table.Set(p.Point(), words[n])
	}
	return table, nil
}

// torusOf checks that the torus of m has the vertices. With m = 0 it returns the least that does.
func torusOf(vertices []scan.Triple, m int, place placer) (torus.Torus, error) {
	side := m
	for n, p := range vertices {
		side = max(side, p.Side())
		if m != 0 && side > m {
			return 0, fmt.Errorf("%s: %v is no vertex for m = %d", place(n), p.Point(), m)
		}
	}
	return torus.Torus(side), nil
}
