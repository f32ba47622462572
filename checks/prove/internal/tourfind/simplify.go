package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
)

// simplifier shortens conditions in the variables of a lap. It compares only
// parallel inequalities, and so changes nothing of which loops a condition can be
// shown to hold for.
type simplifier struct {
	leastN int // at which m is still 2 or more
	work   *budget
}

// inContext returns c for where some forms are at least 0, without its reasons.
func (s simplifier) inContext(c *condition, given []affine.Form) *condition {
	s.work.charge(costOfPart + costOfTest*len(given))
	switch c.kind {
	case inequality:
		return s.inequality(c, given)
	case reason:
		return s.inContext(c.parts[0], given)
	case allOf:
		return s.conjunction(c.parts, given)
	case anyOf:
		return join(anyOf, c.parts, func(part *condition) *condition { return s.inContext(part, given) })
	}
	return never
}

func (s simplifier) inequality(c *condition, given []affine.Form) *condition {
	if s.follows(&c.form, &affine.Form{}) {
		return always
	}
	negation := c.form.Times(-1).Plus(-1)
	for n := range given {
		switch {
		case s.follows(&c.form, &given[n]):
			return always
		case s.follows(&negation, &given[n]):
			return never
		}
	}
	return c
}

// conjunction takes the parts that offer no choice first, as context for the others.
func (s simplifier) conjunction(parts []*condition, given []affine.Form) *condition {
	var plain, choices []*condition
	for _, part := range parts {
		part.eachForced(func(forced *condition) {
			switch forced.kind {
			case inequality, blocked:
				plain = append(plain, forced)
			case anyOf:
				choices = append(choices, forced)
			}
		})
	}

	return join(allOf, append(plain, choices...), func(part *condition) *condition {
		part = s.inContext(part, given)
		part.eachForced(func(forced *condition) {
			if forced.kind == inequality {
				given = append(given, forced.form)
			}
		})
		return part
	})
}

// withoutNeedless drops each part of c that says nothing beside one of its neighbors.
func (s simplifier) withoutNeedless(c *condition) *condition {
	if len(c.parts) == 0 {
		return c
	}
	c = join(c.kind, c.parts, s.withoutNeedless)
	replaces := func(part, other *condition) bool {
		if c.kind == allOf {
			return s.implies(part, other)
		}
		return s.implies(other, part)
	}

	var kept []*condition
	for _, part := range c.parts {
		if slices.ContainsFunc(kept, func(other *condition) bool { return replaces(other, part) }) {
			continue
		}
		kept = slices.DeleteFunc(kept, func(other *condition) bool { return replaces(part, other) })
		kept = append(kept, part)
	}
	if len(kept) == len(c.parts) {
		return c
	}
	return join(c.kind, kept, itself)
}

// implies reports whether b is seen to hold wherever a does.
func (s simplifier) implies(a, b *condition) bool {
	s.work.charge(2 * costOfTest)
	impliesB := func(part *condition) bool { return s.implies(part, b) }
	followsFromA := func(part *condition) bool { return s.implies(a, part) }
	switch {
	case s.work.isSpent():
		return false
	case a.kind == anyOf:
		return every(a.parts, impliesB)
	case b.kind == allOf:
		return every(b.parts, followsFromA)
	case b.kind == anyOf:
		return slices.ContainsFunc(b.parts, followsFromA)
	case a.kind == allOf:
		return slices.ContainsFunc(a.parts, impliesB)
	}
	return s.follows(&b.form, &a.form)
}

// follows reports whether f is parallel to g and no less, at each m.
func (s simplifier) follows(f, g *affine.Form) bool {
	if f[affine.X] != g[affine.X] || f[affine.Y] != g[affine.Y] || f[affine.N] < g[affine.N] {
		return false
	}
	return f[affine.One]-g[affine.One]+(f[affine.N]-g[affine.N])*s.leastN >= 0
}

func every(conditions []*condition, test func(*condition) bool) bool {
	for _, c := range conditions {
		if !test(c) {
			return false
		}
	}
	return true
}
