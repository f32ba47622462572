package tourcheck_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

func TestTrueSetsAreAccepted(t *testing.T) {
	for _, name := range fixtures {
		o, set := load(t, name)
		verdict, err := tourcheck.Check(t.Context(), o.rule, set)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if err := o.confirm(set, verdict); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if want := name == "quotients"; verdict.Holds() != want {
			t.Errorf("%s: Holds is %v", name, !want)
		}
	}
}

// tampering is a change to a true set, with some words of the error that it must get.
type tampering struct {
	name   string
	change func(*tour.Set)
	want   string
}

func reject(t *testing.T, fixture string, tamperings []tampering) {
	t.Helper()
	r := tour.NewRule(ruletest.Rule(t, string(read(t, fixture+".rule"))).Program())
	for _, test := range tamperings {
		set := loadSet(t, fixture)
		test.change(set)
		_, err := tourcheck.Check(t.Context(), r, set)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.name, err, test.want)
		}
	}
}

// The parts of the fixture "knuth" that the tests change.
func bulkLap(s *tour.Set) *tour.Lap     { return &s.Tables[0].Laps[0] } // one step along k, and m-1 along j
func firstStep(s *tour.Set) *tour.Step  { return &bulkLap(s).Path[0].Body[0] }
func shortCycle(s *tour.Set) *tour.Tour { return &s.Tours[1] } // color 0, for even m
func oddCycle(s *tour.Set) *tour.Tour   { return &s.Tours[2] } // color 0, for odd m ≥ 5
func byParity(s *tour.Set) *tour.Cover  { return &s.Cover.Parts[1].Parts[1] }

func TestFalseLaps(t *testing.T) {
	reject(t, "knuth", []tampering{
		{"a fourth color", func(s *tour.Set) { s.Tables[0].Color = 3 }, "no such color"},
		{"another color", func(s *tour.Set) { s.Tables[0].Color = 1 }, "give direction"},
		{"another direction", func(s *tour.Set) { firstStep(s).Direction = 0 }, "give direction 0"},
		{"a fourth direction", func(s *tour.Set) { firstStep(s).Direction = 3 }, "give direction 3"},
		{"a false literal", func(s *tour.Set) { firstStep(s).Given[0] ^= 1 }, "literal 3 is not shown"},
		{"a literal too few", func(s *tour.Set) { firstStep(s).Given = firstStep(s).Given[1:] }, "give direction"},
		{"a negative literal", func(s *tour.Set) { firstStep(s).Given[0] = -1 }, "literal -1"},
		{"a literal of no atom", func(s *tour.Set) { firstStep(s).Given[0] = 1000 }, "literal 1000"},
		{"trying no atom", func(s *tour.Set) { firstStep(s).Either = []tour.AtomID{-1} }, "cannot be tried"},
		{"trying many atoms", func(s *tour.Set) { firstStep(s).Either = make([]tour.AtomID, 17) }, "cannot be tried"},
		{"a dropped fact", func(s *tour.Set) { bulkLap(s).Facts = bulkLap(s).Facts[:4] }, "is not shown"},
		{"a weaker fact", func(s *tour.Set) { bulkLap(s).Facts[1][0]++ }, "literal 2 is not shown"},
		{"no fact on m", func(s *tour.Set) { bulkLap(s).Facts[0] = tour.Form{} }, "is not shown"},
		{"a fact in a loop's index", func(s *tour.Set) { bulkLap(s).Facts[0][4] = 1 }, "variable too many"},
		{"an end in a loop's index", func(s *tour.Set) { bulkLap(s).End.J[4] = 1 }, "variable too many"},
		{"another end", func(s *tour.Set) { bulkLap(s).End.I[0]++ }, "does not lead to its end"},
		{"a step too few", func(s *tour.Set) { bulkLap(s).Path = bulkLap(s).Path[:1] }, "m steps"},
		{"another move", func(s *tour.Set) { bulkLap(s).Path[1].Move.J = 2 }, "where the next starts"},
		{"a move with no loop", func(s *tour.Set) { bulkLap(s).Path[0].Move.I = 1 }, "is no loop"},
		{"a count in its own index", func(s *tour.Set) { bulkLap(s).Path[1].Last[4] = 1 }, "have a turn"},
		{"m = 0", func(s *tour.Set) { bulkLap(s).M.Base = 0 }, "not positive"},
		{"m in steps of 0", func(s *tour.Set) { bulkLap(s).M.Step = 0 }, "not positive"},
		{"i in steps of 0", func(s *tour.Set) { bulkLap(s).I.Step = 0 }, "not positive"},
		{"j in steps of 0", func(s *tour.Set) { bulkLap(s).J.Step = 0 }, "not positive"},
	})
	reject(t, "cuts", []tampering{
		{"no known literal", func(s *tour.Set) { s.Tables[0].Known = nil }, "give direction"},
		{"no atom is tried", func(s *tour.Set) {
			for _, lap := range s.Tables[0].Laps {
				lap.Path[0].Body[0].Either = nil
			}
		}, "give direction"},
	})
}

