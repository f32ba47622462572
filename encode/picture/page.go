package picture

import (
	"strings"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	margin     = 24.0
	minWidth   = 560.0 // between the margins
	maxCaption = 900.0 // longer lines are hard to follow
	maxName    = 60    // characters
	keyHeight  = 24.0
	swatchSize = 34.0
)

var bodyFont = svg.Font{Size: 13, Fill: ink, Anchor: "start"}

// page is what all views share: a title, a body, a legend, a caption.
type page struct {
	svg.Document
	name    string
	warning string  // ends the caption
	width   float64 // between the margins
}

func (p *page) warnOf(badWord *torus.Point) {
	if badWord != nil {
		p.warning = "This is no coloring: the word at $" + badWord.String() + "$ repeats a direction."
	}
}

// open writes the title over a body of the given width, and returns the
// body's top left corner.
func (p *page) open(title svg.Text, width float64) svg.Point {
	titleFont := font(17, ink, "start")
	titleFont.Bold = true
	p.Title = title.Raw()
	p.width = max(minWidth, width, titleFont.Width(title))
	p.Write(svg.XY(margin, margin+6), titleFont, title)

	top := margin + 30
	if p.name != "" {
		name := svg.Plain(shorten(p.name))
		nameFont := font(13, muted, "start")
		p.Title += ": " + name.Raw()
		p.width = max(p.width, nameFont.Width(name))
		p.Write(svg.XY(margin, top-1), nameFont, name)
		top += 22
	}
	return svg.XY(margin+(p.width-width)/2, top)
}

// shorten cuts the middle out of a long name, since a path ends in what counts.
func shorten(name string) string {
	chars := []rune(name)
	if len(chars) <= maxName {
		return name
	}
	const head = maxName / 3
	const tail = maxName - head - 1
	return string(chars[:head]) + "…" + string(chars[len(chars)-tail:])
}

// close writes the caption from height y down, and ends the page. The
// sentences are in the notation of [svg.Mathf].
func (p *page) close(y float64, sentences ...string) {
	if p.warning != "" {
		sentences = append(sentences, p.warning)
	}
	caption := svg.Mathf("%s", strings.Join(sentences, " "))
	captionFont := font(12, muted, "start")
	for _, line := range captionFont.Wrap(caption, min(p.width, maxCaption)) {
		y += 18
		p.Write(svg.XY(margin, y), captionFont, line)
	}
	p.Description = caption.Raw()
	p.Width = svg.Length(int(p.width + 2*margin))
	p.Height = svg.Length(int(y + margin))
}

// key is an entry of a legend.
type key struct {
	swatch func(center svg.Point)
	text   svg.Text
}

func (k key) width() float64 { return swatchSize + 6 + bodyFont.Width(k.text) }

// legend sets the keys in rows of at most the given width, and at least one
// key, and returns the height at which it ends.
func (p *page) legend(corner svg.Point, width float64, keys []key) float64 {
	at := corner.Add(0, keyHeight/2)
	for n, k := range keys {
		if n > 0 && at.X+k.width() > corner.X+width {
			at = svg.XY(corner.X, at.Y+keyHeight)
		}
		k.swatch(at.Add(swatchSize/2, 0))
		p.Write(at.Add(swatchSize+6, 0), bodyFont, k.text)
		at.X += k.width() + 14
	}
	return at.Y + keyHeight/2
}

// arrow draws a line through the points with a head at the last.
func (p *page) arrow(paint svg.Paint, head float64, points ...svg.Point) {
	last := len(points) - 1
	from, tip := points[last-1], points[last]

	// The shaft ends inside the head, lest it blunt the tip.
	shaft := append(points[:last:last], tip.Toward(from, 0.7*head))
	p.Draw(svg.Path{}.Line(shaft[0], shaft[1:]...), paint)
	p.Draw(svg.Path{}.Head(from, tip, head), svg.Paint{Fill: paint.Stroke})
}

// arrowKey explains the arrows of one paint.
func (p *page) arrowKey(paint svg.Paint, text svg.Text) key {
	return key{func(at svg.Point) { p.arrow(paint, 8, at.Add(-swatchSize/2, 0), at.Add(swatchSize/2, 0)) }, text}
}

// bead draws a circle with a number in it.
func (p *page) bead(at svg.Point, radius float64, h hue, text svg.Text) {
	p.Draw(svg.Path{}.Circle(at, radius), svg.Paint{Fill: h.tint, Stroke: h.strong, Width: 1.2})
	p.Write(at, fit(font(min(12, 1.15*radius), ink, "middle"), text, 1.7*radius), text)
}

// ringedBead draws a bead that stands out, in any colors.
func (p *page) ringedBead(at svg.Point, radius float64, h hue, text svg.Text) {
	p.bead(at, radius, h, text)
	p.Draw(svg.Path{}.Circle(at, radius), stroke(ink, 2.2))
}

// fit shrinks f, if need be, until text is no wider than width.
func fit(f svg.Font, text svg.Text, width float64) svg.Font {
	f.Size *= svg.Length(min(1, width/f.Width(text)))
	return f
}

// grid is a square of m by m cells, with the cell (0,0) at the bottom left.
type grid struct {
	corner svg.Point // top left
	m      int
	cell   float64
}

func (g grid) side() float64 { return float64(g.m) * g.cell }

// at returns the place of (x,y); whole numbers are the centers of cells.
func (g grid) at(x, y float64) svg.Point {
	return g.corner.Add((x+0.5)*g.cell, g.side()-(y+0.5)*g.cell)
}

func (g grid) center(x, y int) svg.Point { return g.at(float64(x), float64(y)) }

// axes frames g, and numbers and names its sides.
func (p *page) axes(g grid, across, up string) {
	p.Draw(svg.Path{}.Rect(g.corner, g.side(), g.side()), stroke(muted, 1))

	// Number every cell, or every few if the numbers would crowd.
	every := 1
	for _, every = range []int{1, 2, 5, 10} {
		if float64(every)*g.cell >= 22 {
			break
		}
	}
	var ticks svg.Path
	for n := 0; n < g.m; n += every {
		below, left := g.at(float64(n), -0.5), g.at(-0.5, float64(n))
		ticks = ticks.Line(below, below.Add(0, 3)).Line(left, left.Add(-3, 0))
		p.Write(below.Add(0, 12), font(10, muted, "middle"), number(n))
		p.Write(left.Add(-6, 0), font(10, muted, "end"), number(n))
	}
	p.Draw(ticks, stroke(muted, 1))
	p.Write(g.corner.Add(g.side()/2, g.side()+27), font(13, ink, "middle"), svg.Mathf("$%s$", across))
	p.Write(g.corner.Add(-29, g.side()/2), font(13, ink, "middle"), svg.Mathf("$%s$", up))
}

// axesRoom is what [page.axes] needs to the left of a grid and below it.
const axesRoom = 38.0
