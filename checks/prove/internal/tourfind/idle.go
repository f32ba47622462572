package tourfind

import (
	"math"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// idleAtoms returns the atoms of some lines on which a color's direction does not
// depend, as when two lines that differ only in them give it the same one. To follow
// them would cut the orbit into needless pieces. It finds none in a rule that is too intricate.
func idleAtoms(lines tourcheck.Lines, c torus.Color, work *budget) []tour.AtomID {
	d := newDiagram()
	root := node(0)
	for _, line := range slices.Backward(lines) {
		root = d.choose(d.guard(line.Matches), node(line.Word.Dir(c)), root)
	}
	work.charge(2 * costOfPart * len(d.chosen))
	if d.isFull() {
		return nil
	}

	used := map[tour.AtomID]bool{}
	d.visit(root, map[node]bool{}, used)
	return slices.DeleteFunc(atomsOfLines(lines), func(atom tour.AtomID) bool { return used[atom] })
}

// diagram is a reduced, ordered decision diagram: it tests just those atoms on
// which its value depends.
type diagram struct {
	tests  []test
	nodes  map[test]node
	chosen map[[3]node]node
}

// node is a place in the diagram. The first three are leaves: the directions, of
// which 0 and 1 serve as truth values too.
type node int

type test struct {
	atom    tour.AtomID
	yes, no node
}

func newDiagram() *diagram {
	leaf := test{atom: math.MaxInt}
	return &diagram{tests: []test{leaf, leaf, leaf}, nodes: map[test]node{}, chosen: map[[3]node]node{}}
}

func (d *diagram) isFull() bool {
	const maxChoices = 50_000
	return len(d.chosen) > maxChoices
}

func (d *diagram) node(t test) node {
	if t.yes == t.no {
		return t.yes
	}
	if _, seen := d.nodes[t]; !seen {
		d.nodes[t] = node(len(d.tests))
		d.tests = append(d.tests, t)
	}
	return d.nodes[t]
}

func (d *diagram) guard(g tourcheck.Guard) node {
	var operands []node
	for _, l := range g.Literals {
		t := test{atom: l.Atom(), yes: 0, no: 1}
		if l.Outcome() {
			t.yes, t.no = 1, 0
		}
		operands = append(operands, d.node(t))
	}
	for _, operand := range g.Guards {
		operands = append(operands, d.guard(operand))
	}

	result := node(1)
	if g.Any {
		result = 0
	}
	for _, operand := range operands {
		if g.Any {
			result = d.choose(operand, 1, result)
		} else {
			result = d.choose(operand, result, 0)
		}
	}
	return result
}

// choose returns the node of "if guard then yes else no".
func (d *diagram) choose(guard, yes, no node) node {
	switch {
	case guard == 1 || yes == no:
		return yes
	case guard == 0 || d.isFull():
		return no
	}
	key := [3]node{guard, yes, no}
	if result, seen := d.chosen[key]; seen {
		return result
	}

	// Branch on the first atom that any of the three tests.
	atom := min(d.tests[guard].atom, d.tests[yes].atom, d.tests[no].atom)
	ifYes, ifNo := key, key
	for n, operand := range key {
		if t := d.tests[operand]; t.atom == atom {
			ifYes[n], ifNo[n] = t.yes, t.no
		}
	}
	result := d.node(test{atom, d.choose(ifYes[0], ifYes[1], ifYes[2]), d.choose(ifNo[0], ifNo[1], ifNo[2])})
	d.chosen[key] = result
	return result
}

func (d *diagram) visit(at node, seen map[node]bool, used map[tour.AtomID]bool) {
	if at < node(torus.Directions) || seen[at] {
		return
	}
	t := d.tests[at]
	seen[at], used[t.atom] = true, true
	d.visit(t.yes, seen, used)
	d.visit(t.no, seen, used)
}
