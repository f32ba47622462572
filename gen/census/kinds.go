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
	level []symmetry.Map // the 36m² maps that keep each layer in place
	of    []kind         // by layerID
	// members lists the colorings of each kind.
	members [][]layerID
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
	var alike [signClasses]int
	for _, l := range cat.layers {
		alike[l.signs]++
	}
	for g := range symmetry.All(cat.torus()) {
		if lift(g) == 0 {
			k.level = append(k.level, g)
		}
	}
	seen := make([]bool, len(cat.layers))
	for id := range layerID(len(cat.layers)) {
		if !seen[id] {
			k.members = append(k.members, k.orbit(k.level, 0, id, seen))
		}
	}
	// Counting starts from a coloring's first kind, so those with rare signs go
	// first. For m = 4 eight layer colorings in nine have three odd colors, and
	// no decomposition is made of those alone.
	slices.SortStableFunc(k.members, func(a, b []layerID) int {
		return cmp.Compare(alike[cat.layers[a[0]].signs], alike[cat.layers[b[0]].signs])
	})
	for n, ids := range k.members {
		var bySigns [signClasses][]layer
		for _, id := range ids {
			l := cat.layers[id]
			k.of[id], bySigns[l.signs] = kind(n), append(bySigns[l.signs], l)
		}
		for x, layers := range bySigns {
			if len(layers) > 0 {
				k.blocks = append(k.blocks, block{kind(n), signs(x), layers})
			}
		}
	}
	return k
}

// orbit returns, and marks as seen, the images of id in layer s under a group
// that keeps the layer in place.
func (k *kinds) orbit(group []symmetry.Map, s int, id layerID, seen []bool) (orbit []layerID) {
	for _, g := range group {
		if image := k.image(g, s, id); !seen[image] {
			seen[image], orbit = true, append(orbit, image)
		}
	}
	return orbit
}

// least returns the first of p's rotations, and how many different ones it has.
func (k *kinds) least(p pattern) (least pattern, rotations int) {
	least = p
	for turned := p; ; {
		first := turned[0]
		copy(turned[:], turned[1:k.m])
		turned[k.m-1] = first
		if rotations++; turned == p {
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
