package orderly

import "github.com/tricycle/tricycle/gen/torus"

// path is the start of a Hamilton cycle from the origin.
type path struct {
	steps  sequence
	length int
	end    vertex
	// open holds, for each direction, the tails of the arcs that the cycle may use.
	open [torus.Directions]set
	// matches has bit n if the last n steps, renamed, repeat the first n.
	matches [renamings]set
}

func (g *graph) emptyPath() path { return path{open: [...]set{g.all, g.all, g.all}} }

// grow calls yield, until it returns false, with extensions of p to the given
// length. Among those of full length is every Hamilton cycle that starts with p
// and is its own least reading.
func (g *graph) grow(p path, length int, yield func(*path) bool) bool {
	for p.length < length {
		here := set(1) << p.end
		var last torus.Direction
		for d := range torus.Directions {
			if p.open[d]&here != 0 {
				last = d
			}
		}

		// Each choice but the last gets a copy of p.
		for d := range last {
			if p.open[d]&here == 0 {
				continue
			}
			branch := p
			viable := g.step(&branch, d)
			if viable && !g.grow(branch, length, yield) {
				return false
			}
		}
		viable := g.step(&p, last)
		if !viable {
			return true
		}
	}

	// Only the copy escapes to the heap, and only once a path is long enough.
	whole := p
	return yield(&whole)
}

// step extends p in direction d, and reports whether p can still be completed.
func (g *graph) step(p *path, d torus.Direction) bool {
	here := set(1) << p.end
	p.steps[d] |= 1 << p.length
	p.length++
	p.end = g.next[p.end][d]
	if p.end == 0 && p.length < g.size {
		return false // back at the origin too soon
	}

	// A reading that starts inside p must not beat the one from the origin. It
	// does if it has matched so far, and p has a later direction at its next place.
	later := [...]set{p.steps[1] | p.steps[2], p.steps[2], 0}
	for r, rename := range renaming {
		matching := p.matches[r] | 1 // a new reading starts with this step
		if matching&later[rename[d]] != 0 {
			return false
		}
		p.matches[r] = (matching & p.steps[rename[d]]) << 1
	}

	// Close the other two ways out of the vertex just left, and see what follows.
	a, b := (d+1)%3, (d+2)%3
	if (p.open[a]|p.open[b])&here == 0 {
		return true
	}
	p.open[a] &^= here
	p.open[b] &^= here
	return g.narrow(&p.open)
}

// narrow closes the arcs that compete with a vertex's only way out or only way
// in, until there are none. It reports whether every vertex still has both.
// An arc into a visited vertex is closed so, which keeps a path from crossing itself.
func (g *graph) narrow(open *[torus.Directions]set) bool {
	i, j, k := &g.axes[0], &g.axes[1], &g.axes[2]
	out0, out1, out2 := open[0], open[1], open[2]
	for {
		in0, in1, in2 := i.heads(out0), j.heads(out1), k.heads(out2)
		canLeave := out0 | out1 | out2
		canEnter := in0 | in1 | in2
		if canLeave&canEnter != g.all {
			return false
		}

		// An arc that is its tail's only way out claims its head.
		head0 := i.heads(out0 &^ (out1 | out2))
		head1 := j.heads(out1 &^ (out0 | out2))
		head2 := k.heads(out2 &^ (out0 | out1))

		// An arc that is its head's only way in claims its tail.
		tail0 := i.tails(in0 &^ (in1 | in2))
		tail1 := j.tails(in1 &^ (in0 | in2))
		tail2 := k.tails(in2 &^ (in0 | in1))

		// An arc closes if one of another direction has claimed either end.
		shut0 := out0 & (tail1 | tail2 | i.tails(head1|head2))
		shut1 := out1 & (tail0 | tail2 | j.tails(head0|head2))
		shut2 := out2 & (tail0 | tail1 | k.tails(head0|head1))
		if shut0|shut1|shut2 == 0 {
			*open = [...]set{out0, out1, out2}
			return true
		}
		out0 &^= shut0
		out1 &^= shut1
		out2 &^= shut2
	}
}
