package tourfind

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

const (
	// A class with no end is sampled this far up, past the constants of most rules.
	farUp = 1 << 24
	// A class this small, or this low, is taken one m at a time.
	fewMembers, lowM = 8, 64
	// An atom that needs a longer step is assumed true and false in turn.
	maxAtomStep = 24
)

// settle returns the cover of a case. Until [finder.write] numbers them, its
// tours are places in f.cited.
func (f *finder) settle(c tourcheck.Case) (tour.Cover, error) {
	if err := f.work.spend(costOfCase); err != nil {
		return tour.Cover{}, err
	}
	known := c.Known(f.rule)
	if c.Contradicts(known) || f.excludes.Follows(known) {
		return tour.Cover{By: tour.Excluded}, nil
	}

	// First the case must decide whether it is admitted, and which lines apply.
	if open := atomsOf(foldGuard(f.excludes, known), nil); len(open) > 0 {
		return f.cutForAtom(c, open[0], maxAtomStep)
	}
	consulted, open, found := f.consult(known)
	if found {
		return f.cutForAtom(c, open, maxAtomStep)
	}
	if len(c.Assumed) > 0 {
		least, err := f.least(c, 0)
		if err != nil {
			return tour.Cover{}, err
		}
		if least == 0 {
			return f.cutEmpty(c)
		}
	}
	return f.serve(c, consulted)
}

// consult returns the known literals on which the rule's lines depend, or else an
// atom on m alone that is open.
func (f *finder) consult(known tourcheck.Known) (consulted tourcheck.Known, open tour.AtomID, found bool) {
	for {
		atoms := atomsOfLines(fold(f.lines, consulted))
		n := slices.IndexFunc(atoms, func(atom tour.AtomID) bool { return f.rule.Atoms[atom].OnlyM })
		if n < 0 {
			return consulted, 0, false
		}
		atom := atoms[n]
		if !known.Has(atom.Is(true)) && !known.Has(atom.Is(false)) {
			return nil, atom, true
		}
		consulted = append(consulted, atom.Is(known.Has(atom.Is(true))))
	}
}

// cutForAtom cuts a case so that an atom on m alone gets one outcome in each part.
func (f *finder) cutForAtom(c tourcheck.Case, id tour.AtomID, maxStep int) (tour.Cover, error) {
	atom, m := f.rule.Atoms[id], f.sampleOf(c)
	at := vertex{m: affine.Linear(m, c.Class.Step, affine.N)}
	where := at.shows(atom, id.Is(at.sample().holds(atom)))

	need, _ := where.obstacle()
	switch {
	case c.Members() > 1 && c.Members() <= fewMembers:
		return f.cutByResidue(c, c.Members())
	case need == coarse{} && where != never:
		valid := all(where.bare(), atLeastZero(at.m.Plus(-2))).span()
		steady := tour.Class{First: m + valid.low*c.Class.Step, Step: c.Class.Step}
		if valid.high < (math.MaxInt-m)/c.Class.Step {
			steady.Last = m + valid.high*c.Class.Step
		}
		if !c.Within(steady) {
			return f.cutToward(c, steady)
		}
	case need.variable == affine.N && need.by <= maxStep/c.Class.Step:
		return f.cutByResidue(c, need.by)
	}

	if c.Assumed.Has(id.Is(true)) || c.Assumed.Has(id.Is(false)) {
		return tour.Cover{}, stuck("no m from %d in steps of %d meets its guards on m, but their moduli are too large to show that",
			c.Class.First, c.Class.Step)
	}
	return f.cut(tour.Cover{By: tour.ByAtom, Atom: id}, c.ByAtom(id))
}

// cutEmpty cuts a case whose assumptions no m meets, until the checker sees that too.
func (f *finder) cutEmpty(c tourcheck.Case) (tour.Cover, error) {
	shown := tourcheck.Case{Class: c.Class}.Known(f.rule)
	n := slices.IndexFunc(c.Assumed, func(l tour.Literal) bool { return !shown.Has(l) })
	return f.cutForAtom(c, c.Assumed[max(n, 0)].Atom(), maxClassStep)
}

