package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
)

// simplifier shortens the domain of a lap, which is rewritten at each visit. As
// the rule's guards give it, it repeats a few inequalities hundreds of times.
//
// It compares only parallel inequalities, and so changes nothing of which loops
// the domain can be shown to hold.
type simplifier struct {
	leastN int // at which m is still 2 or more
}

// simplify returns c for where some forms are at least 0, without its reasons.
func (s simplifier) simplify(c *condition, given []affine.Form) *condition {
	switch c.kind {
	case inequality:
		return s.inequality(c, given)
	case reason:
		return s.simplify(c.parts[0], given)
	case allOf:
		return s.conjunction(c.parts, given)
	case anyOf:
		joined := join(anyOf, c.parts, func(part *condition) *condition { return s.simplify(part, given) })
		return s.withoutNeedless(joined)
	}
	return never
}

func (s simplifier) inequality(c *condition, given []affine.Form) *condition {
	negation := c.form.Times(-1).Plus(-1)
	if s.follows(&c.form, &affine.Form{}) {
		return always
	}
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

// conjunction simplifies each part in the light of the plain inequalities among
// the others, until that brings no new ones to light.
func (s simplifier) conjunction(parts []*condition, given []affine.Form) *condition {
	var plain []*condition
	for {
		var others []*condition
		found := len(plain)
		for _, part := range parts {
			part = s.simplify(part, given)
			if part == never {
				return never
			}
			for _, factor := range part.factors() {
				if factor.kind != inequality {
					others = append(others, factor)
					continue
				}
				plain = append(plain, factor)
				given = append(given, factor.form)
			}
		}
		if len(plain) == found || len(others) == 0 {
			return s.withoutNeedless(all(append(plain, others...)...))
		}
		parts = others
	}
}

// factors returns conditions that hold together just where c does.
func (c *condition) factors() []*condition {
	if c.kind == allOf {
		return c.parts
	}
	return []*condition{c}
}

// withoutNeedless drops each part of c that says nothing beside another.
func (s simplifier) withoutNeedless(c *condition) *condition {
	if len(c.parts) == 0 {
		return c
	}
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
	return join(c.kind, kept, itself)
}

// implies reports whether b is seen to hold wherever a does.
func (s simplifier) implies(a, b *condition) bool {
	impliesB := func(part *condition) bool { return s.implies(part, b) }
	followsFromA := func(part *condition) bool { return s.implies(a, part) }
	switch {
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
	return !slices.ContainsFunc(conditions, func(c *condition) bool { return !test(c) })
}
