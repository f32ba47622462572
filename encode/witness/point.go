package witness

import (
	"math/bits"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// point is a vertex in three bytes: an m = 200 witness lists 24 million.
type point [3]uint8

func (p point) wide() torus.Point { return torus.Point{I: int(p[0]), J: int(p[1]), K: int(p[2])} }

// side returns the least m that has room for p.
func (p point) side() int { return int(max(p[0], p[1], p[2])) + 1 }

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
