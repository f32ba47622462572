package tourfind

import (
	"errors"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Limits on a lap.
const (
	maxStretches  = 300
	maxStepPeriod = 32 // of the steps that a loop repeats
	maxLapSpacing = 60 // of the progression of i or j
)

// lap is the way from a start in layer 0 back to that layer, with its whole
// domain: all the starts nearby, at each m, from which the way is the same.
// Its variables are n, x and y, as in [tour.Lap].
type lap struct {
	id      int
	m, i, j tour.Progression
	path    []tour.Loop[step]
	end     affine.Position
	// shape says that each loop has a turn, and that there are m steps in all.
	shape *condition
	// domain is that, and the condition of each step.
	domain *condition
}

type step struct {
	direction torus.Direction
	where     *condition
}

// lapFrom returns a lap whose domain has the sample, and traces one if none is known.
func (v *variant) lapFrom(p sample, work *budget) (*lap, error) {
	for _, l := range v.laps {
		if l.serves(p) {
			return l, nil
		}
	}

	// Each division that has no form makes one of the progressions wider.
	l := &lap{id: len(v.laps)}
	l.m, l.i, l.j = tour.Progression{Base: p.m, Step: 1}, tour.Progression{Base: p.i, Step: 1}, tour.Progression{Base: p.j, Step: 1}
	progressions := map[affine.Variable]*tour.Progression{affine.N: &l.m, affine.X: &l.i, affine.Y: &l.j}
	for {
		err := v.trace(l, work)
		need, isCoarse := errors.AsType[coarse](err)
		if !isCoarse {
			if err == nil {
				v.laps = append(v.laps, l)
			}
			return l, err
		}
		wider := progressions[need.variable]
		wider.Step = affine.Constant(wider.Step).Times(need.by)[affine.One]
		if max(l.i.Step, l.j.Step) > maxLapSpacing {
			return nil, stuck("a lap depends on i or j modulo more than %d", maxLapSpacing)
		}
	}
}

func (l *lap) serves(p sample) bool {
	n, x, y := p.m-l.m.Base, p.i-l.i.Base, p.j-l.j.Base
	if l.m.Step > 1 || l.i.Step > 1 || l.j.Step > 1 {
		if n%l.m.Step != 0 || x%l.i.Step != 0 || y%l.j.Step != 0 {
			return false
		}
		n, x, y = n/l.m.Step, x/l.i.Step, y/l.j.Step
	}
	return l.domain.holds(func(f *affine.Form) bool {
		return f[affine.One]+f[affine.N]*n+f[affine.X]*x+f[affine.Y]*y >= 0
	})
}

// trace follows the rule from the lap's start for m steps.
func (v *variant) trace(l *lap, work *budget) error {
	at := vertex{m: affine.Linear(l.m.Base, l.m.Step, affine.N)}
	at.at.I = affine.Linear(l.i.Base, l.i.Step, affine.X)
	at.at.J = affine.Linear(l.j.Base, l.j.Step, affine.Y)

	l.path = nil
	var shape, domain []*condition
	for at.at.S[affine.One] < l.m.Base {
		if len(l.path) == maxStretches {
			return stuck("a lap turns more than %d times, in no pattern", maxStretches)
		}
		if err := work.spend(costOfStretch); err != nil {
			return err
		}
		stretch, err := v.stretch(at)
		if err != nil {
			return err
		}

		turns := affine.Constant(1)
		if stretch.Last != nil {
			turns = affine.Form(*stretch.Last).Plus(1)
			shape = append(shape, positive(turns))
		}
		for _, step := range stretch.Body {
			domain = append(domain, step.where)
		}
		at.at = at.at.Moved(moveOf(stretch.Body), turns)
		l.path = append(l.path, stretch)
	}

	l.end = affine.Position{I: at.at.I, J: at.at.J}
	l.shape = all(all(shape...), zero(at.at.S.Minus(at.m)))
	l.domain = all(l.shape, all(domain...)).bare()
	return nil
}

// stretch returns the longest loop of steps from a vertex, or else one step.
func (v *variant) stretch(from vertex) (tour.Loop[step], error) {
	ahead := v.directionsAhead(from.sample())
	period, repeats := periodOf(ahead)
	for period <= len(ahead)/2 {
		loop, err := v.repeat(from, ahead[:period])
		need, isCoarse := errors.AsType[coarse](err)
		if isCoarse && need.variable == affine.T {
			// The guards have a longer period than the steps.
			if !repeats || period*need.by > maxStepPeriod {
				break
			}
			period *= need.by
			continue
		}
		if err != nil || loop.Last != nil {
			return loop, err
		}
		break
	}

	steps, err := v.steps(from, ahead[:1])
	return tour.Loop[step]{Body: steps}, err
}

// directionsAhead returns the next few steps of a lap.
func (v *variant) directionsAhead(p sample) []torus.Direction {
	ahead := make([]torus.Direction, min(2*maxStepPeriod, p.m-p.s))
	for n := range ahead {
		ahead[n] = v.direction(p)
		move := moveOf([]step{{direction: ahead[n]}})
		p = sample{p.m, p.i + move.I, p.j + move.J, p.s + 1}
	}
	return ahead
}

// periodOf returns the least period that the steps repeat. If there is none, it
// returns 1, since they may still begin with a short straight stretch.
func periodOf(steps []torus.Direction) (period int, repeats bool) {
	for period := 1; period <= len(steps)/2; period++ {
		if slices.Equal(steps[period:], steps[:len(steps)-period]) {
			return period, true
		}
	}
	return 1, false
}

// repeat makes a loop of some steps, if they are taken twice or more.
func (v *variant) repeat(from vertex, directions []torus.Direction) (loop tour.Loop[step], err error) {
	body := make([]step, len(directions))
	for n, d := range directions {
		body[n].direction = d
	}
	move, turn := moveOf(body), affine.Linear(0, 1, affine.T)
	body, err = v.steps(vertex{from.m, from.at.Moved(move, turn)}, directions)
	if err != nil {
		return loop, err
	}

	// The lap's end is a limit like any other.
	where := []*condition{atLeastZero(from.m.Minus(from.at.Moved(move, turn.Plus(1)).S))}
	for _, step := range body {
		where = append(where, step.where)
	}
	end, _ := all(where...).limit(affine.T)
	if end.last == 0 {
		return loop, nil
	}
	last, err := end.lastTurn(affine.T)
	if err != nil {
		return loop, err
	}

	for n, step := range body {
		body[n].where = step.where.rewrite(func(f affine.Form) *condition { return atLeastZero(f.Least(affine.T, last)) })
	}
	return tour.Loop[step]{Last: new(tour.Form(last)), Move: move, Body: body}, nil
}

// steps returns the condition of each of some steps, which the sample takes.
func (v *variant) steps(at vertex, directions []torus.Direction) ([]step, error) {
	steps := make([]step, len(directions))
	for n, d := range directions {
		where := v.gives(at, d)
		need, possible := where.obstacle()
		if !possible {
			return nil, stuck("the rule's arithmetic overflows")
		}
		if need != (coarse{}) {
			return nil, need
		}
		steps[n] = step{d, where.rewrite(atLeastZero)}
		at.at = at.at.Next(d)
	}
	return steps, nil
}

func moveOf(steps []step) tour.Move {
	var end affine.Position
	for _, step := range steps {
		end = end.Next(step.direction)
	}
	return tour.Move{I: end.I[affine.One], J: end.J[affine.One], S: len(steps)}
}
