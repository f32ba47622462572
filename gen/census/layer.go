package census

import "github.com/tricycle/tricycle/gen/torus"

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

var identity = func() (p perm) {
	for x := range p {
		p[x] = uint8(x)
	}
	return p
}()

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
		for x := p[start]; x != start; x = p[x] {
			seen[x], odd = true, odd^1
		}
	}
	return odd
}

// signs has bit c set if color c's permutation is odd.
type signs uint8

const signClasses = 1 << torus.Colors

// layerID is the index of a layer coloring in its catalog.
type layerID uint16

// layer is a coloring of one layer: each color's move, by its index in the
// catalog, and their signs.
type layer struct {
	move  [torus.Colors]uint16
	signs signs
}

// layerWords is a coloring of one layer as the word of each cell.
type layerWords [MaxSample * MaxSample]torus.Word

// stack is a coloring of the torus: the coloring of each of its m layers.
type stack [MaxSample]layerID

// catalog lists the colorings of one layer, in dictionary order.
type catalog struct {
	m, cells int
	heads    [maxCells][torus.Directions]uint8 // where each arc leads, in the next layer
	layers   []layer
	words    []layerWords
	index    map[layerWords]layerID
	moves    []perm // what one color can do in one layer
	cycle    signs  // the signs of three m²-cycles
}

func newCatalog(t torus.Torus) *catalog {
	cat := &catalog{m: t.M(), cells: t.M() * t.M(), index: map[layerWords]layerID{}}
	if cat.cells%2 == 0 {
		cat.cycle = signClasses - 1
	}
	heads := &cat.heads
	for x := range cat.cells {
		for d := range torus.Directions {
			heads[x][d] = cat.cell(t.Step(cat.point(0, x), d))
		}
	}
	var (
		words  layerWords
		moves  [torus.Colors]perm
		known  = map[perm]uint16{}
		choice = torus.Permutations()
		fill   func(x int, taken0, taken1, taken2 uint32)
	)
	fill = func(x int, taken0, taken1, taken2 uint32) {
		if x == cat.cells {
			cat.add(words, &moves, known)
			return
		}
		for _, w := range choice {
			y0, y1, y2 := heads[x][w.Dir(0)], heads[x][w.Dir(1)], heads[x][w.Dir(2)]
			if (taken0>>y0|taken1>>y1|taken2>>y2)&1 == 0 {
				words[x], moves[0][x], moves[1][x], moves[2][x] = w, y0, y1, y2
				fill(x+1, taken0|1<<y0, taken1|1<<y1, taken2|1<<y2)
			}
		}
	}
	fill(0, 0, 0, 0)
	return cat
}

func (cat *catalog) add(words layerWords, moves *[torus.Colors]perm, known map[perm]uint16) {
	var l layer
	for c, move := range moves {
		id, ok := known[move]
		if !ok {
			id = uint16(len(cat.moves))
			known[move], cat.moves = id, append(cat.moves, move)
		}
		l.move[c] = id
		l.signs |= move.parity(cat.cells) << c
	}
	cat.index[words] = layerID(len(cat.layers))
	cat.layers, cat.words = append(cat.layers, l), append(cat.words, words)
}

func (cat *catalog) torus() torus.Torus { return torus.Torus(cat.m) }

func (cat *catalog) cell(p torus.Point) uint8 { return uint8(p.I*cat.m + p.J) }

// point returns cell x of layer s.
func (cat *catalog) point(s, x int) torus.Point {
	i, j := x/cat.m, x%cat.m
	return torus.Point{I: i, J: j, K: (s + 2*cat.m - i - j) % cat.m}
}

func (cat *catalog) move(id layerID, c torus.Color) *perm { return &cat.moves[cat.layers[id].move[c]] }

// missing returns the signs that one more layer must have, after the given
// ones, if the return maps are to have the signs of m²-cycles.
func (cat *catalog) missing(ids []layerID) signs {
	need := cat.cycle
	for _, id := range ids {
		need ^= cat.layers[id].signs
	}
	return need
}

// decomposes reports whether st is a decomposition.
func (cat *catalog) decomposes(st *stack) bool {
	for c := range torus.Colors {
		steps := [MaxSample]*perm{&identity, &identity, &identity, &identity, &identity}
		for s, id := range st[:cat.m] {
			steps[s] = cat.move(id, c)
		}
		// Composing before walking lets the processor overlap the cells' loads.
		p0, p1, p2, p3, p4 := steps[0], steps[1], steps[2], steps[3], steps[4]
		var lap perm
		for x, y := range p0[:cat.cells] {
			lap[x&cellMask] = p4[p3[p2[p1[y&cellMask]&cellMask]&cellMask]&cellMask]
		}
		if !lap.isCycle(cat.cells) {
			return false
		}
	}
	return true
}

// table writes st out.
func (cat *catalog) table(st *stack) (*torus.Table, error) {
	table, err := torus.NewTable(cat.torus())
	if err != nil {
		return nil, err
	}
	for x := range cat.cells {
		row, s := table.Words()[x*cat.m:][:cat.m], (x/cat.m+x)%cat.m
		for k := range row {
			row[k] = cat.words[st[s]][x]
			if s++; s == cat.m {
				s = 0
			}
		}
	}
	return table, nil
}
