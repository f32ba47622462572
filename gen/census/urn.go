package census

import "math/rand/v2"

// countedLayers is the most layers whose colorings a uint64 can number.
const countedLayers = 4

// urn draws uniformly from the colorings of a space that have the signs of a
// decomposition. For m = 4 that spares more than nine rejections in ten.
type urn struct {
	*space
	// The layers before lead are drawn one by one, and the others by one number.
	lead int
	// ways[s][x] counts the choices of the layers from s on whose signs multiply to x.
	ways [MaxSample + 1][signClasses]uint64
	// tickets is the most ways that any choice of the leading layers leaves.
	tickets uint64
}

func (sp *space) urn() *urn {
	u := &urn{space: sp, lead: max(0, sp.m-countedLayers)}

	// Count from the last layer down. Signs multiply as their bits add mod 2.
	u.ways[sp.m][0] = 1
	for s := sp.m - 1; s >= u.lead; s-- {
		for x, class := range sp.bySigns[s] {
			for y, ways := range u.ways[s+1] {
				u.ways[s][x^y] += uint64(len(class)) * ways
			}
		}
	}
	u.tickets = u.mostWays(0, sp.cycle)
	return u
}

// mostWays returns the most ways that a choice of the leading layers from s on
// leaves, if all the layers from s on must have the signs need.
func (u *urn) mostWays(s int, need signs) (most uint64) {
	if s == u.lead {
		return u.ways[s][need]
	}
	for x, class := range u.bySigns[s] {
		if len(class) > 0 {
			most = max(most, u.mostWays(s+1, need^signs(x)))
		}
	}
	return most
}

// size is the number of equally likely outcomes of a draw, which can pass 2⁶⁴.
// It is zero exactly when no coloring has the right signs.
func (u *urn) size() float64 {
	n := float64(u.tickets)
	for _, ids := range u.choices[:u.lead] {
		n *= float64(len(ids))
	}
	return n
}

// draw puts a random coloring in st, or reports a blank ticket. Without the
// blanks, leading layers that leave few ways would favor each of those ways.
func (u *urn) draw(rng *rand.Rand, st *stack) bool {
	for s, ids := range u.choices[:u.lead] {
		st[s] = ids[rng.IntN(len(ids))]
	}
	return u.unrank(rng.Uint64N(u.tickets), st)
}

// unrank completes the leading layers of st in the nth way, if there are that many.
func (u *urn) unrank(n uint64, st *stack) bool {
	need := u.missing(st[:u.lead])
	if n >= u.ways[u.lead][need] {
		return false
	}
	for s := u.lead; s < u.m; s++ {
		// The ways fall into one interval for each class of this layer. The odd
		// classes come first because they are the large ones for m = 4.
		for x := signs(signClasses - 1); ; x-- {
			class := u.bySigns[s][x]
			size := uint64(len(class))
			interval := size * u.ways[s+1][need^x]
			if n >= interval {
				n -= interval
				continue
			}

			// The low digit of n picks this layer, and the rest picks the later ones.
			st[s] = class[n%size]
			n /= size
			need ^= x
			break
		}
	}
	return true
}
