package tourfind

import (
	"math"

	"github.com/tricycle/tricycle/checks/internal/affine"
)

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
	if l.last != other.last || l.form == nil || other.form == nil {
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
// speak of n alone, and each of its inequalities must hold at the sample.
func (c *condition) span() span {
	switch c.kind {
	case inequality:
		value, slope := c.form[affine.One], c.form[affine.N]
		if slope > 0 {
			return span{-(value / slope), math.MaxInt}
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
