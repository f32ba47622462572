package census

import (
	"context"

	"github.com/tricycle/tricycle/gen/torus"
)

// space is a set of colorings in which each layer is chosen freely from a list.
type space struct {
	*catalog
	choices [][]layerID                       // for each layer
	bySigns [MaxSample][signClasses][]layerID // the same, sorted into classes
}

// filtered returns the colorings whose words all pass allow.
func (cat *catalog) filtered(allow Filter) *space {
	var banned [MaxSample][maxCells]uint64 // a bit for each word
	for _, p := range cat.torus().Points() {
		for _, w := range torus.Permutations() {
			if allow != nil && !allow(p, w) {
				banned[cat.torus().Layer(p)][cat.cell(p)] |= 1 << w
			}
		}
	}
	return cat.restricted(func(s int, id layerID) bool {
		for x, w := range cat.words[id][:cat.cells] {
			if banned[s][x]>>w&1 != 0 {
				return false
			}
		}
		return true
	})
}

// restricted returns the colorings whose layers all pass keep.
func (cat *catalog) restricted(keep func(s int, id layerID) bool) *space {
	sp := &space{catalog: cat, choices: make([][]layerID, cat.m)}
	for s := range sp.choices {
		for id := range layerID(len(cat.layers)) {
			if keep(s, id) {
				sp.choices[s] = append(sp.choices[s], id)
				class := &sp.bySigns[s][cat.layers[id].signs]
				*class = append(*class, id)
			}
		}
	}
	return sp
}

// barren reports whether a quick argument shows that sp has no decomposition.
// It settles the spaces that are empty for a plain reason yet too large to
// search, such as one with a short cycle fixed and all else free.
func (sp *space) barren() bool {
	return sp.urn().size() == 0 || !sp.connected(0) || !sp.connected(1) || !sp.connected(2)
}

// connected reports whether the arcs open to color c lead from the origin to
// every vertex. Each of them lies on a cycle, so they then lead back as well.
func (sp *space) connected(c torus.Color) bool {
	var open [MaxSample][maxCells][torus.Directions]bool
	for s, ids := range sp.choices {
		for _, id := range ids {
			for x, w := range sp.words[id][:sp.cells] {
				open[s][x][w.Dir(c)] = true
			}
		}
	}

	t := sp.torus()
	seen := map[torus.Point]bool{}
	var visit func(p torus.Point)
	visit = func(p torus.Point) {
		seen[p] = true
		for d := range torus.Directions {
			q := t.Step(p, d)
			if open[t.Layer(p)][sp.cell(p)][d] && !seen[q] {
				visit(q)
			}
		}
	}
	visit(torus.Point{})
	return len(seen) == t.Size()
}

// each calls yield, until it returns false, with the decompositions of the
// shard in dictionary order. The shards take turns at the choices of all
// layers but the last.
func (sp *space) each(ctx context.Context, shard Shard, yield func(*stack) bool) (err error) {
	if sp.barren() {
		return nil
	}

	var st stack
	last := sp.m - 1
	unit := 0 // numbers the choices of all layers but the last
	work := 0 // since the last look at ctx
	sp.choose(&st, 0, func() bool {
		work++
		if work >= pollEvery {
			work = 0
			err = ctx.Err()
			if err != nil {
				return false
			}
		}

		owned := shard.owns(unit)
		unit++
		if !owned {
			return true
		}

		// The other layers decide the signs of the last.
		lasts := sp.bySigns[last][sp.missing(st[:last])]
		work += len(lasts)
		return sp.finish(&st, lasts, yield)
	})
	return err
}

// choose puts in st each choice of the layers from s on but the last, and calls
// visit until that returns false. It reports whether it has come to the end.
func (sp *space) choose(st *stack, s int, visit func() bool) bool {
	if s == sp.m-1 {
		return visit()
	}
	for _, id := range sp.choices[s] {
		st[s] = id
		if !sp.choose(st, s+1, visit) {
			return false
		}
	}
	return true
}

// finish yields the decompositions that complete st with one of lasts.
func (sp *space) finish(st *stack, lasts []layerID, yield func(*stack) bool) bool {
	// A color's moves through the other layers are composed when first needed.
	var before [torus.Colors]perm
	var composed torus.Color
candidates:
	for _, id := range lasts {
		for c := range torus.Colors {
			if c == composed {
				before[c] = sp.through(st[:sp.m-1], c)
				composed++
			}
			if !before[c].closes(sp.move(id, c), sp.cells) {
				continue candidates
			}
		}

		st[sp.m-1] = id
		if !yield(st) {
			return false
		}
	}
	return true
}

// through composes the moves of color c through some layers.
func (cat *catalog) through(ids []layerID, c torus.Color) perm {
	p := identity
	for _, id := range ids {
		p = p.then(cat.move(id, c), cat.cells)
	}
	return p
}
