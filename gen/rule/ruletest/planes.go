package ruletest

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/torus"
)

// PlanesRule returns the text of a random rule whose defects lie on planes and
// lines through all layers, as those of "knuth" do: a published rule or one of
// the [Lifts], mutated and then moved by a symmetry. Its verdicts are as mixed as
// those of [LanesRule].
func PlanesRule(seed uint64) string {
	d := newDraft(seed)
	switch d.IntN(8) {
	case 0, 1:
		d.start("knuth")
		d.requires = d.oneOf(d.requires, oddM, oddM)
	case 2:
		d.start("residue-odd")
		for n := range d.lines {
			d.lines[n].guard = strings.ReplaceAll(d.lines[n].guard, "d == 0", "k == s")
		}
	case 3:
		d.lift(smallDecompositions()[d.IntN(len(smallDecompositions()))])
	default:
		d.lift(claudeLike()[d.IntN(len(claudeLike()))])
	}

	switch d.IntN(10) {
	case 0, 1:
		d.split(d.alongLine())
	case 2, 3:
		d.apply(1+d.IntN(2), []func(){d.swapPlane, d.swapPlane, d.swapLines})
	case 4, 5:
		d.apply(1, []func(){d.strayPlane, d.strayLine, d.strayPoint, d.straySegment})
	}
	return d.moved()
}

// Lifts returns the texts of 4,554 rules for odd m, one for each decomposition of
// D3(3) up to the order of its colors. A lift reads each of s, i and j as 0, as
// m-1 or as anything else, and takes the word that D3(3) has for 0, 2 or 1.
// Knuth's 760 "Claude-like" rules are the lifts that hold.
func Lifts() []string {
	var texts []string
	for _, table := range smallDecompositions() {
		var d draft
		d.lift(table)
		texts = append(texts, d.text())
	}
	return texts
}

const oddM = "m >= 3 and m % 2 == 1"

// smallDecompositions returns those of D3(3) that have 012 at the origin.
var smallDecompositions = sync.OnceValue(func() (tables []*torus.Table) {
	atOrigin := func(p torus.Point, w torus.Word) bool { return p != torus.Point{} || w == torus.Canonical }
	for table, err := range census.All(context.Background(), 3, atOrigin, census.Shard{}) {
		if err != nil {
			panic(err) // the torus is tiny, and nothing cancels the census
		}
		tables = append(tables, table.Clone())
	}
	return tables
})

// claudeLike returns those whose lifts are decompositions of D3(7).
var claudeLike = sync.OnceValue(func() []*torus.Table {
	return slices.DeleteFunc(slices.Clone(smallDecompositions()), func(table *torus.Table) bool {
		return !liftsTo(table, 0, 7) || !liftsTo(table, 1, 7) || !liftsTo(table, 2, 7)
	})
})

// liftsTo reports whether the lift of a color is a Hamilton cycle of D3(m).
func liftsTo(table *torus.Table, c torus.Color, m torus.Torus) bool {
	class := func(x int) int { return min(x, 1) + x/(m.M()-1) }
	var p torus.Point
	for steps := 1; steps <= m.Size(); steps++ {
		p = m.Step(p, smallWord(table, class(m.Layer(p)), class(p.I), class(p.J)).Dir(c))
		if p == (torus.Point{}) {
			return steps == m.Size()
		}
	}
	return false
}

func smallWord(table *torus.Table, s, i, j int) torus.Word {
	return table.Word(torus.Point{I: i, J: j, K: (6 + s - i - j) % 3})
}

// lift makes the draft the lift of a decomposition of D3(3).
func (d *draft) lift(table *torus.Table) {
	// The class of all other values comes last, and so needs no guard.
	classes := []int{0, 2, 1}
	guard := func(name string, class int) string { return [...]string{name + " == 0", "", name + " == m-1"}[class] }

	d.requires, d.lines = oddM, nil
	for _, s := range classes {
		for _, i := range classes {
			for _, j := range classes {
				where := both(guard("s", s), both(guard("i", i), guard("j", j)))
				d.lines = append(d.lines, line{where, smallWord(table, s, i, j)})
			}
		}
	}
}

// manyLayers returns a condition on s that holds of ever more layers.
func (d *draft) manyLayers() string {
	return d.oneOf("0 < s < m-1", "0 < s < m-1", "1 < s < m-1", "s > 2", "0 < s < m/2", "s > m/2")
}

// onPlane returns the equation of a plane that meets each layer in a line along
// which the coordinate of axis is constant.
func (d *draft) onPlane(axis torus.Direction) string {
	x := coordinates[axis]
	return d.oneOf(x+" == "+d.place(), x+" == "+d.place(), x+" == s", fmt.Sprintf("(%s + s) %% m == %s", x, d.place()))
}

// swapPlane replaces many layers by uniform ones with a Kempe swap on one line each.
func (d *draft) swapPlane() {
	axis := d.axis()
	d.swapWhere(d.manyLayers(), axis, d.onPlane(axis))
}

func (d *draft) strayPlane() { d.prepend(d.word(), "%s and %s", d.manyLayers(), d.onPlane(d.axis())) }

func (d *draft) strayLine() { d.prepend(d.word(), "%s and %s", d.onPlane(0), d.onPlane(1)) }
