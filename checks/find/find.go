// Package find runs search engines, and passes on only what it has checked: each
// witness has been walked, meets the constraints, and comes once.
//
// [Search] does all that the command "search" does. The package also holds [SAT],
// the engine that honors every constraint and can prove that a problem has no solution.
package find

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// Witnesses yields the solutions of p as the first engine finds them. If that
// one gives up, the next takes over. Memory grows with the number yielded.
//
// The sequence ends at the first error. If it ends with none, then p has no
// other solution.
func Witnesses(ctx context.Context, p search.Problem, engines ...search.Engine) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		var given search.Set
		err := errors.New("no engine to search with")
		for _, engine := range engines {
			err = drive(ctx, p, engine, func(t *torus.Table) (more bool, err error) {
				if p.UpToSymmetry {
					t, err = p.Representative(ctx, t)
					if err != nil {
						return false, err
					}
				}
				if !given.Add(t) {
					return true, nil
				}
				return pass(ctx, p, t, yield)
			})
			if !errors.Is(err, torus.ErrUndecided) {
				break
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// All yields the shard's part of the solutions of p in constant memory, by
// [search.List]. The parts are disjoint and make up the whole, also when p is
// UpToSymmetry. If the sequence ends with no error, the part has no more.
func All(ctx context.Context, p search.Problem, shard census.Shard) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		err := drive(ctx, p, search.List{Shard: shard}, func(t *torus.Table) (more bool, err error) {
			if p.UpToSymmetry {
				if ok, err := p.IsRepresentative(ctx, t); !ok {
					return true, err
				}
			}
			return pass(ctx, p, t, yield)
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// Auto returns the engines that suit p, in the order to give to [Witnesses].
func Auto(p search.Problem, seed uint64) []search.Engine {
	sat := SAT{Seed: seed}
	var first search.Engine = search.Sample{Seed: seed}
	if first.Check(p) != nil {
		first = search.Kempe{Seed: seed}
	}
	switch {
	case first.Check(p) != nil:
		return []search.Engine{sat}
	case sat.Check(p) != nil:
		return []search.Engine{first}
	}
	return []search.Engine{first, sat}
}

// taker is given each table that an engine finds.
type taker func(*torus.Table) (more bool, err error)

// drive hands take each table of the engine, until it wants no more.
func drive(ctx context.Context, p search.Problem, engine search.Engine, take taker) error {
	for t, err := range engine.Search(ctx, p) {
		if err != nil {
			return err
		}
		if t.Torus() != p.Torus {
			return fmt.Errorf("%w: it covers %v", errFaulty, t.Torus())
		}
		if more, err := take(t); !more || err != nil {
			return err
		}
	}
	return nil
}

var errFaulty = errors.New("an engine gave a table that is no solution")

// pass yields t if it is a solution.
func pass(
	ctx context.Context, p search.Problem, t *torus.Table, yield func(*torus.Table, error) bool,
) (more bool, err error) {
	flaws, err := walk.Check(ctx, t)
	switch {
	case err != nil:
		return false, err
	case len(flaws) > 0:
		return false, fmt.Errorf("%w: %v", errFaulty, flaws[0])
	case !p.Admits(t):
		return false, fmt.Errorf("%w: it breaks a constraint", errFaulty)
	}
	return yield(t, nil), nil
}
