package tourfind

import (
	"errors"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// A leg and a stage are as in package tour, but take laps with their whole domains.
type (
	leg   = tour.Loop[*lap]
	stage = tour.Loop[leg]
)

// place is a position in a nest of loops, as it is being fitted.
type place struct {
	m         affine.Form
	at        affine.Position
	innermost affine.Variable
	work      *budget
}

// fitted is an item whose counts have been worked out for a place.
type fitted[Item any] struct {
	item  Item
	end   affine.Position
	where *condition // each of its inequalities holds at the sample
}

// fitter takes an item for a guess at the way from a place. It ignores the
// item's counts, and makes each loop as long as it can be.
type fitter[Item any] func(place, Item) (fitted[Item], error)

// fitOpening fits a lap that may start anywhere.
func fitOpening(from place, l *lap) (fit fitted[*lap], _ error) {
	if err := from.work.spend(costOfVisit); err != nil {
		return fit, err
	}
	at := from.at.Reduce(from.m)
	arguments, err := l.arguments(from.m, at)
	if err != nil {
		return fit, err
	}

	where := l.domain.around(firstOf(&arguments)).rewrite(func(leaf *condition) *condition {
		from.work.charge(costOfPart * int(1+from.innermost))
		return atLeastZero(leaf.form.At(&arguments))
	})
	if where == never {
		return fit, errNoFit
	}

	// The checker reduces the start as it is at the first m of the class, so
	// that must take the same multiple of m as here.
	firstTurn := func(f affine.Form) affine.Form { return affine.Form{f[affine.One], f[affine.N]} }
	where = all(where, inRange(0, firstTurn(at.I), from.m), inRange(0, firstTurn(at.J), from.m))
	return fitted[*lap]{l, l.endAt(&arguments), where}, nil
}

// fitLap fits a lap that does not start at the origin.
func fitLap(from place, l *lap) (fitted[*lap], error) {
	fit, err := fitOpening(from, l)
	if err != nil {
		return fit, err
	}
	at := from.at.Reduce(from.m)
	offZero := func(f affine.Form) *condition { return all(fromSample(f.Plus(-1)), positive(from.m.Minus(f))) }
	offOrigin := either(offZero(at.I), offZero(at.J))
	if offOrigin == never {
		return fit, errNoFit
	}
	fit.where = all(fit.where, offOrigin)
	return fit, nil
}

func fitLaps(from place, laps []*lap) (fitted[[]*lap], error) { return fitInTurn(from, laps, fitLap) }

func fitLeg(from place, guess leg) (fitted[leg], error) { return fitLoop(from, guess, fitLaps, 1) }

func fitLegs(from place, legs []leg) (fitted[[]leg], error) { return fitInTurn(from, legs, fitLeg) }

func fitInTurn[Item any](from place, guesses []Item, fit fitter[Item]) (fitted[[]Item], error) {
	items, where := make([]Item, len(guesses)), make([]*condition, len(guesses))
	for n, guess := range guesses {
		next, err := fit(from, guess)
		if err != nil {
			return fitted[[]Item]{}, err
		}
		items[n], where[n], from.at = next.item, next.where, next.end
	}
	return fitted[[]Item]{items, from.at, all(where...)}, nil
}

// fitLoop fits the body once, with the index a new variable, and reads off its
// condition how many turns there are. It asks for at least some.
func fitLoop[Item any](
	from place, guess tour.Loop[Item], fit fitter[[]Item], fewest int,
) (fitted[tour.Loop[Item]], error) {
	type result = fitted[tour.Loop[Item]]
	if guess.Last == nil {
		body, err := fit(from, guess.Body)
		return result{tour.Loop[Item]{Body: body.item}, body.end, body.where}, err
	}

	v := from.innermost + 1
	turn := affine.Linear(0, 1, v)
	body, err := fit(place{from.m, from.at.Moved(guess.Move, turn), v, from.work}, guess.Body)
	if err != nil {
		return result{}, err
	}
	if !body.end.Same(from.at.Moved(guess.Move, turn.Plus(1)), from.m) {
		return result{}, errNoFit
	}

	// A loop that nothing ends is back at its start after m turns.
	last := from.m.Plus(-1)
	if end, _ := body.where.limit(v); end.form != nil {
		if end.last < fewest-1 {
			return result{}, errNoFit
		}
		last, err = end.lastTurn(v)
		if err != nil {
			return result{}, unlessShort(err, end.last)
		}
	}

	where := all(body.where.throughout(v, last, fromSample), atLeastZero(last))
	loop := tour.Loop[Item]{Last: new(tour.Form(last)), Move: guess.Move, Body: body.item}
	return result{loop, from.at.Moved(guess.Move, last.Plus(1)), where}, nil
}

// unlessShort withdraws the wish for a finer class of m, for a loop that is too short to be worth it.
func unlessShort(err error, last int) error {
	const worthAClass = 16
	need, isCoarse := errors.AsType[coarseError](err)
	if isCoarse && need.variable == affine.N && last < worthAClass {
		return errNoFit
	}
	return err
}
