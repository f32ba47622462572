package lanes

import (
	"context"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/checks/verify/internal/ray"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// geometry is all of a rule at one m: the bulk, and the defects.
type geometry struct {
	torus    torus.Torus
	layers   []layer                 // those that are not uniform, in order
	drift    [torus.Colors]cells.Vec // of a lap through the bulk
	segments int
}

type layer struct {
	s       int
	cases   []ir.Case // with s folded in
	bulk    torus.Word
	offset  [torus.Colors]cells.Vec // the bulk's drift from layer 0 to here
	defects []defect
}

type defect struct {
	cells.Segment
	word torus.Word
}

// steps are the three directions, in a layer's coordinates.
var steps = [torus.Directions]cells.Vec{{I: 1}, {J: 1}, {}}

func survey(ctx context.Context, in *rule.Instance) (*geometry, error) {
	partition, err := cells.Partition(ctx, in)
	if err != nil {
		return nil, err
	}
	g := &geometry{torus: in.Torus()}
	var present []*cells.Cell
	for run := range cells.Runs(partition) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if cells.Uniform(run.Cells) {
			g.pass(run.To-run.From, run.Cells[0].Word)
			continue
		}
		for s := run.From; s < run.To; s++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			present = present[:0]
			for _, c := range run.Cells {
				if c.Meets(s) {
					present = append(present, c)
				}
			}
			if cells.Uniform(present) {
				g.pass(1, present[0].Word)
			} else if err := g.addLayer(in, s, present); err != nil {
				return nil, err
			}
		}
	}
	return g, nil
}

// pass takes the bulk through some layers with the word w.
func (g *geometry) pass(layers int, w torus.Word) {
	for c := range torus.Colors {
		g.drift[c] = g.drift[c].Plus(layers, steps[w.Dir(c)])
	}
}

func (g *geometry) addLayer(in *rule.Instance, s int, present []*cells.Cell) error {
	if len(g.layers) == maxLayers {
		return outOfReach("more than %d layers are not uniform", maxLayers)
	}
	l := layer{s: s, cases: ir.Values{ir.S: s}.Cases(in.Cases()), offset: g.drift}
	area := map[torus.Word]int{}
	for _, c := range present {
		if area[c.Word] += c.Patch(s).Area(); area[c.Word] > area[l.bulk] {
			l.bulk = c.Word
		}
	}
	for _, c := range present {
		if c.Word == l.bulk {
			continue
		}
		patch := c.Patch(s)
		if g.segments += patch.Width(); g.segments > maxSegments {
			return outOfReach("in layer %d, the words other than %v fill more than a few lines and points", s, l.bulk)
		}
		for n := range patch.Width() {
			l.defects = append(l.defects, defect{patch.Segment(n), c.Word})
		}
	}
	g.layers = append(g.layers, l)
	g.pass(1, l.bulk)
	return nil
}

// collision returns two vertices and the successor that they share in color c,
// or nil if c is a permutation. Two bulk arcs never meet, so it is enough to
// look beside the defects.
func (g *geometry) collision(ctx context.Context, c torus.Color) ([]torus.Point, error) {
	for _, l := range g.layers {
		for _, d := range l.defects {
			for rival := range torus.Directions {
				if own := d.word.Dir(c); own == l.bulk.Dir(c) || own == rival {
					continue
				}
				if at, err := g.collisionBeside(ctx, &l, d, c, rival); at != nil || err != nil {
					return at, err
				}
			}
		}
	}
	return nil, nil
}

// collisionBeside looks for an arc in direction rival that ends where an arc
// from d does.
func (g *geometry) collisionBeside(ctx context.Context, l *layer, d defect, c torus.Color, rival torus.Direction) ([]torus.Point, error) {
	t := g.torus
	beside := ray.Ray{Torus: t}
	if d.Len > 1 {
		beside.Step = torus.Point{I: d.Step.I, J: d.Step.J, K: -d.Step.I - d.Step.J}
	}
	for n := 0; n < d.Len; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v := d.Start.Plus(n, d.Step)
		tail := torus.Point{I: v.I, J: v.J, K: ir.FloorMod(l.s-v.I-v.J, t.M())}
		head := t.Step(tail, d.word.Dir(c))
		beside.From = t.Back(head, rival)
		w, span := beside.Word(l.cases)
		if w.Dir(c) == rival {
			return []torus.Point{tail, beside.From, head}, nil
		}
		n += min(span, d.Len)
	}
	return nil, nil
}
