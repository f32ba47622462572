package census

import (
	"cmp"
	"slices"

	"github.com/tricycle/tricycle/gen/symmetry"
)

// kind numbers a class of layer colorings under the symmetries.
type kind uint8

// pattern is the kind of each layer of a coloring. A symmetry only rotates it.
type pattern [MaxExact]kind

// kinds sorts a catalog's layer colorings by symmetry.
type kinds struct {
	*catalog
	inPlace []symmetry.Map // the 36m² maps that keep each layer in place
	of      []kind         // by layerID
	members [][]layerID    // by kind
	blocks  []block
}

// block is the layer colorings of one kind that have the same signs.
type block struct {
	kind   kind
	signs  signs
	layers []layer
}

func newKinds(cat *catalog) *kinds {
	k := &kinds{catalog: cat, of: make([]kind, len(cat.layers))}
	for g := range symmetry.All(cat.torus()) {
		if lift(g) == 0 {
			k.inPlace = append(k.inPlace, g)
		}
	}

	seen := make([]bool, len(cat.layers))
	for id := range layerID(len(cat.layers)) {
		if !seen[id] {
			k.members = append(k.members, k.orbit(k.inPlace, 0, id, seen))
		}
	}
	k.sortByRarity()

	for n, members := range k.members {
		for _, id := range members {
			k.of[id] = kind(n)
		}
		k.addBlocks(kind(n))
	}
	return k
}

// sortByRarity puts the kinds with rare signs first, since counting starts from a
// coloring's first kind. For m = 4 eight layer colorings in nine have three odd
// colors, and no decomposition is made of those alone.
func (k *kinds) sortByRarity() {
	var withSigns [signClasses]int
	for _, l := range k.layers {
		withSigns[l.signs]++
	}
	frequency := func(members []layerID) int { return withSigns[k.layers[members[0]].signs] }
	slices.SortStableFunc(k.members, func(a, b []layerID) int { return cmp.Compare(frequency(a), frequency(b)) })
}

// addBlocks divides the members of a kind by their signs.
func (k *kinds) addBlocks(of kind) {
	var bySigns [signClasses][]layer
	for _, id := range k.members[of] {
		l := k.layers[id]
		bySigns[l.signs] = append(bySigns[l.signs], l)
	}
	for x, layers := range bySigns {
		if len(layers) > 0 {
			k.blocks = append(k.blocks, block{kind: of, signs: signs(x), layers: layers})
		}
	}
}

// orbit returns, and marks as seen, the images of id in layer s under a group
// that keeps the layer in place.
func (k *kinds) orbit(group []symmetry.Map, s int, id layerID, seen []bool) (orbit []layerID) {
	for _, g := range group {
		image := k.image(g, s, id)
		if !seen[image] {
			seen[image] = true
			orbit = append(orbit, image)
		}
	}
	return orbit
}

// least returns the first of p's rotations, and how many different ones it has.
func (k *kinds) least(p pattern) (least pattern, rotations int) {
	least = p
	turned := p
	for {
		first := turned[0]
		copy(turned[:], turned[1:k.m])
		turned[k.m-1] = first
		rotations++

		if turned == p {
			return least, rotations
		}
		if slices.Compare(turned[:], least[:]) < 0 {
			least = turned
		}
	}
}

// unit numbers the part of a sharded count that has the least patterns which
// start with these kinds.
func (k *kinds) unit(first, second kind) int { return int(first)*len(k.members) + int(second) }
