package orderly

import (
	"math/bits"

	"github.com/tricycle/tricycle/gen/torus"
)

// maxSize is the number of vertices for m = 4, which just fit a word. In this
// package, a remainder by it or a mask of 63 changes no value, and only spares
// the check of an index or a shift.
const maxSize = 64

type (
	vertex = uint8
	// set has a bit for each vertex, or for each place in a sequence.
	set uint64
	// directions gives the direction in which a cycle leaves each vertex.
	directions [maxSize]torus.Direction
	// sequence gives the directions of a cycle in the order that it takes them:
	// for each direction, the places at which it stands.
	sequence [torus.Directions]set
)

// first returns the least member of s.
func (s set) first() int { return bits.TrailingZeros64(uint64(s)) }

// bit is 1 if n is in s, else 0.
func (s set) bit(n int) set { return s >> (n & 63) & 1 }

// at returns the direction at place n.
func (q *sequence) at(n int) torus.Direction {
	return torus.Direction(q[1].bit(n) | q[2].bit(n)<<1)
}

// graph is a torus in the forms that the search reads fastest.
type graph struct {
	size       int
	all        set
	next, back [maxSize][4]vertex // by direction, padded to a power of two
	axes       [torus.Directions]axis
}

// axis moves a whole set one step: most vertices go up by stride, and those on
// the edge wrap around, down by span.
type axis struct {
	edge         set
	stride, span uint
}

func newGraph(t torus.Torus) *graph {
	g := &graph{size: t.Size(), all: ^set(0) >> (maxSize - t.Size())}
	for v, p := range t.Points() {
		for d := range torus.Directions {
			head := t.Vertex(t.Step(p, d))
			g.next[v][d] = vertex(head)
			g.back[head][d] = vertex(v)

			a := &g.axes[d]
			if head > v {
				a.stride = uint(head - v)
			} else {
				a.edge |= 1 << v
				a.span = uint(v - head)
			}
		}
	}
	return g
}

// heads returns where the arcs along a lead from some vertices.
func (a *axis) heads(tails set) set {
	inner := (tails &^ a.edge) << (a.stride & 63)
	wrapped := (tails & a.edge) >> (a.span & 63)
	return inner | wrapped
}

// tails is the inverse of heads.
func (a *axis) tails(heads set) set {
	inner := (heads >> (a.stride & 63)) &^ a.edge
	wrapped := (heads << (a.span & 63)) & a.edge
	return inner | wrapped
}

// directions follows q from the origin.
func (g *graph) directions(q *sequence) (dirs directions) {
	var v vertex
	for n := range g.size {
		dirs[v] = q.at(n)
		v = g.next[v][dirs[v]]
	}
	return dirs
}

// sequence follows a Hamilton cycle from v.
func (g *graph) sequence(dirs *directions, v vertex) (q sequence) {
	var ones, twos set
	for n := range g.size {
		d := dirs[v%maxSize]
		ones |= set(d&1) << (n & 63)
		twos |= set(d>>1) << (n & 63)
		v = g.next[v%maxSize][d&3]
	}
	zeros := g.all &^ (ones | twos)
	return sequence{zeros, ones, twos}
}
