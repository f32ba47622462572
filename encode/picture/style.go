package picture

import (
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
)

const (
	ink   = "#1a1a1a"
	muted = "#5c5c5c"
	faint = "#b4b4b4"
	wash  = "#ececec"
	white = "#fff"
)

// hue is a color at full strength, for lines, and as a tint to write on.
type hue struct{ strong, tint string }

// The palette of Okabe and Ito, whose colors stay apart under the common kinds
// of color blindness. Yellow is darkened, to show as a line on white.
var (
	blue      = hue{"#0072b2", "#a6cee4"}
	vermilion = hue{"#d55e00", "#f3c7a6"}
	green     = hue{"#009e73", "#8fd4c1"}
	purple    = hue{"#cc79a7", "#e3b5cf"}
	orange    = hue{"#e69f00", "#f2c466"}
	sky       = hue{"#56b4e9", "#a2d6f3"}
	yellow    = hue{"#a89c10", "#faf5b8"}
	gray      = hue{muted, wash}

	// hues starts with those of colors 0, 1 and 2.
	hues = []hue{blue, vermilion, green, purple, orange, sky, yellow, gray}
)

// mark is a small shape: a polygon, or with no corners a circle.
type mark struct {
	corners   int
	turn      float64 // of the first corner from the top, in full turns
	even, odd float64 // how far out its corners are, in turn
}

// add returns p with the shape, which fills about the circle of radius r around at.
func (mk mark) add(p svg.Path, at svg.Point, r float64) svg.Path {
	if mk.corners == 0 {
		return p.Circle(at, r)
	}
	return p.Star(at, mk.corners, mk.turn, r*mk.even, r*mk.odd)
}

var (
	circle   = mark{}
	square   = mark{4, 1.0 / 8, 1.25, 1.25}
	triangle = mark{3, 0, 1.35, 1.35}
	diamond  = mark{4, 0, 1.3, 1.3}
	nabla    = mark{3, 1.0 / 2, 1.35, 1.35}
	star     = mark{10, 0, 1.45, 0.6}
	plus     = mark{8, 0, 1.45, 0.5}
	cross    = mark{8, 1.0 / 8, 1.45, 0.4}

	// marks tells apart by shape what hues tells apart by color.
	marks = []mark{circle, square, triangle, diamond, nabla, star, plus}
)

func font(size float64, fill, anchor string) svg.Font {
	return svg.Font{Size: svg.Length(size), Fill: fill, Anchor: anchor}
}

func stroke(color string, width float64) svg.Paint {
	return svg.Paint{Stroke: color, Width: svg.Length(width)}
}

func number(n int) svg.Text { return svg.Plain(strconv.Itoa(n)) }

// sub writes n in subscript digits.
func sub(n int) string {
	return strings.Map(func(r rune) rune { return r - '0' + '₀' }, strconv.Itoa(n))
}

// count writes "1 step" or "2 steps".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
