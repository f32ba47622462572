package census

// A cell is a vertex of a layer, numbered i*m + j; the layer supplies k.
// Arrays of cells are padded to a power of two, so that a mask can stand in
// for the bounds check.
const (
	maxCells = 32
	cellMask = maxCells - 1
)

// perm is a permutation of the cells: where a color takes each of them, in
// one step or in several.
type perm [maxCells]uint8

// identity is the permutation that moves no cell.
var identity = perm{
	0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
	16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
}

// then returns the permutation of n cells that applies p and then q.
func (p *perm) then(q *perm, n int) (r perm) {
	for x, y := range p[:n] {
		r[x&cellMask] = q[y&cellMask]
	}
	return r
}

// isCycle reports whether p is one cycle through all n cells.
func (p *perm) isCycle(n int) bool {
	length := 1
	for x := p[0]; x != 0; x = p[x&cellMask] {
		length++
	}
	return length == n
}

// closes reports whether p and then q is one cycle through all n cells.
func (p *perm) closes(q *perm, n int) bool {
	var lap perm
	for x, y := range p[:n] {
		lap[x&cellMask] = q[y&cellMask]
	}
	return lap.isCycle(n)
}

// parity is 1 if p is an odd permutation of its n cells, else 0.
func (p *perm) parity(n int) (odd signs) {
	var seen [maxCells]bool
	for start := range uint8(n) {
		if seen[start] {
			continue
		}
		// A cycle is one transposition for each cell but its start.
		for x := p[start]; x != start; x = p[x] {
			seen[x] = true
			odd ^= 1
		}
	}
	return odd
}
