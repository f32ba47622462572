package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// condition says where a piece of an orbit stays right: a tree of inequalities.
// The sample is where each variable is 0, so a form's constant is its value there.
// Conditions are shared, and never changed.
type condition struct {
	kind    kind
	form    affine.Form  // of an inequality: it is at least 0
	parts   []*condition // of allOf, anyOf and reason
	literal tour.Literal // what a reason shows
	need    error        // what a blocked reason lacks: a [coarseError] or an [openError]
}

type kind uint8

const (
	inequality kind = iota
	allOf
	anyOf
	reason  // its one part shows a literal
	blocked // a reason that is true at the sample, but cannot be given yet
)

var (
	always = &condition{kind: allOf}
	never  = &condition{kind: anyOf}
)

func atLeastZero(f affine.Form) *condition {
	switch {
	case f[affine.One] < 0 && f.Within(affine.N):
		return never // no other m is of interest while this one is the sample
	case f.Within(affine.One):
		return always
	}
	return &condition{form: f}
}

// fromSample is [atLeastZero] for the reasons that begin at the sample.
func fromSample(f affine.Form) *condition {
	if f[affine.One] < 0 {
		return never
	}
	return atLeastZero(f)
}

func positive(f affine.Form) *condition { return atLeastZero(f.Plus(-1)) }

func zero(f affine.Form) *condition { return all(atLeastZero(f), atLeastZero(f.Times(-1))) }

// inRange says that least ≤ f < m.
func inRange(least int, f, m affine.Form) *condition {
	return all(atLeastZero(f.Plus(-least)), positive(m.Minus(f)))
}

func because(literal tour.Literal, c *condition) *condition {
	if c == never {
		return never
	}
	return &condition{kind: reason, literal: literal, parts: []*condition{c}}
}

func all(parts ...*condition) *condition { return join(allOf, parts, itself) }

func either(parts ...*condition) *condition { return join(anyOf, parts, itself) }

func itself(c *condition) *condition { return c }

// join makes one condition of the images of some parts. It stops at one that decides it.
func join[Part any](how kind, parts []Part, image func(Part) *condition) *condition {
	neutral, decisive := always, never
	if how == anyOf {
		neutral, decisive = never, always
	}

	kept := make([]*condition, 0, 16)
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

// rewrite replaces each inequality, and drops what is blocked.
func (c *condition) rewrite(image func(*condition) *condition) *condition {
	switch c.kind {
	case inequality:
		return image(c)
	case reason:
		return because(c.literal, c.parts[0].rewrite(image))
	case blocked:
		return never
	}
	return join(c.kind, c.parts, func(part *condition) *condition { return part.rewrite(image) })
}

// keeping returns c with the inequalities that fail a test taken as false.
func (c *condition) keeping(test func(*affine.Form) bool) *condition {
	return c.rewrite(func(leaf *condition) *condition {
		if !test(&leaf.form) {
			return never
		}
		return leaf
	})
}

// throughout returns where c holds for one reason as v runs from 0 to last. It
// hands the least value of each form to state.
func (c *condition) throughout(v affine.Variable, last affine.Form, state func(affine.Form) *condition) *condition {
	return c.rewrite(func(leaf *condition) *condition {
		if leaf.form[v] == 0 {
			return leaf
		}
		return state(leaf.form.Least(v, last))
	})
}

// each visits c and all of its parts.
func (c *condition) each(visit func(*condition)) {
	visit(c)
	for _, part := range c.parts {
		part.each(visit)
	}
}

// eachForced visits c and those of its parts to which it offers no alternative.
func (c *condition) eachForced(visit func(*condition)) {
	visit(c)
	if c.kind == anyOf {
		return
	}
	for _, part := range c.parts {
		part.eachForced(visit)
	}
}

func (c *condition) size() (parts int) {
	c.each(func(*condition) { parts++ })
	return parts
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

// needs returns what stands between c and the sample: the needs of the blocked
// reasons that would make it hold. It reports false if nothing would.
func (c *condition) needs() (needs []error, possible bool) {
	switch c.kind {
	case inequality:
		return nil, atSample(&c.form)
	case blocked:
		return []error{c.need}, true
	}

	possible = c.kind != anyOf
	for _, part := range c.parts {
		more, partPossible := part.needs()
		switch {
		case c.kind != anyOf && !partPossible:
			return nil, false
		case c.kind == anyOf && partPossible && more == nil:
			return nil, true
		case partPossible:
			needs, possible = append(needs, more...), true
		}
	}
	return needs, possible
}

// obstacle returns nil if c holds at the sample, and otherwise its first need.
// Knowing more of m comes first, as that may put a whole line out of the way.
func (c *condition) obstacle() error {
	needs, possible := c.needs()
	switch {
	case !possible:
		return stuck("the rule's arithmetic overflows")
	case needs == nil:
		return nil
	}
	return needs[max(slices.IndexFunc(needs, is[openError]), 0)]
}
