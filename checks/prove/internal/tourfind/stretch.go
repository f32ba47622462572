package tourfind

import (
	"errors"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// maxStepPeriod is the most steps in one turn of a stretch.
const maxStepPeriod = 32

// stretch returns the longest loop of steps from a vertex, or else one step. It
// has its move even then.
func (v *variant) stretch(from vertex) (tour.Loop[step], error) {
	ahead := v.directionsAhead(from.sample())
	period, repeats := periodOf(ahead)
	for period <= len(ahead)/2 {
		loop, err := v.repeat(from, ahead[:period])
		need, isCoarse := errors.AsType[coarseError](err)
		inTurn := isCoarse && need.variable == affine.T
		if !inTurn && !errors.Is(err, errNoFit) {
			return loop, err
		}
		if !inTurn || !repeats || need.by > maxStepPeriod {
			break
		}
		period *= need.by // the guards have a longer period than the steps
	}

	steps, err := v.steps(from, ahead[:1])
	return tour.Loop[step]{Move: moveOf(ahead[:1]), Body: steps}, err
}

// directionsAhead returns the next few steps of a lap.
func (v *variant) directionsAhead(p sample) []torus.Direction {
	ahead := make([]torus.Direction, min(2*maxStepPeriod, p.m-p.s))
	for n := range ahead {
		ahead[n] = v.direction(p)
		p = p.next(ahead[n])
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
func (v *variant) repeat(from vertex, directions []torus.Direction) (loop tour.Loop[step], _ error) {
	move, turn := moveOf(directions), affine.Linear(0, 1, affine.T)
	body, err := v.steps(vertex{from.m, from.at.Moved(move, turn)}, directions)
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
		return loop, errNoFit
	}
	last, err := end.lastTurn(affine.T)
	if err != nil {
		return loop, err
	}

	for n, step := range body {
		body[n].where = step.where.throughout(affine.T, last, atLeastZero)
	}
	return tour.Loop[step]{Last: new(tour.Form(last)), Move: move, Body: body}, nil
}

// steps returns the condition of each of some steps, which the sample takes.
func (v *variant) steps(here vertex, directions []torus.Direction) ([]step, error) {
	steps := make([]step, len(directions))
	for n, d := range directions {
		where := v.gives(here, d)
		if err := v.work.spend(costOfPart * where.size()); err != nil {
			return nil, err
		}
		if err := where.obstacle(); err != nil {
			return nil, err
		}
		steps[n] = step{d, where}
		here.at = here.at.Next(d)
	}
	return steps, nil
}

func moveOf(directions []torus.Direction) tour.Move {
	var end sample
	for _, d := range directions {
		end = end.next(d)
	}
	return tour.Move{I: end.i, J: end.j, S: end.s}
}
