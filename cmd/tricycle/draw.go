package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/gen/torus"
)

type drawCmd struct {
	source
	View  picture.View `enum:"layers,cycles,defects,lanes" default:"layers" help:"${draw_view}"`
	Color *torus.Color `placeholder:"C" help:"The color that defects and lanes show (default: 0)."`
	Lane  *int         `placeholder:"U" help:"Where the orbit that defects shows starts (default: m/2)."`
	Out   string       `short:"o" placeholder:"FILE" predictor:"file" help:"${draw_out}"`
}

func (*drawCmd) Help() string {
	return fmt.Sprintf(`It draws any assignment, a decomposition or not. The views:

  layers   each layer as a grid of words, up to m = %d
  cycles   the arcs of each color on a cube, up to m = %d
  defects  a return map's defects and one orbit, up to m = %d
  lanes    a lane map with its blocks and return times, up to m = %d

Examples:

  tricycle draw 10 --out layers.svg
  tricycle draw witness.json --view cycles > cycles.svg
  tricycle draw 12 --view defects --color 2 --lane 7 > defects.svg`,
		picture.MaxLayers, picture.MaxCycles, picture.MaxDefects, picture.MaxLanes)
}

// Validate refuses flags that would be ignored, or would mislead.
func (c *drawCmd) Validate() error {
	switch ext := strings.ToLower(filepath.Ext(c.Out)); {
	case c.Lane != nil && c.View != picture.Defects:
		return errors.New("--lane needs --view defects")
	case c.Color != nil && c.View != picture.Defects && c.View != picture.Lanes:
		return errors.New("--color needs --view defects or --view lanes")
	case slices.Contains([]string{".png", ".pdf", ".jpg", ".jpeg", ".eps"}, ext):
		return fmt.Errorf("the picture is SVG, not %s; a program such as rsvg-convert converts it", ext)
	}
	return keepInputs(c.Out, c.Source, c.Rule)
}

func (c *drawCmd) Run(e *env) error {
	a, err := c.load(e)
	if err != nil {
		return err
	}
	figure := picture.Figure{View: c.View, Name: c.name(a), Lane: a.Torus().M() / 2}
	if c.Color != nil {
		figure.Color = *c.Color
	}
	if c.Lane != nil {
		figure.Lane = *c.Lane
	}
	return e.save(c.Out, func(w io.Writer) error { return picture.WriteSVG(e.ctx, w, a, figure) })
}