func TestFalseTours(t *testing.T) {
	firstLeg := func(s *tour.Set) *tour.Leg { return &oddCycle(s).Stages[0].Body[0] }
	family := func(s *tour.Set) *tour.Stage { return &oddCycle(s).Stages[1] }
	reject(t, "knuth", []tampering{
		{"no such table", func(s *tour.Set) { oddCycle(s).Table = 3 }, "no such table"},
		{"a negative table", func(s *tour.Set) { oddCycle(s).Table = -1 }, "no such table"},
		{"no such lap", func(s *tour.Set) { firstLeg(s).Body[0] = 6 }, "no such lap"},
		{"a negative lap", func(s *tour.Set) { *oddCycle(s).Opening = -1 }, "no such lap"},
		{"another lap", func(s *tour.Set) { firstLeg(s).Body[0] = 0 }, "a fact of the lap"},
		{"a lap too many", func(s *tour.Set) { firstLeg(s).Last[0]++ }, "off the origin"},
		{"a lane too many", func(s *tour.Set) { family(s).Last[0]++ }, "a fact of the lap"},
		{"a lane too few", func(s *tour.Set) { family(s).Last[0]-- }, "a fact of the lap"},
		{"a loop with no turn", func(s *tour.Set) { firstLeg(s).Last[0] = -1 }, "have a turn"},
		{"a count in an index that is not there", func(s *tour.Set) { firstLeg(s).Last[2] = 1 }, "have a turn"},
		{"a move out of layer 0", func(s *tour.Set) { family(s).Move.S = 1 }, "lap's progressions"},
		{"a class from a lower m", func(s *tour.Set) { oddCycle(s).Class.First = 3 }, "tour 2"},
		{"a class with the even m", func(s *tour.Set) { oddCycle(s).Class.Step = 1 }, "tour 2"},
		{"one m for all", func(s *tour.Set) { s.Tours[0].Class.Last = 0 }, "tour 0"},
		{"a class from m = 1", func(s *tour.Set) { oddCycle(s).Class.First = 1 }, "no such table or class"},
		{"a class in steps of 0", func(s *tour.Set) { oddCycle(s).Class.Step = 0 }, "no such table or class"},
		{"a class that ends off its steps", func(s *tour.Set) { oddCycle(s).Class.Last = 8 }, "no such table or class"},
		{"a class that ends too soon", func(s *tour.Set) { oddCycle(s).Class.Last = 3 }, "no such table or class"},
		{"an opening off the origin", func(s *tour.Set) { oddCycle(s).Start.I[0] = 1 }, "does not start at the origin"},
		{"a start in a loop's index", func(s *tour.Set) { oddCycle(s).Start.I[2] = 1 }, "variable too many"},
		{"an open path", func(s *tour.Set) { oddCycle(s).Stages = oddCycle(s).Stages[:2] }, "does not end where"},
		{"an empty cycle", func(s *tour.Set) { oddCycle(s).Opening, oddCycle(s).Stages = nil, nil }, "it has no lap"},
		{"a Hamilton cycle that passes for a short one", func(s *tour.Set) {
			opening := tour.Stage{Body: []tour.Leg{{Body: []tour.LapID{*oddCycle(s).Opening}}}}
			oddCycle(s).Opening, oddCycle(s).Stages = nil, slices.Insert(oddCycle(s).Stages, 0, opening)
		}, "off the origin"},
		{"a short cycle, walked 2m times", func(s *tour.Set) {
			again := []tour.Leg{{Body: []tour.LapID{*shortCycle(s).Opening}}, shortCycle(s).Stages[0].Body[0]}
			shortCycle(s).Stages = append(shortCycle(s).Stages, tour.Stage{Last: &tour.Form{6, 4}, Body: again})
		}, "off the origin"},
	})
	reject(t, "quotients", []tampering{
		{"a lap for the other parity", func(s *tour.Set) { *s.Tours[0].Opening++ }, "tour 0"},
		{"a class with the other residue", func(s *tour.Set) { s.Tours[4].Class.Step = 1 }, "lap's progressions"},
	})
}

