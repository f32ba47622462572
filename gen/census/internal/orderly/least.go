package orderly

import (
	"math/bits"

	"github.com/tricycle/tricycle/gen/torus"
)

// A reading of a cycle is its sequence from some vertex, with the directions
// renamed. There is one for each translation and permutation of the axes.
const renamings = 6

// renaming[r][d] is the new name of direction d. The identity is first.
var renaming = [renamings][torus.Directions]torus.Direction{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}

func (q *sequence) renamed(r int) (image sequence) {
	for d, places := range q {
		image[renaming[r][d]] = places
	}
	return image
}

// compare orders sequences as a dictionary does.
func (q *sequence) compare(other *sequence) int {
	differ := q[1] ^ other[1] | (q[2] ^ other[2])
	if differ == 0 {
		return 0
	}
	return int(q.at(differ.first())) - int(other.at(differ.first()))
}

// precedes reports whether some reading of q comes before bound. If none does,
// it sets ties to the starts of the readings that equal bound. All the starts
// of one renaming are compared at once, a bit each.
func (g *graph) precedes(q, bound *sequence, ties *[renamings]set) bool {
	for r := range ties {
		image, live := q.renamed(r), g.all
		earlier := sequence{0, image[0], image[0] | image[1]}
		for n := 0; n < g.size && live != 0; n++ {
			d := bound.at(n)
			if live&g.rotate(earlier[d], n) != 0 {
				return true
			}
			live &= g.rotate(image[d], n)
		}
		ties[r] = live
	}
	return false
}

// rotate moves each place n earlier in a cyclic sequence. It may leave bits past the end.
func (g *graph) rotate(places set, n int) set { return places>>n | places<<(g.size-n) }

func count(ties *[renamings]set) (n int) {
	for _, starts := range ties {
		n += bits.OnesCount64(uint64(starts))
	}
	return n
}

// fixing returns how many translations and permutations of the axes fix the
// decomposition as a set of cycles, or 0 if it is not the first of its class.
//
// A reading of a decomposition is a reading of one cycle, followed by the
// earlier of the other two when read from the same vertex with the same names.
// The first cycle, with sequence first and the given ties, is its own least reading.
func (g *graph) fixing(first *sequence, firstTies *[renamings]set, cycles [3]*directions) (fixing int) {
	sequences, ties := [3]sequence{*first}, [3][renamings]set{*firstTies}
	for c := 1; c < 3; c++ {
		if sequences[c] = g.sequence(cycles[c], 0); g.precedes(&sequences[c], first, &ties[c]) {
			return 0
		}
	}
	if count(&ties[0])+count(&ties[1])+count(&ties[2]) == 1 {
		return 1
	}
	own := g.rest(cycles, 0, 0, 0)
	for c := range cycles {
		var v vertex
		for n := range g.size {
			for r, starts := range ties[c] {
				if starts>>n&1 == 0 {
					continue
				}
				switch rest := g.rest(cycles, c, v, r); {
				case rest.compare(&own) < 0:
					return 0
				case rest == own:
					fixing++
				}
			}
			v = g.next[v][cycles[c][v]]
		}
	}
	return fixing
}

// rest returns the second half of the reading that starts cycle c at v.
func (g *graph) rest(cycles [3]*directions, c int, v vertex, r int) sequence {
	a, b := cycles[(c+1)%3], cycles[(c+2)%3]
	if renaming[r][b[v]] < renaming[r][a[v]] {
		a = b
	}
	q := g.sequence(a, v)
	return q.renamed(r)
}
