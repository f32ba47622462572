package picture

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	rowLabels = 66.0 // the room left of the columns
	blockRow  = 54.0
	maxNamed  = 12 // blocks in a splice permutation that is spelled out
)

var splicePaint = svg.Paint{Stroke: ink, Width: 1.1, Dashes: "4 4"}

// chart is a stack of diagrams that share a column for each lane.
type chart struct {
	*page
	dynamics.LaneMap
	index        string // the color, as a subscript
	left, column float64
	radius       float64
	hues         []hue // by lane
}

func (ch chart) at(lane int, y float64) svg.Point {
	return svg.XY(ch.left+(float64(lane)+0.5)*ch.column, y)
}

func (ch chart) label(y float64, text svg.Text) {
	ch.Write(svg.XY(ch.left-22, y), font(14, ink, "end"), text)
}

func drawLanes(p *page, r *dynamics.ReturnMap, c torus.Color) {
	m := r.M()
	column := min(72, max(26, math.Floor(660/float64(m))))
	corner := p.open(svg.Mathf("The lane map of color %d on $D₃(%d)$", c, m), rowLabels+float64(m)*column)
	ch := chart{
		page:    p,
		LaneMap: r.Lanes(),
		index:   sub(int(c)),
		left:    corner.X + rowLabels,
		column:  column,
		radius:  min(12, 0.33*column),
		hues:    slices.Repeat([]hue{gray}, m),
	}

	// A lane takes the hue of its block.
	splice, isPermutation := ch.Splice()
	for n, block := range splice.Blocks {
		for _, lane := range block {
			ch.hues[lane] = hues[n%len(hues)]
		}
	}

	y := ch.mapping(corner.Y+16, splice.Blocks)
	keys := []key{p.arrowKey(stroke(muted, 1.5), svg.Mathf("$T%s$", ch.index))}
	shape := fmt.Sprintf("$T%s$ is no permutation, so it has no blocks.", ch.index)
	if isPermutation {
		y = ch.blocks(y+60, splice)
		keys = append(keys, p.arrowKey(splicePaint, svg.Mathf("a splice: $T%s$ from the end of a block", ch.index)))
		shape = ch.describeSplice(splice)
	}
	if slices.Max(ch.arrivals()) > 1 {
		swatch := func(at svg.Point) { ch.crowded(at, svg.Mathf("$u$")) }
		keys = append(keys, key{swatch, svg.Plain("reached twice or more")})
	}
	if slices.Contains(ch.Next, dynamics.NoReturn) {
		keys = append(keys, key{ch.noReturn, svg.Plain("never returns")})
	}
	y = ch.times(y + 52)
	y = p.legend(svg.XY(margin, y+18), p.width, keys)

	meaning := fmt.Sprintf("In the coordinates $(u,t) = %v$ on layer 0, the return map $R%[2]s$ "+
		"leads from $(u,0)$ to $(T%[2]s(u),0)$ in $ρ%[2]s(u)$ steps.", r.Frame(), ch.index)
	total := fmt.Sprintf("The return times add up to %d, and $m² = %d$.", ch.TotalTime(), m*m)
	p.close(y, meaning, shape, total, describeCycles(r, c))
}

// arrivals counts, for each lane, the lanes that lead to it.
func (ch chart) arrivals() []int {
	counts := make([]int, len(ch.Next))
	for _, image := range ch.Next {
		if image != dynamics.NoReturn {
			counts[image]++
		}
	}
	return counts
}

// mapping draws the lanes twice, with an arrow from each to its image, and
// returns the height of the lower row.
func (ch chart) mapping(top float64, blocks [][]int) float64 {
	m := len(ch.Next)
	bottom := top + min(220, 100+2*float64(m))
	ch.label(top, svg.Mathf("$u$"))
	ch.label(bottom, svg.Mathf("$T%s(u)$", ch.index))
	for lane, image := range ch.Next {
		from := ch.at(lane, top+ch.radius)
		if image == dynamics.NoReturn {
			ch.noReturn(from.Add(0, 12))
			continue
		}
		paint := stroke(ch.hues[lane].strong, 1.4)
		if slices.ContainsFunc(blocks, func(b []int) bool { return b[len(b)-1] == lane }) {
			paint = splicePaint
		}
		ch.arrow(paint, 8, from, ch.at(image, bottom-ch.radius-1))
	}
	for lane, arrivals := range ch.arrivals() {
		ch.bead(ch.at(lane, top), ch.radius, ch.hues[lane], number(lane))
		if arrivals > 1 {
			ch.crowded(ch.at(lane, bottom), number(lane))
		} else {
			ch.bead(ch.at(lane, bottom), ch.radius, ch.hues[lane], number(lane))
		}
	}
	return bottom
}