func TestFalseCovers(t *testing.T) {
	evenM := func(s *tour.Set) *tour.Cover { return &byParity(s).Parts[0] }
	oddM := func(s *tour.Set) *tour.Cover { return &byParity(s).Parts[1] }
	excluded := tour.Cover{By: tour.Excluded}
	reject(t, "knuth", []tampering{
		{"an admitted class is excluded", func(s *tour.Set) { *evenM(s) = excluded }, "not shown to exclude"},
		{"a class with no verdict", func(s *tour.Set) { evenM(s).By = "" }, "neither cut"},
		{"a cut with no parts", func(s *tour.Set) { byParity(s).Parts = nil }, "neither cut"},
		{"a leaf with parts", func(s *tour.Set) { byParity(s).By = tour.Toured }, "cannot be cut"},
		{"tours of the other parity", func(s *tour.Set) { *evenM(s) = *oddM(s) }, "not shown to serve"},
		{"tours of one m", func(s *tour.Set) { oddM(s).Tours[0] = 0 }, "not shown to serve"},
		{"tours of larger m", func(s *tour.Set) { s.Cover.Parts[1].Parts[0] = *oddM(s) }, "not shown to serve"},
		{"one parity for both", func(s *tour.Set) { *byParity(s) = *evenM(s) }, "not shown to serve"},
		{"two colors", func(s *tour.Set) { oddM(s).Tours = oddM(s).Tours[:2] }, "each color"},
		{"one color three times", func(s *tour.Set) { oddM(s).Tours = []int{2, 2, 2} }, "each color"},
		{"no such tour", func(s *tour.Set) { oddM(s).Tours[0] = 7 }, "no such tour"},
		{"a negative tour", func(s *tour.Set) { oddM(s).Tours[0] = -1 }, "no such tour"},
		{"a range with no m", func(s *tour.Set) { s.Cover.At = 0 }, "cannot be cut"},
		{"three ranges", func(s *tour.Set) { s.Cover.Parts = append(s.Cover.Parts, excluded) }, "cannot be cut"},
		{"one m in two ranges", func(s *tour.Set) { s.Cover.Parts[0] = byTwo(tour.ByRange, 1, 0) }, "cannot be cut"},
		{"one m, two residues", func(s *tour.Set) { s.Cover.Parts[0] = byTwo(tour.ByResidue, 0, 0) }, "cannot be cut"},
		{"a cut by the layer", func(s *tour.Set) { s.Cover.Parts[0] = byTwo(tour.ByAtom, 0, 0) }, "cannot be cut"},
		{"a cut by no atom", func(s *tour.Set) { s.Cover.Parts[0] = byTwo(tour.ByAtom, 0, 99) }, "cannot be cut"},
	})

	byAtom := func(s *tour.Set) *tour.Cover { return &s.Cover.Parts[1].Parts[1].Parts[1].Parts[0] }
	reject(t, "cuts", []tampering{
		{"an assumption is excluded", func(s *tour.Set) { byAtom(s).Parts[0] = excluded }, "not shown to exclude"},
		{"tours of the other used rule", func(s *tour.Set) { slices.Reverse(byAtom(s).Parts) }, "not shown to serve"},
	})
}

func TestACaseThatContradictsItselfIsExcluded(t *testing.T) {
	o, set := load(t, "cuts")
	assumed := &set.Cover.Parts[1].Parts[1].Parts[1].Parts[0].Parts[0]
	*assumed = tour.Cover{By: tour.ByAtom, Parts: []tour.Cover{*assumed, {By: tour.Excluded}}}
	if !isAccepted(t, o, set) {
		t.Error("an atom that is assumed both true and false leaves some m")
	}
}

// byTwo returns a cut into two parts that are both excluded.
func byTwo(by tour.Cut, at int, atom tour.AtomID) tour.Cover {
	return tour.Cover{By: by, At: at, Atom: atom, Parts: []tour.Cover{{By: tour.Excluded}, {By: tour.Excluded}}}
}

func TestToursOfAnotherRule(t *testing.T) {
	for text, want := range map[string]string{
		"requires m >= 3\notherwise -> use five-swap": "table 0",
		"requires m >= 5\notherwise -> use knuth":     "not shown to admit",
	} {
		r := tour.NewRule(ruletest.Rule(t, text).Program())
		_, err := tourcheck.Check(t.Context(), r, loadSet(t, "knuth"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// Three Hamilton cycles are no decomposition if they share an arc.
func TestWordsMustBePermutations(t *testing.T) {
	program := *ruletest.Rule(t, "requires m >= 3\notherwise -> use knuth").Program()
	used := *program.Lines[0].Use
	used.Lines = slices.Clone(used.Lines)
	used.Lines[0].Word = torus.NewWord(0, 0, 2)
	program.Lines = slices.Clone(program.Lines)
	program.Lines[0].Use = &used

	_, err := tourcheck.Check(t.Context(), tour.NewRule(&program), loadSet(t, "knuth"))
	if err == nil || !strings.Contains(err.Error(), "no permutation") {
		t.Errorf("got %v", err)
	}
}

func TestOverflowIsUndecided(t *testing.T) {
	o, set := load(t, "knuth")
	oddCycle(set).Stages[0].Body[0].Last[1] = math.MaxInt
	if _, err := tourcheck.Check(t.Context(), o.rule, set); !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}

func TestDeepCover(t *testing.T) {
	o, set := load(t, "knuth")
	leaf := &byParity(set).Parts[1]
	for range 5000 {
		*leaf = tour.Cover{By: tour.ByRange, At: 1, Parts: []tour.Cover{*leaf, *leaf}}
		leaf = &leaf.Parts[1]
	}
	if !isAccepted(t, o, set) {
		t.Error("a cover that takes one odd m at a time was rejected")
	}
}

func TestCancel(t *testing.T) {
	o, whole := load(t, "knuth")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, set := range []*tour.Set{whole, {}} {
		if _, err := tourcheck.Check(ctx, o.rule, set); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	o, set := load(b, "quotients")
	for b.Loop() {
		if _, err := tourcheck.Check(b.Context(), o.rule, set); err != nil {
			b.Fatal(err)
		}
	}
}
