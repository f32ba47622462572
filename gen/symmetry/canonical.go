package symmetry

import (
	"context"

	"github.com/tricycle/tricycle/gen/torus"
)

// Canonical returns the first table of t's class in dictionary order, reading
// the words' digits in the order of the vertices. Two tables are related by a
// symmetry exactly when their canonical tables are equal. Only ctx can make it
// fail.
func Canonical(ctx context.Context, t *torus.Table) (*torus.Table, error) {
	least := Identity(t.Torus())
	err := descend(ctx, t, func(g Map) bool {
		least = g
		return true
	})
	if err != nil {
		return nil, err
	}
	return least.Table(t), nil
}

// IsCanonical reports whether t is its own [Canonical] table. It stops at the
// first earlier image, so a "no" is much cheaper than that table.
func IsCanonical(ctx context.Context, t *torus.Table) (bool, error) {
	canonical := true
	err := descend(ctx, t, func(Map) bool {
		canonical = false
		return false
	})
	return canonical && err == nil, err
}

// descend calls found, until it returns false, with each map whose image of t
// comes before t and before the images found so far. No image is built: most
// lose at their first word or soon after.
func descend(ctx context.Context, t *torus.Table, found func(Map) bool) error {
	m := t.Torus().M()
	least := newView(Identity(t.Torus()), torus.Point{})
	first := rank(t.Words()[0])
	work := 0
	for g := range linear(t.Torus()) {
		words := g.words()
		for v, w := range t.Words() {
			// The image starts with this word, if v is sent to the origin.
			if rank(words[w]) > first {
				continue
			}
			origin := t.Torus().Point(torus.Vertex(v))
			image := newView(g, origin)
			before, read := image.before(&least, t.Words(), m)
			if before {
				least, first = image, rank(words[w])
				if !found(g.sending(origin, torus.Point{})) {
					return nil
				}
			}

			work += read
			if work >= pollEvery {
				work = 0
				if ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
	}
	return nil
}

// pollEvery is how many words are read between two looks at the context.
const pollEvery = 1 << 16

// rank orders words as their digits do.
func rank(w torus.Word) uint8 { return uint8(w&3<<4 | w&(3<<2) | w>>4&3) }

// view reads the image of a table in place. The image's axis d runs through
// the table in steps of stride[d], starting from coordinate start[d].
type view struct {
	words         *wordMap
	start, stride coords
}

// newView looks through g, translated so that origin goes to (0,0,0).
func newView(g Map, origin torus.Point) view {
	m := g.torus.M()
	v := view{words: g.words()}
	i, j, k := g.axes[0], g.axes[1], g.axes[2]
	v.start[i], v.start[j], v.start[k] = origin.I, origin.J, origin.K
	v.stride[i], v.stride[j], v.stride[k] = m*m, m, 1
	return v
}

// offset is what coordinate x on the image's axis d adds to a table index.
func (v *view) offset(d, x, m int) int {
	x += v.start[d]
	if x >= m {
		x -= m
	}
	return x * v.stride[d]
}

// before reports whether v's image comes before u's, and how many words it read.
func (v *view) before(u *view, words []torus.Word, m int) (bool, int) {
	for i := range m {
		for j := range m {
			vRow, uRow := v.offset(0, i, m)+v.offset(1, j, m), u.offset(0, i, m)+u.offset(1, j, m)
			for k := range m {
				a, b := v.words[words[vRow+v.offset(2, k, m)]], u.words[words[uRow+u.offset(2, k, m)]]
				if a != b {
					return rank(a) < rank(b), (i*m+j)*m + k + 1
				}
			}
		}
	}
	return false, len(words)
}
