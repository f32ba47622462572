package census

import (
	"math/bits"

	"github.com/tricycle/tricycle/gen/torus"
)

// Powers of two that hold the cells and the 417 moves of m = 4.
const (
	exactCells = MaxExact * MaxExact
	exactMoves = 512
)

// closers knows which two moves make a color one cycle after some fixed layers.
// Thousands of layer colorings share a few hundred moves, so each pair of moves
// is tried once, and then a coloring costs three look-ups.
type closers struct {
	*catalog
	fixed [torus.Colors]perm
	// rows[c][a][b] is 1 if moves a and b close color c. Rows are filled on demand.
	rows    [torus.Colors][exactMoves]*[exactMoves]uint8
	bundles []bundle
}

// bundle is 64 moves side by side: a bit for each move that enters a cell in a direction.
type bundle [exactCells][torus.Directions]uint64

func newClosers(cat *catalog, fixed []layerID) *closers {
	cl := &closers{catalog: cat, bundles: make([]bundle, (len(cat.moves)+63)/64)}
	for c := range torus.Colors {
		cl.fixed[c] = identity
		for _, id := range fixed {
			cl.fixed[c] = cl.fixed[c].then(cat.move(id, c), cat.cells)
		}
	}
	for b, move := range cat.moves {
		for x, heads := range cat.heads[:cat.cells] {
			for d, y := range heads {
				if move[x] == y {
					cl.bundles[b/64][y][d] |= 1 << (b % 64)
				}
			}
		}
	}
	return cl
}

// count returns how many choices of the last two layers make a decomposition.
func (cl *closers) count(lower, upper []layer) (n int) {
	for _, a := range lower {
		row0, row1, row2 := cl.row(0, a.move[0]), cl.row(1, a.move[1]), cl.row(2, a.move[2])
		for i := range upper {
			b := &upper[i].move
			n += int(row0[b[0]%exactMoves] & row1[b[1]%exactMoves] & row2[b[2]%exactMoves])
		}
	}
	return n
}

func (cl *closers) row(c torus.Color, a uint16) *[exactMoves]uint8 {
	if cl.rows[c][a] == nil {
		cl.rows[c][a] = cl.closing(cl.fixed[c].then(&cl.moves[a], cl.cells))
	}
	return cl.rows[c][a]
}

// closing marks the moves that make one cycle after the given permutation. It
// walks from cell 0 with 64 moves at a time, and drops each that returns early.
func (cl *closers) closing(before perm) *[exactMoves]uint8 {
	// from[y][d] is where a lap starts if it ends by entering y in direction d.
	var from [exactCells][torus.Directions]uint8
	for x, last := range before[:cl.cells] {
		for d, y := range cl.heads[last] {
			from[y][d] = uint8(x)
		}
	}
	row := new([exactMoves]uint8)
	for n := range cl.bundles {
		enters := &cl.bundles[n]
		at, next := &[exactCells]uint64{^uint64(0)}, &[exactCells]uint64{}
		for range cl.cells - 1 {
			next[0] = 0
			for y := 1; y < exactCells; y++ {
				x, e := &from[y], &enters[y]
				next[y] = at[x[0]%exactCells]&e[0] | at[x[1]%exactCells]&e[1] | at[x[2]%exactCells]&e[2]
			}
			at, next = next, at
		}
		var away uint64
		for _, moves := range at {
			away |= moves
		}
		for ; away != 0; away &= away - 1 {
			row[64*n+bits.TrailingZeros64(away)] = 1
		}
	}
	return row
}
