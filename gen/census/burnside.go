package census

import (
	"context"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// conjugacyClass is a set of maps that all fix equally many decompositions.
type conjugacyClass struct {
	member symmetry.Map
	size   int
}

// conjugacyClasses returns the classes of t's symmetries, the identity's first.
func conjugacyClasses(t torus.Torus) (classes []conjugacyClass) {
	seen := map[symmetry.Map]bool{}
	for g := range symmetry.All(t) {
		if seen[g] {
			continue
		}
		before := len(seen)
		for h := range symmetry.All(t) {
			seen[h.Inverse().Then(g).Then(h)] = true
		}
		classes = append(classes, conjugacyClass{g, len(seen) - before})
	}
	return classes
}

// fixed counts the shard's decompositions that g fixes.
func (k *kinds) fixed(ctx context.Context, g symmetry.Map, shard Shard) (n int, err error) {
	count := func(st *stack) bool {
		var p pattern
		for s, id := range st[:k.m] {
			p[s] = k.of[id]
		}
		if least, _ := k.least(p); shard.owns(k.unit(least[0], least[1])) {
			n++
		}
		return true
	}
	if lift(g) == 0 {
		err = k.restricted(func(s int, id layerID) bool { return k.image(g, s, id) == id }).each(ctx, Shard{}, count)
	} else {
		k.eachLifted(g, count)
	}
	return n, err
}

// eachLifted yields the decompositions fixed by a map that moves the layers.
// One layer then decides all those that the map carries it to.
func (k *kinds) eachLifted(g symmetry.Map, yield func(*stack) bool) {
	free := k.m // the greatest common divisor of m and the lift
	for rest := lift(g); rest != 0; {
		free, rest = rest, free%rest
	}
	chains := make([][]stack, free)
	for start := range chains {
		for id := range layerID(len(k.layers)) {
			if chain, ok := k.chain(g, start, id); ok {
				chains[start] = append(chains[start], chain)
			}
		}
	}
	var st stack
	var fill func(start int)
	fill = func(start int) {
		if start == free {
			if k.missing(st[:k.m]) == 0 && k.decomposes(&st) {
				yield(&st)
			}
			return
		}
		for n := range chains[start] {
			for s := start; s < k.m; s += free {
				st[s] = chains[start][n][s]
			}
			fill(start + 1)
		}
	}
	fill(0)
}

// chain carries id from layer start around by g, and reports whether it comes
// back unchanged.
func (k *kinds) chain(g symmetry.Map, start int, id layerID) (chain stack, ok bool) {
	for s := start; ; {
		chain[s] = id
		if id, s = k.image(g, s, id), (s+lift(g))%k.m; s == start {
			return chain, id == chain[start]
		}
	}
}
