package tourcheck

import (
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// follower checks one item from a position, and returns where it leads.
type follower[Item any] func(Scope, Item, affine.Position) (affine.Position, error)

// inTurn follows a list of items. Errors call an item by what.
func inTurn[Item any](what string, follow follower[Item]) follower[[]Item] {
	return func(s Scope, items []Item, at affine.Position) (_ affine.Position, err error) {
		for n, item := range items {
			at, err = follow(s, item, at)
			if err != nil {
				return at, fmt.Errorf("%s %d: %w", what, n, err)
			}
		}
		return at, nil
	}
}

// looped follows a loop. One check of its body, with the index a variable,
// stands for all of its turns.
func looped[Item any](body follower[[]Item]) follower[tour.Loop[Item]] {
	return func(s Scope, loop tour.Loop[Item], at affine.Position) (affine.Position, error) {
		if loop.Last == nil {
			if loop.Move != (tour.Move{}) {
				return at, errors.New("it has a move, but is no loop")
			}
			return body(s, loop.Body, at)
		}
		last := affine.Form(*loop.Last)
		if !s.binds(*loop.Last) || !s.NonNegative(last) {
			return at, errors.New("the loop is not shown to have a turn")
		}

		inside, index := s.Under(last)
		end, err := body(inside, loop.Body, at.Moved(loop.Move, index))
		if err != nil {
			return at, err
		}
		if !end.Same(at.Moved(loop.Move, index.Plus(1)), s.M) {
			return at, errors.New("a turn does not end where the next starts")
		}
		return at.Moved(loop.Move, last.Plus(1)), nil
	}
}

// length returns the number of items that some loops take.
func length[Item any](loops []tour.Loop[Item]) (total affine.Form) {
	for _, loop := range loops {
		turns := affine.Constant(1)
		if loop.Last != nil {
			turns = affine.Form(*loop.Last).Plus(1)
		}
		total = total.AddTimes(len(loop.Body), turns)
	}
	return total
}
