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

func (ch chart) point(s, row, col int) torus.Point {
	return ch.orient(row, col, ir.FloorMod(s-row-col, ch.m))
}

// steps are a step along the rows' axis, the columns' axis and the third.
var steps = [torus.Directions]shift{{row: 1}, {col: 1}, {}}

func (ch chart) step(d torus.Direction) shift { return steps[(d+3-ch.rows)%3] }

// layer returns the map of color c from the first layer of r to the next.
func (ch chart) layer(ctx context.Context, r run, c torus.Color) (rowMap, error) {
	along := ray.Ray{Torus: ch.Torus(), Step: ch.orient(0, 1, -1)}
	return build(ctx, ch.m, func(row int, out []stretch) []stretch {
		for col := 0; col < ch.m; {
			var w torus.Word
			span := 1
			if along.From = ch.point(r.from, row, col); r.cases == nil {
				w = ch.Word(along.From)
			} else {
				w, span = along.Word(r.cases)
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
	m := ch.m
	for row := range f {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// A vertex can be entered by three steps. For each, a cursor moves through
		// the stretches that its tail lies in.
		var cursors [len(steps)]int
		for col, span := 0, 0; col < m; col += span {
			var first [2]int
			entered := false
			span = m
			for d, by := range steps {
				r, c := reduce(row+m-int(by.row), m), reduce(col+m-int(by.col), m)
				if c == 0 || col == 0 {
					cursors[d] = find(f[r], c)
				} else if c == int(f[r][cursors[d]].end) {
					cursors[d]++
				}
				st := f[r][cursors[d]]
				if span = min(span, int(st.end)-c); st.by != by {
					continue
				}
				if entered {
					return []torus.Point{ch.point(s, first[0], first[1]), ch.point(s, r, c), ch.point(s+1, row, col)}, nil
				}
				first, entered = [2]int{r, c}, true
			}
		}
	}
	return nil, nil
}
