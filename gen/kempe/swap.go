package kempe

import (
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// SupportError refuses a support that is no union of Kempe cycles: the Kempe
// map leads out of it, from Inside to Outside.
type SupportError struct {
	Pair            Pair
	Inside, Outside torus.Point
}

func (e *SupportError) Error() string {
	return fmt.Sprintf("the support is no union of Kempe cycles of colors %v: it holds %v but not its image %v",
		e.Pair, e.Inside, e.Outside)
}

// Swap exchanges the pair's colors at every vertex of support, which is read
// as a set. Unless that is a union of cycles of the pair's Kempe map, Swap
// changes nothing and returns a [*SupportError].
func (c *Coloring) Swap(pair Pair, support []torus.Point) error {
	if pair.R == pair.S || max(pair.R, pair.S) >= torus.Colors {
		return fmt.Errorf("a swap needs two different colors from 0 to 2, not %v", pair)
	}
	inside := make(map[torus.Point]bool, len(support))
	for _, p := range support {
		if min(p.I, p.J, p.K) < 0 || max(p.I, p.J, p.K) >= c.Torus().M() {
			return fmt.Errorf("%v is no vertex of %v", p, c.Torus())
		}
		inside[p] = true
	}

	// A set that the Kempe map does not leave is a union of its cycles.
	for _, p := range support {
		image := c.Map(pair, p)
		if !inside[image] {
			return &SupportError{Pair: pair, Inside: p, Outside: image}
		}
	}

	for p := range inside {
		w := c.table.Word(p)
		dirR, dirS := w.Dir(pair.R), w.Dir(pair.S)
		c.table.Set(p, w.With(pair.R, dirS).With(pair.S, dirR))
	}
	return nil
}

// Plane returns the vertices of layer s mod m, a support for any pair of any
// coloring (the corollary "Plane swaps are always Kempe-valid").
func Plane(t torus.Torus, s int) []torus.Point {
	m := t.M()
	plane := make([]torus.Point, m*m)
	for n := range plane {
		plane[n] = inLayer(m, s%m+m, n)
	}
	return plane
}
