package sat_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

// BenchmarkFormulas has the parts of "build 32" that concern formulas.
func BenchmarkFormulas(b *testing.B) {
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	ctx, table := b.Context(), ruletest.Table(b, "paper", 32)
	pinned, err := cnf.Witness(table)
	must(err)
	subtour, err := cnf.Subtour(table)
	must(err)
	var file, proof bytes.Buffer
	must(dimacs.Write(ctx, &file, pinned))
	must(cnf.WriteSubtourProof(ctx, &proof, table))

	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			must(dimacs.Write(ctx, io.Discard, pinned))
		}
	})
	b.Run("compare", func(b *testing.B) {
		for b.Loop() {
			_, err := dimacs.Compare(ctx, bytes.NewReader(file.Bytes()), pinned)
			must(err)
		}
	})
	b.Run("solve", func(b *testing.B) {
		for b.Loop() {
			_, err := sat.Solve(ctx, pinned)
			must(err)
		}
	})
	b.Run("lrat", func(b *testing.B) {
		for b.Loop() {
			must(lrat.Check(ctx, subtour, bytes.NewReader(proof.Bytes())))
		}
	})
}
