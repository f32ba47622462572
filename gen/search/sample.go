package search

import (
	"context"
	"iter"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/torus"
)

// Sample is the engine that draws each decomposition exactly uniformly from
// those not yet drawn, for m up to [census.MaxSample].
type Sample struct{ Seed uint64 }

// Check implements [Engine].
func (Sample) Check(p Problem) error {
	return checkLayerwise(p, torus.LimitError{
		What: "the sample engine", Max: census.MaxSample, Instead: "use the kempe or the sat engine",
	})
}

// Search implements [Engine].
func (e Sample) Search(ctx context.Context, p Problem) iter.Seq2[*torus.Table, error] {
	if err := e.Check(p); err != nil {
		return failure(err)
	}
	return census.Sample(ctx, p.Torus, p.allows, e.Seed, p.InvariantUnder...)
}

// List is the engine that goes through the decompositions in a fixed order and
// in constant memory, for m up to [census.MaxExact]. If Shard is set, it keeps
// to that part of them, and its end says only that the part has no more.
type List struct{ Shard census.Shard }

// Check implements [Engine].
func (List) Check(p Problem) error {
	return checkLayerwise(p, torus.LimitError{
		What: "listing every decomposition", Max: census.MaxExact, Instead: "ask for some number of them",
	})
}

// Search implements [Engine].
func (e List) Search(ctx context.Context, p Problem) iter.Seq2[*torus.Table, error] {
	if err := e.Check(p); err != nil {
		return failure(err)
	}
	allow := p.allows
	if p.UpToSymmetry && !p.Constrained() {
		// Renaming the colors puts 012 first, so every representative starts so.
		allow = func(at torus.Point, w torus.Word) bool { return at != torus.Point{} || w == torus.Canonical }
	}
	return census.All(ctx, p.Torus, allow, e.Shard, p.InvariantUnder...)
}

// checkLayerwise is Check for an engine that lists the colorings of a layer.
func checkLayerwise(p Problem, limit torus.LimitError) error {
	if err := p.Validate(); err != nil {
		return err
	}
	limit.M = p.Torus.M()
	if limit.M > limit.Max {
		return &limit
	}
	return nil
}
