package prove_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var (
	firstSeed = flag.Uint64("first", 0, "the first seed of the random rules")
	ruleCount = flag.Uint64("rules", 20, "how many random rules of each kind to prove")
)

// A rare rule of this kind has more cases than the limits allow.
func TestRandomRulesWithinReach(t *testing.T) {
	if undecided := proveRandom(t, ruletest.LanesRule); undecided > *ruleCount/50 {
		t.Errorf("%d rules were not decided", undecided)
	}
}

func TestRandomRulesOfAnyKind(t *testing.T) {
	if proveRandom(t, ruletest.FreeRule) == *ruleCount {
		t.Error("no rule was decided")
	}
}

func proveRandom(t *testing.T, generate func(uint64) string) (undecided uint64) {
	for seed := *firstSeed; seed < *firstSeed+*ruleCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			result, err := prove.Rule(t.Context(), ruletest.Rule(t, generate(seed)))
			if err == nil {
				crossCheck(t, result, seed)
				return
			}
			undecided++
			if !errors.Is(err, torus.ErrUndecided) || strings.Contains(err.Error(), "rejected") {
				t.Error(err)
			}
		})
	}
	return undecided
}

// The random rules have few of these shapes.
func TestChosenShapes(t *testing.T) {
	for seed, lines := range []string{
		"when s > 3 and s % 2 == 1 -> 120",
		"when s == m/2 and i == 0 -> 021\nwhen s > 3 and s % 2 == 1 -> 120",
		"when s > 3 and s >= m/2 -> 120",
		"when s == 5 and j == i/2 -> 021",
		"when s == 5 and i < 3 and j < 20 -> 021",
		"when s == 5 and i < 3 -> 021",
		"when s == 5 and (i + 3*j) % m == 0 and j < m/2 -> 021",
		"when s == 5 and i == 0 and j % 2 == 0 -> 021",
		"when s == 4 and i == 5000 -> 021",
	} {
		t.Run(lines, func(t *testing.T) { crossCheck(t, proved(t, except(lines)), uint64(seed)) })
	}
}

// Layer 0 lifts color 0 over a whole row, so one row makes a poor transversal.
func TestTransversalIsWidened(t *testing.T) {
	result := proved(t, `requires m == 401
		when s == 0 and i == k -> 012
		when s == 0 and (i - k) % m == 1 -> 210
		when 1 <= s <= 2 or s == 6 and k == 0 -> 012
		when 3 <= s <= 5 -> 210
		otherwise -> 102`)
	compare(t, result, 401, verify.Return)
	for class := range result.Certificate().Root.Leaves() {
		if class.Method == proof.Derived {
			if lanes := class.Colors[0].LaneMap; lanes == nil || lanes.Rows == 1 {
				t.Fatalf("color 0 is %s, on one row or none", class.Colors[0].Verdict)
			}
		}
	}
}

// crossCheck compares a result with the walk at small m, with the lanes verifier
// at large m, and its formulas with orbits followed step by step.
func crossCheck(t *testing.T, result *replay.Result, seed uint64) {
	for m := 2; m <= 30; m++ {
		compare(t, result, m, verify.Walk)
	}
	random := rand.New(rand.NewPCG(seed, 1))
	for range 6 {
		compare(t, result, 100+random.IntN(20_000), verify.Lanes)
	}
	var classes []*proof.Case
	for leaf := range result.Certificate().Root.Leaves() {
		if leaf.Method == proof.Derived && leaf.Moduli.First <= 60 && leaf.Moduli.Assume == nil {
			classes = append(classes, leaf)
		}
	}
	for _, n := range random.Perm(len(classes))[:min(2, len(classes))] {
		set := classes[n].Moduli
		for index := range 2 {
			if m := set.First + index*set.Step; m <= 60 && (set.Last == 0 || m <= set.Last) {
				compare(t, result, m, verify.Walk)
				checkFormulas(t, result.Rule(), classes[n], index)
			}
		}
	}
}

