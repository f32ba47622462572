package descent

import (
	"math/rand/v2"
	"slices"
)

// orbits is one color's return map on a layer, with its cycles laid end to
// end. The effect of a swap then follows from the swapped sites alone.
type orbits struct {
	next   []site
	order  []site  // the cycles, one after another
	starts []int32 // where each cycle begins in order, and then len(order)
	place  []int32 // the inverse of order

	// Scratch space for cyclesSaved.
	marks  []mark
	follow []int
}

func newOrbits(sites int) orbits {
	return orbits{next: make([]site, sites), order: make([]site, sites), place: make([]int32, sites)}
}

// count returns the number of cycles.
func (o *orbits) count() int { return len(o.starts) - 1 }

// label lays the cycles out, after next has changed.
func (o *orbits) label() {
	const unplaced = -1
	for x := range o.place {
		o.place[x] = unplaced
	}
	o.starts = o.starts[:0]
	var n int32
	for start, place := range o.place {
		if place != unplaced {
			continue
		}
		o.starts = append(o.starts, n)
		for x := site(start); o.place[x] == unplaced; x = o.next[x] {
			o.order[n] = x
			o.place[x] = n
			n++
		}
	}
	o.starts = append(o.starts, n)
}

// pick draws a cycle and then a site on it, so that short cycles get their turn.
func (o *orbits) pick(rng *rand.Rand) site {
	n := rng.IntN(o.count())
	length := o.starts[n+1] - o.starts[n]
	return o.order[o.starts[n]+rng.Int32N(length)]
}

// mark is the place of a site and its index in a list, packed so as to sort by place.
type mark int

const indexBits = 32

func (mk mark) place() int32 { return int32(mk >> indexBits) }
func (mk mark) index() int   { return int(mk & (1<<indexBits - 1)) }

// cyclesSaved returns by how many cycles count would fall if each of the sites
// took over the successor of the site after it.
func (o *orbits) cyclesSaved(sites []site) int {
	before := o.link(sites)

	// After the change, the path that reaches a site goes on as it did from the
	// next site of the list. Count the cycles of that.
	const visited = -1
	after := 0
	for start, next := range o.follow {
		if next == visited {
			continue
		}
		after++
		n := start
		for o.follow[n] != visited {
			reached := o.follow[n]
			o.follow[n] = visited
			n = (reached + 1) % len(sites)
		}
	}
	return before - after
}

// link sets follow[n] to the index of the first of the sites that the path from
// sites[n] meets. It returns the number of cycles that the sites lie on.
func (o *orbits) link(sites []site) (cycles int) {
	// Sorted by place, the sites of one cycle stand together and in its order.
	o.marks = o.marks[:0]
	for n, x := range sites {
		o.marks = append(o.marks, mark(o.place[x])<<indexBits|mark(n))
	}
	slices.Sort(o.marks)

	o.follow = slices.Grow(o.follow[:0], len(sites))[:len(sites)]
	marks := o.marks
	for len(marks) > 0 {
		// The cycle of the first mark ends where the next one starts.
		nextCycle, _ := slices.BinarySearch(o.starts, marks[0].place()+1)
		end := o.starts[nextCycle]

		last := 0
		for last+1 < len(marks) && marks[last+1].place() < end {
			o.follow[marks[last].index()] = marks[last+1].index()
			last++
		}
		o.follow[marks[last].index()] = marks[0].index()

		marks = marks[last+1:]
		cycles++
	}
	return cycles
}

// rewire makes the change that cyclesSaved weighs.
func (o *orbits) rewire(sites []site) {
	first := o.next[sites[0]]
	for n, x := range sites[1:] {
		o.next[sites[n]] = o.next[x]
	}
	o.next[sites[len(sites)-1]] = first
	o.label()
}
