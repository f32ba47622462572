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
		// Sweep up through the layers. A cell waits for its first layer, and is
		// active from there to its last.
		var waiting, active []*Cell
		var borders []int
		for n := range partition {
			c := &partition[n]
			waiting = append(waiting, c)
			borders = append(borders, c.firstLayer(), c.lastLayer()+1)
		}
		slices.SortStableFunc(waiting, func(a, b *Cell) int { return cmp.Compare(a.firstLayer(), b.firstLayer()) })
		slices.Sort(borders)
		borders = slices.Compact(borders)

		for n := range len(borders) - 1 {
			from, to := borders[n], borders[n+1]
			active = slices.DeleteFunc(active, func(c *Cell) bool { return c.lastLayer() < from })
			for len(waiting) > 0 && waiting[0].firstLayer() == from {
				active = append(active, waiting[0])
				waiting = waiting[1:]
			}
			if !yield(Run{From: from, To: to, Cells: active}) {
				return
			}
		}
	}
}

func (c *Cell) firstLayer() int { return c.s.base }

func (c *Cell) lastLayer() int { return c.s.base + c.s.slope[0]*c.top[0].base }

// layerStride is the distance between the layers of c. A cell in one layer has
// no slope there, and gets the stride 1.
func (c *Cell) layerStride() int { return max(1, c.s.slope[0]) }

// Meets reports whether c has vertices in layer s, which is in a run of c.
func (c *Cell) Meets(s int) bool {
	stride := c.layerStride()
	return stride == 1 || (s-c.firstLayer())%stride == 0
}

// Uniform reports whether all cells have one word.
func Uniform(cells []*Cell) bool {
	return !slices.ContainsFunc(cells, func(c *Cell) bool { return c.Word != cells[0].Word })
}

// Vec is a vertex of a layer, or a step within one, by its i and j.
type Vec struct{ I, J int }

// Plus returns v + n*w.
func (v Vec) Plus(n int, w Vec) Vec { return Vec{v.I + n*w.I, v.J + n*w.J} }

// Minus returns v - w.
func (v Vec) Minus(w Vec) Vec { return v.Plus(-1, w) }

// Segment is the vertices Start + n*Step for 0 ≤ n < Len. They do not wrap
// around the torus.
type Segment struct {
	Start, Step Vec
	Len         int
}

// At returns vertex n of the segment.
func (sg Segment) At(n int) Vec { return sg.Start.Plus(n, sg.Step) }

// Patch is the part of a cell in one layer: a trapezoid of parallel segments.
type Patch struct {
	first  Segment
	across Vec // from the start of one segment to that of the next
	count  int
	growth int // of the length, likewise
}

// Patch returns the part of c in a layer that it meets.
func (c *Cell) Patch(s int) Patch {
	// The layer fixes x₀. Then x₁ picks a segment, and x₂ runs along it.
	x0 := (s - c.firstLayer()) / c.layerStride()
	atCorner := func(f affine) int { return f.base + f.slope[0]*x0 }
	p := Patch{
		first: Segment{
			Start: Vec{atCorner(c.i), atCorner(c.j)},
			Step:  Vec{c.i.slope[2], c.j.slope[2]},
			Len:   atCorner(c.top[2]) + 1,
		},
		across: Vec{c.i.slope[1], c.j.slope[1]},
		count:  atCorner(c.top[1]) + 1,
		growth: c.top[2].slope[1],
	}

	// A parallelogram can be sliced either way: take the one with fewer segments.
	if p.growth == 0 && p.count > p.first.Len {
		p.first.Step, p.across = p.across, p.first.Step
		p.first.Len, p.count = p.count, p.first.Len
	}
	return p
}

// Area counts the vertices.
func (p Patch) Area() int {
	last := p.Segment(p.count - 1)
	return p.count * (p.first.Len + last.Len) / 2
}

// Width counts the segments.
func (p Patch) Width() int { return p.count }

// Segment returns segment n, for 0 ≤ n < p.Width().
func (p Patch) Segment(n int) Segment {
	return Segment{
		Start: p.first.Start.Plus(n, p.across),
		Step:  p.first.Step,
		Len:   p.first.Len + n*p.growth,
	}
}