func compare(t *testing.T, result *replay.Result, m int, method verify.Method) {
	t.Helper()
	in, err := result.Rule().At(m)
	if err != nil {
		return
	}
	want, err := verify.Check(t.Context(), in, method)
	if errors.Is(err, torus.ErrUndecided) {
		return
	}
	flaws, atErr := result.At(t.Context(), m)
	if err != nil || atErr != nil {
		t.Fatal(err, atErr)
	}
	least, fails := result.Counterexample()
	if want.Valid != (len(flaws) == 0) || !want.Valid && (!fails || least > m) {
		t.Fatalf("m = %d: got %v and first failure %d, but %s finds %v", m, flaws, least, method, want.Flaws)
	}
	for _, flaw := range flaws {
		n := slices.IndexFunc(want.Flaws, func(f torus.Flaw) bool { return f.Color == flaw.Color })
		if n < 0 || method == verify.Walk && !agrees(result, flaw, want.Flaws[n]) {
			t.Errorf("m = %d: got %v, but %s finds %v", m, flaw, method, want.Flaws)
		}
		at := flaw.At
		if at != nil &&
			(at[0] == at[1] || next(in, flaw.Color, at[0]) != at[2] || next(in, flaw.Color, at[1]) != at[2]) {
			t.Errorf("m = %d: it is not so that %v", m, flaw)
		}
	}
}

// agrees compares a result's flaw with the walk's. Tours show a short cycle even
// of a color that is no permutation.
func agrees(result *replay.Result, flaw, walked torus.Flaw) bool {
	sameCause := flaw.Cause == walked.Cause || result.Certificate().Tours != nil
	return sameCause && (flaw.Cycles == nil || flaw.String() == walked.String())
}

func next(in *rule.Instance, c torus.Color, p torus.Point) torus.Point {
	return in.Torus().Step(p, in.Word(p).Dir(c))
}

// laneMapAt writes out T and ρ for the m of index n in their class.
func laneMapAt(t *proof.LaneMap, n int) (image, time map[int]int) {
	image, time = map[int]int{}, map[int]int{}
	for _, piece := range t.Pieces {
		for index := range at(piece.Lanes.Count, n) {
			x := at(piece.Lanes.First, n) + index*piece.Lanes.Step
			image[x], time[x] = x+at(piece.Shift, n), at(piece.Time, n)
		}
	}
	return image, time
}

func at(f proof.Form, n int) int { return f.C + f.N*n }

func checkFormulas(t *testing.T, r *rule.Rule, class *proof.Case, n int) {
	t.Helper()
	m := class.Moduli.First + n*class.Moduli.Step
	in, err := r.At(m)
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := verify.Check(t.Context(), in, verify.Walk)
	if err != nil {
		t.Fatal(err)
	}
	for _, flaw := range verdict.Flaws {
		if class.Colors[flaw.Color].Verdict == proof.Hamilton {
			t.Errorf("m = %d: proved a Hamilton cycle, but %v", m, flaw)
		}
	}
	mod := func(a int) int { return (a%m + m) % m }
	for c, argument := range class.Colors {
		lanes := argument.LaneMap
		if lanes == nil {
			continue
		}
		laneAt := map[torus.Point]int{}
		for x := range lanes.Rows * m {
			i, k := mod(x*lanes.Along.I+x/m*lanes.Across.I), mod(x*lanes.Along.K+x/m*lanes.Across.K)
			laneAt[torus.Point{I: i, J: mod(-i - k), K: k}] = x
		}
		image, time := laneMapAt(lanes, n)
		for p, x := range laneAt {
			laps, y, back := 0, 0, false
			for ; !back && laps <= m*m; laps++ {
				for range m {
					p = next(in, torus.Color(c), p)
				}
				y, back = laneAt[p]
			}
			if y != image[x] || laps != time[x] {
				t.Fatalf("m = %d, color %d: lane %d returns as %d after %d laps, not as %d after %d",
					m, c, x, y, laps, image[x], time[x])
			}
		}
	}
}
