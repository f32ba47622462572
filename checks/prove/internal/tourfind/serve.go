package tourfind

import (
	"errors"
	"fmt"
	"math"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// How a class is sampled.
const (
	// A class with no end is sampled this far up, past the constants of most rules.
	farUp = 1 << 24
	// Two m that differ by this are alike modulo each number up to 16.
	commonPeriod = 720_720
	// A class this small, or this low, is taken one m at a time.
	fewMembers, lowM = 8, 64
	// Up to this m, an orbit with no pattern at all is still within the limits.
	maxPlainM = 140
)

// errOneByOne says that a case is better taken one m at a time.
var errOneByOne = errors.New("the class is too small to sample")

// serve finds tours for a case that the rule admits, and that has a member m.
func (f *finder) serve(c tourcheck.Case, known tourcheck.Known, m int) (tour.Cover, error) {
	var orbits [torus.Colors]*orbit
	var outOfReach error

	// One color that fails is enough, so the last that did goes first.
	for n := range torus.Colors {
		color := (f.suspect + n) % torus.Colors
		o, err := f.orbitFor(f.colors[color], c, known, m)
		open, isOpen := errors.AsType[openError](err)
		switch {
		case isOpen:
			return f.cutForAtom(c, open.atom)
		case errors.Is(err, errOneByOne):
			return f.cutByResidue(c, c.Members())
		case is[stuckError](err):
			if outOfReach == nil {
				outOfReach = fmt.Errorf("in color %d at m = %d, %w", color, m, err)
			}
		case err != nil:
			return tour.Cover{}, err
		case !o.hamilton:
			f.suspect = color
			return f.leaf(c, o)
		}
		orbits[color] = o
	}

	if outOfReach != nil {
		return tour.Cover{}, outOfReach
	}
	return f.leaf(c, orbits[:]...)
}

// leaf cites some orbits for a case, or cuts it if one does not serve all of it.
func (f *finder) leaf(c tourcheck.Case, orbits ...*orbit) (tour.Cover, error) {
	for _, o := range orbits {
		if !c.Within(o.class) {
			return f.cutToward(c, o.class)
		}
	}

	cover := tour.Cover{By: tour.Toured}
	for _, o := range orbits {
		if _, isCited := f.places[o]; !isCited {
			f.places[o] = len(f.cited)
			f.cited = append(f.cited, o)
		}
		cover.Tours = append(cover.Tours, f.places[o])
	}
	return cover, nil
}

// orbitFor returns an orbit that serves a whole case, or else its member m. It is
// of v, or of the branch of v that the known literals select.
func (f *finder) orbitFor(v *variant, c tourcheck.Case, known tourcheck.Known, m int) (*orbit, error) {
	if o := v.serving(c); o != nil {
		return o, nil
	}
	if v.open == nil {
		o, err := v.orbitFor(c, m)
		open, isOpen := errors.AsType[openError](err)
		if !isOpen {
			return o, err
		}
		v.open = &open
	}

	branch, err := v.branch(f.lines, known)
	if err != nil {
		return nil, err
	}
	return f.orbitFor(branch, c, known, m)
}

// orbitFor returns an orbit at the member m of a case.
func (v *variant) orbitFor(c tourcheck.Case, m int) (*orbit, error) {
	if o := v.serving(only(m)); o != nil {
		return o, nil
	}
	members := c.Members()
	if members == 0 {
		return v.orbitAt(m, 1)
	}

	// An orbit shows its pattern best at a very large m, and that often reaches down to this one.
	if members > fewMembers || m > lowM {
		far, err := v.farOrbit(m)
		if err != nil || far != nil && only(m).Within(far.class) {
			return far, err
		}
	}

	switch {
	case members == 1:
		return v.orbitAt(m, 0)
	case members <= fewMembers || c.Class.Last <= lowM:
		return nil, errOneByOne
	}
	o, err := v.orbitAt(m, 1)
	if is[stuckError](err) && c.Class.Last <= maxPlainM {
		return nil, errOneByOne
	}
	return o, err
}

// farOrbit returns the orbit at a very large m that is like the given one, or nil
// if that is out of reach.
func (v *variant) farOrbit(m int) (*orbit, error) {
	if m < farUp {
		m += farUp / commonPeriod * commonPeriod
	}
	if o := v.serving(only(m)); o != nil || v.hopeless {
		return o, nil
	}
	o, err := v.orbitAt(m, 1)
	if is[stuckError](err) {
		v.hopeless = true
		return nil, nil
	}
	return o, err
}

func only(m int) tourcheck.Case { return tourcheck.Case{Class: tour.Class{First: m, Step: 1, Last: m}} }

// sampleOf returns a typical m of a case, or 0 if it has none.
func (f *finder) sampleOf(c tourcheck.Case) (int, error) {
	typical := typicalOf(c.Class)
	if len(c.Assumed) == 0 {
		return typical, nil
	}
	least, err := f.least(c, 0)
	if err != nil || least == 0 {
		return 0, err
	}

	// It does no harm if no larger member turns up.
	if m, err := f.least(c, typical); err == nil && m != 0 {
		return m, nil
	}
	return least, nil
}

// typicalOf returns an m that is far up in a class with no end. In another it is
// off the middle, where the constants of a rule tend to meet.
func typicalOf(class tour.Class) int {
	if members := (tourcheck.Case{Class: class}).Members(); members > 0 {
		return class.First + (members/2+members/13)*class.Step
	}
	room := max(math.MaxInt/8-class.First, 0)
	above := min(max(farUp, 4*min(class.First, room/4)), room)
	return class.First + above/class.Step*class.Step
}
