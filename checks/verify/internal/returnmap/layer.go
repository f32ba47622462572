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
//
// A vertex can be entered from its own place, from the column before and from
// the row before. Along a row, the answer changes only where a stretch of that
// row or of the one before it begins, or one column later.
func (ch chart) collision(ctx context.Context, s int, f rowMap) ([]torus.Point, error) {
	m := ch.m
	for row := range f {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := reduce(row+m-1, m)
		for _, stretches := range [...][]stretch{f[row], f[before]} {
			for _, st := range stretches {
				for _, col := range [...]int{reduce(int(st.end), m), reduce(int(st.end)+1, m)} {
					if at := ch.entered(s, f, row, col); at != nil {
						return at, nil
					}
				}
			}
		}
	}
	return nil, nil
}

// entered returns two vertices of layer s that f sends to one place of the next
// layer, and that vertex; or nil.
func (ch chart) entered(s int, f rowMap, row, col int) []torus.Point {
	var tails [torus.Directions][2]int
	found := 0
	for _, by := range steps {
		r, c := reduce(row+ch.m-int(by.row), ch.m), reduce(col+ch.m-int(by.col), ch.m)
		if f[r][find(f[r], c)].by == by {
			tails[found] = [2]int{r, c}
			found++
		}
	}
	if found < 2 {
		return nil
	}
	return []torus.Point{ch.point(s, tails[0][0], tails[0][1]), ch.point(s, tails[1][0], tails[1][1]), ch.point(s+1, row, col)}
}
