package search

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/search/internal/descent"
	"github.com/tricycle/tricycle/gen/torus"
)

// kempePatience is how many descents in a row may find nothing new.
const kempePatience = 300

// Kempe is the engine for large m. It draws a coloring whose signs are those
// of a decomposition, and merges each color's cycles by Kempe swaps. The
// results are independent of each other, but not exactly uniform.
//
// Swaps cannot show that nothing is left. Once they stop finding new
// decompositions, [Sample] gives the rest if it can; else Kempe gives up.
type Kempe struct{ Seed uint64 }

// Check implements [Engine].
func (Kempe) Check(p Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	switch {
	case p.Torus.M() > torus.MaxTable:
		return &torus.LimitError{What: "the kempe engine", M: p.Torus.M(), Max: torus.MaxTable}
	case p.Fix != nil:
		return unsupportedError{"kempe", "fixed words"}
	case len(p.InvariantUnder) > 0:
		return unsupportedError{"kempe", "an invariance"}
	}
	return nil
}

// Search implements [Engine].
func (e Kempe) Search(ctx context.Context, p Problem) iter.Seq2[*torus.Table, error] {
	if err := e.Check(p); err != nil {
		return failure(err)
	}
	return func(yield func(*torus.Table, error) bool) {
		var given Set
		wanted := true
		err := e.descend(ctx, p, &given, func(t *torus.Table) bool {
			wanted = yield(t, nil)
			return wanted
		})
		if !wanted {
			return
		}
		if err != nil {
			yield(nil, err)
			return
		}

		// The swaps find nothing new. Only sampling can tell whether that is all.
		if p.Torus.M() > census.MaxSample {
			yield(nil, fmt.Errorf("%w: the kempe engine finds no new witness, "+
				"and cannot tell whether one exists; the sat engine can", torus.ErrUndecided))
			return
		}
		for t, err := range Sample(e).Search(ctx, p) {
			if err != nil {
				yield(nil, err)
				return
			}
			isNew := given.Add(t)
			if isNew && !yield(t, nil) {
				return
			}
		}
	}
}

// descend yields new decompositions until its patience runs out.
func (e Kempe) descend(ctx context.Context, p Problem, given *Set, yield func(*torus.Table) bool) error {
	if p.FreeLayers() < 2 {
		return nil // no descent ever ends well with one free layer
	}
	state := descent.New(p.Torus, p.FreeLayers(), rand.New(rand.NewPCG(e.Seed, e.Seed)))

	idle := 0 // descents since the last new decomposition
	for idle < kempePatience {
		idle++
		ok, err := state.Try(ctx)
		if err != nil {
			return err
		}
		if !ok {
			continue
		}

		t, err := state.Table()
		if err != nil {
			return err
		}
		isNew := given.Add(t)
		if !isNew {
			continue
		}
		idle = 0
		if !yield(t) {
			break
		}
	}
	return nil
}

// Scramble returns the kind of random coloring that [Kempe] starts from: it has
// many short Kempe cycles and, if such a one turns up, the signs of a
// decomposition. Of p's constraints it meets CanonicalLayers alone.
func Scramble(ctx context.Context, p Problem, rng *rand.Rand) (*torus.Table, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	// This also refuses an m that is too large, before any work is done.
	canonical, err := torus.NewTable(p.Torus)
	if err != nil {
		return nil, err
	}
	if p.FreeLayers() == 0 {
		return canonical, nil
	}

	state := descent.New(p.Torus, p.FreeLayers(), rng)
	if _, err := state.Scramble(ctx); err != nil {
		return nil, err
	}
	return state.Table()
}
