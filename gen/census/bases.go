package census

import (
	"slices"

	"github.com/tricycle/tricycle/gen/symmetry"
)

// base is a choice of layers 0 and 1 that stands for weight symmetric choices.
type base struct {
	layers [2]layerID
	weight int
}

// bases returns the shard's choices of two layers that can start a least
// pattern, one from each class under the maps that keep the layers in place.
func (k *kinds) bases(shard Shard) (bases []base) {
	for first, ids := range k.members {
		fixing := slices.DeleteFunc(slices.Clone(k.level), func(g symmetry.Map) bool { return k.image(g, 0, ids[0]) != ids[0] })
		seen := make([]bool, len(k.layers))
		for id := range layerID(len(k.layers)) {
			if !seen[id] && k.of[id] >= kind(first) && shard.owns(k.unit(kind(first), k.of[id])) {
				bases = append(bases, base{[2]layerID{ids[0], id}, len(ids) * len(k.orbit(fixing, 1, id, seen))})
			}
		}
	}
	return bases
}

// completions counts the decompositions that start with b and have a least
// pattern, each once for every rotation of that pattern.
func (k *kinds) completions(b base) (n int) {
	// The last two layers are chosen a block at a time. For m < 4 the base has
	// already chosen one of them or both.
	var choices [MaxExact][]block
	var p pattern
	for s := range choices {
		choices[s] = k.blocks
	}
	for s, id := range b.layers {
		choices[s], p[s] = []block{{k.of[id], k.layers[id].signs, []layer{k.layers[id]}}}, k.of[id]
	}
	fixed := b.layers[:k.m-2]
	closing := newClosers(k.catalog, fixed)
	for _, lower := range choices[k.m-2] {
		for _, upper := range choices[k.m-1] {
			if lower.signs^upper.signs != k.missing(fixed) {
				continue
			}
			p[k.m-2], p[k.m-1] = lower.kind, upper.kind
			if least, rotations := k.least(p); least == p {
				n += rotations * closing.count(lower.layers, upper.layers)
			}
		}
	}
	return n
}
