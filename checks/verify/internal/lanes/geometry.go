package lanes

import (
	"context"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// geometry is all of a rule at one m: the bulk, and the defects.
type geometry struct {
	torus      torus.Torus
	layers     []layer                 // those that are not uniform, in order
	bulkVector [torus.Colors]cells.Vec // how far a lap through the bulk moves each color
	segments   int                     // of defects, in all layers
}

// layer is a layer that is not uniform.
type layer struct {
	s       int
	cases   []ir.Case // the rule, with s folded in
	bulk    torus.Word
	offset  [torus.Colors]cells.Vec // how far the bulk moves each color from layer 0 to here
	defects []defect
}

// defect is a segment of a layer with one word, which is not the bulk's.
type defect struct {
	cells.Segment
	word torus.Word
}

// step returns a direction in a layer's coordinates, which leave out k.
func step(d torus.Direction) cells.Vec {
	return [torus.Directions]cells.Vec{{I: 1}, {J: 1}, {}}[d]
}

// newGeometry reads the bulk and the defects off the cells of a rule.
func newGeometry(ctx context.Context, in *rule.Instance) (*geometry, error) {
	partition, err := cells.Partition(ctx, in)
	if err != nil {
		return nil, err
	}
	g := &geometry{torus: in.Torus()}
	for run := range cells.Runs(partition) {
		if err := g.addRun(ctx, in, run); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// addRun takes in the next run of layers.
func (g *geometry) addRun(ctx context.Context, in *rule.Instance, run cells.Run) error {
	if cells.Uniform(run.Cells) {
		g.addBulk(run.To-run.From, run.Cells[0].Word)
		return ctx.Err()
	}

	// Cells with a stride take turns, so each layer may still be uniform.
	var present []*cells.Cell
	for s := run.From; s < run.To; s++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		present = present[:0]
		for _, c := range run.Cells {
			if c.Meets(s) {
				present = append(present, c)
			}
		}

		if cells.Uniform(present) {
			g.addBulk(1, present[0].Word)
			continue
		}
		if err := g.addLayer(in, s, present); err != nil {
			return err
		}
	}
	return nil
}

// addBulk takes in some layers whose bulk has the word w.
func (g *geometry) addBulk(layers int, w torus.Word) {
	for c := range torus.Colors {
		g.bulkVector[c] = g.bulkVector[c].Plus(layers, step(w.Dir(c)))
	}
}

// addLayer takes in layer s, whose cells have several words.
func (g *geometry) addLayer(in *rule.Instance, s int, present []*cells.Cell) error {
	if len(g.layers) == maxLayers {
		return outOfReach("more than %d layers are not uniform", maxLayers)
	}
	l := layer{
		s:      s,
		cases:  ir.Values{ir.S: s}.Cases(in.Cases()),
		bulk:   commonestWord(s, present),
		offset: g.bulkVector,
	}

	for _, c := range present {
		if c.Word == l.bulk {
			continue
		}
		patch := c.Patch(s)
		g.segments += patch.Width()
		if g.segments > maxSegments {
			return outOfReach("in layer %d, the words other than %v fill more than a few lines and points", s, l.bulk)
		}
		for n := range patch.Width() {
			l.defects = append(l.defects, defect{patch.Segment(n), c.Word})
		}
	}

	g.layers = append(g.layers, l)
	g.addBulk(1, l.bulk)
	return nil
}

// commonestWord returns the word with the most vertices in layer s.
func commonestWord(s int, present []*cells.Cell) torus.Word {
	area := map[torus.Word]int{}
	commonest := present[0].Word
	for _, c := range present {
		area[c.Word] += c.Patch(s).Area()
		if area[c.Word] > area[commonest] {
			commonest = c.Word
		}
	}
	return commonest
}
