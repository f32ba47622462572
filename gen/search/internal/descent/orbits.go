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

	marks, follow []int // scratch for gain
}

func newOrbits(sites int) orbits {
	return orbits{next: make([]site, sites), order: make([]site, sites), place: make([]int32, sites)}
}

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
			o.order[n], o.place[x] = x, n
			n++
		}
	}
	o.starts = append(o.starts, n)
}

// pick draws a cycle and then a site on it, so that short cycles get their turn.
func (o *orbits) pick(rng *rand.Rand) site {
	n := rng.IntN(o.count())
	return o.order[o.starts[n]+rng.Int32N(o.starts[n+1]-o.starts[n])]
}

// gain returns by how many cycles count would fall if each of the sites took
// over the successor of the site after it.
func (o *orbits) gain(sites []site) int {
	// Sorted by place, the sites of one cycle stand together and in its order.
	const indexBits = 32
	o.marks = o.marks[:0]
	for n, x := range sites {
		o.marks = append(o.marks, int(o.place[x])<<indexBits|n)
	}
	slices.Sort(o.marks)
	index := func(mark int) int { return o.marks[mark] & (1<<indexBits - 1) }

	// follow[n] is the first of the sites that the path from sites[n] meets.
	o.follow = slices.Grow(o.follow[:0], len(sites))[:len(sites)]
	gain := 0
	for first := 0; first < len(sites); gain++ {
		cycle, _ := slices.BinarySearch(o.starts, int32(o.marks[first]>>indexBits)+1)
		last := first
		for ; last+1 < len(sites) && int32(o.marks[last+1]>>indexBits) < o.starts[cycle]; last++ {
			o.follow[index(last)] = index(last + 1)
		}
		o.follow[index(last)], first = index(first), last+1
	}

	const visited = -1
	for start, next := range o.follow {
		if next == visited {
			continue
		}
		gain--
		for n := start; o.follow[n] != visited; {
			n, o.follow[n] = (o.follow[n]+1)%len(sites), visited
		}
	}
	return gain
}

// rewire makes the change that gain weighs.
func (o *orbits) rewire(sites []site) {
	first := o.next[sites[0]]
	for n, x := range sites[1:] {
		o.next[sites[n]] = o.next[x]
	}
	o.next[sites[len(sites)-1]] = first
	o.label()
}
