// Package svg collects the shapes and labels of a figure, as the data of the
// template figure.svg.tmpl. It knows nothing of the torus.
package svg

import (
	"math"
	"slices"
	"strconv"
)

// Document is one figure. Shapes are painted in order, and labels over them.
type Document struct {
	Width, Height      Length
	Title, Description Escaped
	Shapes             []Shape
	Groups             []Group
}

// Shape is a painted path.
type Shape struct {
	Paint
	Path string
}

// Paint says how a path is filled and stroked. What is empty is left out.
type Paint struct {
	Fill, Stroke string
	Width        Length
	Dashes       string
}

// Group holds the labels that share a font.
type Group struct {
	Font
	Labels []Label
}

// Label is one line of text, placed by a point of its baseline.
type Label struct {
	X, Y Length
	Text Text
}

// Length is a distance in pixels.
type Length float64

// String rounds to a tenth of a pixel. The nudge settles ties, which are
// common, alike on machines that do and do not fuse a product with a sum.
func (l Length) String() string {
	return strconv.FormatFloat(math.Floor(float64(l)*10+0.5001)/10, 'f', -1, 64)
}

// Draw paints p over the shapes so far.
func (d *Document) Draw(p Path, paint Paint) {
	if len(p) > 0 {
		d.Shapes = append(d.Shapes, Shape{paint, string(p)})
	}
}

// Write sets text with the middle of its digits at the height of at.
func (d *Document) Write(at Point, font Font, text Text) {
	n := slices.IndexFunc(d.Groups, func(g Group) bool { return g.Font == font })
	if n < 0 {
		n = len(d.Groups)
		d.Groups = append(d.Groups, Group{Font: font})
	}
	// Not every renderer knows dominant-baseline.
	label := Label{Length(at.X), Length(at.Y) + 0.36*font.Size, text}
	d.Groups[n].Labels = append(d.Groups[n].Labels, label)
}
