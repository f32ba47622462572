package census

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// patience is how many draws in a row may find nothing new before [Sample]
// gives up.
const patience = 1 << 27

// listingRatio says when drawing gives way to listing what is left: once the
// draws number more than the urn's colorings divided by this.
const listingRatio = 4

// Sample yields the decompositions of t whose words pass allow and which the
// maps fix, in a random order that the seed decides: each is exactly uniform
// over those not yet given. The tables are the caller's to keep. Memory grows
// with the number given.
//
// If the sequence ends with no error, there are no more. Where there are
// more than 2²⁹ colorings and next to no decompositions among them, it may end
// with an error that wraps [torus.ErrUndecided].
func Sample(
	ctx context.Context, t torus.Torus, allow Filter, seed uint64, fixedBy ...symmetry.Map,
) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		if err := admit(t, "uniform sampling", MaxSample, "use the sat or kempe engine"); err != nil {
			yield(nil, err)
			return
		}
		if err := actOn(t, fixedBy); err != nil {
			yield(nil, err)
			return
		}

		cat := newCatalog(t)
		colorings := cat.filtered(allow).fixedBy(fixedBy...)
		if err := colorings.shuffled(ctx, newRand(seed, 0), patience, cat.writing(yield)); err != nil {
			yield(nil, err)
		}
	}
}

// newRand returns one of a seed's independent streams.
func newRand(seed, stream uint64) *rand.Rand {
	// PCG states that differ in a few low bits start out alike, so spread them.
	const golden = 0x9e3779b97f4a7c15
	spread := func(n uint64) uint64 { return rand.NewPCG(n, golden).Uint64() }
	return rand.New(rand.NewPCG(spread(seed), spread(stream)))
}

// shuffled yields the decompositions of sp in a uniformly random order.
func (sp *space) shuffled(ctx context.Context, rng *rand.Rand, patience int, yield func(*stack) bool) error {
	if sp.barren() {
		return nil
	}
	urn := sp.urn()
	maxDraws := int(min(urn.size()/listingRatio, 1<<62))
	given := stackSet{}
	lastNew := 0 // the last draw that gave something

	var st stack
	for draws := range maxDraws {
		if draws%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if draws-lastNew >= patience {
			return fmt.Errorf("%w: %d random colorings in a row held no new decomposition, "+
				"and there are too many to try them all; use the sat engine", torus.ErrUndecided, patience)
		}

		drawn := urn.draw(rng, &st)
		if !drawn || !sp.decomposes(&st) || given.has(&st) {
			continue
		}
		given[st] = struct{}{}
		lastNew = draws
		if !yield(&st) {
			return nil
		}
	}
	return shuffledRest(ctx, sp, rng, given, yield)
}

// stackSet is a set of colorings.
type stackSet map[stack]struct{}

func (set stackSet) has(st *stack) bool {
	_, ok := set[*st]
	return ok
}

// shuffledRest lists and shuffles what was not given. Drawing alone could
// never tell that nothing is left.
func shuffledRest(ctx context.Context, p pool, rng *rand.Rand, given stackSet, yield func(*stack) bool) error {
	var rest []stack
	err := p.each(ctx, Shard{}, func(st *stack) bool {
		if !given.has(st) {
			rest = append(rest, *st)
		}
		return true
	})
	if err != nil {
		return err
	}

	rng.Shuffle(len(rest), func(a, b int) { rest[a], rest[b] = rest[b], rest[a] })
	for n := range rest {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !yield(&rest[n]) {
			break
		}
	}
	return nil
}
