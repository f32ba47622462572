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
		// The classes are disjoint, so all that the conjugates of g add is its class.
		before := len(seen)
		for h := range symmetry.All(t) {
			seen[h.Inverse().Then(g).Then(h)] = true
		}
		classes = append(classes, conjugacyClass{member: g, size: len(seen) - before})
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
		// A decomposition goes to the shard that counts its class.
		least, _ := k.least(p)
		if shard.owns(k.unit(least[0], least[1])) {
			n++
		}
		return true
	}
	err = k.filtered(nil).fixedBy(g).each(ctx, Shard{}, count)
	return n, err
}
