package svg

import (
	"fmt"
	"math"
)

// Point is a place or a vector in pixels; Y grows downward.
type Point struct{ X, Y float64 }

// XY returns the point (x, y).
func XY(x, y float64) Point { return Point{x, y} }

// Add returns p moved by (dx, dy).
func (p Point) Add(dx, dy float64) Point { return Point{p.X + dx, p.Y + dy} }

// Mix returns the point at the given share of the way from p to q.
func (p Point) Mix(q Point, share float64) Point { return p.Add(share*(q.X-p.X), share*(q.Y-p.Y)) }

// Toward returns the point at the given distance from p on the ray to q.
func (p Point) Toward(q Point, distance float64) Point {
	if p == q {
		return p
	}
	return p.Mix(q, distance/p.Distance(q))
}

// Distance returns how far q is from p.
func (p Point) Distance(q Point) float64 { return math.Hypot(q.X-p.X, q.Y-p.Y) }

func (p Point) String() string { return Length(p.X).String() + "," + Length(p.Y).String() }

// Path is SVG path data. Its methods return it with one more piece.
type Path []byte

// Line adds the line through the points.
func (p Path) Line(first Point, rest ...Point) Path {
	p = fmt.Appendf(p, "M%v", first)
	for _, q := range rest {
		p = fmt.Appendf(p, "L%v", q)
	}
	return p
}

// Curve adds the cubic Bézier curve from a to d that b and c control.
func (p Path) Curve(a, b, c, d Point) Path { return fmt.Appendf(p, "M%vC%v %v %v", a, b, c, d) }

// Rect adds the rectangle with the given top left corner.
func (p Path) Rect(corner Point, width, height float64) Path {
	return fmt.Appendf(p, "M%vh%vv%vh%vz", corner, Length(width), Length(height), Length(-width))
}

// Circle adds a circle.
func (p Path) Circle(center Point, radius float64) Path {
	r := Length(math.Round(radius*10) / 10) // so that the halves meet
	p = fmt.Appendf(p, "M%v", center.Add(-radius, 0))
	p = fmt.Appendf(p, "a%v,%v 0 1 0 %v,0", r, r, 2*r)
	return fmt.Appendf(p, "a%v,%v 0 1 0 %v,0z", r, r, -2*r)
}

// Star adds the polygon with n corners around center, whose distances from it
// repeat radii. The first corner is turn full turns clockwise from the top.
func (p Path) Star(center Point, n int, turn float64, radii ...float64) Path {
	corners := make([]Point, n)
	for c := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (turn + float64(c)/float64(n)))
		r := radii[c%len(radii)]
		corners[c] = center.Add(r*sin, -r*cos)
	}
	return append(p.Line(corners[0], corners[1:]...), 'z')
}

// Head adds the head of an arrow that comes from the direction of from. Heads
// are drawn as shapes, since some editors drop SVG's markers.
func (p Path) Head(from, tip Point, length float64) Path {
	base := tip.Toward(from, length)
	dx, dy := 0.4*(tip.Y-base.Y), 0.4*(base.X-tip.X)
	return append(p.Line(tip, base.Add(dx, dy), tip.Toward(from, 0.8*length), base.Add(-dx, -dy)), 'z')
}

// Dot adds a line of no length, which a stroke's round caps turn into a dot.
func (p Path) Dot(at Point) Path { return fmt.Appendf(p, "M%vh0", at) }
