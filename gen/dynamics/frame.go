package dynamics

import "fmt"

// Frame is the linear change of coordinates Φ_c(i,k) = (u,t). The transversal
// is t = 0, and its points are the lanes.
//
// The clock t is the last of the coordinates i, j, k that the bulk vector
// raises by 1. Failing that it is a multiple of the last that it changes by -1,
// or by any unit; failing that, of i + nk for the least n that serves. The lane
// u is the form that the bulk vector keeps and that equals i on the transversal,
// or k if the transversal is not a line along which i counts.
type Frame struct {
	Lane  Form `json:"u"`
	Clock Form `json:"t"`
	// Adapted says that the bulk move is (u,t) → (u,t+1). No frame does that
	// for a bulk vector of order less than m, and then (u,t) is just (i,k).
	Adapted bool `json:"adapted"`

	plane plane
	perU  Site // the point (1,0)
	perT  Site // the point (0,1)
}

// Cell returns Φ(z).
func (f Frame) Cell(z Site) Cell { return Cell{f.plane.eval(f.Lane, z), f.plane.eval(f.Clock, z)} }

// Site returns the point that Φ sends to z.
func (f Frame) Site(z Cell) Site {
	return Site{
		I: f.plane.mod(z.U*f.perU.I + z.T*f.perT.I),
		K: f.plane.mod(z.U*f.perU.K + z.T*f.perT.K),
	}
}

// String writes f as in "(i+2k, k)".
func (f Frame) String() string { return fmt.Sprintf("(%v, %v)", f.Lane, f.Clock) }

// step returns Φ(v) as a vector.
func (f Frame) step(v Site) Cell {
	z := f.Cell(v)
	return Cell{f.plane.signed(z.U), f.plane.signed(z.T)}
}

// axis is a candidate for the clock, up to a unit, with the direction of the
// line on which it vanishes.
type axis struct {
	form  Form
	along Site
}

// adapt returns the frame of a bulk vector, by the conventions of [Frame].
func adapt(p plane, bulk Site) Frame {
	axes := []axis{
		{Form{K: 1}, Site{I: 1}},          // k
		{Form{I: -1, K: -1}, Site{1, -1}}, // j
		{Form{I: 1}, Site{K: 1}},          // i
	}

	// The best clock is a coordinate that a bulk move changes by 1, or else by -1.
	for _, change := range []int{1, int(p) - 1} {
		for _, a := range axes {
			if p.eval(a.form, bulk) == change {
				return newFrame(p, a.along, bulk)
			}
		}
	}

	// Failing that, any form will do that it changes by a unit.
	for n := 2; n < int(p); n++ {
		axes = append(axes, axis{Form{I: 1, K: n}, Site{-n, 1}})
	}
	for _, a := range axes {
		if _, isUnit := p.inverse(p.eval(a.form, bulk)); isUnit {
			return newFrame(p, a.along, bulk)
		}
	}

	plain := newFrame(p, Site{I: 1}, Site{K: 1})
	plain.Adapted = false
	return plain
}

func newFrame(p plane, perU, perT Site) Frame {
	lane, clock, ok := p.dual(perU, perT)
	return Frame{Lane: lane, Clock: clock, Adapted: ok, plane: p, perU: perU, perT: perT}
}

// dual returns the coordinates in the basis a, b, if that is one.
func (p plane) dual(a, b Site) (alongA, alongB Form, ok bool) {
	// They are the rows of the inverse matrix, by Cramer's rule.
	determinant := a.I*b.K - a.K*b.I
	scale, ok := p.inverse(determinant)
	return p.linear(scale, b.K, -b.I), p.linear(scale, -a.K, a.I), ok
}

// Conjugacy is an affine bijection ψ = (Clock, Carry) with ψ∘R = O∘ψ, for the
// odometer O(u,v) = (u+1, v + [u = 0]).
type Conjugacy struct {
	Clock Form `json:"clock"`
	Carry Form `json:"carry"`
}

// String writes ψ as in "(k, i+2k)".
func (c Conjugacy) String() string { return fmt.Sprintf("(%v, %v)", c.Clock, c.Carry) }

// Odometer returns the affine conjugacy of R to the odometer, if there is one.
// For m ≥ 3 it is unique but for the carry's constant, which is taken to be 0.
func (r *ReturnMap) Odometer() (Conjugacy, bool) {
	// The odometer has m defects, which all make the same move.
	p := r.plane
	if r.bulkSize != p.size()-r.M() {
		return Conjugacy{}, false
	}
	defect := r.firstDefect()

	// ψ must send the bulk move to (1,0), what a defect adds to it to (0,1),
	// and the defects to u = 0. That leaves one candidate to check.
	clock, carry, ok := p.dual(r.bulk, p.sub(r.move(defect), r.bulk))
	if !ok {
		return Conjugacy{}, false
	}
	clock.C = p.signed(-p.eval(clock, defect))

	for _, z := range p.sites() {
		// O(ψ(z)) must be ψ(R(z)).
		u, v := p.eval(clock, z), p.eval(carry, z)
		if u == 0 {
			v++
		}
		u++
		next := r.Next(z)
		if p.eval(clock, next) != p.reduce(u) || p.eval(carry, next) != p.reduce(v) {
			return Conjugacy{}, false
		}
	}
	return Conjugacy{Clock: clock, Carry: carry}, true
}

// firstDefect returns the least point at which R leaves the bulk. There must be one.
func (r *ReturnMap) firstDefect() Site {
	n := 0
	for r.move(r.plane.site(n)) == r.bulk {
		n++
	}
	return r.plane.site(n)
}
