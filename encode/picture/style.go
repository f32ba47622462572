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

// mark adds a shape that fills about the circle of radius r around at.
type mark func(p svg.Path, at svg.Point, r float64) svg.Path

func polygon(corners int, turn float64, radii ...float64) mark {
	return func(p svg.Path, at svg.Point, r float64) svg.Path {
		return p.Star(at, corners, turn, r*radii[0], r*radii[len(radii)-1])
	}
}

var (
	// marks tells apart by shape what hues tells apart by color.
	marks = []mark{
		svg.Path.Circle,
		polygon(4, 1.0/8, 1.25),   // square
		polygon(3, 0, 1.35),       // triangle
		polygon(4, 0, 1.3),        // diamond
		polygon(3, 1.0/2, 1.35),   // triangle on its tip
		polygon(10, 0, 1.45, 0.6), // star
		polygon(8, 0, 1.45, 0.5),  // plus
	}
	cross = polygon(8, 1.0/8, 1.45, 0.4)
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
