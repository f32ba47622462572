package census

import (
	"cmp"
	"context"
	"iter"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// All yields the shard's part of the decompositions of t whose words pass
// allow and which the maps fix, each once, in a fixed order and in constant
// memory. The tables are the caller's to keep. If the sequence ends with no
// error, there are no more.
func All(ctx context.Context, t torus.Torus, allow Filter, shard Shard, fixedBy ...symmetry.Map) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		err := admit(t, "listing every decomposition", MaxExact, "ask for some number of them instead")
		if err == nil {
			err = cmp.Or(shard.check(), actOn(t, fixedBy))
		}
		if err == nil {
			cat := newCatalog(t)
			err = cat.filtered(allow).fixedBy(fixedBy...).each(ctx, shard, cat.writing(yield))
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// writing turns a consumer of tables into one of stacks.
func (cat *catalog) writing(yield func(*torus.Table, error) bool) func(*stack) bool {
	return func(st *stack) bool {
		table, err := cat.table(st)
		return yield(table, err) && err == nil
	}
}
