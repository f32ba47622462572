package tourfind

import (
	"errors"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Limits on a lap.
const (
	maxLaps       = 2000 // of one variant, unless m is small
	maxStretches  = 300
	maxLapSpacing = 60 // of the progression of i or j, unless m is small
)

// lap is the way from a start in layer 0 back to that layer, with its whole
// domain: all the starts nearby, at each m, from which the way is the same.
// Its variables are n, x and y, as in [tour.Lap].
type lap struct {
	id      int
	m, i, j tour.Progression
	path    []tour.Loop[step]
	end     affine.Position
	// where says that each step is taken, each loop has a turn, and there are m steps in all.
	where *condition
	// domain is the same without its reasons.
	domain *domain
}

// step is one arc, and where the color takes it.
type step struct {
	direction torus.Direction
	where     *condition
}

// lapFrom returns a lap whose domain has the sample, and traces one if none is known.
func (v *variant) lapFrom(p sample) (*lap, error) {
	for _, l := range v.laps {
		v.work.charge(2 * costOfTest)
		if l.serves(p) {
			return l, nil
		}
	}

	if len(v.laps) >= maxLaps && p.m > maxPlainM {
		return nil, stuckBeyond("its orbits take more than %d different laps", maxLaps)
	}

	// Each division that has no form makes one of the progressions wider.
	l := &lap{id: len(v.laps)}
	l.m = tour.Progression{Base: p.m, Step: 1}
	l.i = tour.Progression{Base: p.i, Step: 1}
	l.j = tour.Progression{Base: p.j, Step: 1}
	progressions := [...]*tour.Progression{affine.N: &l.m, affine.X: &l.i, affine.Y: &l.j}
	for {
		err := v.trace(l)
		if err == nil {
			v.laps = append(v.laps, l)
			return l, nil
		}
		need, isCoarse := errors.AsType[coarseError](err)
		if !isCoarse {
			return nil, err
		}

		wider := progressions[need.variable]
		wider.Step = times(wider.Step, need.by)
		if max(l.i.Step, l.j.Step) > maxLapSpacing && p.m > maxPlainM {
			return nil, stuckBeyond("a lap depends on i or j modulo more than %d", maxLapSpacing)
		}
	}
}

// times multiplies as package affine does, which lets nothing overflow.
func times(a, b int) int { return affine.Constant(a).Times(b)[affine.One] }

// serves reports whether the lap's domain has a start.
func (l *lap) serves(p sample) bool {
	at, ok := l.indicesOf(p)
	return ok && l.domain.has(at)
}

// indicesOf returns the lap's n, x and y at a start, if that is in its progressions.
func (l *lap) indicesOf(p sample) (_ indices, ok bool) {
	n, x, y := p.m-l.m.Base, p.i-l.i.Base, p.j-l.j.Base
	if l.m.Step == 1 && l.i.Step == 1 && l.j.Step == 1 {
		return indices{n, x, y}, true
	}
	ok = n%l.m.Step == 0 && x%l.i.Step == 0 && y%l.j.Step == 0
	return indices{n / l.m.Step, x / l.i.Step, y / l.j.Step}, ok
}

// arguments returns the lap's n, x and y at a reduced position.
func (l *lap) arguments(m affine.Form, at affine.Position) (affine.Arguments, error) {
	arguments := affine.Arguments{m, at.I, at.J}
	for n, progression := range [...]tour.Progression{l.m, l.i, l.j} {
		f := arguments[n]
		index, ok := f.Index(progression)
		switch {
		case ok:
			arguments[n] = index
		case (f[affine.One]-progression.Base)%progression.Step != 0:
			return arguments, errNoFit
		default:
			return arguments, tooCoarse(f, progression.Step)
		}
	}
	return arguments, nil
}

// firstOf returns the arguments at the sample, with each loop in its first turn.
func firstOf(arguments *affine.Arguments) indices {
	return indices{arguments[0][affine.One], arguments[1][affine.One], arguments[2][affine.One]}
}

// endAt returns where the lap leads from the start that has some arguments.
func (l *lap) endAt(arguments *affine.Arguments) affine.Position {
	return affine.Position{I: l.end.I.At(arguments), J: l.end.J.At(arguments)}
}

// trace follows the rule from the lap's start for m steps.
func (v *variant) trace(l *lap) error {
	here := vertex{m: affine.Linear(l.m.Base, l.m.Step, affine.N)}
	here.at.I = affine.Linear(l.i.Base, l.i.Step, affine.X)
	here.at.J = affine.Linear(l.j.Base, l.j.Step, affine.Y)

	l.path = nil
	var turning, steps []*condition
	for here.at.S[affine.One] < l.m.Base {
		if len(l.path) == maxStretches {
			return stuckBeyond("a lap turns more than %d times, in no pattern", maxStretches)
		}
		stretch, err := v.stretch(here)
		if err != nil {
			return err
		}

		turns := affine.Constant(1)
		if stretch.Last != nil {
			turns = affine.Form(*stretch.Last).Plus(1)
			turning = append(turning, positive(turns))
		}
		for _, step := range stretch.Body {
			steps = append(steps, step.where)
		}
		here.at = here.at.Moved(stretch.Move, turns)
		l.path = append(l.path, stretch)
	}

	l.end = affine.Position{I: here.at.I, J: here.at.J}
	l.where = all(all(turning...), zero(here.at.S.Minus(here.m)), all(steps...))
	l.domain = newDomain(l.where, (2-l.m.Base)/l.m.Step, v.work)
	return nil
}
