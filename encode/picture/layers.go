package picture

import (
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxSpelled is the largest m at which a cell has room for its word.
const maxSpelled = 16

// run is one or more layers in a row that have the same word at each (i,k).
type run struct {
	first, last int
	words       []torus.Word // by i*m + k
}

func layerRuns(t *torus.Table) []run {
	var runs []run
	m := t.Torus().M()
	for s := range m {
		words := make([]torus.Word, m*m)
		for n := range words {
			words[n] = t.Word(onLayer(t.Torus(), s, n/m, n%m))
		}
		last := len(runs) - 1
		if last >= 0 && slices.Equal(runs[last].words, words) {
			runs[last].last = s
		} else {
			runs = append(runs, run{s, s, words})
		}
	}
	return runs
}

func (r run) String() string {
	switch r.last - r.first {
	case 0:
		return fmt.Sprintf("$s = %d$", r.first)
	case 1:
		return fmt.Sprintf("$s = %d, %d$", r.first, r.last)
	}
	return fmt.Sprintf("$s = %d, …, %d$", r.first, r.last)
}

// wordStyle is the look of a word's cells.
type wordStyle struct {
	fill, ink string
	mark      mark
}

// wordStyles follows the order of [torus.Permutations]. The last is for all
// the words that repeat a direction.
var wordStyles = [...]wordStyle{
	{wash, ink, circle},
	{orange.tint, ink, square},
	{sky.strong, ink, triangle},
	{yellow.tint, ink, diamond},
	{green.tint, ink, nabla},
	{purple.tint, ink, star},
	{ink, white, cross},
}

const badStyle = len(wordStyles) - 1

func styleOf(w torus.Word) int {
	permutations := torus.Permutations()
	if n := slices.Index(permutations[:], w); n >= 0 {
		return n
	}
	return badStyle
}

func drawLayers(p *page, t *torus.Table) {
	const heading, gap = 26.0, 14.0
	m := t.Torus().M()
	runs := layerRuns(t)
	cell := max(29, math.Floor(150/float64(m)))
	if m > maxSpelled {
		cell = max(9, math.Floor(390/float64(m)))
	}

	// The grids fill a square, or the page's width, in rows that are about equally full.
	pitch := float64(m)*cell + axesRoom + gap
	columns := max(int(math.Ceil(math.Sqrt(float64(len(runs))))), int(900/pitch))
	rows := ceilDiv(len(runs), columns)
	columns = ceilDiv(len(runs), rows)

	corner := p.open(svg.Mathf("The layers of $D₃(%d)$", m), float64(columns)*pitch-gap)
	for n, r := range runs {
		at := corner.Add(float64(n%columns)*pitch+axesRoom, float64(n/columns)*(pitch+heading)+heading)
		drawRun(p, grid{at, m, cell}, r)
	}
	y := corner.Y + float64(rows)*(pitch+heading) - gap
	p.close(p.legend(svg.XY(margin, y), p.width, wordKeys(p, t)),
		"The cell $(i,k)$ of layer $s$ is the vertex $(i, s-i-k, k)$.",
		"Its word gives the directions of colors 0, 1, 2; the directions 0, 1, 2 add 1 to $i$, $j$, $k$.",
		"Consecutive equal layers share a grid.")
}

// commonestStyle returns the style of the permutation that most cells have.
func (r run) commonestStyle() int {
	var counts [badStyle]int
	for _, w := range r.words {
		s := styleOf(w)
		if s != badStyle {
			counts[s]++
		}
	}
	return slices.Index(counts[:], slices.Max(counts[:]))
}

// drawRun paints a grid in its commonest word's style, and the other cells over that.
func drawRun(p *page, g grid, r run) {
	ground := r.commonestStyle()

	// A small grid spells its words out, and a larger one marks them. Each style is one path.
	var fills, shapes [len(wordStyles)]svg.Path
	for n, w := range r.words {
		at := g.center(n/g.m, n%g.m)
		s := styleOf(w)
		if g.m <= maxSpelled {
			p.Write(at, font(min(14, math.Floor(0.4*g.cell)), wordStyles[s].ink, "middle"), svg.Plain(w.String()))
		} else if s != ground {
			shapes[s] = wordStyles[s].mark.add(shapes[s], at, 0.26*g.cell)
		}
		if s != ground {
			fills[s] = fills[s].Rect(at.Add(-g.cell/2, -g.cell/2), g.cell, g.cell)
		}
	}
	p.Draw(svg.Path{}.Rect(g.corner, g.side(), g.side()), svg.Paint{Fill: wordStyles[ground].fill})
	for s, style := range wordStyles {
		p.Draw(fills[s], svg.Paint{Fill: style.fill})
		p.Draw(shapes[s], svg.Paint{Fill: style.ink})
	}

	// White lines part the cells.
	var rules svg.Path
	for n := 1; n < g.m; n++ {
		d := float64(n) * g.cell
		rules = rules.Line(g.corner.Add(d, 0), g.corner.Add(d, g.side()))
		rules = rules.Line(g.corner.Add(0, d), g.corner.Add(g.side(), d))
	}
	p.Draw(rules, stroke(white, min(1, g.cell/20)))
	p.axes(g, "i", "k")

	heading := r.String()
	if g.m > maxSpelled {
		heading += fmt.Sprintf("  (unmarked: %v)", torus.Permutations()[ground])
	}
	p.Write(g.corner.Add(g.side()/2, -13), font(14, ink, "middle"), svg.Mathf("%s", heading))
}

// wordKeys explains the words that occur in t.
func wordKeys(p *page, t *torus.Table) []key {
	var keys []key
	for s, style := range wordStyles {
		if !slices.ContainsFunc(t.Words(), func(w torus.Word) bool { return styleOf(w) == s }) {
			continue
		}
		text := "a repeated direction"
		if s != badStyle {
			text = torus.Permutations()[s].String()
		}
		swatch := func(at svg.Point) {
			at = at.Add(8, 0)
			p.Draw(svg.Path{}.Rect(at.Add(-8, -8), 16, 16), svg.Paint{Fill: style.fill, Stroke: muted, Width: 0.6})
			if t.Torus() > maxSpelled {
				p.Draw(style.mark.add(nil, at, 4), svg.Paint{Fill: style.ink})
			}
		}
		keys = append(keys, key{swatch, svg.Plain(text)})
	}
	return keys
}
