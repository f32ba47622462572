package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	maxLines  = 8  // more are chance, not structure
	maxDotted = 40 // the largest m at which every point gets a dot
)

var lineDashes = []string{"", "8 5", "1 4", "9 4 1 4"}

// branch is the defects at which a return map makes one step.
type branch struct {
	step     dynamics.Cell
	lines    []dynamics.Defect
	cells    []dynamics.Cell // those on the lines too
	isolated int
}

// branches groups defects by step: those with lines first, then the largest.
func branches(defects []dynamics.Defect) []branch {
	// The lines come first among the defects, so one look tells if they are too many.
	withLines := len(defects) <= maxLines || defects[maxLines].Line == nil

	var all []branch
	for _, d := range defects {
		n := slices.IndexFunc(all, func(b branch) bool { return b.step == d.Step })
		if n < 0 {
			n = len(all)
			all = append(all, branch{step: d.Step})
		}
		b := &all[n]
		b.cells = append(b.cells, d.Cells...)
		if d.Line != nil && withLines {
			b.lines = append(b.lines, d)
		} else {
			b.isolated += len(d.Cells)
		}
	}
	rank := func(b branch) int {
		if len(b.lines) > 0 {
			return math.MaxInt
		}
		return len(b.cells)
	}
	slices.SortStableFunc(all, func(a, b branch) int { return cmp.Compare(rank(b), rank(a)) })
	return all
}

// plot is the plane P0 in the frame of a return map.
type plot struct {
	*page
	grid
	radius float64 // of a mark
}

func (pl plot) place(z dynamics.Cell) svg.Point { return pl.center(z.U, z.T) }

func drawDefects(p *page, r *dynamics.ReturnMap, c torus.Color, lane int) {
	const legendWidth = 250.0
	m := r.M()
	g := grid{m: m, cell: min(64, max(7, math.Floor(480/float64(m))))}
	corner := p.open(svg.Mathf("The defects of color %d on $D₃(%d)$", c, m), axesRoom+g.side()+20+legendWidth)
	g.corner = corner.Add(axesRoom, 4)
	pl := plot{page: p, grid: g, radius: min(8, max(2.6, 0.2*g.cell+1))}

	defects, thin := r.Defects()
	legs := r.Itinerary(lane)
	ground := pl.ground(r)
	kinds := pl.defects(branches(defects))
	keys := slices.Concat(ground, kinds, pl.orbit(legs), pl.collision(r))
	p.axes(g, "u", "t")

	bottom := p.legend(g.corner.Add(g.side()+20, 0), 0, keys)
	caption := append(describeBulk(r, c, thin), describeOrbit(c, legs))
	p.close(max(bottom, g.corner.Y+g.side()+axesRoom), caption...)
}

// ground draws the transversal and the points.
func (pl plot) ground(r *dynamics.ReturnMap) []key {
	pl.Draw(svg.Path{}.Rect(pl.at(-0.5, 0.5), pl.side(), pl.cell), svg.Paint{Fill: wash})
	band := func(at svg.Point) {
		pl.Draw(svg.Path{}.Rect(at.Add(-swatchSize/2, -7), swatchSize, 14), svg.Paint{Fill: wash})
	}
	keys := []key{{band, svg.Mathf("the transversal $t = 0$")}}
	if pl.m > maxDotted {
		return keys
	}

	var dots svg.Path
	for n := range pl.m * pl.m {
		dots = dots.Dot(pl.center(n/pl.m, n%pl.m))
	}
	paint := stroke(faint, min(4, pl.cell/7))
	pl.Draw(dots, paint)
	dot := func(at svg.Point) { pl.Draw(svg.Path{}.Dot(at), paint) }
	return append(keys, key{dot, svg.Mathf("bulk step $%v$", bulkStep(r))})
}

func bulkStep(r *dynamics.ReturnMap) dynamics.Cell {
	if r.Frame().Adapted {
		return dynamics.Cell{T: 1}
	}
	bulk, _ := r.Bulk()
	return dynamics.Cell{U: bulk.I, T: bulk.K}
}

