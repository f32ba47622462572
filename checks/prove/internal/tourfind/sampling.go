package tourfind

import (
	"errors"
	"math"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// How a class is sampled.
const (
	// An orbit shows its pattern best from farUp, which is past the constants of
	// most rules, to tooFar, where its numbers may overflow.
	farUp, tooFar = 1 << 24, 1 << 40
	// Two m that differ by this are alike modulo each number up to 16.
	commonPeriod = 720_720
	// A class this small, or this low, is taken one m at a time.
	fewMembers, lowM = 8, 64
	// Up to this m, an orbit with no pattern at all is still within the limits.
	maxPlainM = 140
	// An orbit is narrow if its case would need this many like it. A few such are chance.
	narrowShare, maxNarrow = 5000, 4
)

// errOneByOne says that a case is better taken one m at a time.
var errOneByOne = errors.New("the class is too small to sample")

// sampleOf returns a typical m of a case, or 0 if it seems to have none.
func (f *finder) sampleOf(c tourcheck.Case) (int, error) {
	typical := typicalOf(c.Class)
	if len(c.Assumed) == 0 {
		return typical, nil
	}
	least, err := f.least(c, 0)
	if errors.Is(err, torus.ErrUndecided) {
		// None has turned up in a long search. Cutting the case will settle that.
		return 0, f.work.spend(costOfScan)
	}
	if err != nil || least == 0 {
		return 0, err
	}

	// It does no harm if no larger member turns up, so the search is kept short.
	if c.Class.Last == 0 && typical < tooFar {
		c.Class.Last = typical + farUp/4/c.Class.Step*c.Class.Step
	}
	m, err := f.least(c, typical)
	if err != nil || m == 0 {
		m = least
	}
	return m, nil
}

// typicalOf returns an m that is far up in a class with no end. In another it is
// off the middle, where the constants of a rule tend to meet.
func typicalOf(class tour.Class) int {
	if members := membersOf(class); members > 0 {
		return class.First + (members/2+members/13)*class.Step
	}
	room := max(math.MaxInt/8-class.First, 0)
	above := min(max(farUp, 4*min(class.First, room/4)), room)
	return class.First + above/class.Step*class.Step
}

func membersOf(class tour.Class) int { return tourcheck.Case{Class: class}.Members() }

func only(m int) tourcheck.Case { return tourcheck.Case{Class: tour.Class{First: m, Step: 1, Last: m}} }

// orbitFor returns an orbit that serves the member m of a case.
func (v *variant) orbitFor(c tourcheck.Case, m int) (*orbit, error) {
	if o := v.serving(only(m)); o != nil {
		return o, nil
	}
	members := c.Members()
	isSmall := members > 0 && (members <= fewMembers || c.Class.Last <= lowM)

	if (m < farUp || m > tooFar) && (!isSmall || m > lowM || members > fewMembers) {
		if err := v.traceFarUp(m); err != nil {
			return nil, err
		}
		if o := v.serving(only(m)); o != nil {
			return o, nil
		}
	}

	switch {
	case members == 1:
		return v.orbitAt(m, 0)
	case isSmall:
		return nil, errOneByOne
	}
	o, err := v.wideOrbit(c, m)
	if is[stuckError](err) && members > 0 && c.Class.Last <= maxPlainM {
		return nil, errOneByOne
	}
	return o, err
}

// traceFarUp adds the orbit of an m that is like the given one, but of the best
// size, unless that is out of reach. It often serves the given one too.
func (v *variant) traceFarUp(like int) error {
	m := (farUp/commonPeriod+1)*commonPeriod + like%commonPeriod
	if v.stuckFarUp || v.serving(only(m)) != nil {
		return nil
	}
	_, err := v.orbitAt(m, 1)
	if is[stuckError](err) {
		v.stuckFarUp = true
		return nil
	}
	return err
}

// wideOrbit returns the orbit at the member m of a large case. It gives up once
// several have served next to nothing of theirs.
func (v *variant) wideOrbit(c tourcheck.Case, m int) (*orbit, error) {
	if v.narrow >= maxNarrow && widthOf(c.Class) > narrowShare {
		return nil, stuck("its orbit follows no pattern that lasts from one m to the next")
	}
	o, err := v.orbitAt(m, 1)
	if err != nil {
		return nil, err
	}
	if o.class.Last != 0 && widthOf(o.class) < min(widthOf(c.Class), m)/narrowShare {
		v.narrow++
	}
	return o, nil
}

// widthOf returns how many numbers lie from the first m of a class to its last.
func widthOf(class tour.Class) int {
	if class.Last == 0 {
		return math.MaxInt
	}
	return class.Last - class.First + 1
}
