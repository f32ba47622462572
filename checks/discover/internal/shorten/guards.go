package shorten

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

const (
	// maxGuards bounds the guards that are tried for one line; the shortest are kept.
	maxGuards = 2000
	// maxSubsets is the most classes of a split of which every subset is tried.
	maxSubsets = 5
	// maxPairs is the number of classes of a larger split of which every pair is tried.
	maxPairs = 10
)

// guard is a condition on the splits of one line, with the items that meet it.
type guard struct {
	text  string // "" is always true
	items set
	// alone is set if it implies the guard of the sketch's line, as "s == 1" does "s <= 2".
	alone  bool
	weight int // of the text
}

func newGuard(text string, items set) guard {
	return guard{text: text, items: items, weight: weight(text)}
}

func (g guard) and(h guard) guard {
	both := newGuard(conjoin(g.text, h.text), g.items.and(h.items))
	both.alone = g.alone || h.alone
	return both
}

// within returns the whole guard of a line that comes from a line of the sketch.
func (g guard) within(line *unknowns.Line) string {
	if g.alone {
		return g.text
	}
	return conjoin(line.Guard, g.text)
}

// cost is the weight of the whole guard. Of two that are as long, "s == 1" says more than "s <= 1".
func (g guard) cost(line *unknowns.Line) int {
	if g.alone {
		return g.weight
	}
	return len(line.Guard) + len(" and ") + g.weight + 1
}

func conjoin(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + " and " + b
}

// plane is the points of two splits, among the items that meet a guard on a third.
type plane struct {
	within guard
	pair   string // such as "(i,j)"
	points []guard
}

// vocabulary is the guards in which the words of one line can be told.
type vocabulary struct {
	line   *unknowns.Line
	own    set // the items at which the line decides
	all    guard
	layers []int   // those of the line, if its guard lists a few
	equal  [][]set // by split and class: the items whose value equals the class
	guards []guard // by ascending length; no two have the same items
	planes []plane
}

func newVocabulary(sketch *rule.Sketch, line *unknowns.Line, items []item) *vocabulary {
	v := &vocabulary{line: line, own: newSet(len(items)), all: guard{items: fullSet(len(items))}}
	v.layers = fewLayers(sketch, line)
	for n, item := range items {
		if item.own {
			v.own.add(n)
		}
	}
	for _, split := range line.By {
		sets := make([]set, len(split.Classes))
		for class, number := range split.Classes {
			sets[class] = newSet(len(items))
			for n := range items {
				place := &items[n].place
				if place.Number(split.Value.Expr) == place.Number(number.Expr) {
					sets[class].add(n)
				}
			}
		}
		v.equal = append(v.equal, sets)
	}
	v.addPlanes()
	v.addGuards(items)
	return v
}

// addGuards joins at most one test of each split.
func (v *vocabulary) addGuards(items []item) {
	v.guards = []guard{v.all}
	for split := range v.line.By {
		earlier := v.guards
		for _, test := range v.tests(split) {
			for _, g := range earlier {
				v.guards = append(v.guards, g.and(test))
			}
			// A split with hundreds of classes must not fill the memory.
			if len(v.guards) > 8*maxGuards {
				v.guards = shortestDistinct(v.guards, maxGuards)
			}
		}
		v.guards = shortestDistinct(v.guards, maxGuards)
	}

	// With one line for each cell, in order, any filling can be told.
	for _, item := range items {
		v.guards = append(v.guards, v.guardOf(item.cell))
	}
	for _, p := range v.planes {
		for _, point := range p.points {
			v.guards = append(v.guards, p.union([]guard{point}))
		}
	}
	v.guards = shortestDistinct(v.guards, len(v.guards))
}

// guardOf names the listed classes of a cell. Earlier cells meet it too, but no later one.
func (v *vocabulary) guardOf(cell unknowns.Cell) guard {
	g := v.all
	for split, class := range v.line.Classes(cell) {
		if class < len(v.equal[split]) {
			g = g.and(v.among(split, []int{class}))
		}
	}
	return g
}

func shortestDistinct(guards []guard, limit int) (kept []guard) {
	guards = slices.Clone(guards)
	slices.SortStableFunc(guards, func(a, b guard) int { return a.weight - b.weight })
	met := map[string]bool{}
	for _, g := range guards {
		key := g.items.key()
		if !met[key] && !g.items.empty() && len(kept) < limit {
			met[key] = true
			kept = append(kept, g)
		}
	}
	return kept
}

// addPlanes pairs the splits of the coordinates within a layer. A split of
// the layer or of m may say where the points lie.
func (v *vocabulary) addPlanes() {
	var inLayer []int
	layers := []guard{v.all}
	for split, by := range v.line.By {
		vars := ir.VarsOf(ir.Compare{Op: ir.Eq, L: by.Value.Expr, R: ir.Const(0)})
		if vars.Has(ir.I) || vars.Has(ir.J) || vars.Has(ir.K) {
			inLayer = append(inLayer, split)
		} else {
			layers = append(layers, v.tests(split)...)
		}
	}
	for _, within := range shortestDistinct(layers, 16) {
		for n, first := range inLayer {
			for _, second := range inLayer[n+1:] {
				v.planes = append(v.planes, v.plane(within, first, second))
			}
		}
	}
}

func (v *vocabulary) plane(within guard, first, second int) plane {
	x, y := v.line.By[first], v.line.By[second]
	p := plane{within: within, pair: tuple(x.Value, y.Value)}
	for a, xItems := range v.equal[first] {
		for b, yItems := range v.equal[second] {
			items := within.items.and(xItems).and(yItems)
			if !items.empty() {
				p.points = append(p.points, guard{text: tuple(x.Classes[a], y.Classes[b]), items: items})
			}
		}
	}
	return p
}

func tuple(x, y rule.Number) string { return "(" + x.Text + "," + y.Text + ")" }

// union returns the guard of some of the plane's points.
func (p plane) union(points []guard) guard {
	items := points[0].items
	var listed []string
	for _, point := range points {
		items = items.or(point.items)
		listed = append(listed, point.text)
	}
	return p.within.and(newGuard(membership(p.pair, "==", "in", listed), items))
}
