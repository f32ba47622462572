// Package symmetry holds the 36m³ maps that take decompositions of D3(m) to
// decompositions: a permutation of the axes, then a translation, together with
// a permutation of the colors.
//
// Tables that such a map relates form a class. [Canonical] picks one table
// from each class, and [Find] returns a map between two tables.
package symmetry

import (
	"context"
	"iter"
	"sync"

	"github.com/tricycle/tricycle/gen/torus"
)

// Map is a symmetry of one torus. Equal maps compare equal with ==.
type Map struct {
	torus  torus.Torus
	axes   perm
	colors perm
	shift  coords
}

// perm sends x to perm[x].
type perm [3]uint8

// coords is a point whose coordinates can be indexed by axis.
type coords [3]int

// perms has the identity first.
var perms = [6]perm{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}

func (p perm) then(q perm) perm { return perm{q[p[0]], q[p[1]], q[p[2]]} }

func (p perm) inverse() (q perm) {
	q[p[0]], q[p[1]], q[p[2]] = 0, 1, 2
	return q
}

func coordsOf(p torus.Point) coords { return coords{p.I, p.J, p.K} }

func (x coords) point() torus.Point { return torus.Point{I: x[0], J: x[1], K: x[2]} }

// Identity returns the map that changes nothing.
func Identity(t torus.Torus) Map { return Map{torus: t, axes: perms[0], colors: perms[0]} }

// All yields the 36m³ maps, the identity first.
func All(t torus.Torus) iter.Seq[Map] {
	return func(yield func(Map) bool) {
		for g := range linear(t) {
			for _, p := range t.Points() {
				g.shift = coordsOf(p)
				if !yield(g) {
					return
				}
			}
		}
	}
}

// linear yields the 36 maps that fix the origin, the identity first.
func linear(t torus.Torus) iter.Seq[Map] {
	return func(yield func(Map) bool) {
		for _, axes := range perms {
			for _, colors := range perms {
				if !yield(Map{torus: t, axes: axes, colors: colors}) {
					return
				}
			}
		}
	}
}

// Torus returns the torus that g acts on.
func (g Map) Torus() torus.Torus { return g.torus }

// Point returns the image of p.
func (g Map) Point(p torus.Point) torus.Point {
	q := g.shift
	for d, x := range coordsOf(p) {
		axis := g.axes[d]
		q[axis] += x
		if q[axis] >= g.torus.M() {
			q[axis] -= g.torus.M()
		}
	}
	return q.point()
}

// Direction returns the image of d. The arc of color c that leaves p in
// direction d goes to the arc of color g.Color(c) that leaves g.Point(p) in
// direction g.Direction(d).
func (g Map) Direction(d torus.Direction) torus.Direction { return torus.Direction(g.axes[d]) }

// Color returns the image of c.
func (g Map) Color(c torus.Color) torus.Color { return torus.Color(g.colors[c]) }

// Word returns the word that stands at g.Point(p) when w stood at p.
func (g Map) Word(w torus.Word) (image torus.Word) {
	for c := range torus.Colors {
		d := w.Dir(c)
		if d < torus.Directions {
			d = g.Direction(d)
		}
		image = image.With(g.Color(c), d)
	}
	return image
}

// wordMap is [Map.Word] written out.
type wordMap [256]torus.Word

// wordMaps has the word map of every pair of permutations, in the order of [linear].
var wordMaps = sync.OnceValue(func() *[36]wordMap {
	var maps [36]wordMap
	for n := range maps {
		g := Map{axes: perms[n/6], colors: perms[n%6]}
		for w := range maps[n] {
			maps[n][w] = g.Word(torus.Word(w))
		}
	}
	return &maps
})

func (p perm) index() int {
	if p[1] > p[2] {
		return 2*int(p[0]) + 1
	}
	return 2 * int(p[0])
}

func (g Map) words() *wordMap { return &wordMaps()[6*g.axes.index()+g.colors.index()] }

// Table returns the image of t, which must cover g's torus.
func (g Map) Table(t *torus.Table) *torus.Table {
	image, words := t.Clone(), g.words()
	for v, p := range g.torus.Points() {
		image.Set(g.Point(p), words[t.Words()[v]])
	}
	return image
}

// Fixes reports whether t is its own image.
func (g Map) Fixes(t *torus.Table) bool {
	if t.Torus() != g.torus {
		return false
	}
	_, differs := g.mismatch(context.Background(), t, t)
	return !differs
}

// mismatch returns a vertex of a whose word g does not carry over to b. Once ctx
// is done, it returns any vertex.
func (g Map) mismatch(ctx context.Context, a, b *torus.Table) (torus.Point, bool) {
	m, words := g.torus.M(), g.words()

	// The image of a row of a is a line of b, along the image of the k axis.
	axis := g.axes[2]
	stride := coords{m * m, m, 1}[axis]
	for row := range m * m {
		p := torus.Point{I: row / m, J: row % m}
		if row%m == 0 && ctx.Err() != nil {
			return p, true
		}
		start := g.Point(p)
		x := coordsOf(start)[axis]
		line := b.Words()[int(g.torus.Vertex(start))-x*stride:]
		for k, w := range a.Words()[row*m:][:m] {
			if line[x*stride] != words[w] {
				p.K = k
				return p, true
			}
			x++
			if x == m {
				x = 0
			}
		}
	}
	return torus.Point{}, false
}

// Then returns the map that applies g and then h.
func (g Map) Then(h Map) Map {
	return Map{g.torus, g.axes.then(h.axes), g.colors.then(h.colors), coordsOf(h.Point(g.shift.point()))}
}

// Inverse returns the map that undoes g.
func (g Map) Inverse() Map {
	h := Map{torus: g.torus, axes: g.axes.inverse(), colors: g.colors.inverse()}
	return h.sending(g.shift.point(), torus.Point{})
}

// sending returns g with the translation that takes p to q.
func (g Map) sending(p, q torus.Point) Map {
	g.shift = coordsOf(q)
	for d, x := range coordsOf(p) {
		axis := g.axes[d]
		g.shift[axis] -= x
		if g.shift[axis] < 0 {
			g.shift[axis] += g.torus.M()
		}
	}
	return g
}
