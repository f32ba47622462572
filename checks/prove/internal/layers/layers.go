// Package layers reads off a rule, for a whole class of m, the runs of uniform
// layers and the lines and points that hold the defects of the others.
package layers

import (
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// The reach of the method.
const (
	maxRuns   = 200 // runs and single layers
	maxWidth  = 32  // parallel lines in a strip, or layers in a slab
	maxLength = 8   // points in a segment that are listed one by one
	maxSlope  = 16
	maxPeriod = 24 // of the words of uniform layers
)

// Find describes layers 0 to m-1 of a rule whose guards on m are settled.
func Find(s symbolic.Scope, cases []ir.Case) []proof.Layers {
	var found []proof.Layers
	var first symbolic.Form

	// Try all the remaining layers as one run, and stop short wherever a boundary says.
	ends := []symbolic.Form{s.M}
	for tries := 0; len(ends) > 0; tries++ {
		if tries > 2*maxRuns {
			symbolic.GiveUp("its layers fall into more than %d runs", maxRuns)
		}
		end := ends[len(ends)-1]
		var run proof.Layers
		b, raised := symbolic.Catch[boundary](func() { run = describeRun(s, cases, first, end, 1) })
		if raised {
			ends = append(ends, b.at)
			continue
		}
		found = append(found, run)
		first = end
		ends = ends[:len(ends)-1]
	}
	return found
}

// describeRun returns the layers from first to before end as one run, whose
// words repeat after a multiple of stride, or raises a boundary.
func describeRun(s symbolic.Scope, cases []ir.Case, first, end symbolic.Form, stride int) (run proof.Layers) {
	p, periodic := symbolic.Catch[period](func() {
		if stride == 1 {
			run = describe(s, cases, span{first: first, last: end.Plus(-1), stride: 1})
		} else {
			run = describePhases(s, cases, first, end, stride)
		}
	})
	if periodic {
		return describeRun(s, cases, first, end, stride*p.by)
	}
	return run
}

// describePhases returns a run that takes stride words in turn, a whole number of times.
func describePhases(s symbolic.Scope, cases []ir.Case, first, end symbolic.Form, stride int) proof.Layers {
	if s.Less(end.Sub(first), symbolic.Int(2*stride)) {
		panic(boundary{first.Plus(1)})
	}
	rounds := s.Floor(end.Sub(first), stride)
	if whole := first.Add(rounds.Times(stride)); s.Less(whole, end) {
		panic(boundary{whole})
	}
	var words []torus.Word
	b, raised := symbolic.Catch[boundary](func() {
		for phase := range stride {
			layers := span{last: rounds.Plus(-1), base: first.Plus(phase), stride: stride}
			words = append(words, describe(s, cases, layers).Word)
		}
	})
	if raised {
		panic(boundary{first.Add(b.at.Times(stride))})
	}
	return proof.Layers{First: first.Proof(), Last: end.Plus(-1).Proof(), Word: words[0], Then: words[1:]}
}

// describe returns the word of a span, and its defects if it is a single layer.
func describe(s symbolic.Scope, cases []ir.Case, layers span) proof.Layers {
	first, last := layers.first, layers.last
	cells := expand(s, cases, layers)
	run := proof.Layers{First: first.Proof(), Last: last.Proof(), Word: cells[0].word}
	if !slices.ContainsFunc(cells, func(c cell) bool { return c.word != run.Word }) {
		return run
	}

	// A few layers that are not uniform go one by one.
	if n := last.Sub(first); n.IsConst() && 0 < n.C && n.C <= maxWidth {
		panic(boundary{first.Plus(1)})
	}

	// The bulk word is the only one that fills an area. The other cells are the defects.
	wide := wideWords(s, cells)
	if len(wide) == 1 {
		run.Word = wide[0]
		cells = slices.DeleteFunc(cells, func(c cell) bool { return c.word == run.Word })
	}
	for _, c := range cells {
		// A cell that exists for some m only must not burden the others.
		for _, r := range c.shadow(s.Budget, colN) {
			s.Nonneg(r.form())
		}
	}
	if first != last {
		cutRun(s, cells, layers, len(wide) == 1)
	}
	if len(wide) != 1 {
		symbolic.GiveUp("a layer has no bulk word: its defects fill an area, not lines and points")
	}
	for _, c := range cells {
		cover(s, &run, c.shadow(s.Budget, colK))
	}

	// A point on a listed line need not be listed too.
	run.Points = slices.DeleteFunc(run.Points, func(p proof.Point) bool {
		return slices.ContainsFunc(run.Lines, func(l proof.Line) bool {
			value := symbolic.From(p.I).Times(l.I).Add(symbolic.From(p.K).Times(l.K)).Add(symbolic.From(l.Offset))
			return s.Center(value) == symbolic.Form{}
		})
	})
	return run
}

// onVertex reports whether a constraint speaks of more than m.
func onVertex(r row) bool { return !r.endsAt(colN) }

// wideWords returns the words of the cells that are thin in no direction.
func wideWords(s symbolic.Scope, cells []cell) (words []torus.Word) {
	for _, c := range cells {
		if slices.Contains(words, c.word) {
			continue
		}
		p := c.shadow(s.Budget, colK)
		if p == nil {
			continue
		}
		if _, thin := p.thin(s.Budget, maxWidth, onVertex); !thin {
			words = append(words, c.word)
		}
	}
	return words
}

// cutRun raises a boundary at which one of the cells begins or ends. If they
// are defects, they must be confined to few layers.
func cutRun(s symbolic.Scope, cells []cell, layers span, defects bool) {
	onLayer := func(r row) bool { return r[colS] != 0 }
	e := expansion{Scope: s, span: layers}
	for _, c := range cells {
		p := c.shadow(s.Budget, colS)
		if p == nil {
			continue
		}
		if defects {
			r, thin := p.thin(s.Budget, maxWidth, onLayer)
			if !thin {
				break
			}
			p = polytope{r, r.plus(-symbolic.Abs(r[colS]))}
		}
		for _, r := range p {
			e.onLayers(r)
		}
	}
	s.Less(layers.first, layers.last) // an m for which this is a single layer goes apart
	symbolic.GiveUp("more than a few of its layers are not uniform")
}

// cover adds lines and points to a layer until they hold a thin polygon. It
// lists what may be empty too, so that the checker needs no subtle arithmetic.
func cover(s symbolic.Scope, layer *proof.Layers, p polytope) {
	if p == nil {
		return
	}
	side, _ := p.thin(s.Budget, maxWidth, onVertex)
	for level := range p.levels(s.Budget, side) {
		line, whole := lineOf(s, level)
		if !whole {
			continue
		}

		// A long segment is listed as its line, and a short one point by point.
		segment := p.meet(s.Budget, level, level.times(-1))
		end, short := segment.thin(s.Budget, maxLength, func(r row) bool { return symbolic.Abs(det(line, r)) == 1 })
		if !short {
			if !slices.Contains(layer.Lines, line) {
				layer.Lines = append(layer.Lines, line)
			}
			continue
		}
		for across := range segment.levels(s.Budget, end) {
			point := crossing(s, line, across)
			if !slices.Contains(layer.Points, point) {
				layer.Points = append(layer.Points, point)
			}
		}
	}
}

// det returns the determinant of a line's and a row's coefficients of i and k.
func det(line proof.Line, r row) int {
	return symbolic.Add(symbolic.Mul(line.I, r[colK]), -symbolic.Mul(line.K, r[colI]))
}

// crossing returns the point of a line at which r = 0, by Cramer's rule. Their
// determinant must be ±1.
func crossing(s symbolic.Scope, line proof.Line, r row) proof.Point {
	offset, sign := symbolic.From(line.Offset), det(line, r)
	i := r.form().Times(line.K).Sub(offset.Times(r[colK])).Times(sign)
	k := offset.Times(r[colI]).Sub(r.form().Times(line.I)).Times(sign)
	return proof.Point{I: s.Center(i).Proof(), K: s.Center(k).Proof()}
}

// lineOf returns the line r = 0 in lowest terms, and whether it has any points.
func lineOf(s symbolic.Scope, r row) (proof.Line, bool) {
	if r[colI] < 0 || r[colI] == 0 && r[colK] < 0 {
		r = r.times(-1)
	}
	g := torus.GCD(r[colI], r[colK])
	if max(r[colI], symbolic.Abs(r[colK]))/g > maxSlope {
		symbolic.GiveUp("a line of defects has a slope beyond %d", maxSlope)
	}
	offset := s.Floor(r.form(), g)
	line := proof.Line{I: r[colI] / g, K: r[colK] / g, Offset: s.Center(offset).Proof()}
	return line, s.Equal(offset.Times(g), r.form())
}
