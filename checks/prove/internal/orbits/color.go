// Package orbits decides one color for a class of m: it finds a collision, or
// else traces the lanes of a transversal and splices their return map.
package orbits

import (
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

type (
	form  = symbolic.Form
	scope = symbolic.Scope
)

// point is a vertex of a known layer, by i and k mod m.
type point struct{ i, k form }

func pointOf(p proof.Point) point { return point{symbolic.From(p.I), symbolic.From(p.K)} }

// add returns p + times·v.
func (p point) add(v proof.Vector, times form) point {
	return point{p.i.Add(times.Times(v.I)), p.k.Add(times.Times(v.K))}
}

func (p point) sub(q point) point { return point{p.i.Sub(q.i), p.k.Sub(q.k)} }

// cross returns the determinant of p and v.
func (p point) cross(v proof.Vector) form { return p.i.Times(v.K).Sub(p.k.Times(v.I)) }

func (p point) center(s scope) point { return point{s.Center(p.i), s.Center(p.k)} }

// vector returns p as a constant of at most the given size, if it is one mod m.
func (p point) vector(s scope, size int) (proof.Vector, bool) {
	p = p.center(s)
	small := max(symbolic.Abs(p.i.C), symbolic.Abs(p.k.C)) <= size
	return proof.Vector{I: p.i.C, K: p.k.C}, small && p.i.IsConst() && p.k.IsConst()
}

// arcs are the three directions, as they change i and k.
var arcs = [torus.Directions]proof.Vector{{I: 1}, {}, {K: 1}}

// Color is one color of a rule whose guards on m are settled.
type Color struct {
	color  torus.Color
	cases  []ir.Case
	layers []proof.Layers
	frame
}

// New returns color c of a rule with the given layers.
func New(c torus.Color, cases []ir.Case, layers []proof.Layers) Color {
	return Color{color: c, cases: cases, layers: layers, frame: axes}
}

// isDefect reports whether p is on one of a layer's lines or points.
func (c Color) isDefect(s scope, l proof.Layers, p point) bool {
	onLine := func(l proof.Line) bool {
		return !s.Avoids(p.i.Times(l.I).Add(p.k.Times(l.K)).Add(symbolic.From(l.Offset)))
	}
	isPoint := func(q proof.Point) bool {
		d := p.sub(pointOf(q))
		return !s.Avoids(c.lane(d)) && !s.Avoids(c.row(d))
	}
	return slices.ContainsFunc(l.Lines, onLine) || slices.ContainsFunc(l.Points, isPoint)
}

// evaluate asks the rule itself for the direction at p.
func (c Color) evaluate(s scope, l proof.Layers, p point) torus.Direction {
	return s.Word(c.cases, symbolic.Vertex{I: p.i, K: p.k, S: symbolic.From(l.First)}).Dir(c.color)
}

// bulkThrough takes p through a run of layers as if it had no defects.
func (c Color) bulkThrough(s scope, l proof.Layers, p point) point {
	rounds := s.Floor(symbolic.From(l.Last).Sub(symbolic.From(l.First)).Plus(1), 1+len(l.Then))
	for _, word := range l.Words() {
		p = p.add(arcs[word.Dir(c.color)], rounds)
	}
	return p
}

// lap is the return map R: it follows the color from layer 0 to layer 0.
func (c Color) lap(s scope, p point) point {
	s.Spend(len(c.layers))
	for _, l := range c.layers {
		if c.isDefect(s, l, p) {
			p = p.add(arcs[c.evaluate(s, l, p)], symbolic.One)
		} else {
			p = c.bulkThrough(s, l, p)
		}
	}
	return p.center(s)
}

// Collision returns a vertex that the color enters twice, or nil if the color
// is a permutation. One of the two arcs starts at a defect.
func (c Color) Collision(s scope) (found *proof.Collision) {
	symbolic.Catch[*proof.Collision](func() {
		for _, l := range c.layers {
			try := func(s scope, p point) {
				found = c.collisionAt(s, l, p)
				if found != nil {
					panic(found) // to leave Each as well
				}
			}
			for _, p := range l.Points {
				try(s, pointOf(p))
			}
			for _, line := range l.Lines {
				// Go along the whole line, from one of its points.
				a, b := bezout(line.I, line.K)
				base := point{}.add(proof.Vector{I: -a, K: -b}, symbolic.From(line.Offset)).center(s)
				s.Each(symbolic.Progression(form{}, 1, s.M), func(s scope, f symbolic.Family) {
					try(s, base.add(proof.Vector{I: line.K, K: -line.I}, f.Lane()))
				})
			}
		}
	})
	return found
}

// collisionAt looks for a second arc into the head of the arc from p, if p is a defect.
func (c Color) collisionAt(s scope, l proof.Layers, p point) *proof.Collision {
	d := c.evaluate(s, l, p)
	if d == l.Word.Dir(c.color) {
		return nil
	}
	head := p.add(arcs[d], symbolic.One)
	for other := range torus.Directions {
		tail := head.add(arcs[other], symbolic.Int(-1))
		if other != d && c.evaluate(s, l, tail) == other {
			at := proof.Point{I: s.Center(head.i.AtLane(form{})).Proof(), K: s.Center(head.k.AtLane(form{})).Proof()}
			return &proof.Collision{Layer: l.First, Head: at, First: min(d, other), Second: max(d, other)}
		}
	}
	return nil
}

// bezout returns x and y with a·x + b·y = 1, for small coprime a and b.
func bezout(a, b int) (x, y int) {
	if b == 0 {
		return a, 0
	}
	x, y = bezout(b, a%b)
	return y, x - a/b*y
}
