package dynamics

import (
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// ReturnMap is R_c: m steps of one color, from P0 to P0. It is safe for
// concurrent use.
type ReturnMap struct {
	plane     plane
	next      []int32
	collision []Site
	cycles    map[int]int // how many of each length
	bulk      Site        // coordinates in 0..m-1
	bulkSize  int
	frame     Frame
}

func newReturnMap(p plane, next []int32) *ReturnMap {
	r := &ReturnMap{plane: p, next: next}
	r.collision = r.findCollision()
	if r.collision == nil {
		r.cycles = r.countCycles()
	}

	// The bulk is the commonest move.
	counts := make([]int32, p.size())
	for _, z := range p.sites() {
		counts[p.index(r.move(z))]++
	}
	most := slices.Max(counts)
	r.bulk = p.site(slices.Index(counts, most))
	r.bulkSize = int(most)

	r.frame = adapt(p, r.bulk)
	return r
}

// M returns the modulus.
func (r *ReturnMap) M() int { return int(r.plane) }

// Next returns R(z), for coordinates in 0..m-1.
func (r *ReturnMap) Next(z Site) Site { return r.plane.site(int(r.next[r.plane.index(z)])) }

// move returns R(z) - z, with coordinates in 0..m-1.
func (r *ReturnMap) move(z Site) Site { return r.plane.sub(r.Next(z), z) }

// Bulk returns the bulk vector b_c, and at how many of the m² points R adds it.
// It is the commonest move; of several, the least by (i,k) in 0..m-1.
func (r *ReturnMap) Bulk() (b Site, points int) { return r.plane.vector(r.bulk), r.bulkSize }

// Frame returns the coordinates in which defects and lanes are given.
func (r *ReturnMap) Frame() Frame { return r.frame }

// IsPermutation reports whether R is a permutation of P0. The color is then one
// of the torus, and not otherwise (the lemma "Validity via return maps").
func (r *ReturnMap) IsPermutation() bool { return r.collision == nil }

// Collision returns two points and the image that they share, or nil if R is a
// permutation.
func (r *ReturnMap) Collision() []Site { return slices.Clone(r.collision) }

// Cycles returns how many cycles R has, and so the color (the lemma "Return
// maps control cycle structure"), or 0 if it is no permutation.
func (r *ReturnMap) Cycles() int {
	total := 0
	for _, count := range r.cycles {
		total += count
	}
	return total
}

// CycleClasses lists the color's cycles by their length in the torus, which is
// m times their length in P0. It is empty if R is no permutation.
func (r *ReturnMap) CycleClasses() []torus.CycleClass {
	return torus.Torus(r.plane).CycleClasses(r.cycles)
}

func (r *ReturnMap) findCollision() []Site {
	reached := make([]bool, len(r.next))
	for n, image := range r.next {
		if reached[image] {
			earlier := slices.Index(r.next, image)
			return []Site{r.plane.site(earlier), r.plane.site(n), r.plane.site(int(image))}
		}
		reached[image] = true
	}
	return nil
}

func (r *ReturnMap) countCycles() map[int]int {
	cycles := map[int]int{}
	seen := make([]bool, len(r.next))
	for start := range seen {
		length := 0
		for n := start; !seen[n]; n = int(r.next[n]) {
			seen[n] = true
			length++
		}
		if length > 0 {
			cycles[length]++
		}
	}
	return cycles
}
