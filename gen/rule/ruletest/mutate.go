package ruletest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// place returns a coordinate, as an expression in m.
func (d *draft) place() string { return d.oneOf("0", "0", "1", "2", "3", "m-1", "m-2", "m/2", "m/2+1") }

func (d *draft) layer() string {
	return "s == " + d.oneOf("0", "1", "2", "3", "3", "4", "m-1", "m/2")
}

// alongLine returns a condition that takes a part of most lines.
func (d *draft) alongLine() string {
	x := coordinates[d.axis()]
	return d.oneOf(
		fmt.Sprintf("%s <= %s <= %s", d.oneOf("0", "1", "2", "m/2"), x, d.oneOf("m/2", "m-3", "m-2", "m-1")),
		fmt.Sprintf("%s < %s", x, d.place()),
		fmt.Sprintf("%s %% %d == %d", x, 2+d.IntN(2), d.IntN(2)),
	)
}

// onLine returns the equation of a line in a layer.
func (d *draft) onLine() string {
	axis := d.axis()
	x, y := coordinates[axis], coordinates[(axis+1)%3]
	return d.oneOf(
		x+" == "+d.place(), x+" == "+d.place(), x+" == "+y, x+" == 2*"+y, x+" + "+y+" == m/2",
		fmt.Sprintf("(%s + 2*%s) %% m == %s", x, y, d.place()),
	)
}

// split writes one line as two, which changes no word.
func (d *draft) split(condition string) {
	n := d.IntN(len(d.lines))
	old := d.lines[n]
	if n < len(d.lines)-1 {
		d.lines[n].guard = both(old.guard, "not ("+condition+")")
	}
	d.lines = slices.Insert(d.lines, n, line{both(old.guard, condition), old.word})
}

// shadow adds a segment with the word that the built-in rules have there.
func (d *draft) shadow() {
	d.prepend(torus.Canonical, "s == %s and %s and %s", d.oneOf("3", "4"), d.onLine(), d.alongLine())
}

// replaceLayers makes a layer or a run of layers uniform.
func (d *draft) replaceLayers() {
	d.prepend(d.word(), "%s", d.oneOf(d.layer(), d.layer(), "3 <= s <= 5", "s >= 3", "s > m/2"))
}

// swapLines replaces a layer by a uniform one with Kempe swaps on some lines.
func (d *draft) swapLines() {
	axis := d.axis()
	x, at := coordinates[axis], d.place()
	d.swapWhere(d.layer(), axis, d.oneOf(
		x+" == "+at, x+" == "+at, x+" != "+at,
		fmt.Sprintf("%s <= %s <= %[1]s+1", at, x), fmt.Sprintf("(2*%s) %% m == %s", x, at),
	))
}

// swapWhere keeps a coloring a coloring if lines speaks of no coordinate but
// that of axis: in a uniform layer, such lines are the Kempe cycles of the two
// colors that go across it.
func (d *draft) swapWhere(layers string, axis torus.Direction, lines string) {
	w := d.word()
	var across []torus.Color
	for c := range torus.Colors {
		if w.Dir(c) != axis {
			across = append(across, c)
		}
	}
	d.prepend(w, "%s", layers)
	d.prepend(swapped(w, across[0], across[1]), "%s", both(layers, lines))
}

func swapped(w torus.Word, a, b torus.Color) torus.Word {
	return w.With(a, w.Dir(b)).With(b, w.Dir(a))
}

// swapShortCycle makes a Kempe swap on a short cycle near the origin, if it
// finds one. It looks at one m, and speaks for that class of m mod 6.
func (d *draft) swapShortCycle() {
	r, err := rule.Parse("draft", d.text())
	if err != nil {
		panic(err) // the text is this package's own
	}
	for range 200 {
		m := 60 + d.IntN(6)
		in, err := r.At(m)
		if err != nil {
			continue
		}
		a := torus.Color(d.IntN(3))
		b := (a + 1) % torus.Colors
		i, j := (m-3+d.IntN(7))%m, (m-3+d.IntN(7))%m
		cycle := shortKempeCycle(in, a, b, torus.Point{I: i, J: j, K: (2*m - i - j) % m})
		for _, p := range cycle {
			const guard = "m %% 6 == %d and s == 0 and (i,j) == (%s,%s)"
			d.prepend(swapped(in.Word(p), a, b), guard, m%6, nearZero(p.I, m), nearZero(p.J, m))
		}
		if cycle != nil {
			return
		}
	}
}

// shortKempeCycle follows color a forwards and color b backwards.
func shortKempeCycle(in *rule.Instance, a, b torus.Color, start torus.Point) []torus.Point {
	const longest = 12
	t := in.Torus()
	for cycle := []torus.Point{start}; len(cycle) <= longest; {
		p := cycle[len(cycle)-1]
		head := t.Step(p, in.Word(p).Dir(a))
		for dir := range torus.Directions {
			if tail := t.Back(head, dir); in.Word(tail).Dir(b) == dir {
				p = tail
			}
		}
		if p == start {
			return cycle
		}
		cycle = append(cycle, p)
	}
	return nil
}

func nearZero(x, m int) string {
	if x > m/2 {
		return fmt.Sprintf("m-%d", m-x)
	}
	return strconv.Itoa(x)
}

var endpoint = regexp.MustCompile(`(?:^|[-(,=] ?|and )(\d)\b`)

// moveEndpoint changes one number of one guard by 1.
func (d *draft) moveEndpoint() {
	l := &d.lines[d.IntN(len(d.lines))]
	if found := endpoint.FindAllStringSubmatchIndex(l.guard, -1); found != nil {
		at := found[d.IntN(len(found))][2]
		l.guard = fmt.Sprintf("%s(%c%s)%s", l.guard[:at], l.guard[at], d.oneOf("+1", "-1"), l.guard[at+1:])
	}
}

func (d *draft) strayPoint() {
	if d.IntN(2) == 0 {
		d.prepend(d.word(), "(i,j,k) == (%s,%s,%s)", d.place(), d.place(), d.place())
	} else {
		d.prepend(d.word(), "%s and i == %s and k == %s", d.layer(), d.place(), d.place())
	}
}

func (d *draft) straySegment() {
	d.prepend(d.word(), "%s and %s", d.layer(), both(d.onLine(), d.oneOf("", d.alongLine())))
}

// zigzag replaces a layer by one in which color 0 is still a permutation, but
// leaves its direction on a staircase of slope 1 or 2.
func (d *draft) zigzag() {
	layer, slope := d.layer(), 1+d.IntN(2)
	stair := fmt.Sprintf("%s and (j - %d*k + %s) %% m", layer, slope, d.place())
	d.prepend(torus.Canonical, "%s", layer)
	d.prepend(torus.NewWord(2, 1, 0), "%s == %d", stair, slope)
	d.prepend(torus.NewWord(1, 0, 2), "%s < %d", stair, slope)
}
