package find_test

import (
	"fmt"
	"io"
	"iter"
	"testing"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// write does the command's work: it finds n witnesses, walks and writes them.
func write(b *testing.B, witnesses iter.Seq2[*torus.Table, error], n int) {
	b.Helper()
	for t, err := range witnesses {
		if err == nil {
			err = witness.WriteLine(b.Context(), io.Discard, t)
		}
		if err != nil {
			b.Fatal(err)
		}
		n--
		if n == 0 {
			return
		}
	}
	b.Fatalf("%d witnesses are missing", n)
}

// first times the first witness, with a new seed in each round.
func first(b *testing.B, engine func(seed uint64) search.Engine, problems ...search.Problem) {
	for _, p := range problems {
		b.Run(fmt.Sprintf("m=%d/free=%d", p.Torus, p.FreeLayers()), func(b *testing.B) {
			b.ReportAllocs()
			for seed := uint64(0); b.Loop(); seed++ {
				write(b, find.Witnesses(b.Context(), p, engine(seed)), 1)
			}
		})
	}
}

func BenchmarkSAT(b *testing.B) {
	first(b, func(seed uint64) search.Engine { return find.SAT{Seed: seed} },
		search.Problem{Torus: 4}, search.Problem{Torus: 16}, search.Problem{Torus: 32})
}

func BenchmarkKempe(b *testing.B) {
	first(b, func(seed uint64) search.Engine { return search.Kempe{Seed: seed} },
		search.Problem{Torus: 32}, search.Problem{Torus: 100}, search.Problem{Torus: 256},
		search.Problem{Torus: 16, CanonicalLayers: 14}, search.Problem{Torus: 64, CanonicalLayers: 61})
}

func BenchmarkSample100000(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		write(b, find.Witnesses(b.Context(), search.Problem{Torus: 4}, search.Sample{}), 100_000)
	}
}

func BenchmarkAll100000(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		write(b, find.All(b.Context(), search.Problem{Torus: 4}, census.Shard{}), 100_000)
	}
}

func BenchmarkSATExhaustsM3(b *testing.B) {
	for b.Loop() {
		write(b, find.Witnesses(b.Context(), search.Problem{Torus: 3}, find.SAT{}), 27_324)
	}
}

func BenchmarkRefuteOneFreeLayer(b *testing.B) {
	for b.Loop() {
		if _, err := (find.SAT{}).Refute(b.Context(), search.Problem{Torus: 16, CanonicalLayers: 15}); err != nil {
			b.Fatal(err)
		}
	}
}
