package find

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxSAT is the largest m of the sat engine, which gophersat's memory sets.
const maxSAT = sat.MaxPinned

// SAT is the engine that asks a solver for a coloring, forbids the short cycles
// that it has, and asks again. It honors every constraint. Its search ends
// without an error only once an LRAT proof that nothing is left has been checked.
type SAT struct {
	Seed uint64
	// Solver is a DIMACS solver and its arguments, to run in place of gophersat.
	// Nothing that it says is taken on trust.
	Solver []string
}

// Check implements [search.Engine].
func (SAT) Check(p search.Problem) error {
	if err := p.Validate(); err != nil || p.Torus.M() <= maxSAT {
		return err
	}
	limit := &torus.LimitError{What: "the sat engine", M: p.Torus.M(), Max: maxSAT}
	if (search.Kempe{}).Check(p) == nil {
		limit.Instead = "use the kempe engine"
	}
	return limit
}

// Search implements [search.Engine].
func (e SAT) Search(ctx context.Context, p search.Problem) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		if err := e.search(ctx, p, func(t *torus.Table) bool { return yield(t, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

func (e SAT) search(ctx context.Context, p search.Problem, yield func(*torus.Table) bool) error {
	r, err := e.newRun(p)
	if err != nil {
		return err
	}

	// The shortcut goes first, for as long as it finds something new now and then.
	var given search.Set
	fruitless := 0
	for hasShortcut(p) && fruitless < shortcutPatience {
		t, err := r.shortcut(ctx)
		if errors.Is(err, errNoColoring) {
			break
		}
		if err != nil {
			return err
		}
		isNew := t != nil && given.Add(t)
		if !isNew {
			fruitless++
			continue
		}
		fruitless = 0
		if !yield(t) {
			return nil
		}
	}

	// The full formula gives the rest, and passes over what has been given.
	_, err = r.exhaust(ctx, part{}, func(t *torus.Table) bool { return !given.Add(t) || yield(t) })
	if errors.Is(err, errStopped) {
		return nil
	}
	return err
}

// Refutation shows that a problem has no solution.
type Refutation struct {
	// Formula has the degree constraints, those of the problem, and clauses that
	// each forbid one cycle shorter than m³. So every solution is a model of it.
	Formula dimacs.Formula
	// LRAT is a checked proof that Formula has no model.
	LRAT []byte
}

// Refute proves that p has no solution, or returns [sat.ErrSatisfiable].
func (e SAT) Refute(ctx context.Context, p search.Problem) (*Refutation, error) {
	r, err := e.newRun(p)
	if err != nil {
		return nil, err
	}
	refutation, err := r.exhaust(ctx, part{}, func(*torus.Table) bool { return false })
	if errors.Is(err, errStopped) {
		err = sat.ErrSatisfiable
	}
	return refutation, err
}

// run is one search by the sat engine.
type run struct {
	problem search.Problem
	program []string
	rng     *rand.Rand
}

func (e SAT) newRun(p search.Problem) (*run, error) {
	// Classes are the driver's to tell apart, and exist exactly if solutions do.
	p.UpToSymmetry = false
	return &run{p, e.Solver, rand.New(rand.NewPCG(e.Seed, ^e.Seed))}, e.Check(p)
}
