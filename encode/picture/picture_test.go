package picture_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

type writeFunc func(context.Context, io.Writer, *torus.Table) error

func viewWriter(v picture.View) writeFunc {
	return func(ctx context.Context, w io.Writer, t *torus.Table) error {
		return picture.WriteSVG(ctx, w, t, picture.Figure{View: v})
	}
}

var writers = []struct {
	name  string
	limit int
	write writeFunc
}{
	{"dot", picture.MaxDOT, picture.WriteDOT},
	{"latex", picture.MaxLaTeX, picture.WriteLaTeX},
	{"layers", picture.MaxLayers, viewWriter(picture.Layers)},
	{"cycles", picture.MaxCycles, viewWriter(picture.Cycles)},
	{"defects", picture.MaxDefects, viewWriter(picture.Defects)},
	{"lanes", picture.MaxLanes, viewWriter(picture.Lanes)},
}

func written(t *testing.T, write writeFunc, table *torus.Table) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(t.Context(), &out, table); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func canonical(tb testing.TB, m int) *torus.Table {
	tb.Helper()
	table, err := torus.NewTable(torus.Torus(m))
	if err != nil {
		tb.Fatal(err)
	}
	return table
}

// noise has any of the 27 words at each vertex.
func noise(tb testing.TB, m int, seed uint64) *torus.Table {
	tb.Helper()
	table, random := canonical(tb, m), rand.New(rand.NewPCG(seed, uint64(m)))
	direction := func() torus.Direction { return torus.Direction(random.IntN(3)) }
	for v := range table.Words() {
		table.Words()[v] = torus.NewWord(direction(), direction(), direction())
	}
	return table
}

func TestLimits(t *testing.T) {
	for _, w := range writers {
		var out bytes.Buffer
		err := w.write(t.Context(), &out, canonical(t, w.limit+1))
		limit, ok := errors.AsType[*torus.LimitError](err)
		if !ok || limit.Max != w.limit || limit.Instead == "" || out.Len() > 0 {
			t.Errorf("%s past its limit: %v, after %d bytes", w.name, err, out.Len())
		}
	}
}

// hook is a writer that calls itself on every write.
type hook func() error

func (h hook) Write(p []byte) (int, error) { return len(p), h() }

func TestWritersStop(t *testing.T) {
	errFull := errors.New("disk full")
	table := ruletest.Table(t, "paper", 6)
	for _, w := range writers {
		if err := w.write(t.Context(), hook(func() error { return errFull }), table); !errors.Is(err, errFull) {
			t.Errorf("%s on a full disk: %v", w.name, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		writes := 0
		err := w.write(ctx, hook(func() error { writes++; cancel(); return nil }), table)
		cancel()
		if !errors.Is(err, context.Canceled) || writes != 1 {
			t.Errorf("%s, canceled in its first write: %v after %d writes", w.name, err, writes)
		}
	}
}

// BenchmarkWrite runs each writer at its limit, on a table without structure.
func BenchmarkWrite(b *testing.B) {
	for _, w := range writers {
		b.Run(w.name, func(b *testing.B) {
			table := noise(b, w.limit, 1)
			b.ReportAllocs()
			for b.Loop() {
				if err := w.write(b.Context(), io.Discard, table); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
