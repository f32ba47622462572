package tourfind

import (
	"math"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// condition says where a piece of an orbit stays right: a tree of inequalities.
// The sample is where each variable is 0, so a form's constant is its value there.
type condition struct {
	kind  kind
	form  affine.Form // of an inequality: it is at least 0
	parts []*condition

	literal tour.Literal // what a reason shows
	need    coarse       // what a blocked reason lacks
}

type kind uint8

const (
	inequality kind = iota
	allOf
	anyOf
	reason  // its one part shows a literal
	blocked // a reason that is true at the sample, but has no form
)

var (
	always = &condition{kind: allOf}
	never  = &condition{kind: anyOf}
)

// coarse says that a division has no form, unless a variable moves by some at a time.
type coarse struct {
	variable affine.Variable
	by       int
}

func (coarse) Error() string { return "a division has no single form" }

// tooCoarse returns the innermost variable that keeps f / d from being a form.
func tooCoarse(f affine.Form, d int) coarse {
	v := affine.T
	for v > affine.N && f[v]%d == 0 {
		v--
	}
	return coarse{v, d / torus.GCD(d, f[v])}
}

func atLeastZero(f affine.Form) *condition {
	switch {
	case f.Within(affine.N) && f[affine.One] < 0:
		return never // no other m is of interest while this one is the sample
	case f.Within(affine.One):
		return always
	}
	return &condition{form: f}
}

func positive(f affine.Form) *condition { return atLeastZero(f.Plus(-1)) }

func zero(f affine.Form) *condition { return all(atLeastZero(f), atLeastZero(f.Times(-1))) }

// inRange says that least ≤ f < m.
func inRange(least int, f, m affine.Form) *condition {
	return all(atLeastZero(f.Plus(-least)), positive(m.Minus(f)))
}

func all(parts ...*condition) *condition { return join(allOf, parts, identity) }

func either(parts ...*condition) *condition { return join(anyOf, parts, identity) }

func identity(c *condition) *condition { return c }

// join makes one condition of the images of some parts. It stops at one that decides it.
func join[Part any](how kind, parts []Part, image func(Part) *condition) *condition {
	neutral, decisive := always, never
	if how == anyOf {
		neutral, decisive = never, always
	}

	var buffer [8]*condition
	kept := buffer[:0]
	for _, part := range parts {
		switch c := image(part); {
		case c == decisive:
			return decisive
		case c.kind == how:
			kept = append(kept, c.parts...)
		default:
			kept = append(kept, c)
		}
	}

	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return &condition{kind: how, parts: append([]*condition(nil), kept...)}
}

func because(literal tour.Literal, c *condition) *condition {
	if c == never {
		return never
	}
	return &condition{kind: reason, literal: literal, parts: []*condition{c}}
}

// rewrite replaces each inequality, and drops what is blocked.
func (c *condition) rewrite(image func(affine.Form) *condition) *condition {
	switch c.kind {
	case inequality:
		return image(c.form)
	case reason:
		return because(c.literal, c.parts[0].rewrite(image))
	case blocked:
		return never
	}
	return join(c.kind, c.parts, func(part *condition) *condition { return part.rewrite(image) })
}

// bare returns c without its reasons, and without the inequalities that a
// neighbor makes needless.
func (c *condition) bare() *condition {
	switch c.kind {
	case inequality:
		return c
	case reason:
		return c.parts[0].bare()
	case blocked:
		return never
	}

	joined := join(c.kind, c.parts, (*condition).bare)
	if joined.kind != c.kind || len(joined.parts) == 0 {
		return joined
	}
	var kept []*condition
	place := map[affine.Form]int{} // of the inequality with these coefficients
	for _, part := range joined.parts {
		slopes := part.form
		slopes[affine.One] = 0
		n, seen := place[slopes]
		switch {
		case part.kind != inequality:
			kept = append(kept, part)
		case !seen:
			place[slopes] = len(kept)
			kept = append(kept, part)
		case (part.form[affine.One] < kept[n].form[affine.One]) == (c.kind == allOf):
			kept[n] = part
		}
	}
	return join(c.kind, kept, identity)
}

// holds reports whether c is true, given a test for its inequalities.
func (c *condition) holds(test func(*affine.Form) bool) bool {
	switch c.kind {
	case inequality:
		return test(&c.form)
	case blocked:
		return false
	}
	decisive := c.kind == anyOf
	for _, part := range c.parts {
		if part.holds(test) == decisive {
			return decisive
		}
	}
	return !decisive
}

func atSample(f *affine.Form) bool { return f[affine.One] >= 0 }

// obstacle returns what c needs in order to hold at the sample, if anything
// helps. The need is zero if c holds as it is.
func (c *condition) obstacle() (need coarse, helps bool) {
	switch c.kind {
	case inequality:
		return coarse{}, atSample(&c.form)
	case blocked:
		return c.need, true
	}

	helps = c.kind != anyOf
	for _, part := range c.parts {
		partNeed, partHelps := part.obstacle()
		switch {
		case c.kind != anyOf && !partHelps:
			return coarse{}, false
		case c.kind == anyOf && partHelps && partNeed == coarse{}:
			return coarse{}, true
		case partHelps && need == coarse{}:
			need, helps = partNeed, true
		}
	}
	return need, helps
}

// limit is the inequality that ends a loop. It is nil for an endless loop.
type limit struct {
	form *affine.Form
	last int // the last turn, at the sample
}

// limit returns how far v can rise from 0 with c true. There is a limit only if
// c holds at the sample.
func (c *condition) limit(v affine.Variable) (_ limit, holds bool) {
	best := limit{last: math.MaxInt}
	switch c.kind {
	case blocked:
		return best, false
	case inequality:
		if c.form[v] < 0 {
			best = limit{&c.form, c.form[affine.One] / -c.form[v]}
		}
		return best, atSample(&c.form)
	}

	holds = c.kind != anyOf
	for _, part := range c.parts {
		next, partHolds := part.limit(v)
		switch {
		case c.kind != anyOf && !partHolds:
			return best, false
		case c.kind != anyOf && next.before(best, v):
			best = next
		case c.kind == anyOf && partHolds && (!holds || best.before(next, v)):
			best, holds = next, true
		}
	}
	return best, holds
}

// before reports whether l ends its loop first. Of two that tie at the sample,
// it is the one that does so once the outer variables have risen.
func (l limit) before(other limit, v affine.Variable) bool {
	if l.last != other.last || l.form == nil {
		return l.last < other.last
	}
	for outer := v - 1; outer >= affine.N; outer-- {
		slope, otherSlope := l.form[outer]*-other.form[v], other.form[outer]*-l.form[v]
		if slope != otherSlope {
			return slope < otherSlope
		}
	}
	return false
}

// lastTurn returns the last turn as a form in the outer variables.
func (l limit) lastTurn(v affine.Variable) (affine.Form, error) {
	room := *l.form
	room[v] = 0
	last, ok := room.Over(-l.form[v])
	if !ok {
		return last, tooCoarse(room, -l.form[v])
	}
	return last, nil
}

// span is the values of n from low to high, among which is the sample's 0.
type span struct{ low, high int }

var everywhere = span{math.MinInt, math.MaxInt}

func (s span) meet(other span) span { return span{max(s.low, other.low), min(s.high, other.high)} }

// span returns values of n at which c holds, all for the same reasons. It must
// speak of n alone, and hold at the sample.
func (c *condition) span() span {
	switch c.kind {
	case inequality:
		value, slope := c.form[affine.One], c.form[affine.N]
		if slope > 0 {
			return span{-ir.FloorDiv(value, slope), math.MaxInt}
		}
		return span{math.MinInt, value / -slope}
	case anyOf:
		// The reason that reaches highest is the likeliest to serve each large m.
		var best span
		for _, part := range c.parts {
			next := part.span()
			if next.high > best.high || next.high == best.high && next.low < best.low {
				best = next
			}
		}
		return best
	}

	common := everywhere
	for _, part := range c.parts {
		common = common.meet(part.span())
	}
	return common
}
