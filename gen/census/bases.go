package census

import (
	"github.com/tricycle/tricycle/gen/symmetry"
)

// base is a choice of layers 0 and 1 that stands for weight symmetric choices.
type base struct {
	layers [2]layerID
	weight int
}

// bases returns the shard's choices of two layers that can start a least
// pattern, one from each class under the maps that keep the layers in place.
func (k *kinds) bases(shard Shard) []base {
	var bases []base
	for n, members := range k.members {
		// One coloring of layer 0 stands for its whole kind.
		firstKind, first := kind(n), members[0]
		stabilizer := k.stabilizer(first)

		// One coloring of layer 1 stands for its images under the maps that are left.
		seen := make([]bool, len(k.layers))
		for second := range layerID(len(k.layers)) {
			secondKind := k.of[second]
			if seen[second] || secondKind < firstKind || !shard.owns(k.unit(firstKind, secondKind)) {
				continue
			}
			images := k.orbit(stabilizer, 1, second, seen)
			bases = append(bases, base{layers: [2]layerID{first, second}, weight: len(members) * len(images)})
		}
	}
	return bases
}

// stabilizer returns the maps that keep the layers in place, and id in layer 0.
func (k *kinds) stabilizer(id layerID) []symmetry.Map {
	var maps []symmetry.Map
	for _, g := range k.inPlace {
		if k.image(g, 0, id) == id {
			maps = append(maps, g)
		}
	}
	return maps
}

// completions counts the decompositions that start with b and have a least
// pattern, each once for every rotation of that pattern.
func (k *kinds) completions(b base) int {
	// The last two layers are chosen a block at a time. For m < 4 the base has
	// already chosen one of them or both.
	var choices [MaxExact][]block
	var p pattern
	for s := range choices {
		choices[s] = k.blocks
	}
	for s, id := range b.layers {
		l := k.layers[id]
		choices[s] = []block{{kind: k.of[id], signs: l.signs, layers: []layer{l}}}
		p[s] = k.of[id]
	}

	fixed := b.layers[:k.m-2]
	needed := k.missing(fixed)
	closing := newClosers(k.catalog, fixed)

	n := 0
	for _, lower := range choices[k.m-2] {
		for _, upper := range choices[k.m-1] {
			if lower.signs^upper.signs != needed {
				continue
			}
			p[k.m-2] = lower.kind
			p[k.m-1] = upper.kind
			least, rotations := k.least(p)
			if least == p {
				n += rotations * closing.count(lower.layers, upper.layers)
			}
		}
	}
	return n
}
