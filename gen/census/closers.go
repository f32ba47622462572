package census

import (
	"math/bits"

	"github.com/tricycle/tricycle/gen/torus"
)

// Powers of two that hold the cells and the 417 moves of m = 4. A remainder by
// one of them changes no index, and spares the bounds check.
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
	batches []batch
}

// batchSize is the number of moves that are tried at once, a bit each.
const batchSize = 64

// batch is some moves side by side: a bit for each that enters a cell in a direction.
type batch [exactCells][torus.Directions]uint64

func newClosers(cat *catalog, fixed []layerID) *closers {
	batches := (len(cat.moves) + batchSize - 1) / batchSize
	cl := &closers{catalog: cat, batches: make([]batch, batches)}
	for c := range torus.Colors {
		cl.fixed[c] = cat.through(fixed, c)
	}

	for b, move := range cat.moves {
		for x, heads := range cat.heads[:cat.cells] {
			for d, y := range heads {
				if move[x] == y {
					cl.batches[b/batchSize][y][d] |= 1 << (b % batchSize)
				}
			}
		}
	}
	return cl
}

// count returns how many choices of the last two layers make a decomposition.
func (cl *closers) count(lower, upper []layer) (n int) {
	for _, a := range lower {
		row0 := cl.row(0, a.move[0])
		row1 := cl.row(1, a.move[1])
		row2 := cl.row(2, a.move[2])
		for i := range upper {
			b := &upper[i].move
			n += int(row0[b[0]%exactMoves] & row1[b[1]%exactMoves] & row2[b[2]%exactMoves])
		}
	}
	return n
}

// row marks the moves that close color c after move a.
func (cl *closers) row(c torus.Color, a uint16) *[exactMoves]uint8 {
	if cl.rows[c][a] == nil {
		before := cl.fixed[c].then(&cl.moves[a], cl.cells)
		cl.rows[c][a] = cl.closing(before)
	}
	return cl.rows[c][a]
}

// closing marks the moves that make one cycle after the given permutation. It
// walks from cell 0 with a batch at a time, and drops each move that returns early.
func (cl *closers) closing(before perm) *[exactMoves]uint8 {
	// from[y][d] is where a lap starts if it ends by entering y in direction d.
	var from [exactCells][torus.Directions]uint8
	for x, last := range before[:cl.cells] {
		for d, y := range cl.heads[last] {
			from[y][d] = uint8(x)
		}
	}

	row := new([exactMoves]uint8)
	for n := range cl.batches {
		enters := &cl.batches[n]

		// at[x] has the moves whose walk stands on cell x. All start on cell 0.
		at := &[exactCells]uint64{0: ^uint64(0)}
		next := &[exactCells]uint64{}
		for range cl.cells - 1 {
			next[0] = 0 // these are back too soon
			for y := 1; y < exactCells; y++ {
				x, entering := &from[y], &enters[y]
				next[y] = at[x[0]%exactCells]&entering[0] |
					at[x[1]%exactCells]&entering[1] |
					at[x[2]%exactCells]&entering[2]
			}
			at, next = next, at
		}

		// A walk that is still under way has met every cell.
		var underWay uint64
		for _, moves := range at {
			underWay |= moves
		}
		for underWay != 0 {
			row[batchSize*n+bits.TrailingZeros64(underWay)] = 1
			underWay &= underWay - 1
		}
	}
	return row
}