// defects gives each of the first branches a mark, and the rest one together.
func (pl plot) defects(all []branch) []key {
	var keys []key
	lines := 0
	shown := all[:min(len(all), len(marks))]
	for n, b := range shown {
		swatch := func(at svg.Point) { pl.Draw(marks[n].add(nil, at, 6), markPaint(hues[n])) }
		for _, d := range b.lines {
			paint := svg.Paint{Stroke: hues[n].strong, Width: 1.4, Dashes: lineDashes[lines%len(lineDashes)]}
			lines++
			pl.Draw(pl.line(d), paint)

			lineSwatch := func(at svg.Point) {
				pl.Draw(svg.Path{}.Line(at.Add(-swatchSize/2, 0), at.Add(swatchSize/2, 0)), paint)
				swatch(at)
			}
			keys = append(keys, key{lineSwatch, svg.Mathf("step $%v$ on $%v$", b.step, d.Line)})
		}
		switch {
		case b.isolated > 0 && len(b.lines) > 0:
			keys = append(keys, key{func(svg.Point) {}, svg.Mathf("and at %s", count(b.isolated, "more point"))})
		case b.isolated > 0:
			keys = append(keys, key{swatch, svg.Mathf("step $%v$ at %s", b.step, count(b.isolated, "point"))})
		}
	}

	// The marks go over all the lines.
	for n, b := range shown {
		pl.Draw(pl.marks(marks[n], b.cells, pl.radius), markPaint(hues[n]))
	}
	if len(all) > len(shown) {
		keys = append(keys, pl.rareDefects(all[len(shown):]))
	}
	return keys
}

// line follows the line of a defect once around the torus.
func (pl plot) line(d dynamics.Defect) svg.Path {
	var path svg.Path
	for _, piece := range pl.unroll(d.Cells[0], d.Line.T*pl.m, -d.Line.U*pl.m) {
		path = path.Line(piece[0], piece[1])
	}
	return path
}

// rareDefects gives one gray cross to the branches for which no mark is left.
func (pl plot) rareDefects(rare []branch) key {
	var cells []dynamics.Cell
	for _, b := range rare {
		cells = append(cells, b.cells...)
	}
	paint := svg.Paint{Fill: "#8c8c8c"}
	pl.Draw(pl.marks(cross, cells, 0.8*pl.radius), paint)

	swatch := func(at svg.Point) { pl.Draw(cross.add(nil, at, 5), paint) }
	return key{swatch, svg.Plain(count(len(rare), "other step"))}
}

func markPaint(h hue) svg.Paint { return svg.Paint{Fill: h.tint, Stroke: h.strong, Width: 1.3} }

func (pl plot) marks(shape mark, cells []dynamics.Cell, radius float64) svg.Path {
	var path svg.Path
	for _, z := range cells {
		path = shape.add(path, pl.place(z), radius)
	}
	return path
}

// collision boxes two points that share an image.
func (pl plot) collision(r *dynamics.ReturnMap) []key {
	sites := r.Collision()
	if sites == nil {
		return nil
	}
	box := func(at svg.Point, half float64) {
		pl.Draw(svg.Path{}.Rect(at.Add(-half, -half), 2*half, 2*half), stroke(ink, 1.4))
	}
	for _, z := range sites[:2] {
		box(pl.place(r.Frame().Cell(z)), pl.radius+5)
	}
	return []key{{func(at svg.Point) { box(at, 8) }, svg.Mathf("both lead to $%v$", r.Frame().Cell(sites[2]))}}
}

func describeBulk(r *dynamics.ReturnMap, c torus.Color, thin bool) []string {
	_, points := r.Bulk()
	sentences := []string{
		fmt.Sprintf("The return map $R%s$ on layer 0, in the coordinates $(u,t) = %v$.", sub(int(c)), r.Frame()),
		fmt.Sprintf("It makes the bulk step $%v$ at %d of %d points.", bulkStep(r), points, r.M()*r.M()),
	}
	if !thin {
		sentences = append(sentences, "The other points are too many to mark.")
	}
	if !r.Frame().Adapted {
		sentences = append(sentences, "No coordinates turn the bulk step into $(0,1)$.")
	}
	if psi, ok := r.Odometer(); ok {
		sentences = append(sentences, fmt.Sprintf("The map $ψ(i,k) = %v$ conjugates it to the odometer.", psi))
	}
	return append(sentences, describeCycles(r, c))
}

func describeCycles(r *dynamics.ReturnMap, c torus.Color) string {
	if !r.IsPermutation() {
		return fmt.Sprintf("$R%s$ is no permutation.", sub(int(c)))
	}
	return fmt.Sprintf("$R%s$ has %s.", sub(int(c)), count(r.Cycles(), "cycle"))
}
