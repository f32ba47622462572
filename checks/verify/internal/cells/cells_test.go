package cells_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func point(t torus.Torus, s int, v cells.Vec) torus.Point {
	return torus.Point{I: v.I, J: v.J, K: ir.FloorMod(s-v.I-v.J, t.M())}
}

func TestEachVertexIsInOneCellWithItsWord(t *testing.T) {
	for seed := range 150 {
		text := ruletest.FreeRule(uint64(seed))
		in := ruletest.From(t, text, 3+seed%20)
		partition, err := cells.Partition(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		seen := map[torus.Point]bool{}
		for run := range cells.Runs(partition) {
			for s := run.From; s < run.To; s++ {
				for _, c := range run.Cells {
					for n := 0; c.Meets(s) && n < c.Patch(s).Width(); n++ {
						segment := c.Patch(s).Segment(n)
						for x := range segment.Len {
							p := point(in.Torus(), s, segment.Start.Plus(x, segment.Step))
							if seen[p] || in.Word(p) != c.Word {
								t.Fatalf("m = %d: %v is taken twice, or is not %v in\n%s",
									in.Torus().M(), p, c.Word, text)
							}
							seen[p] = true
						}
					}
				}
			}
		}
		if len(seen) != in.Torus().Size() {
			t.Fatalf("m = %d: the cells hold %d vertices of\n%s", in.Torus().M(), len(seen), text)
		}
	}
}

// At a huge m, a layer's areas must add up, and the corners have their words.
func TestHugeLayersAreCovered(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(100) {
		text := ruletest.LanesRule(seed)
		in := ruletest.From(t, text, 900_000_000+rng.IntN(1000))
		m := in.Torus().M()
		partition, err := cells.Partition(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		for run := range cells.Runs(partition) {
			s, area := run.From+rng.IntN(run.To-run.From), 0
			for _, c := range run.Cells {
				if !c.Meets(s) {
					continue
				}
				patch := c.Patch(s)
				area += patch.Area()
				for _, side := range []cells.Segment{patch.Segment(0), patch.Segment(patch.Width() - 1)} {
					for _, v := range []cells.Vec{side.Start, side.Start.Plus(side.Len-1, side.Step)} {
						p := point(in.Torus(), s, v)
						if min(v.I, v.J) < 0 || max(v.I, v.J) >= m || in.Word(p) != c.Word {
							t.Fatalf("m = %d: %v is no vertex with %v in\n%s", m, p, c.Word, text)
						}
					}
				}
			}
			if area != m*m {
				t.Fatalf("m = %d: layer %d has area %d in\n%s", m, s, area, text)
			}
		}
	}
}

func TestIntricateRulesAreRefused(t *testing.T) {
	for _, guard := range []string{
		"(1000003*i + 70001*j) % m == 5",
		"i % 1009 == j % 1013",
		"4000000000000*i > j",
	} {
		in := ruletest.Instance(t, "when "+guard+" -> 120 otherwise -> 012", 2_000_000)
		if _, err := cells.Partition(t.Context(), in); !errors.Is(err, torus.ErrUndecided) {
			t.Errorf("%s: got %v, want undecided", guard, err)
		}
	}
}