func (ch chart) crowded(at svg.Point, text svg.Text) { ch.ringedBead(at, ch.radius, orange, text) }

func (ch chart) noReturn(at svg.Point) { ch.Draw(cross.add(nil, at, 5), svg.Paint{Fill: ink}) }

// blocks gives each block a row, and returns the height of the last.
func (ch chart) blocks(top float64, s dynamics.Splice) float64 {
	row := func(n int) float64 { return top + float64(n)*blockRow }
	for n, block := range s.Blocks {
		ch.label(row(n), svg.Mathf("$F%s$", sub(n+1)))
		for x := 1; x < len(block); x++ {
			ch.advance(block, block[x-1], block[x], row(n))
		}
		for _, lane := range block {
			ch.bead(ch.at(lane, row(n)), ch.radius, ch.hues[lane], number(lane))
		}

		// A splice runs between the rows. One that closes a cycle goes back up
		// on the left, where it crosses nothing.
		next := s.Next[n]
		from := ch.at(block[len(block)-1], row(n)+ch.radius)
		to := ch.at(s.Blocks[next][0], row(next)-ch.radius-1)
		under := row(n) + blockRow/2
		over := row(next) - blockRow/2
		route := []svg.Point{from, svg.XY(from.X, under)}
		if next <= n {
			under -= 4
			over += 3
			route = []svg.Point{from, svg.XY(from.X, under), svg.XY(ch.left-10, under), svg.XY(ch.left-10, over)}
		}
		ch.arrow(splicePaint, 7, append(route, svg.XY(to.X, over), to)...)
	}
	return row(len(s.Blocks) - 1)
}

// advance draws a step within a block: straight, or as a bow if it passes
// other lanes of the block.
func (ch chart) advance(block []int, lane, image int, y float64) {
	a, b := ch.at(lane, y), ch.at(image, y)
	paint := stroke(ch.hues[lane].strong, 1.6)
	isPassed := func(x int) bool { return min(lane, image) < x && x < max(lane, image) }
	if !slices.ContainsFunc(block, isPassed) {
		ch.arrow(paint, min(8, a.Distance(b)-2*ch.radius-1), a.Toward(b, ch.radius), b.Toward(a, ch.radius+0.5))
		return
	}
	side := math.Copysign(1, a.X-b.X) // rightward above, leftward below
	first := a.Add(-side*24, side*(ch.radius+12))
	second := b.Add(side*24, side*(ch.radius+12))
	tip := b.Toward(second, ch.radius+0.5)
	ch.Draw(svg.Path{}.Curve(a.Toward(first, ch.radius), first, second, tip.Toward(second, 4)), paint)
	ch.Draw(svg.Path{}.Head(second, tip, 8), svg.Paint{Fill: paint.Stroke})
}

// times draws the return times as bars, and returns the height of their base.
func (ch chart) times(top float64) float64 {
	const height = 60.0
	base := top + 8 + height
	longest := max(1, slices.Max(ch.Times))
	ch.label(base-10, svg.Mathf("$ρ%s(u)$", ch.index))
	figures := fit(font(11, ink, "middle"), number(longest), ch.column-4)
	for lane, time := range ch.Times {
		if time == 0 {
			ch.noReturn(ch.at(lane, base-10))
			continue
		}
		bar := height * float64(time) / float64(longest)
		paint := svg.Paint{Fill: ch.hues[lane].tint, Stroke: ch.hues[lane].strong, Width: 0.8}
		ch.Draw(svg.Path{}.Rect(ch.at(lane, base-bar).Add(-ch.radius, 0), 2*ch.radius, bar), paint)
		ch.Write(ch.at(lane, base-bar-9), figures, number(time))
	}
	ch.Draw(svg.Path{}.Line(svg.XY(ch.left, base), ch.at(len(ch.Times), base).Add(-ch.column/2, 0)), stroke(muted, 1))
	return base
}

func (ch chart) describeSplice(s dynamics.Splice) string {
	cycles := count(len(ch.Cycles()), "cycle")
	blocks := count(len(s.Blocks), "block")
	shape := fmt.Sprintf("$T%s$ has %s, cut into %s", ch.index, cycles, blocks)
	if len(s.Blocks) > maxNamed {
		return shape + "."
	}
	var permutation strings.Builder
	for _, cycle := range s.Cycles() {
		names := make([]string, len(cycle))
		for n, block := range cycle {
			names[n] = strconv.Itoa(block + 1)
		}
		permutation.WriteString("(" + strings.Join(names, " ") + ")")
	}
	return fmt.Sprintf("%s with the splice permutation $%s$.", shape, &permutation)
}
