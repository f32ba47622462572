package lanes

import (
	"context"

	"github.com/tricycle/tricycle/checks/verify/internal/ray"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// collision returns two vertices and the successor that they share in color c,
// or nil if c is a permutation. Two bulk arcs never meet, so it is enough to
// look beside the defects.
func (g *geometry) collision(ctx context.Context, c torus.Color) ([]torus.Point, error) {
	for _, l := range g.layers {
		for _, d := range l.defects {
			own := d.word.Dir(c)
			if own == l.bulk.Dir(c) {
				continue // a defect of the other two colors
			}
			for other := range torus.Directions {
				if other == own {
					continue
				}
				at, err := g.collisionBeside(ctx, &l, d, c, other)
				if at != nil || err != nil {
					return at, err
				}
			}
		}
	}
	return nil, nil
}

// collisionBeside looks for an arc of color c in the direction other that ends
// where an arc from d does.
func (g *geometry) collisionBeside(
	ctx context.Context, l *layer, d defect, c torus.Color, other torus.Direction,
) ([]torus.Point, error) {
	// The tails of such arcs would lie on a segment parallel to d.
	t := g.torus
	beside := ray.Ray{Torus: t}
	if d.Len > 1 {
		beside.Step = torus.Point{I: d.Step.I, J: d.Step.J, K: -d.Step.I - d.Step.J}
	}

	for n := 0; n < d.Len; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v := d.At(n)
		tail := torus.Point{I: v.I, J: v.J, K: ir.FloorMod(l.s-v.I-v.J, t.M())}
		head := t.Step(tail, d.word.Dir(c))
		beside.From = t.Back(head, other)

		w, span := beside.Word(l.cases)
		if w.Dir(c) == other {
			return []torus.Point{tail, beside.From, head}, nil
		}
		n += min(span, d.Len) // the span may be Forever
	}
	return nil, nil
}
