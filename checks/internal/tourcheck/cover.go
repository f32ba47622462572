package tourcheck

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Case is the m of a class at which some literals on m alone are true.
type Case struct {
	Class   tour.Class
	Assumed Known
}

// Everything returns the case of every m ≥ 2.
func Everything() Case { return Case{Class: tour.Class{First: 2, Step: 1}} }

// Members returns the size of the class, or 0 if it has no end.
func (c Case) Members() int {
	if c.Class.Last == 0 {
		return 0
	}
	return (c.Class.Last-c.Class.First)/c.Class.Step + 1
}

// ByRange cuts c into the indices below at, and the rest. Both must have a member.
func (c Case) ByRange(at int) []Case {
	low, high := c, c
	high.Class.First = c.member(at)
	low.Class.Last = c.member(at - 1)
	return []Case{low, high}
}

// ByResidue cuts c by the index modulo q. Each part must have a member.
func (c Case) ByResidue(q int) []Case {
	step := affine.Constant(c.Class.Step).Times(q)[affine.One]
	parts := make([]Case, q)
	for r := range parts {
		class := tour.Class{First: c.member(r), Step: step}
		if c.Class.Last != 0 {
			class.Last = c.Class.Last - (c.Class.Last-class.First)%step
		}
		parts[r] = Case{class, c.Assumed}
	}
	return parts
}

// ByAtom cuts c into the m at which an atom on m alone holds, and the rest.
func (c Case) ByAtom(atom tour.AtomID) []Case {
	return []Case{{c.Class, c.Assumed.With(atom.Is(true))}, {c.Class, c.Assumed.With(atom.Is(false))}}
}

func (c Case) member(n int) int {
	return affine.Constant(c.Class.First).AddTimes(n, affine.Constant(c.Class.Step))[affine.One]
}

// Within reports whether each m of c's class is in another class.
func (c Case) Within(other tour.Class) bool {
	class := c.Class
	starts := class.First >= other.First && (class.First-other.First)%other.Step == 0
	steps := class.First == class.Last || class.Step%other.Step == 0
	ends := other.Last == 0 || class.Last != 0 && class.Last <= other.Last
	return starts && steps && ends
}

// Known returns the literals on m alone that are shown for each m of c.
func (c Case) Known(r *tour.Rule) Known {
	s, known := ClassScope(c.Class), c.Assumed.With()
	for n, atom := range r.Atoms {
		if !atom.OnlyM {
			continue
		}
		if s.shows(atom, true, affine.Position{}) {
			known = append(known, tour.AtomID(n).Is(true))
		}
		if s.shows(atom, false, affine.Position{}) || s.divisorRefutes(atom) {
			known = append(known, tour.AtomID(n).Is(false))
		}
	}
	return known
}

// Contradicts reports whether the known literals leave c with no m at all.
func (c Case) Contradicts(known Known) bool {
	return slices.ContainsFunc(c.Assumed, func(l tour.Literal) bool { return known.Has(l.Not()) })
}

// cover confirms that a cover settles each m of a case, and notes its leaves.
func (c *checker) cover(cover *tour.Cover, of Case) error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	if len(cover.Parts) == 0 {
		if err := c.leaf(cover, of); err != nil {
			return fmt.Errorf("the class from m = %d in steps of %d: %w", of.Class.First, of.Class.Step, err)
		}
		return nil
	}

	hasIndex := func(n int) bool { return n >= 1 && (of.Members() == 0 || n < of.Members()) }
	var parts []Case
	switch {
	case cover.By == tour.ByRange && hasIndex(cover.At):
		parts = of.ByRange(cover.At)
	case cover.By == tour.ByResidue && hasIndex(len(cover.Parts)-1):
		parts = of.ByResidue(len(cover.Parts))
	case cover.By == tour.ByAtom && c.isOnM(cover.Atom):
		parts = of.ByAtom(cover.Atom)
	}
	if len(parts) != len(cover.Parts) {
		return fmt.Errorf("the class from m = %d in steps of %d cannot be cut so", of.Class.First, of.Class.Step)
	}

	for n, part := range parts {
		if err := c.cover(&cover.Parts[n], part); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) leaf(cover *tour.Cover, of Case) error {
	known := of.Known(c.rule)
	if cover.By == tour.Excluded {
		if !of.Contradicts(known) && !c.excludes.Follows(known) {
			return errors.New("the rule is not shown to exclude it")
		}
		return nil
	}
	if cover.By != tour.Toured {
		return errors.New("it is neither cut, excluded nor toured")
	}

	// Each cited tour must hold at every m of the case.
	leaf := Leaf{Case: of, Tours: cover.Tours}
	var colors []torus.Color
	for _, n := range cover.Tours {
		if n < 0 || n >= len(c.set.Tours) {
			return errors.New("there is no such tour")
		}
		t := &c.set.Tours[n]
		table := &c.set.Tables[t.Table]
		if !of.Within(t.Class) || !(Guard{Literals: table.Known}).Follows(known) {
			return fmt.Errorf("tour %d is not shown to serve it", n)
		}
		colors = append(colors, table.Color)
		if !c.verdict.Hamilton[n] {
			leaf.Failing = append(leaf.Failing, n)
		}
	}

	// It takes three Hamilton cycles to hold, and one short cycle at an admitted m to fail.
	switch {
	case leaf.Failing == nil && !slices.Equal(colors, []torus.Color{0, 1, 2}):
		return errors.New("it needs a tour for each color in turn")
	case leaf.Failing != nil && !c.admits.Follows(known):
		return errors.New("it fails, but the rule is not shown to admit it")
	}
	c.verdict.Leaves = append(c.verdict.Leaves, leaf)
	return nil
}
