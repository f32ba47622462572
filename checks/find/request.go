package find

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os/exec"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// EngineName names an engine for a [Request].
type EngineName string

// The engines. The empty name is AutoEngine too.
const (
	AutoEngine   EngineName = "auto"
	SampleEngine EngineName = "sample"
	KempeEngine  EngineName = "kempe"
	SATEngine    EngineName = "sat"
)

// Request is a search, and how to go about it. Only Problem is needed.
type Request struct {
	Problem search.Problem
	Engine  EngineName
	Seed    uint64
	// Solver is a DIMACS solver and its arguments. It implies the sat engine.
	Solver []string
	// All says that every solution will be taken. Where that can be done they are
	// then listed in constant memory, and Shard may choose a part of the listing.
	All   bool
	Shard census.Shard
	// Prove asks for a refutation if nothing exists.
	Prove bool
}

// NoneError ends a search that has established that its problem has no solution.
type NoneError struct {
	Problem    search.Problem
	Refutation *Refutation // if the request asked for one
}

func (e *NoneError) Error() string {
	verdict := fmt.Sprintf("nothing exists: %v has no decomposition", e.Problem.Torus)
	if e.Problem.Constrained() {
		verdict += " that meets the constraints"
	}
	return verdict
}

// ErrUnproved is wrapped, beside its cause, by the error of a search that found
// nothing, but did not get the refutation that was asked for.
var ErrUnproved = errors.New("the search found nothing, but has no proof of that")

// Search chooses the engines for a request, and yields the solutions for as long
// as the caller goes on. Each has been walked, meets the constraints, and comes once.
//
// The sequence ends at the first error. That is a [*NoneError] if nothing exists,
// and wraps [torus.ErrUndecided] if the engines gave up. If it ends with none,
// then the problem, or the shard, has no other solution.
func Search(ctx context.Context, r Request) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		witnesses, err := r.witnesses(ctx)
		if err != nil {
			yield(nil, err)
			return
		}
		found := false
		for t, err := range witnesses {
			if !yield(t, err) || err != nil {
				return
			}
			found = true
		}
		// An empty shard says nothing of the others.
		if !found && !r.sharded() {
			yield(nil, r.nothing(ctx))
		}
	}
}

func (r Request) sharded() bool { return r.Shard.N > 1 }

func (r Request) sat() SAT { return SAT{Seed: r.Seed, Solver: r.Solver} }

// check refuses now what would else fail at the end of a long search.
func (r Request) check() error {
	switch {
	case r.sharded() && !r.All:
		return errors.New("--shard splits --all; for more random witnesses, run with several seeds")
	case r.sharded() && r.Prove:
		return errors.New("--proof speaks of the whole search, so it cannot go with --shard")
	case r.All && r.Engine == KempeEngine:
		return errors.New("the kempe engine cannot honor --all; the sample and sat engines can")
	case len(r.Solver) > 0 && (r.Engine == SampleEngine || r.Engine == KempeEngine):
		return fmt.Errorf("--solver is for the sat engine, not for %s", r.Engine)
	}
	if err := r.Problem.Validate(); err != nil {
		return err
	}
	if len(r.Solver) > 0 {
		if _, err := exec.LookPath(r.Solver[0]); err != nil {
			return fmt.Errorf("--solver takes one program, and --solver-arg its arguments: %w", err)
		}
	}
	if err := r.sat().Check(r.Problem); r.Prove && err != nil {
		return fmt.Errorf("--proof needs the sat engine: %w", err)
	}
	return nil
}

// engines returns those to try, in order.
func (r Request) engines() ([]search.Engine, error) {
	switch r.Engine {
	case SampleEngine:
		return []search.Engine{search.Sample{Seed: r.Seed}}, nil
	case KempeEngine:
		return []search.Engine{search.Kempe{Seed: r.Seed}}, nil
	case SATEngine, AutoEngine, "":
		if r.onlySAT() {
			return []search.Engine{r.sat()}, nil
		}
		return Auto(r.Problem, r.Seed), nil
	}
	return nil, fmt.Errorf("there is no engine %.40q", r.Engine)
}

func (r Request) onlySAT() bool { return r.Engine == SATEngine || len(r.Solver) > 0 }

func (r Request) witnesses(ctx context.Context) (iter.Seq2[*torus.Table, error], error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	engines, err := r.engines()
	if err != nil {
		return nil, err
	}
	if r.All {
		unlisted := search.List{}.Check(r.Problem)
		switch {
		case unlisted == nil && !r.onlySAT():
			return All(ctx, r.Problem, r.Shard), nil
		case unlisted != nil && !r.Problem.Constrained(): // it would never end
			return nil, unlisted
		case r.sharded():
			return nil, fmt.Errorf("only the sample engine can honor --shard, for m <= %d", census.MaxExact)
		}
	}
	return Witnesses(ctx, r.Problem, engines...), engines[0].Check(r.Problem)
}

// nothing returns the verdict on a problem that has no solution.
func (r Request) nothing(ctx context.Context) error {
	if !r.Prove {
		return &NoneError{Problem: r.Problem}
	}
	refutation, err := r.sat().Refute(ctx, r.Problem)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUnproved, err)
	}
	return &NoneError{r.Problem, refutation}
}
