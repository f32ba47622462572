package dynamics_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func analyze(tb testing.TB, a torus.Assignment) *dynamics.Analysis {
	tb.Helper()
	analysis, err := dynamics.Analyze(tb.Context(), a)
	if err != nil {
		tb.Fatal(err)
	}
	return analysis
}

// eachSample tests every built-in at small m: as a rule, as a table scrambled by
// Kempe swaps, and as a table with a few words overwritten.
func eachSample(t *testing.T, test func(t *testing.T, a torus.Assignment, table *torus.Table)) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range rule.BuiltinNames() {
		for m := 3; m <= 16; m++ {
			in, err := ruletest.Rule(t, name).At(m)
			if err != nil {
				continue
			}
			t.Run(fmt.Sprint(name, "/", m), func(t *testing.T) {
				table := ruletest.Table(t, name, m)
				test(t, in, table)
				point := func() torus.Point { return table.Torus().Point(torus.Vertex(random.IntN(m * m * m))) }
				if coloring, err := kempe.New(t.Context(), table); err == nil {
					for range 5 * m {
						pair := kempe.Pairs()[random.IntN(3)]
						if err := coloring.Swap(pair, coloring.Cycle(pair, point())); err != nil {
							t.Fatal(err)
						}
					}
					test(t, coloring, coloring.Table())
				}
				for range m {
					table.Set(point(), torus.Permutations()[random.IntN(6)])
				}
				test(t, table, table)
			})
		}
	}
}

func sites(m int) []dynamics.Site {
	var all []dynamics.Site
	for n := range m * m {
		all = append(all, dynamics.Site{I: n / m, K: n % m})
	}
	return all
}

func TestReturnMapIsMSteps(t *testing.T) {
	eachSample(t, func(t *testing.T, a torus.Assignment, table *torus.Table) {
		m := a.Torus().M()
		for c, r := range analyze(t, a).Maps {
			for _, z := range sites(m) {
				p := torus.Point{I: z.I, J: (2*m - z.I - z.K) % m, K: z.K}
				for range m {
					p = table.Next(torus.Color(c), p)
				}
				if got := r.Next(z); got != (dynamics.Site{I: p.I, K: p.K}) {
					t.Fatalf("R_%d%v = %v, but m steps lead to %v", c, z, got, p)
				}
			}
		}
	})
}

func TestVerdictsAreTheWalks(t *testing.T) {
	eachSample(t, func(t *testing.T, a torus.Assignment, table *torus.Table) {
		analysis := analyze(t, a)
		flaws, err := walk.Check(t.Context(), table)
		if err != nil || analysis.IsDecomposition() != (len(flaws) == 0) {
			t.Fatalf("IsDecomposition = %v, but the walk gives %v, %v", analysis.IsDecomposition(), flaws, err)
		}
		for _, flaw := range flaws {
			r := analysis.Maps[flaw.Color]
			if !reflect.DeepEqual(r.CycleClasses(), flaw.Cycles) || r.Cycles() != flaw.CycleCount() {
				t.Errorf("cycles %v, but the walk says: %v", r.CycleClasses(), flaw)
			}
			at := r.Collision()
			if flaw.Cause == torus.Collision && (at[0] == at[1] || r.Next(at[0]) != at[2] || r.Next(at[1]) != at[2]) {
				t.Errorf("%v is no collision", at)
			}
		}
		signs, isColoring := analysis.Signs()
		coloring, err := kempe.New(t.Context(), table)
		if isColoring != (err == nil) {
			t.Fatalf("a coloring: %v, but kempe.New gives %v", isColoring, err)
		}
		if isColoring {
			if want, _ := coloring.Signs(t.Context()); signs != want {
				t.Errorf("signs %v, want %v", signs, want)
			}
		}
	})
}

func TestDefectsRebuildTheMap(t *testing.T) {
	eachSample(t, func(t *testing.T, a torus.Assignment, _ *torus.Table) {
		m := a.Torus().M()
		for _, r := range analyze(t, a).Maps {
			defects, _ := r.Defects()
			moves := map[dynamics.Cell]dynamics.Site{}
			bulk, listed := r.Bulk()
			for _, d := range defects {
				for _, z := range d.Cells {
					moves[z] = d.Move
					listed++
				}
				if d.Line == nil {
					continue
				}
				line := slices.Concat(d.Cells, d.Gaps)
				off := func(z dynamics.Cell) bool { return (d.Line.U*z.U+d.Line.T*z.T-d.Line.C)%m != 0 }
				if len(line) != m || slices.ContainsFunc(line, off) {
					t.Fatalf("%v is not the line %v", line, d.Line)
				}
			}
			if listed != m*m {
				t.Fatalf("bulk and defects have %d points, want %d", listed, m*m)
			}
			for _, z := range sites(m) {
				move, ok := moves[r.Frame().Cell(z)]
				if !ok {
					move = bulk
				}
				if want := (dynamics.Site{I: (z.I + move.I + m) % m, K: (z.K + move.K + m) % m}); r.Next(z) != want {
					t.Fatalf("R%v = %v, but the listed move is %v", z, r.Next(z), move)
				}
			}
		}
	})
}

