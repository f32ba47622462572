package tourfind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// spareSteps is what one search may spend on showing that further colors fail.
const spareSteps = 30_000

// admitted is a case that the rule admits, with the literals that it settles and a member.
type admitted struct {
	tourcheck.Case
	known tourcheck.Known
	m     int
}

// serve finds tours for a case.
func (f *finder) serve(c admitted) (tour.Cover, error) {
	var orbits [torus.Colors]*orbit
	var outOfReach error

	// One color that fails is enough, so the last that did goes first.
	for n := range torus.Colors {
		color := (f.suspect + n) % torus.Colors
		o, err := f.orbitFor(f.colors[color], c)
		open, isOpen := errors.AsType[openError](err)
		switch {
		case isOpen:
			return f.cutForAtom(c.Case, open.atom)
		case errors.Is(err, errOneByOne):
			return f.cutByResidue(c.Case, c.Members())
		case is[stuckError](err):
			if outOfReach == nil {
				outOfReach = fmt.Errorf("in color %d at m = %d, %w", color, c.m, err)
			}
		case errors.Is(err, ErrOutOfSteps):
			const format = "%w, which ran out in color %d at m = %d, after %d tours"
			return tour.Cover{}, fmt.Errorf(format, err, color, c.m, len(f.cited))
		case err != nil:
			return tour.Cover{}, err
		case !o.hamilton:
			f.suspect = color
			return f.refute(c, o)
		}
		orbits[color] = o
	}
	if outOfReach != nil {
		return tour.Cover{}, outOfReach
	}

	for _, o := range orbits {
		if !c.Within(o.class) {
			return f.cutToward(c.Case, o.class)
		}
	}
	return f.leaf(orbits[:]), nil
}

// refute cites an orbit that is no Hamilton cycle, and such orbits of the other
// colors as serve the same case and come cheap.
func (f *finder) refute(c admitted, failing *orbit) (tour.Cover, error) {
	if !c.Within(failing.class) {
		return f.cutToward(c.Case, failing.class)
	}

	var orbits []*orbit
	f.spare -= f.work.limited(f.spare, func() {
		for _, v := range f.colors {
			// Whatever goes wrong here, the first orbit is enough.
			o, err := f.orbitFor(v, c)
			switch {
			case v.color == failing.color:
				orbits = append(orbits, failing)
			case err == nil && !o.hamilton && c.Within(o.class):
				orbits = append(orbits, o)
			}
		}
	})
	return f.leaf(orbits), nil
}

func (f *finder) leaf(orbits []*orbit) tour.Cover {
	cover := tour.Cover{By: tour.Toured}
	for _, o := range orbits {
		if !slices.Contains(f.cited, o) {
			o.citation = len(f.cited)
			f.cited = append(f.cited, o)
		}
		cover.Tours = append(cover.Tours, o.citation)
	}
	return cover
}

// orbitFor returns an orbit that serves a whole case, or else its member. It is
// of v, or of the branch of v that the case selects.
func (f *finder) orbitFor(v *variant, c admitted) (*orbit, error) {
	if o := v.serving(c.Case); o != nil {
		return o, nil
	}
	if v.open == nil {
		o, err := v.orbitFor(c.Case, c.m)
		open, isOpen := errors.AsType[openError](err)
		if !isOpen {
			return o, err
		}
		v.open = &open
	}

	branch, err := v.branch(f.lines, c.known)
	if err != nil {
		return nil, err
	}
	return f.orbitFor(branch, c)
}