// serve finds tours for a case in which the rule's lines are settled.
func (f *finder) serve(c tourcheck.Case, consulted tourcheck.Known) (tour.Cover, error) {
	var orbits []*orbit
	var outOfReach error
	for color := range torus.Colors {
		o, err := f.orbitFor(c, f.variant(color, consulted))
		if reason, isStuck := errors.AsType[stuckError](err); isStuck {
			// It does not matter, if another color fails.
			outOfReach = cmp.Or(outOfReach, stuck("in color %d at m = %d, %s", color, f.sampleOf(c), reason))
			continue
		}
		switch {
		case err != nil:
			return tour.Cover{}, err
		case o == nil:
			return f.cutByResidue(c, c.Members())
		case !o.hamilton && !c.Within(o.class):
			return f.cutToward(c, o.class)
		case !o.hamilton:
			return f.leaf(append(orbits[:0], o)), nil
		}
		orbits = append(orbits, o)
	}

	for _, o := range orbits {
		if !c.Within(o.class) && outOfReach == nil {
			return f.cutToward(c, o.class)
		}
	}
	return f.leaf(orbits), outOfReach
}

// orbitFor returns an orbit that serves the whole case, or else its sample. It
// returns none for a case that is better taken one m at a time.
func (f *finder) orbitFor(c tourcheck.Case, v *variant) (*orbit, error) {
	m := f.sampleOf(c)
	alone := tourcheck.Case{Class: tour.Class{First: m, Step: 1, Last: m}}
	for _, part := range []tourcheck.Case{c, alone} {
		if n := slices.IndexFunc(v.orbits, func(o *orbit) bool { return part.Within(o.class) }); n >= 0 {
			return v.orbits[n], nil
		}
	}

	switch members := c.Members(); {
	case members == 1:
		return v.orbitAt(m, 0, f.work)
	case members > 0 && (members <= fewMembers || c.Class.Last <= lowM):
		return nil, nil
	}
	return v.orbitAt(m, 1, f.work)
}

// sampleOf returns an m in the middle of a class, or far up in one with no end.
func (f *finder) sampleOf(c tourcheck.Case) int {
	class := c.Class
	if class.Last != 0 {
		return class.First + c.Members()/2*class.Step
	}
	room := math.MaxInt/8 - class.First
	return class.First + min(max(farUp, 4*min(class.First, room/4)), max(room, 0))/class.Step*class.Step
}

// cutToward cuts a case so that one part comes closer to lying within a class.
func (f *finder) cutToward(c tourcheck.Case, class tour.Class) (tour.Cover, error) {
	step := c.Class.Step
	var at int
	switch {
	case c.Class.First < class.First && class.First-c.Class.First >= max(step, class.Step):
		at = (class.First-class.Step-c.Class.First)/step + 1
	case step%class.Step != 0:
		return f.cutByResidue(c, class.Step/torus.GCD(step, class.Step))
	case c.Class.First < class.First:
		at = 1
	default:
		at = (class.Last-c.Class.First)/step + 1
	}
	return f.cut(tour.Cover{By: tour.ByRange, At: at}, c.ByRange(at))
}

func (f *finder) cutByResidue(c tourcheck.Case, q int) (tour.Cover, error) {
	if members := c.Members(); members > 0 {
		q = min(q, members)
	} else if q > maxClassStep/c.Class.Step {
		return tour.Cover{}, stuck("it needs classes of m with a modulus beyond %d", maxClassStep)
	}
	return f.cut(tour.Cover{By: tour.ByResidue}, c.ByResidue(q))
}

// cut settles the parts of a case. The large m go first: their laps serve the small ones too.
func (f *finder) cut(cover tour.Cover, parts []tourcheck.Case) (_ tour.Cover, err error) {
	cover.Parts = make([]tour.Cover, len(parts))
	for n, part := range slices.Backward(parts) {
		cover.Parts[n], err = f.settle(part)
		if err != nil {
			return cover, err
		}
	}
	return cover, nil
}

func (f *finder) leaf(orbits []*orbit) tour.Cover {
	cover := tour.Cover{By: tour.Toured}
	for _, o := range orbits {
		if !slices.Contains(f.cited, o) {
			f.cited = append(f.cited, o)
		}
		cover.Tours = append(cover.Tours, slices.Index(f.cited, o))
	}
	return cover
}

// variant returns the variant of a color and some literals, and makes it on first use.
func (f *finder) variant(c torus.Color, known tourcheck.Known) *variant {
	key := fmt.Sprint(c, known)
	if f.variants[key] == nil {
		f.variants[key] = newVariant(f.rule, f.lines, c, known)
	}
	return f.variants[key]
}
