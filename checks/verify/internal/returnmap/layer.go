package returnmap

import (
	"context"

	"github.com/tricycle/tricycle/checks/verify/internal/ray"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// chart gives every layer two of the three coordinates: the row, and the next
// one as the column.
type chart struct {
	torus.Assignment
	m    int
	rows torus.Direction
}

// orient turns (row, column, third coordinate) into (i,j,k).
func (ch chart) orient(row, col, third int) torus.Point {
	switch ch.rows {
	case 0:
		return torus.Point{I: row, J: col, K: third}
	case 1:
		return torus.Point{J: row, K: col, I: third}
	}
	return torus.Point{K: row, I: col, J: third}
}

// point returns a vertex of layer s.
func (ch chart) point(s, row, col int) torus.Point {
	return ch.orient(row, col, ir.FloorMod(s-row-col, ch.m))
}

// steps are a step along the rows' axis, the columns' axis and the third.
var steps = [torus.Directions]shift{{row: 1}, {col: 1}, {}}

// step returns direction d in the chart's coordinates.
func (ch chart) step(d torus.Direction) shift { return steps[(d+3-ch.rows)%3] }

// layer returns the map of color c from the first layer of r to the next.
func (ch chart) layer(ctx context.Context, r run, c torus.Color) (rowMap, error) {
	along := ray.Ray{Torus: ch.Torus(), Step: ch.orient(0, 1, -1)}
	return build(ctx, ch.m, func(row int, out []stretch) []stretch {
		for col := 0; col < ch.m; {
			// A rule tells how far along the row its word stays. A table does not.
			along.From = ch.point(r.from, row, col)
			var w torus.Word
			var span int
			if r.cases != nil {
				w, span = along.Word(r.cases)
			} else {
				w, span = ch.Word(along.From), 1
			}

			col += min(span, ch.m-col)
			out = extend(out, col, ch.step(w.Dir(c)))
		}
		return out
	})
}

// collision returns two vertices of layer s and the successor that they share
// under its map f, or nil if f is a bijection.
func (ch chart) collision(ctx context.Context, s int, f rowMap) ([]torus.Point, error) {
	for row := range f {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		at := ch.collisionInto(s, f, row)
		if at != nil {
			return at, nil
		}
	}
	return nil, nil
}

// collisionInto looks for a collision whose successor lies in one row of layer s+1.
func (ch chart) collisionInto(s int, f rowMap, row int) []torus.Point {
	m := ch.m

	// A vertex can be entered by three steps. For each, a cursor moves through
	// the stretches that its tail lies in.
	var cursors [len(steps)]int
	for col := 0; col < m; {
		span := m // the columns until a cursor has to move
		entered := false
		var firstRow, firstCol int // the tail of the step that has entered

		for d, by := range steps {
			tailRow := reduce(row+m-int(by.row), m)
			tailCol := reduce(col+m-int(by.col), m)
			stretches := f[tailRow]
			switch {
			case col == 0 || tailCol == 0: // at the start, and around the torus
				cursors[d] = find(stretches, tailCol)
			case tailCol == int(stretches[cursors[d]].end):
				cursors[d]++
			}

			st := stretches[cursors[d]]
			span = min(span, int(st.end)-tailCol)
			if st.by != by {
				continue
			}
			if entered {
				first, second := ch.point(s, firstRow, firstCol), ch.point(s, tailRow, tailCol)
				return []torus.Point{first, second, ch.point(s+1, row, col)}
			}
			entered = true
			firstRow, firstCol = tailRow, tailCol
		}
		col += span
	}
	return nil
}
