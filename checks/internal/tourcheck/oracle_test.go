package tourcheck_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// fixtures name the rules in testdata, each with a set of tours that decides it.
var fixtures = []string{"knuth", "cuts", "quotients", "collision"}

// oracle knows a rule at small m, by its tables and the walk. It shares no code
// with the checker.
type oracle struct {
	rule *tour.Rule
	tori []smallTorus // one for each small m that the rule admits
}

type smallTorus struct {
	*torus.Table
	m        int
	hamilton [torus.Colors]bool
}

func load(tb testing.TB, name string) (*oracle, *tour.Set) {
	tb.Helper()
	return newOracle(tb, string(read(tb, name+".rule"))), loadSet(tb, name)
}

func loadSet(tb testing.TB, name string) *tour.Set {
	tb.Helper()
	set := &tour.Set{}
	if err := json.Unmarshal(read(tb, name+".json"), set); err != nil {
		tb.Fatal(err)
	}
	return set
}

func read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func newOracle(tb testing.TB, text string) *oracle {
	tb.Helper()
	r := ruletest.Rule(tb, text)
	o := &oracle{rule: tour.NewRule(r.Program())}
	for _, m := range []int{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 21, 25, 33} {
		if _, err := r.At(m); err != nil {
			continue
		}
		small := smallTorus{Table: ruletest.Table(tb, text, m), m: m}
		flaws, err := walk.Check(tb.Context(), small.Table)
		if err != nil {
			tb.Fatal(err)
		}
		for c := range torus.Colors {
			small.hamilton[c] = !slices.ContainsFunc(flaws, func(f torus.Flaw) bool { return f.Color == c })
		}
		o.tori = append(o.tori, small)
	}
	return o
}

// confirm returns an error if an accepted set, or its verdict, says anything false.
func (o *oracle) confirm(set *tour.Set, verdict *tourcheck.Verdict) error {
	for _, small := range o.tori {
		if err := o.confirmAt(small, set, verdict); err != nil {
			return fmt.Errorf("m = %d: %w", small.m, err)
		}
	}
	return nil
}

func (o *oracle) confirmAt(small smallTorus, set *tour.Set, verdict *tourcheck.Verdict) error {
	for n, table := range set.Tables {
		for id := range table.Laps {
			if o.areTrue(table.Known, small.m) && !small.hasLap(table.Color, &table.Laps[id]) {
				return fmt.Errorf("lap %d of table %d is false", id, n)
			}
		}
	}
	for n, t := range set.Tours {
		table := set.Tables[t.Table]
		if !has(t.Class, small.m) || !o.areTrue(table.Known, small.m) {
			continue
		}
		if !small.hasTour(table.Color, &t) || verdict.Hamilton[n] != small.hamilton[table.Color] {
			return fmt.Errorf("tour %d, or the verdict on it, is false", n)
		}
	}

	leaves := slices.DeleteFunc(slices.Clone(verdict.Leaves), func(leaf tourcheck.Leaf) bool {
		return !has(leaf.Class, small.m) || !o.areTrue(leaf.Assumed, small.m)
	})
	if len(leaves) != 1 {
		return fmt.Errorf("it is in %d leaves", len(leaves))
	}
	if holds := small.hamilton == [...]bool{true, true, true}; holds != (leaves[0].Failing == nil) {
		return errors.New("its leaf has the wrong verdict")
	}
	for _, n := range leaves[0].Tours {
		if !has(set.Tours[n].Class, small.m) || !o.areTrue(set.Tables[set.Tours[n].Table].Known, small.m) {
			return fmt.Errorf("its leaf cites tour %d, which does not speak of it", n)
		}
	}
	return nil
}

// areTrue reports whether some literals speak of m alone, and are true of it.
func (o *oracle) areTrue(literals []tour.Literal, m int) bool {
	return !slices.ContainsFunc(literals, func(l tour.Literal) bool {
		if l < 0 || int(l.Atom()) >= len(o.rule.Atoms) {
			return true
		}
		atom := o.rule.Atoms[l.Atom()]
		return !atom.OnlyM || ir.Values{ir.M: m}.Cond(atom.Compare) != ir.Bool(l.Outcome())
	})
}

func has(class tour.Class, m int) bool {
	return m >= class.First && (m-class.First)%class.Step == 0 && (class.Last == 0 || m <= class.Last)
}

func valueOf(f tour.Form, variables ...int) int {
	value := f[0]
	for n, variable := range variables {
		value += f[n+1] * variable
	}
	return value
}

func turnsOf[Item any](loop tour.Loop[Item], variables ...int) int {
	if loop.Last == nil {
		return 1
	}
	return valueOf(*loop.Last, variables...) + 1
}

func (s smallTorus) inLayerZero(i, j int) torus.Point {
	return torus.Point{I: ir.FloorMod(i, s.m), J: ir.FloorMod(j, s.m), K: ir.FloorMod(-i-j, s.m)}
}

// hasLap unrolls a lap from each start that meets its facts, in the layer and once around it.
func (s smallTorus) hasLap(c torus.Color, lap *tour.Lap) bool {
	const largest = 13
	n := (s.m - lap.M.Base) / lap.M.Step
	if s.m > largest || lap.M.Base+n*lap.M.Step != s.m {
		return true
	}
	for x := -s.m; x < 2*s.m; x++ {
		for y := -s.m; y < 2*s.m; y++ {
			isFalse := func(fact tour.Form) bool { return valueOf(fact, n, x, y) < 0 }
			if !slices.ContainsFunc(lap.Facts, isFalse) && !s.hasLapFrom(c, lap, n, x, y) {
				return false
			}
		}
	}
	return true
}

func (s smallTorus) hasLapFrom(c torus.Color, lap *tour.Lap, n, x, y int) bool {
	p, steps := s.inLayerZero(lap.I.Base+x*lap.I.Step, lap.J.Base+y*lap.J.Step), 0
	for _, stretch := range lap.Path {
		for range min(turnsOf(stretch, n, x, y), s.m+1) {
			for _, step := range stretch.Body {
				if s.Word(p).Dir(c) != step.Direction {
					return false
				}
				p, steps = s.Next(c, p), steps+1
			}
		}
	}
	return steps == s.m && p == s.inLayerZero(valueOf(lap.End.I, n, x, y), valueOf(lap.End.J, n, x, y))
}

// hasTour counts the laps of a tour, and walks as many.
func (s smallTorus) hasTour(c torus.Color, t *tour.Tour) bool {
	n := (s.m - t.Class.First) / t.Class.Step
	laps := lapsOf(t, n)
	start := s.inLayerZero(valueOf(t.Start.I, n), valueOf(t.Start.J, n))
	p := start
	for lap := range laps {
		if isOpening := lap == 0 && t.Opening != nil; isOpening != (p == torus.Point{}) {
			return false
		}
		for range s.m {
			p = s.Next(c, p)
		}
	}
	return laps > 0 && p == start && tourcheck.Laps(t, n).Int64() == int64(laps)
}

func lapsOf(t *tour.Tour, n int) (laps int) {
	if t.Opening != nil {
		laps++
	}
	for _, stage := range t.Stages {
		for turn := range min(turnsOf(stage, n), 10_000) {
			for _, leg := range stage.Body {
				laps += len(leg.Body) * turnsOf(leg, n, turn)
			}
		}
	}
	return laps
}
