package witness

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// tours are the three cycles as a file lists them: not empty, closed or open,
// from any start.
type tours struct {
	lists [][]point
	place func(c torus.Color, n int) string // of lists[c][n], for messages
}

func (ts tours) errorf(c torus.Color, n int, format string, args ...any) error {
	return fmt.Errorf("%s: %s", ts.place(c, n), fmt.Sprintf(format, args...))
}

// direction returns the direction of the arc from p to q, if there is one.
func direction(t torus.Torus, p, q torus.Point) (torus.Direction, bool) {
	var d torus.Direction
	if p.J != q.J {
		d = 1
	} else if p.K != q.K {
		d = 2
	}
	return d, t.Step(p, d) == q
}

// open drops the last vertex of a list that ends where it began.
func open(list []point) (_ []point, closed bool) {
	if last := len(list) - 1; last > 0 && list[last] == list[0] {
		return list[:last], true
	}
	return list, false
}

// table turns lists that each hold every vertex once into words. With m = 0,
// the largest coordinate gives m.
func (ts tours) table(ctx context.Context, m int) (*torus.Table, error) {
	t, err := ts.torus(m)
	if err != nil {
		return nil, err
	}
	seen := newVertexSet(t)
	for c := range torus.Colors {
		if clear(seen); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := ts.complete(t, c, seen); err != nil {
			return nil, err
		}
	}
	table, err := blankTable(t.M())
	if err != nil {
		return nil, err
	}
	clear(table.Words())
	for c := range torus.Colors {
		list, _ := open(ts.lists[c])
		for n, listed := range list {
			p, q := listed.wide(), list[(n+1)%len(list)].wide()
			d, ok := direction(t, p, q)
			if !ok {
				return nil, ts.errorf(c, n, "no arc of %v leads from %v to %v", t, p, q)
			}
			if table.Set(p, table.Word(p).With(c, d)); n&0xffff == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	}
	return table, nil
}

// torus returns the torus that holds every listed vertex.
func (ts tours) torus(m int) (torus.Torus, error) {
	side := m
	for c, list := range ts.lists {
		for n, p := range list {
			if side = max(side, p.side()); m != 0 && side > m {
				return 0, ts.errorf(torus.Color(c), n, "%v is no vertex for m = %d", p.wide(), m)
			}
		}
	}
	return torus.Torus(side), checkM(side)
}

// complete checks that color c lists each vertex exactly once.
func (ts tours) complete(t torus.Torus, c torus.Color, seen vertexSet) error {
	list, _ := open(ts.lists[c])
	for n, p := range list {
		if !seen.add(t.Vertex(p.wide())) {
			return ts.errorf(c, n, "the cycle of color %d repeats the vertex %v", c, p.wide())
		}
	}
	if len(list) < t.Size() {
		return ts.errorf(c, len(list)-1, "the cycle of color %d ends after %d of the %d vertices of %v: it misses %v",
			c, len(list), t.Size(), t, t.Point(seen.firstMissing()))
	}
	return nil
}

// agree checks that each list follows the table, for m³ vertices or until it
// closes. A list that closes early agrees with a table that is no decomposition.
func (ts tours) agree(ctx context.Context, table *torus.Table) error {
	t := table.Torus()
	if _, err := ts.torus(t.M()); err != nil {
		return err
	}
	for c := range torus.Colors {
		list := ts.lists[c]
		for n := 1; n < len(list); n++ {
			p, q := list[n-1].wide(), list[n].wide()
			if table.Word(p) != blank && table.Next(c, p) != q {
				return ts.errorf(c, n, "the cycles disagree with the table: color %d goes from %v to %v here, but to %v there",
					c, p, q, table.Next(c, p))
			}
			if n&0xffff == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if _, closed := open(list); len(list) > t.Size()+1 || len(list) < t.Size() && !closed {
			return ts.errorf(c, len(list)-1, "the cycle of color %d lists %d vertices, but %v has %d", c, len(list), t, t.Size())
		}
	}
	return nil
}
