// Package dynamics derives the paper's analysis from any assignment: the return
// maps on the plane P0, their bulk vectors and defects, a conjugacy to the
// odometer, lane maps, itineraries, family-blocks and splices.
//
// It holds none of the paper's formulas. All is computed from the words, and
// the conventions of [Frame] make it come out in the paper's coordinates.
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
	var (
		analysis Analysis
		fronts   [torus.Colors]front
		words    = make([]torus.Word, t.M()*t.M())
	)
	for c := range fronts {
		fronts[c] = newFront(plane(t))
	}
	for s := range t.M() {
		w, isUniform := uniform[s]
		if !isUniform {
			if err := analysis.readLayer(ctx, a, s, words); err != nil {
				return nil, err
			}
		}
		for c := range torus.Colors {
			if isUniform {
				fronts[c].drift(w.Dir(c))
			} else {
				fronts[c].cross(words, c)
			}
		}
	}
	for c := range fronts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		analysis.Maps[c] = newReturnMap(plane(t), fronts[c].finish())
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
			if cases := (ir.Values{ir.S: s}).Cases(in.Cases()); len(cases) == 1 {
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
			j = p.reduce(j + m - 1)
		}
	}
	return nil
}

// front is all of P0 on its way through the layers along one color. A uniform
// layer moves every point alike, so it only adds to the offset.
type front struct {
	plane  plane
	at     [][2]uint16 // i and k, less the offset
	offset Site
}

func newFront(p plane) front {
	at := make([][2]uint16, p.size())
	for n, z := range p.sites() {
		at[n] = [2]uint16{uint16(z.I), uint16(z.K)}
	}
	return front{plane: p, at: at}
}

// moves gives each direction's effect on i and k.
var moves = [4]Site{0: {I: 1}, 2: {K: 1}}

func (f *front) drift(d torus.Direction) { f.offset = f.plane.add(f.offset, moves[d]) }

func (f *front) cross(words []torus.Word, c torus.Color) {
	for n := range f.at {
		z := f.site(n)
		z = f.plane.add(z, moves[words[f.plane.index(z)].Dir(c)])
		f.at[n] = [2]uint16{uint16(z.I), uint16(z.K)}
	}
	f.offset = Site{}
}

func (f *front) site(n int) Site {
	return f.plane.add(Site{int(f.at[n][0]), int(f.at[n][1])}, f.offset)
}

func (f *front) finish() []int32 {
	next := make([]int32, len(f.at))
	for n := range next {
		next[n] = int32(f.plane.index(f.site(n)))
	}
	f.at = nil
	return next
}
