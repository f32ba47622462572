package census

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// pool is a set of colorings whose decompositions can be listed and drawn.
type pool interface {
	each(ctx context.Context, shard Shard, yield func(*stack) bool) error
	shuffled(ctx context.Context, rng *rand.Rand, patience int, yield func(*stack) bool) error
}

// actOn refuses a map of another torus.
func actOn(t torus.Torus, maps []symmetry.Map) error {
	for _, g := range maps {
		if g.Torus() != t {
			return fmt.Errorf("the symmetry %v acts on %v, not on %v", g, g.Torus(), t)
		}
	}
	return nil
}

// lift returns how many layers g moves every vertex up.
func lift(g symmetry.Map) int { return g.Torus().Layer(g.Point(torus.Point{})) }

// image returns the coloring that g gives layer s+lift(g) when layer s has id.
func (cat *catalog) image(g symmetry.Map, s int, id layerID) layerID {
	var words layerWords
	for x, w := range cat.words[id][:cat.cells] {
		words[cat.cell(g.Point(cat.point(s, x)))] = g.Word(w)
	}
	return cat.index[words]
}

// fixedBy returns the colorings of sp that each of the maps fixes.
func (sp *space) fixedBy(maps ...symmetry.Map) pool {
	if len(maps) == 0 {
		return sp
	}

	// The maps carry a layer to those whose number is the same modulo free.
	free := sp.m
	for _, g := range maps {
		free = torus.GCD(free, lift(g))
	}

	// If they keep each layer in place, the layers are still chosen one by one.
	if free == sp.m {
		return sp.restricted(func(s int, id layerID) bool {
			_, ok := sp.chain(maps, s, id)
			return ok
		})
	}

	td := &tied{catalog: sp.catalog, chains: make([][]stack, free)}
	for start := range td.chains {
		for _, id := range sp.choices[start] {
			chain, ok := sp.chain(maps, start, id)
			if ok {
				td.chains[start] = append(td.chains[start], chain)
			}
		}
	}
	return td
}

// chain carries id from layer start to each layer that the maps reach. It
// reports whether every way there gives one coloring, and sp has that choice.
func (sp *space) chain(maps []symmetry.Map, start int, id layerID) (chain stack, ok bool) {
	var reached [MaxSample]bool
	var carry func(s int, id layerID) bool
	carry = func(s int, id layerID) bool {
		if reached[s] {
			return chain[s] == id
		}
		reached[s] = true
		chain[s] = id

		_, isChoice := slices.BinarySearch(sp.choices[s], id)
		if !isChoice {
			return false
		}
		for _, g := range maps {
			if !carry((s+lift(g))%sp.m, sp.image(g, s, id)) {
				return false
			}
		}
		return true
	}
	ok = carry(start, id)
	return chain, ok
}

// tied is the colorings fixed by maps that move the layers. One layer decides
// all that it is carried to, so they are few: at most 2,160², for m = 4.
type tied struct {
	*catalog
	chains [][]stack // for each of the first layers, which decide the others
}

// each calls yield, until it returns false, with the decompositions of the
// shard. The shards take turns at the decompositions.
func (td *tied) each(ctx context.Context, shard Shard, yield func(*stack) bool) (err error) {
	var st stack
	var tried, found int
	td.complete(&st, 0, func() bool {
		tried++
		if tried%pollEvery == 0 && ctx.Err() != nil {
			err = ctx.Err()
			return false
		}
		if !td.hasCycleSigns(&st) || !td.decomposes(&st) {
			return true
		}

		owned := shard.owns(found)
		found++
		return !owned || yield(&st)
	})
	return err
}

// complete puts in st each choice of the chains from start on, and calls visit
// until that returns false. It reports whether it has come to the end.
func (td *tied) complete(st *stack, start int, visit func() bool) bool {
	free := len(td.chains)
	if start == free {
		return visit()
	}
	for n := range td.chains[start] {
		chain := &td.chains[start][n]
		for s := start; s < td.m; s += free {
			st[s] = chain[s]
		}
		if !td.complete(st, start+1, visit) {
			return false
		}
	}
	return true
}

// shuffled lists all and shuffles them, since they are few.
func (td *tied) shuffled(ctx context.Context, rng *rand.Rand, _ int, yield func(*stack) bool) error {
	return shuffledRest(ctx, td, rng, nil, yield)
}
