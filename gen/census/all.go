package census

import (
	"context"
	"iter"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// All yields the shard's part of the decompositions of t whose words pass
// allow and which the maps fix, each once, in a fixed order and in constant
// memory. The tables are the caller's to keep. If the sequence ends with no
// error, there are no more.
func All(
	ctx context.Context, t torus.Torus, allow Filter, shard Shard, fixedBy ...symmetry.Map,
) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		if err := admitListing(t, shard, fixedBy); err != nil {
			yield(nil, err)
			return
		}

		cat := newCatalog(t)
		colorings := cat.filtered(allow).fixedBy(fixedBy...)
		if err := colorings.each(ctx, shard, cat.writing(yield)); err != nil {
			yield(nil, err)
		}
	}
}

// admitListing refuses the arguments with which [All] cannot work.
func admitListing(t torus.Torus, shard Shard, fixedBy []symmetry.Map) error {
	if err := admit(t, "listing every decomposition", MaxExact, "ask for some number of them instead"); err != nil {
		return err
	}
	if err := shard.check(); err != nil {
		return err
	}
	return actOn(t, fixedBy)
}

// writing turns a consumer of tables into one of stacks.
func (cat *catalog) writing(yield func(*torus.Table, error) bool) func(*stack) bool {
	return func(st *stack) bool {
		table, err := cat.table(st)
		return yield(table, err) && err == nil
	}
}
