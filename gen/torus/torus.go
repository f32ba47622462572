// Package torus models the directed torus D3(m) and the assignments of its
// arcs to three colors.
//
// The terms are those of S. Park, "Hamilton decompositions of the directed
// 3-torus: a return-map and odometer view" (2026), called "the paper"
// throughout this module. An assignment has a [Word] at every vertex. It is a
// coloring if its three color maps are permutations, and a decomposition if
// each of them is one m³-cycle.
package torus

import (
	"fmt"
	"iter"
)

// MaxM is the largest modulus: three coordinates still add up in an int.
const MaxM = 1_000_000_000_000_000_000

// Torus is D3(m), known by its modulus m.
type Torus int

// Point is a vertex by its coordinates, each in 0..m-1.
type Point struct{ I, J, K int }

// Vertex is a vertex by its index, i*m*m + j*m + k.
type Vertex int

// New returns D3(m), for 2 ≤ m ≤ [MaxM].
func New(m int) (Torus, error) {
	if m < 2 || m > MaxM {
		return 0, fmt.Errorf("m = %d is out of range: m must be from 2 to 10^18", m)
	}
	return Torus(m), nil
}

// M returns the modulus.
func (t Torus) M() int { return int(t) }

// Size returns m³, the number of vertices. Like [Vertex], it needs m < 2²¹.
func (t Torus) Size() int { return int(t * t * t) }

// Vertex returns the index of p.
func (t Torus) Vertex(p Point) Vertex { return Vertex((p.I*t.M()+p.J)*t.M() + p.K) }

// Point returns the coordinates of v.
func (t Torus) Point(v Vertex) Point {
	m, n := t.M(), int(v)
	return Point{n / m / m, n / m % m, n % m}
}

// Layer returns s = (i+j+k) mod m. Every arc leads from layer s to layer s+1.
func (t Torus) Layer(p Point) int { return (p.I + p.J + p.K) % t.M() }

// Step returns the head of the arc that leaves p in direction d.
func (t Torus) Step(p Point, d Direction) Point { return t.shift(p, d, 1) }

// Back returns the tail of the arc that enters p in direction d.
func (t Torus) Back(p Point, d Direction) Point { return t.shift(p, d, t.M()-1) }

func (t Torus) shift(p Point, d Direction, by int) Point {
	switch d {
	case 0:
		p.I = t.reduce(p.I + by)
	case 1:
		p.J = t.reduce(p.J + by)
	default:
		p.K = t.reduce(p.K + by)
	}
	return p
}

// reduce is x mod m for 0 ≤ x < 2m, without the cost of a division.
func (t Torus) reduce(x int) int {
	if x >= t.M() {
		return x - t.M()
	}
	return x
}

// Points yields every vertex, in the order of the indices.
func (t Torus) Points() iter.Seq2[Vertex, Point] {
	return func(yield func(Vertex, Point) bool) {
		var v Vertex
		for i := range t.M() {
			for j := range t.M() {
				for k := range t.M() {
					if !yield(v, Point{i, j, k}) {
						return
					}
					v++
				}
			}
		}
	}
}

func (t Torus) String() string { return fmt.Sprintf("D3(%d)", t.M()) }

func (p Point) String() string { return fmt.Sprintf("(%d,%d,%d)", p.I, p.J, p.K) }

// MarshalJSON writes p as [i,j,k].
func (p Point) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, "[%d,%d,%d]", p.I, p.J, p.K), nil
}
