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
	text := membership(by.Value.Text, "==", "in", texts(by, classes))
	return v.byLayer(newGuard(text, items), by, classes, true)
}

// numberedLayers returns the classes as numbers, if the split is by layer and they are constants.
func numberedLayers(split rule.Split, classes []int) (layers []int, numbered bool) {
	for _, class := range classes {
		layer, isNumber := split.Classes[class].Expr.(ir.Const)
		if !isNumber {
			return nil, false
		}
		layers = append(layers, int(layer))
	}
	return layers, split.Value.Expr == ir.Expr(ir.S)
}

// fewLayers returns the layers of a line whose guard says no more than that s is one of a few numbers, or nil.
func fewLayers(sketch *rule.Sketch, line *unknowns.Line) (layers []int) {
	const last = 16
	vars := ir.VarsOf(line.Condition)
	if slices.ContainsFunc([]ir.Var{ir.M, ir.I, ir.J, ir.K}, vars.Has) {
		return nil
	}
	if !sketch.Excludes(ir.And{line.Condition, ir.Compare{Op: ir.Gt, L: ir.S, R: ir.Const(last)}}) {
		return nil
	}
	for layer := range last + 1 {
		place := unknowns.Place{ir.S: layer}
		if place.Holds(line.Condition) {
			layers = append(layers, layer)
		}
	}
	return layers
}

// byLayer tells a test of s by the layers that it leaves, as "s == 1" for "s <= 1 and s != 0".
func (v *vocabulary) byLayer(test guard, by rule.Split, classes []int, among bool) guard {
	listed, numbered := numberedLayers(by, classes)
	var left []string
	for _, layer := range v.layers {
		if numbered && slices.Contains(listed, layer) == among {
			left = append(left, fmt.Sprint(layer))
		}
	}
	if len(left) == 0 || !among && len(left) > maxPoints {
		return test
	}
	test = newGuard(membership(by.Value.Text, "==", "in", left), test.items)
	test.alone = true
	return test
}

func (v *vocabulary) outside(split int, classes []int) guard {
	by := v.line.By[split]
	listed := texts(by, classes)
	text := membership(by.Value.Text, "!=", "not in", listed)
	if len(listed) > 1 && isCoordinate(by.Value.Expr) {
		text = asRange(by.Value.Text, listed, text)
	}
	return v.byLayer(newGuard(text, v.all.items.without(v.among(split, classes).items)), by, classes, false)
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
