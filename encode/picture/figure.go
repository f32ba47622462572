package picture

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

// View is a kind of figure.
type View string

// The views of [WriteSVG].
const (
	Layers  View = "layers"  // each layer as a grid of words
	Cycles  View = "cycles"  // the arcs of each color on a cube
	Defects View = "defects" // where a return map leaves its bulk move, and one orbit
	Lanes   View = "lanes"   // a lane map with its blocks and return times
)

// The largest m of each view. Past it a figure could no longer be read.
const (
	MaxLayers  = 64
	MaxCycles  = 6
	MaxDefects = 100
	MaxLanes   = 100
)

// Figure says what to draw. Its zero value asks for the layers.
type Figure struct {
	View View
	// Name stands under the title. It can be any text; a long one is cut.
	Name string
	// Color is the one shown by [Defects] and [Lanes].
	Color torus.Color
	// Lane is where the orbit shown by [Defects] starts, from 0 to m-1.
	Lane int
}

// WriteSVG draws a figure of a, with a title, a legend and a caption. The file
// is self-contained and has a white ground, so it reads on dark pages too.
func WriteSVG(ctx context.Context, w io.Writer, a torus.Assignment, f Figure) error {
	f.View = cmp.Or(f.View, Layers)
	if err := f.check(a.Torus()); err != nil {
		return err
	}
	p := &page{name: f.Name}
	if err := f.draw(ctx, p, a); err != nil {
		return err
	}
	return render(ctx, w, "figure.svg", p.Document)
}

func (f Figure) check(t torus.Torus) error {
	if f.Color >= torus.Colors {
		return fmt.Errorf("there is no color %d: the colors are 0, 1 and 2", f.Color)
	}
	if f.Lane < 0 || f.Lane >= t.M() {
		return fmt.Errorf("there is no lane %d: the lanes are 0 to %d", f.Lane, t.M()-1)
	}
	asText := fmt.Sprintf("explain gives the same as text, up to m = %d at least", dynamics.MaxDenseM)
	switch f.View {
	case Layers:
		instead := fmt.Sprintf("the view defects reaches m = %d", MaxDefects)
		return refuse(t, MaxLayers, "a picture of the layers", instead)
	case Cycles:
		instead := fmt.Sprintf("the view layers reaches m = %d", MaxLayers)
		return refuse(t, MaxCycles, "a picture of the cycles", instead)
	case Defects:
		return refuse(t, MaxDefects, "a picture of the defects", asText)
	case Lanes:
		return refuse(t, MaxLanes, "a picture of the lanes", asText)
	}
	return fmt.Errorf("there is no view %q: the views are %s, %s, %s and %s", f.View, Layers, Cycles, Defects, Lanes)
}

func (f Figure) draw(ctx context.Context, p *page, a torus.Assignment) error {
	if f.View == Layers || f.View == Cycles {
		t, err := tabulate(ctx, a)
		if err != nil {
			return err
		}
		p.warnOf(firstBadWord(t))
		if f.View == Layers {
			drawLayers(p, t)
		} else {
			drawCycles(p, t)
		}
		return nil
	}
	analysis, err := dynamics.Analyze(ctx, a)
	if err != nil {
		return err
	}
	p.warnOf(analysis.BadWord)
	r := analysis.Maps[f.Color]
	if f.View == Defects {
		drawDefects(p, r, f.Color, f.Lane)
	} else {
		drawLanes(p, r, f.Color)
	}
	return nil
}

func tabulate(ctx context.Context, a torus.Assignment) (*torus.Table, error) {
	t, err := torus.NewTable(a.Torus())
	if err != nil {
		return nil, err
	}
	for _, p := range t.Torus().Points() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.Set(p, a.Word(p))
	}
	return t, nil
}

func firstBadWord(t *torus.Table) *torus.Point {
	for _, p := range t.Torus().Points() {
		if !t.Word(p).IsPermutation() {
			return &p
		}
	}
	return nil
}
