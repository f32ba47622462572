// Package dynamics derives the paper's analysis from any assignment: the return
// maps on the plane P0, their bulk vectors and defects, a conjugacy to the
// odometer, lane maps, itineraries, family-blocks and splices.
//
// It holds none of the paper's formulas. All is computed from the words, and
// the conventions of [Frame] make it come out in the paper's coordinates: for
// Route E its Φ_c, transversals, defect lines, T_c and ρ_c, and for the five
// swaps its ψ_c. For odd m the paper calls the return maps F_c.
//
// Two things look different. The paper traces color 2, and draws it, in the frame
// (x,y) = (u+t, -t), which has the same lanes. And where to cut a cycle into
// blocks is a choice: for color 1 with m ≡ 0, 4 mod 6, and for color 0 with
// m ≡ 4 mod 6 or m = 6, the paper cuts the same cycle in other places than
// [LaneMap.Splice]. Package audit tests the paper's own blocks.
package dynamics

import (
	"context"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits of [Analyze], which takes m² steps for each layer that it has to read.
const (
	// MaxM holds for a rule that has one word throughout all but 32 layers.
	MaxM = 2000
	// MaxDenseM holds for other rules, and for tables.
	MaxDenseM = 500

	fewLayers = 32
)

// Analysis holds the three return maps of an assignment.
type Analysis struct {
	// Maps is R_0, R_1, R_2.
	Maps [torus.Colors]*ReturnMap
	// BadWord is a vertex whose word repeats a direction, or nil.
	BadWord *torus.Point
}

// Analyze computes the return maps of a, which need not be a coloring.
func Analyze(ctx context.Context, a torus.Assignment) (*Analysis, error) {
	t := a.Torus()
	uniform, err := uniformLayers(a)
	if err != nil {
		return nil, err
	}

	// Carry all of P0 once around the torus, along each color.
	var images [torus.Colors]image
	for c := range images {
		images[c] = newImage(plane(t))
	}
	var analysis Analysis
	words := make([]torus.Word, t.M()*t.M())
	for s := range t.M() {
		if w, isUniform := uniform[s]; isUniform {
			for c := range torus.Colors {
				images[c].translate(w.Dir(c))
			}
			continue
		}
		if err := analysis.readLayer(ctx, a, s, words); err != nil {
			return nil, err
		}
		for c := range torus.Colors {
			images[c].cross(words, c)
		}
	}

	for c := range images {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		analysis.Maps[c] = newReturnMap(plane(t), images[c].finish())
	}
	return &analysis, nil
}

// IsColoring reports whether every word and every color map is a permutation.
func (a *Analysis) IsColoring() bool {
	return a.BadWord == nil && a.Maps[0].IsPermutation() && a.Maps[1].IsPermutation() && a.Maps[2].IsPermutation()
}

// IsDecomposition reports whether a is a coloring by three Hamilton cycles.
func (a *Analysis) IsDecomposition() bool {
	return a.IsColoring() && a.Maps[0].Cycles() == 1 && a.Maps[1].Cycles() == 1 && a.Maps[2].Cycles() == 1
}

// uniformLayers returns the layers on which a rule is seen to have one word,
// or refuses an assignment that is too large.
func uniformLayers(a torus.Assignment) (map[int]torus.Word, error) {
	m := a.Torus().M()
	if _, err := torus.New(m); err != nil {
		return nil, err
	}
	const instead = "verify gives the verdict alone"
	if m > MaxM {
		return nil, &torus.LimitError{What: "the analysis of return maps", M: m, Max: MaxM, Instead: instead}
	}

	uniform := map[int]torus.Word{}
	if in, ok := a.(*rule.Instance); ok {
		for s := range m {
			cases := ir.Values{ir.S: s}.Cases(in.Cases())
			if len(cases) == 1 {
				uniform[s] = cases[0].Word
			}
		}
	}
	if m > MaxDenseM && m-len(uniform) > fewLayers {
		what := "the analysis of return maps where the word varies within most layers"
		return nil, &torus.LimitError{What: what, M: m, Max: MaxDenseM, Instead: instead}
	}
	return uniform, nil
}

// readLayer fills words, by i and k, from layer s.
func (a *Analysis) readLayer(ctx context.Context, from torus.Assignment, s int, words []torus.Word) error {
	p := plane(from.Torus())
	m := int(p)
	for i := range m {
		if err := ctx.Err(); err != nil {
			return err
		}
		j := p.mod(s - i)
		for k := range m {
			w := from.Word(torus.Point{I: i, J: j, K: k})
			if !w.IsPermutation() && a.BadWord == nil {
				a.BadWord = &torus.Point{I: i, J: j, K: k}
			}
			words[i*m+k] = w
			j = p.reduce(j + m - 1) // within a layer, j falls as k grows
		}
	}
	return nil
}

// image is where one color has taken each point of P0 so far. A uniform layer
// moves every point alike, so it only adds to the offset.
type image struct {
	plane  plane
	at     [][2]uint16 // i and k, less the offset
	offset Site
}

func newImage(p plane) image {
	at := make([][2]uint16, p.size())
	for n, z := range p.sites() {
		at[n] = [2]uint16{uint16(z.I), uint16(z.K)}
	}
	return image{plane: p, at: at}
}

// moves gives each direction's effect on i and k.
var moves = [4]Site{0: {I: 1}, 2: {K: 1}}

// translate passes a uniform layer, in direction d.
func (im *image) translate(d torus.Direction) { im.offset = im.plane.add(im.offset, moves[d]) }

// cross passes a layer with the given words, along color c.
func (im *image) cross(words []torus.Word, c torus.Color) {
	for n := range im.at {
		z := im.site(n)
		d := words[im.plane.index(z)].Dir(c)
		z = im.plane.add(z, moves[d])
		im.at[n] = [2]uint16{uint16(z.I), uint16(z.K)}
	}
	im.offset = Site{} // it is part of the points now
}

// site returns where point n of P0 is now.
func (im *image) site(n int) Site {
	return im.plane.add(Site{int(im.at[n][0]), int(im.at[n][1])}, im.offset)
}

// finish returns the image of each point by index, and frees the rest.
func (im *image) finish() []int32 {
	next := make([]int32, len(im.at))
	for n := range next {
		next[n] = int32(im.plane.index(im.site(n)))
	}
	im.at = nil
	return next
}
