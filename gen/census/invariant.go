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
	free := sp.m // the greatest common divisor of m and the lifts
	for slices.ContainsFunc(maps, func(g symmetry.Map) bool { return sp.m%free != 0 || lift(g)%free != 0 }) {
		free--
	}
	if free == sp.m {
		return sp.restricted(func(s int, id layerID) bool {
			_, ok := sp.chain(maps, s, id)
			return ok
		})
	}
	td := &tied{sp.catalog, make([][]stack, free)}
	for start := range td.chains {
		for _, id := range sp.choices[start] {
			if chain, ok := sp.chain(maps, start, id); ok {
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
		reached[s], chain[s] = true, id
		_, open := slices.BinarySearch(sp.choices[s], id)
		return open && !slices.ContainsFunc(maps, func(g symmetry.Map) bool {
			return !carry((s+lift(g))%sp.m, sp.image(g, s, id))
		})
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

func (td *tied) each(ctx context.Context, shard Shard, yield func(*stack) bool) (err error) {
	var (
		st           stack
		found, tried int
		fill         func(start int) bool
	)
	fill = func(start int) bool {
		if start == len(td.chains) {
			if tried++; tried%pollEvery == 0 {
				err = ctx.Err()
			}
			if err != nil || td.missing(st[:td.m]) != 0 || !td.decomposes(&st) {
				return err == nil
			}
			found++
			return !shard.owns(found-1) || yield(&st)
		}
		for n := range td.chains[start] {
			for s := start; s < td.m; s += len(td.chains) {
				st[s] = td.chains[start][n][s]
			}
			if !fill(start + 1) {
				return false
			}
		}
		return true
	}
	fill(0)
	return err
}

func (td *tied) shuffled(ctx context.Context, rng *rand.Rand, _ int, yield func(*stack) bool) error {
	return shuffledRest(ctx, td, rng, nil, yield)
}
