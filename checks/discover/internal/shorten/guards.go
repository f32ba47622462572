package shorten

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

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
	equal  [][]set // by split and class: the items whose value equals the class
	guards []guard // by ascending length; no two have the same items
	planes []plane
}

func newVocabulary(line *unknowns.Line, items []item) *vocabulary {
	v := &vocabulary{line: line, own: newSet(len(items)), all: guard{items: fullSet(len(items))}}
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

// tests returns the conditions on one split: that its value is among some classes, or is not.
func (v *vocabulary) tests(split int) (tests []guard) {
	for _, classes := range subsets(len(v.equal[split])) {
		tests = append(tests, v.among(split, classes), v.outside(split, classes))
	}
	return tests
}

// subsets returns the subsets of a few classes. Of many it returns each alone, the pairs
// among the first, and all together.
func subsets(count int) (all [][]int) {
	if count > maxSubsets {
		var together []int
		for class := range count {
			all = append(all, []int{class})
			together = append(together, class)
			for other := 0; other < class && class < maxPairs; other++ {
				all = append(all, []int{other, class})
			}
		}
		return append(all, together)
	}
	for mask := uint(1); mask < 1<<count; mask++ {
		var subset []int
		for rest := mask; rest != 0; rest &= rest - 1 {
			subset = append(subset, bits.TrailingZeros(rest))
		}
		all = append(all, subset)
	}
	return all
}

func (v *vocabulary) among(split int, classes []int) guard {
	items := v.equal[split][classes[0]]
	for _, class := range classes[1:] {
		items = items.or(v.equal[split][class])
	}
	by := v.line.By[split]
	g := newGuard(membership(by.Value.Text, "==", "in", texts(by, classes)), items)
	g.alone = v.implies(by, classes)
	return g
}

// implies reports whether the classes are numbers of layers, in which the line's guard is sure to hold.
func (v *vocabulary) implies(split rule.Split, classes []int) bool {
	vars := ir.VarsOf(v.line.Condition)
	if split.Value.Expr != ir.Expr(ir.S) || slices.ContainsFunc([]ir.Var{ir.M, ir.I, ir.J, ir.K}, vars.Has) {
		return false
	}
	for _, class := range classes {
		layer, isNumber := split.Classes[class].Expr.(ir.Const)
		place := unknowns.Place{ir.S: int(layer)}
		if !isNumber || !place.Holds(v.line.Condition) {
			return false
		}
	}
	return true
}

func (v *vocabulary) outside(split int, classes []int) guard {
	by := v.line.By[split]
	listed := texts(by, classes)
	text := membership(by.Value.Text, "!=", "not in", listed)
	if len(listed) > 1 && isCoordinate(by.Value.Expr) {
		text = asRange(by.Value.Text, listed, text)
	}
	return newGuard(text, v.all.items.without(v.among(split, classes).items))
}

func texts(split rule.Split, classes []int) (listed []string) {
	for _, class := range classes {
		listed = append(listed, split.Classes[class].Text)
	}
	return listed
}

// membership compares a value with one element, or with a set of several.
func membership(value, one, several string, elements []string) string {
	if len(elements) == 1 {
		return value + " " + one + " " + elements[0]
	}
	return value + " " + several + " {" + strings.Join(elements, ", ") + "}"
}

// isCoordinate reports whether e is sure to run from 0 to m-1.
func isCoordinate(e ir.Expr) bool {
	switch e := e.(type) {
	case ir.Var:
		return e != ir.M
	case *ir.Let:
		return isCoordinate(e.Value)
	}
	_, wraps := e.(ir.Wrap)
	return wraps
}

// asRange writes "i not in {0, 1, m-1}" as "1 < i < m-1". If the excluded values
// are not the two ends of 0..m-1, it returns otherwise.
func asRange(value string, excluded []string, otherwise string) string {
	low, high := 0, 0
	for slices.Contains(excluded, fmt.Sprint(low)) {
		low++
	}
	for slices.Contains(excluded, fmt.Sprint("m-", high+1)) {
		high++
	}
	switch {
	case low+high < len(excluded):
		return otherwise
	case high == 0:
		return fmt.Sprintf("%s > %d", value, low-1)
	case low == 0:
		return fmt.Sprintf("%s < m-%d", value, high)
	}
	return fmt.Sprintf("%d < %s < m-%d", low-1, value, high)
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
