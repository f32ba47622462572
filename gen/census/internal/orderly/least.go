package orderly

import (
	"math/bits"

	"github.com/tricycle/tricycle/gen/torus"
)

// A reading of a cycle is its sequence from some vertex, with the directions
// renamed. There is one for each translation and permutation of the axes.
const renamings = 6

// renaming[r][d] is the new name of direction d. The identity is first.
var renaming = [renamings][torus.Directions]torus.Direction{
	{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0},
}

// renamed returns q under renaming r.
func (q *sequence) renamed(r int) (image sequence) {
	for d, places := range q {
		image[renaming[r][d]] = places
	}
	return image
}

// compare orders sequences as a dictionary does.
func (q *sequence) compare(other *sequence) int {
	differ := (q[1] ^ other[1]) | (q[2] ^ other[2])
	if differ == 0 {
		return 0
	}
	n := differ.first()
	return int(q.at(n)) - int(other.at(n))
}

// precedes reports whether some reading of q comes before bound. If none does,
// it sets ties to the starts of the readings that equal bound. All the starts
// of one renaming are compared at once, a bit each.
func (g *graph) precedes(q, bound *sequence, ties *[renamings]set) bool {
	for r := range ties {
		image := q.renamed(r)
		earlier := sequence{0, image[0], image[0] | image[1]} // the places with a direction below d

		// tied has the starts whose readings agree with bound in the first n places.
		tied := g.all
		for n := 0; n < g.size && tied != 0; n++ {
			d := bound.at(n)
			if tied&g.rotate(earlier[d], n) != 0 {
				return true
			}
			tied &= g.rotate(image[d], n)
		}
		ties[r] = tied
	}
	return false
}

// rotate moves each place n earlier in a cyclic sequence. It may leave bits past the end.
func (g *graph) rotate(places set, n int) set { return places>>n | places<<(g.size-n) }

// count returns the number of readings that tie.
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
	// No reading of the other two cycles may come before the first.
	ties := [3][renamings]set{0: *firstTies}
	for c := 1; c < 3; c++ {
		q := g.sequence(cycles[c], 0)
		if g.precedes(&q, first, &ties[c]) {
			return 0
		}
	}
	if count(&ties[0])+count(&ties[1])+count(&ties[2]) == 1 {
		return 1 // the identity alone
	}

	// The readings that tie in their first half are decided by the second.
	own := g.rest(cycles, 0, 0, 0)
	for c := range cycles {
		var v vertex // at place n of cycle c
		for n := range g.size {
			for r, starts := range ties[c] {
				if starts.bit(n) == 0 {
					continue
				}
				rest := g.rest(cycles, c, v, r)
				if rest.compare(&own) < 0 {
					return 0
				}
				if rest == own {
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
	// The other two cycles leave v in different directions, and that orders them.
	earlier, other := cycles[(c+1)%3], cycles[(c+2)%3]
	if renaming[r][other[v]] < renaming[r][earlier[v]] {
		earlier = other
	}
	q := g.sequence(earlier, v)
	return q.renamed(r)
}
