package cells

import (
	"cmp"
	"iter"
	"slices"
)

// Run is a range of layers in which no cell begins or ends.
type Run struct {
	From, To int     // the layers From ≤ s < To
	Cells    []*Cell // a cell with a stride may skip some of these layers
}

// Runs yields the runs of a partition in order. It reuses Run.Cells.
func Runs(partition []Cell) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		var waiting, active []*Cell
		var ends []int
		for n := range partition {
			c := &partition[n]
			waiting, ends = append(waiting, c), append(ends, c.s.base, c.lastLayer()+1)
		}
		slices.SortStableFunc(waiting, func(a, b *Cell) int { return cmp.Compare(a.s.base, b.s.base) })
		slices.Sort(ends)
		ends = slices.Compact(ends)
		for n, from := range ends[:len(ends)-1] {
			active = slices.DeleteFunc(active, func(c *Cell) bool { return c.lastLayer() < from })
			for len(waiting) > 0 && waiting[0].s.base == from {
				active, waiting = append(active, waiting[0]), waiting[1:]
			}
			if !yield(Run{from, ends[n+1], active}) {
				return
			}
		}
	}
}

func (c *Cell) lastLayer() int { return c.s.base + c.s.slope[0]*c.top[0].base }

// Meets reports whether c has vertices in layer s, which is in a run of c.
func (c *Cell) Meets(s int) bool { return c.s.slope[0] <= 1 || (s-c.s.base)%c.s.slope[0] == 0 }

// Uniform reports whether all cells have one word.
func Uniform(cells []*Cell) bool {
	return !slices.ContainsFunc(cells, func(c *Cell) bool { return c.Word != cells[0].Word })
}

// Vec is a vertex of a layer, or a step within one, by its i and j.
type Vec struct{ I, J int }

// Plus returns v + n*w.
func (v Vec) Plus(n int, w Vec) Vec { return Vec{v.I + n*w.I, v.J + n*w.J} }

// Segment is the vertices Start + n*Step for 0 ≤ n < Len. They do not wrap
// around the torus.
type Segment struct {
	Start, Step Vec
	Len         int
}

// Patch is the part of a cell in one layer: a trapezoid of parallel segments.
type Patch struct {
	first  Segment
	across Vec // from the start of one segment to that of the next
	count  int
	growth int // of the length, likewise
}

// Patch returns the part of c in a layer that it meets.
func (c *Cell) Patch(s int) Patch {
	x := (s - c.s.base) / max(1, c.s.slope[0])
	at := func(f affine) int { return f.base + f.slope[0]*x }
	along, across := Vec{c.i.slope[2], c.j.slope[2]}, Vec{c.i.slope[1], c.j.slope[1]}
	p := Patch{Segment{Vec{at(c.i), at(c.j)}, along, at(c.top[2]) + 1}, across, at(c.top[1]) + 1, c.top[2].slope[1]}
	if p.growth == 0 && p.count > p.first.Len {
		return Patch{Segment{p.first.Start, across, p.count}, along, p.first.Len, 0}
	}
	return p
}

// Area counts the vertices.
func (p Patch) Area() int { return p.count * (2*p.first.Len + p.growth*(p.count-1)) / 2 }

// Width counts the segments.
func (p Patch) Width() int { return p.count }

// Segment returns segment n, for 0 ≤ n < p.Width().
func (p Patch) Segment(n int) Segment {
	return Segment{p.first.Start.Plus(n, p.across), p.first.Step, p.first.Len + n*p.growth}
}