func TestLanesAreFirstReturns(t *testing.T) {
	lost := 0
	eachSample(t, func(t *testing.T, a torus.Assignment, _ *torus.Table) {
		m := a.Torus().M()
		for _, r := range analyze(t, a).Maps {
			lanes := r.Lanes()
			for x := range m {
				next, time := dynamics.NoReturn, 0
				for n, z := 1, r.Frame().Site(dynamics.Cell{U: x}); n <= m*m && time == 0; n++ {
					z = r.Next(z)
					if r.Frame().Cell(z).T == 0 {
						next, time = r.Frame().Cell(z).U, n
					}
				}
				if lanes.Next[x] != next || lanes.Times[x] != time {
					t.Fatalf("lane %d returns to %d after %d, want %d after %d",
						x, lanes.Next[x], lanes.Times[x], next, time)
				}
				at, steps := dynamics.Cell{U: x}, 0
				for _, leg := range r.Itinerary(x) {
					end := dynamics.Cell{
						U: (at.U + leg.Count*(leg.Step.U+m)) % m,
						T: (at.T + leg.Count*(leg.Step.T+m)) % m,
					}
					if leg.From != at || leg.To != end {
						t.Fatalf("lane %d: the leg %+v does not lead from %v to %v", x, leg, at, end)
					}
					at, steps = end, steps+leg.Count
				}
				if next == dynamics.NoReturn {
					lost++
				} else if at != (dynamics.Cell{U: next}) || steps != time {
					t.Fatalf("lane %d: the itinerary ends at %v after %d steps", x, at, steps)
				}
			}
		}
	})
	if lost == 0 {
		t.Error("no sample had a lane that never returns")
	}
}

func TestBlocksAndFamiliesRebuildTheLaneMap(t *testing.T) {
	eachSample(t, func(t *testing.T, a torus.Assignment, _ *torus.Table) {
		m := a.Torus().M()
		for _, r := range analyze(t, a).Maps {
			lanes := r.Lanes()
			rebuilt := dynamics.LaneMap{Next: slices.Repeat([]int{dynamics.NoReturn}, m), Times: make([]int, m)}
			for _, f := range lanes.Families() {
				for _, x := range f.Lanes {
					rebuilt.Times[x] += f.Time
					if f.Time > 0 {
						rebuilt.Next[x] = (x + f.Shift + m) % m
					}
				}
			}
			if !reflect.DeepEqual(rebuilt, lanes) {
				t.Fatalf("the families give %v, want %v", rebuilt, lanes)
			}
			splice, ok := lanes.Splice()
			images := slices.Compact(slices.Sorted(slices.Values(lanes.Next)))
			if ok != (len(images) == m && images[0] == 0) {
				t.Fatalf("Splice reports %v for %v", ok, lanes.Next)
			}
			next := make([]int, m)
			for n, block := range splice.Blocks {
				for at, y := range append(block[1:], splice.Blocks[splice.Next[n]][0]) {
					next[block[at]] = y
				}
			}
			if ok && (!slices.Equal(next, lanes.Next) || len(splice.Cycles()) != len(lanes.Cycles())) {
				t.Fatalf("%v does not splice to %v", splice, lanes.Next)
			}
		}
	})
}

func TestBlocksOfRouteE(t *testing.T) {
	want := []string{
		"{[[0 12] [1 3 5 7 9 11] [2 4 6 8 10] [13]] [1 2 3 0]}",
		"{[[0 2 5 8 11] [1 4 7 10 13] [3 6 9 12]] [1 2 0]}",
		"{[[0 1] [13 12 11 10 9 8 7 6 5 4 3 2]] [1 0]}",
	}
	for c, r := range analyze(t, ruletest.Instance(t, "route-e", 14)).Maps {
		if splice, _ := r.Lanes().Splice(); fmt.Sprint(splice) != want[c] {
			t.Errorf("color %d: %v, want the paper's %s", c, splice, want[c])
		}
	}
}

func TestBadWord(t *testing.T) {
	table := ruletest.Table(t, "canonical", 3)
	for _, p := range kempe.Plane(3, 1) {
		table.Set(p, torus.NewWord(0, 0, 2)) // each color is still a permutation
	}
	analysis := analyze(t, table)
	if _, ok := analysis.Signs(); ok || analysis.BadWord == nil || table.Word(*analysis.BadWord).IsPermutation() {
		t.Errorf("BadWord = %v, and signs exist: %v", analysis.BadWord, ok)
	}
	if _, err := dynamics.KempeMaps(t.Context(), table); !errors.Is(err, kempe.ErrNotColoring) {
		t.Errorf("KempeMaps: %v, want ErrNotColoring", err)
	}
}

func TestKempeMapsOfFiveSwap(t *testing.T) {
	got, err := dynamics.KempeMaps(t.Context(), ruletest.Instance(t, "five-swap", 5))
	want := "[{[0 1] 17 [{15 5} {2 25}]} {[0 2] 21 [{20 5} {1 25}]} {[1 2] 21 [{20 5} {1 25}]}]"
	if err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

func TestRefusals(t *testing.T) {
	for name, m := range map[string]int{
		"paper": dynamics.MaxM + 1, "knuth": dynamics.MaxDenseM + 1, "canonical": torus.MaxM,
	} {
		_, err := dynamics.Analyze(t.Context(), ruletest.Instance(t, name, m))
		if _, ok := errors.AsType[*torus.LimitError](err); !ok {
			t.Errorf("%s at m = %d: %v, want a LimitError", name, m, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := dynamics.Analyze(ctx, ruletest.Instance(t, "paper", 5)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func BenchmarkAnalyze(b *testing.B) {
	for _, job := range []struct {
		rule string
		m    int
	}{{"paper", 200}, {"paper", dynamics.MaxM}, {"knuth", 201}} {
		b.Run(fmt.Sprint(job.rule, "/", job.m), func(b *testing.B) {
			in := ruletest.Instance(b, job.rule, job.m)
			b.ReportAllocs()
			for b.Loop() {
				for _, r := range analyze(b, in).Maps {
					r.Defects()
					r.Lanes().Splice()
				}
			}
		})
	}
}
