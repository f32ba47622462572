// Package kempe recolors a coloring by Kempe swaps, and computes the sign
// product that no swap can change.
//
// It follows the paper's section "Colorings, Kempe swaps, and return maps".
// The Kempe map of colors r and s is τ = f_s⁻¹ ∘ f_r: forward along color r,
// then backward along color s. Exchanging the two colors on a union of its
// cycles gives another coloring.
package kempe

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/tricycle/tricycle/gen/torus"
)

// ErrNotColoring is wrapped by the error for a table in which some word or
// some color map is no permutation.
var ErrNotColoring = errors.New("not a coloring")

// Pair is the two colors r and s of a Kempe map. Exchanging them inverts the
// map and keeps its cycles.
type Pair struct{ R, S torus.Color }

// Pairs returns (0,1), (0,2) and (1,2).
func Pairs() [3]Pair { return [3]Pair{{0, 1}, {0, 2}, {1, 2}} }

func (p Pair) String() string { return fmt.Sprintf("(%d,%d)", p.R, p.S) }

// Coloring is a table known to be a coloring. Its methods keep it one.
type Coloring struct {
	table *torus.Table
}

// New returns a copy of table as a coloring, or an [ErrNotColoring].
func New(ctx context.Context, table *torus.Table) (*Coloring, error) {
	t := table.Torus()
	for _, p := range t.Points() {
		if p.K == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if w := table.Word(p); !w.IsPermutation() {
			return nil, fmt.Errorf("%w: the word %v at %v is no permutation", ErrNotColoring, w, p)
		}

		// A map of a finite set onto itself is a permutation.
		for c := range torus.Colors {
			if _, ok := previous(table, c, p); !ok {
				return nil, fmt.Errorf("%w: no arc of color %d enters %v", ErrNotColoring, c, p)
			}
		}
	}
	return &Coloring{table.Clone()}, nil
}

// previous returns a vertex from which color c leads to p, if there is one.
func previous(table *torus.Table, c torus.Color, p torus.Point) (torus.Point, bool) {
	for d := range torus.Directions {
		tail := table.Torus().Back(p, d)
		if table.Word(tail).Dir(c) == d {
			return tail, true
		}
	}
	return torus.Point{}, false
}

// Torus returns the torus that is colored.
func (c *Coloring) Torus() torus.Torus { return c.table.Torus() }

// Word returns the word at p.
func (c *Coloring) Word(p torus.Point) torus.Word { return c.table.Word(p) }

// Table returns a copy of the present words.
func (c *Coloring) Table() *torus.Table { return c.table.Clone() }

// Map returns the image of p under the pair's Kempe map. It lies in p's layer
// (the lemma "Plane invariance of Kempe maps").
func (c *Coloring) Map(pair Pair, p torus.Point) torus.Point {
	head := c.table.Next(pair.R, p)
	image, _ := previous(c.table, pair.S, head) // in a coloring there is one
	return image
}

// Cycle returns the cycle of the pair's Kempe map that starts at p.
func (c *Coloring) Cycle(pair Pair, p torus.Point) []torus.Point {
	cycle := []torus.Point{p}
	for q := c.Map(pair, p); q != p; q = c.Map(pair, q) {
		cycle = append(cycle, q)
	}
	return cycle
}

// Cycles yields every cycle of the pair's Kempe map, layer by layer, each from
// its vertex of least index.
func (c *Coloring) Cycles(pair Pair) iter.Seq[[]torus.Point] {
	return func(yield func([]torus.Point) bool) {
		m := c.Torus().M()
		seen := make([]bool, m*m)
		for s := range m {
			clear(seen)
			for n := range seen {
				if seen[n] {
					continue
				}
				cycle := c.Cycle(pair, inLayer(m, s, n))
				for _, p := range cycle {
					seen[p.I*m+p.J] = true
				}
				if !yield(cycle) {
					return
				}
			}
		}
	}
}

// inLayer returns the vertex of layer s with i*m + j = n.
func inLayer(m, s, n int) torus.Point {
	i, j := n/m, n%m
	return torus.Point{I: i, J: j, K: (2*m + s - i - j) % m}
}
