package census

import "github.com/tricycle/tricycle/gen/torus"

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
		cat.cycle = signClasses - 1 // a cycle of even length is odd
	}
	for x := range cat.cells {
		for d := range torus.Directions {
			cat.heads[x][d] = cat.cell(t.Step(cat.point(0, x), d))
		}
	}

	d := draft{catalog: cat, choices: torus.Permutations(), moveIndex: map[perm]uint16{}}
	d.fill(0, 0, 0, 0)
	return cat
}

// draft is a coloring of one layer in the making.
type draft struct {
	catalog   *catalog
	choices   [6]torus.Word
	words     layerWords
	moves     [torus.Colors]perm
	moveIndex map[perm]uint16 // of the moves that the catalog has so far
}

// fill gives words to the cells from x on, in all ways in which no color enters a
// cell twice. enteredN has a bit for each cell that color N has entered.
func (d *draft) fill(x int, entered0, entered1, entered2 uint32) {
	if x == d.catalog.cells {
		d.addToCatalog()
		return
	}
	heads := &d.catalog.heads[x]
	for _, w := range d.choices {
		y0, y1, y2 := heads[w.Dir(0)], heads[w.Dir(1)], heads[w.Dir(2)]
		collides := (entered0>>y0|entered1>>y1|entered2>>y2)&1 != 0
		if collides {
			continue
		}
		d.words[x] = w
		d.moves[0][x], d.moves[1][x], d.moves[2][x] = y0, y1, y2
		d.fill(x+1, entered0|1<<y0, entered1|1<<y1, entered2|1<<y2)
	}
}

// addToCatalog adds the finished coloring, and those of its moves that are new.
func (d *draft) addToCatalog() {
	cat := d.catalog
	var l layer
	for c, move := range d.moves {
		id, known := d.moveIndex[move]
		if !known {
			id = uint16(len(cat.moves))
			d.moveIndex[move] = id
			cat.moves = append(cat.moves, move)
		}
		l.move[c] = id
		l.signs |= move.parity(cat.cells) << c
	}

	cat.index[d.words] = layerID(len(cat.layers))
	cat.layers = append(cat.layers, l)
	cat.words = append(cat.words, d.words)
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

// hasCycleSigns is a quick test that every decomposition passes.
func (cat *catalog) hasCycleSigns(st *stack) bool { return cat.missing(st[:cat.m]) == 0 }

// decomposes reports whether st is a decomposition.
func (cat *catalog) decomposes(st *stack) bool {
	for c := range torus.Colors {
		// Padded with the identity, every m takes the same five steps.
		steps := [MaxSample]*perm{&identity, &identity, &identity, &identity, &identity}
		for s, id := range st[:cat.m] {
			steps[s] = cat.move(id, c)
		}
		// Composing before walking lets the processor overlap the cells' loads.
		p0, p1, p2, p3, p4 := steps[0], steps[1], steps[2], steps[3], steps[4]
		var lap perm
		for x, y := range p0[:cat.cells] {
			y = p1[y&cellMask]
			y = p2[y&cellMask]
			y = p3[y&cellMask]
			lap[x&cellMask] = p4[y&cellMask]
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
		// The vertices with the i and j of this cell are adjacent in the table, and
		// climb through the layers as k grows.
		row := table.Words()[x*cat.m:][:cat.m]
		s := (x/cat.m + x) % cat.m
		for k := range row {
			row[k] = cat.words[st[s]][x]
			s++
			if s == cat.m {
				s = 0
			}
		}
	}
	return table, nil
}
