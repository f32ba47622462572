package tourfind_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/tricycle/tricycle/checks/prove/internal/derive"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var (
	firstSeed = flag.Uint64("first", 0, "the first seed of the random rules")
	ruleCount = flag.Int("rules", 3, "how many random rules of each kind to tour, of those that hold at small m")
	files     = flag.String("files", "", "a pattern of further rule files to tour")
	allLifts  = flag.Bool("lifts", false, "tour all 4,554 lifts, and not a sample")
)

// forLean is the budget that "emit lean all" has.
const forLean = 20_000_000

// tally counts the rules that hold at small m, and those among them that get no
// tours. A miss is one of those that the prover by lanes finds to hold.
type tally struct{ tried, undecided, missed int }

func (count *tally) add(t *testing.T, name string, r *rule.Rule) {
	t.Helper()
	if leastWalked(t, r, 16) != 0 {
		return
	}
	count.tried++
	set, err := find(t.Context(), r, forLean)
	if err == nil {
		leastFailure(t, r, set)
		return
	}
	if !errors.Is(err, torus.ErrUndecided) {
		t.Fatalf("%s: %v", name, err)
	}

	count.undecided++
	t.Logf("%s: %v", name, err)
	found, _, err := derive.Search(t.Context(), r, derive.Limits{Steps: derive.Unlimited})
	if err == nil && found.ValidForAll {
		count.missed++
	}
}

func (count *tally) judge(t *testing.T) {
	t.Helper()
	t.Logf("%+v", *count)
	if count.missed*100 >= count.tried {
		t.Errorf("%d of %d rules were missed", count.missed, count.tried)
	}
}

var kinds = map[string]func(uint64) string{
	"lanes": ruletest.LanesRule, "free": ruletest.FreeRule, "planes": ruletest.PlanesRule,
}

func TestRandomRulesThatHold(t *testing.T) {
	for kind, generate := range kinds {
		t.Run(kind, func(t *testing.T) {
			var count tally
			for seed := *firstSeed; count.tried < *ruleCount; seed++ {
				count.add(t, fmt.Sprint("seed ", seed), ruletest.Rule(t, generate(seed)))
			}
			count.judge(t)
		})
	}
}

// The tours of a false rule may be out of reach, but the checker must never reject them.
func TestRandomRulesOfAnyVerdict(t *testing.T) {
	for kind, generate := range kinds {
		decided := 0
		for n := range uint64(3 * *ruleCount) {
			r := ruletest.Rule(t, generate(*firstSeed+n))
			set, err := find(t.Context(), r, ample/20)
			if err == nil {
				leastFailure(t, r, set)
				decided++
			} else if !errors.Is(err, torus.ErrUndecided) {
				t.Errorf("%s, seed %d: %v", kind, *firstSeed+n, err)
			}
		}
		if decided == 0 {
			t.Errorf("no rule of the kind %q was decided", kind)
		}
	}
}

// This takes the rules that "discover --out" writes.
func TestFiles(t *testing.T) {
	if *files == "" {
		t.Skip("it needs -files")
	}
	names, err := filepath.Glob(*files)
	if err != nil {
		t.Fatal(err)
	}
	var count tally
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		count.add(t, name, ruletest.Rule(t, string(text)))
	}
	count.judge(t)
}

// Knuth reports that 760 lifts hold for each odd m, and that 16 more hold at m = 5.
func TestLifts(t *testing.T) {
	stride, want := 100, map[int]int{0: 8, 5: 38}
	if *allLifts {
		stride, want = 1, map[int]int{0: 760, 5: 3778, 7: 16}
	}

	lifts, byLeastFailure := ruletest.Lifts(), map[int]int{}
	for n := 0; n < len(lifts); n += stride {
		r := ruletest.Rule(t, lifts[n])
		set, err := find(t.Context(), r, ample/10)
		if err != nil {
			t.Fatalf("lift %d: %v", n, err)
		}
		byLeastFailure[leastFailure(t, r, set)]++
	}
	if !maps.Equal(byLeastFailure, want) {
		t.Errorf("so many lifts first fail at each m: %v, want %v", byLeastFailure, want)
	}
}
