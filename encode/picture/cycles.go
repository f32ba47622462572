package picture

import (
	"fmt"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	vertexRadius = 10.0
	depth        = 31.0 // how far a step along j rises
	stub         = 24.0 // what shows, on each side, of an arc that wraps around
)

// slants gives, by m, how far a step along i and one along j go to the right.
// With these an upright arc passes clear of all vertices.
var slants = [MaxCycles + 1]struct{ i, j float64 }{
	2: {96, 40},
	3: {78, 28},
	4: {72, 29},
	5: {80, 33},
	6: {98, 42},
}

var strayPaint = svg.Paint{Stroke: "#808080", Width: 1, Dashes: "3 3"}

// cube is an oblique projection with i to the right, j to the back and k
// upward. It is stretched along k until the floors k = 0, 1, ... stand apart.
type cube struct {
	torus.Torus
	origin svg.Point
	steps  [torus.Directions]svg.Point
}

func (c cube) place(i, j, k float64) svg.Point {
	return c.origin.Add(i*c.steps[0].X+j*c.steps[1].X, j*c.steps[1].Y+k*c.steps[2].Y)
}

func (c cube) at(p torus.Point) svg.Point { return c.place(float64(p.I), float64(p.J), float64(p.K)) }

func drawCycles(p *page, t *torus.Table) {
	const heading, room = 28.0, stub + 18
	m := t.Torus().M()
	edge := float64(m - 1)
	slant := slants[m]
	storey := edge*depth + 66
	c := cube{Torus: t.Torus(), steps: [...]svg.Point{{X: slant.i}, {X: slant.j, Y: -depth}, {Y: -storey}}}

	// The three cubes stand side by side, each in a panel of this size.
	across := edge * (slant.i + slant.j)
	width := max(290, across+2*room)
	height := heading + edge*(storey+depth) + 2*room
	corner := p.open(svg.Mathf("The three colors of $D₃(%d)$ on the cube", m), axesRoom+3*width)

	stray := false
	for color := range torus.Colors {
		steps, verdict := followOrigin(t, color)
		stray = stray || len(steps) < c.Size()
		middle := corner.Add(axesRoom+(float64(color)+0.5)*width, 0)
		p.Write(middle.Add(0, 12), font(14, ink, "middle"), svg.Mathf("Color %d: %s", color, verdict))
		c.origin = middle.Add(-across/2, height-room)
		c.floors(p)
		c.arcs(p, t, color, steps)
		c.vertices(p, hues[color], steps)
	}
	for k := range m {
		p.Write(svg.XY(corner.X, c.place(0, edge/2, float64(k)).Y), bodyFont, svg.Mathf("$k = %d$", k))
	}
	p.close(c.legend(p, svg.XY(margin, corner.Y+height+24), stray),
		"Each cube has all vertices, and the arcs of one color. It is stretched along $k$ to set its floors apart.",
		"An arc that wraps around leaves through one face and comes back through the opposite one.")
}

// followOrigin numbers the vertices on a color's path from (0,0,0), and says
// how the path ends.
func followOrigin(t *torus.Table, c torus.Color) (steps map[torus.Point]int, verdict string) {
	steps = map[torus.Point]int{}
	var p torus.Point
	for {
		if _, seen := steps[p]; seen {
			break
		}
		steps[p] = len(steps)
		p = t.Next(c, p)
	}

	size := t.Torus().Size()
	switch {
	case steps[p] != 0:
		return steps, fmt.Sprintf("step %d leads back to %d", len(steps)-1, steps[p])
	case len(steps) < size:
		return steps, fmt.Sprintf("closes after %d of %d", len(steps), size)
	}
	return steps, fmt.Sprintf("one cycle of length %d", len(steps))
}

// floors draws a ruled plate under the vertices of each k.
func (c cube) floors(p *page) {
	var floors, rules svg.Path
	near, far := -0.5, float64(c.M())-0.5
	left, right := -0.35, float64(c.M())-0.65
	for floor := range c.M() {
		k := float64(floor)
		floors = floors.Line(
			c.place(left, near, k), c.place(right, near, k),
			c.place(right, far, k), c.place(left, far, k),
		)
		for line := range c.M() {
			n := float64(line)
			rules = rules.Line(c.place(n, near, k), c.place(n, far, k))
			rules = rules.Line(c.place(left, n, k), c.place(right, n, k))
		}
	}
	p.Draw(floors, svg.Paint{Fill: wash})
	p.Draw(rules, stroke(white, 1))
}

// arcs draws those between floors thinner, and under those within a floor.
func (c cube) arcs(p *page, t *torus.Table, color torus.Color, steps map[torus.Point]int) {
	for _, upright := range []bool{true, false} {
		for _, v := range c.Points() {
			if (t.Word(v).Dir(color) == 2) != upright {
				continue
			}
			paint := stroke(hues[color].strong, 2.4)
			if _, reached := steps[v]; !reached {
				paint = strayPaint
			} else if upright {
				paint.Width = 1.2
			}
			c.arc(p, v, t.Next(color, v), paint)
		}
	}
}

func (c cube) arc(p *page, tail, head torus.Point, paint svg.Paint) {
	a, b := c.at(tail), c.at(head)
	size := 6 + float64(paint.Width)
	if c.Vertex(head) > c.Vertex(tail) {
		p.arrow(paint, size, a.Toward(b, vertexRadius), b.Toward(a, vertexRadius))
		return
	}

	// The arc wraps around: it leaves through one face, and enters through the other.
	p.arrow(paint, size, a.Toward(b, -vertexRadius), a.Toward(b, -stub))
	p.arrow(paint, size, b.Toward(a, -stub), b.Toward(a, -vertexRadius))
}

func (c cube) vertices(p *page, h hue, steps map[torus.Point]int) {
	for _, v := range c.Points() {
		if step, reached := steps[v]; reached {
			drawVertex(p, c.at(v), h, number(step), step == 0)
		} else {
			p.Draw(svg.Path{}.Circle(c.at(v), 5), svg.Paint{Fill: white, Stroke: strayPaint.Stroke, Width: 1})
		}
	}
}

func drawVertex(p *page, at svg.Point, h hue, text svg.Text, isOrigin bool) {
	if isOrigin {
		p.ringedBead(at, vertexRadius, h, text)
	} else {
		p.bead(at, vertexRadius, hue{h.strong, white}, text)
	}
}

// legend draws the axes and the keys, and returns the height at which they end.
func (c cube) legend(p *page, corner svg.Point, stray bool) float64 {
	origin := corner.Add(8, keyHeight)
	for d, name := range [...]string{"i", "j", "k"} {
		toward := origin.Add(c.steps[d].X, c.steps[d].Y)
		p.arrow(stroke(ink, 1.2), 7, origin, origin.Toward(toward, 32))
		p.Write(origin.Toward(toward, 42), font(13, ink, "middle"), svg.Mathf("$%s$", name))
	}

	originSwatch := func(at svg.Point) { drawVertex(p, at, gray, number(0), true) }
	reachedSwatch := func(at svg.Point) { drawVertex(p, at, gray, svg.Mathf("$n$"), false) }
	keys := []key{
		{originSwatch, svg.Mathf("the vertex $(0,0,0)$")},
		{reachedSwatch, svg.Mathf("reached from it in $n$ steps")},
	}
	if stray {
		keys = append(keys, p.arrowKey(strayPaint, svg.Plain("never reached")))
	}
	return p.legend(corner.Add(84, 0), p.width, keys) + 6
}
