package orderly

import (
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// splitter shares out the arcs that a Hamilton cycle leaves over. Two of them
// leave each vertex and two enter it, and each such pair takes both colors. So
// the arcs fall into rings along which the colors alternate, and each ring can
// be colored in two ways.
type splitter struct {
	forks [maxSize]fork
	rings [][]fork
	// flipped has a bit for each ring whose arcs have exchanged colors.
	flipped set
	// pieces[r] is the two colors' paths while ring r has its first coloring.
	pieces [maxSize / 2][2]paths
	empty  paths // the [singletons]
	found  func()
}

// fork is the two arcs left over at a vertex, in the order of their colors.
type fork struct {
	tail vertex
	head [2]vertex
	dir  [2]torus.Direction
}

// paths is the pieces of one color so far: the start of the piece that ends at
// a vertex, and the end of the piece that starts there.
type paths struct{ start, end [maxSize]vertex }

// singletons returns the pieces of a color that has no arc yet.
func singletons() (p paths) {
	for v := range vertex(maxSize) {
		p.start[v] = v
		p.end[v] = v
	}
	return p
}

// join adds an arc, and reports false if it closes a cycle.
func (p *paths) join(tail, head vertex) bool {
	start := p.start[tail%maxSize]
	end := p.end[head%maxSize]
	p.end[start%maxSize] = end
	p.start[end%maxSize] = start
	return start != head
}

// split yields each pair of Hamilton cycles that completes first, in one of its two orders.
func (s *splitter) split(g *graph, first *directions, yield func(second, third *directions)) {
	s.findRings(g, first)
	var second, third directions
	s.found = func() {
		for r, ring := range s.rings {
			flip := s.flipped >> r & 1
			for _, f := range ring {
				second[f.tail] = f.dir[flip]
				third[f.tail] = f.dir[1-flip]
			}
		}
		yield(&second, &third)
	}

	// Flipping the first ring too would only exchange the two cycles.
	s.pieces[0] = [2]paths{s.empty, s.empty}
	s.color(0, 0, &s.pieces[0])
}

// findRings lists the rings, longest first, so that the search branches late.
func (s *splitter) findRings(g *graph, first *directions) {
	s.rings = s.rings[:0]
	n := 0        // the forks so far
	left := g.all // the vertices that are on no ring yet
	for left != 0 {
		from := n

		// At each vertex v of the ring, the arc in direction d takes the first color.
		v := vertex(left.first())
		d := (first[v] + 1) % 3
		for left.bit(int(v)) != 0 {
			left &^= 1 << v
			other := 3 - first[v] - d
			head := g.next[v][other]
			s.forks[n] = fork{tail: v, head: [2]vertex{g.next[v][d], head}, dir: [2]torus.Direction{d, other}}
			n++

			// The second color enters head from v, so the other arc left over there
			// takes the first.
			d = (other + 1) % 3
			if first[g.back[head][d]] == d {
				d = (other + 2) % 3
			}
			v = g.back[head][d]
		}
		s.rings = append(s.rings, s.forks[from:n])
	}
	slices.SortFunc(s.rings, func(a, b []fork) int { return len(b) - len(a) })
}

// color colors ring r one way, using up p, and goes on to the rings after it.
func (s *splitter) color(r int, flip set, p *[2]paths) {
	for {
		ring := s.rings[r]
		last := r == len(s.rings)-1
		if last {
			ring = ring[1:] // the very last arcs close both cycles, as they should
		}

		a, b := &p[flip&1], &p[1-flip&1]
		for n := range ring {
			f := &ring[n]
			if !a.join(f.tail, f.head[0]) || !b.join(f.tail, f.head[1]) {
				return
			}
		}
		s.flipped &^= 1 << r
		s.flipped |= flip << r
		if last {
			s.found()
			return
		}

		// The next ring's first coloring gets a copy of p, and its second p itself.
		r++
		s.pieces[r] = *p
		s.color(r, 0, &s.pieces[r])
		flip = 1
	}
}
