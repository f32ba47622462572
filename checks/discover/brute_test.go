package discover_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/discover"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// small is a sketch, and the same again in Go: number says which of its unknown words is at a vertex.
type small struct {
	text     string
	moduli   []int // enough of its m to tell a true filling from a false one
	unknowns int
	number   func(m, s int, p torus.Point) (n int, isUnknown bool)
}

// filled is a small sketch at one m, whose unknown words are the digits of code in base 6.
type filled struct {
	small
	m, code int
}

func (f filled) Torus() torus.Torus { return torus.Torus(f.m) }

func (f filled) Word(p torus.Point) torus.Word {
	n, isUnknown := f.number(f.m, f.Torus().Layer(p), p)
	if !isUnknown {
		return torus.Canonical
	}
	code := f.code
	for range n {
		code /= 6
	}
	return torus.Permutations()[code%6]
}

// bruteForce walks every filling, and returns the words of those that hold.
func (s small) bruteForce(t *testing.T, moduli []int) (holding []string) {
	codes := 1
	for range s.unknowns {
		codes *= 6
	}
	for code := range codes {
		words := ""
		fails := func(m int) bool {
			table, err := torus.Tabulate(t.Context(), filled{s, m, code})
			if err != nil {
				t.Fatal(err)
			}
			flaws, err := walk.Check(t.Context(), table)
			if len(flaws) > 0 || err != nil {
				return true
			}
			words += string(table.Words())
			return false
		}
		if !slices.ContainsFunc(moduli, fails) {
			holding = append(holding, words)
		}
	}
	slices.Sort(holding)
	return slices.Compact(holding)
}

func wordsOf(t *testing.T, r *rule.Rule, moduli []int) (words string) {
	for _, m := range moduli {
		words += string(ruletest.Table(t, r.Source(), m).Words())
	}
	return words
}

// randomSmall has two layers that are each split by a line, and perhaps an unknown word for the rest.
func randomSmall(rng *rand.Rand) small {
	domains := []struct {
		guard  string
		moduli []int
	}{
		{"m % 2 == 1", []int{3, 5, 7, 9, 11, 13, 15}},
		{"m % 6 == 5", []int{5, 11, 17}},
		{"m == 3", []int{3}},
		{"m == 3 or m == 5", []int{3, 5}},
		{"m >= 3", []int{3, 4}},
	}
	domain := domains[rng.IntN(len(domains))]
	axes := [2]int{rng.IntN(3), rng.IntN(3)}
	lines := [2]int{rng.IntN(2), rng.IntN(2)}
	second := 1 + rng.IntN(2)
	restIsUnknown := rng.IntN(3) == 0

	s := small{moduli: domain.moduli, unknowns: 4, text: "requires " + domain.guard + "\n"}
	for n, layer := range []int{0, second} {
		class := []string{"0", "m-1"}[lines[n]]
		s.text += fmt.Sprintf("when s == %d -> ? by %c in {%s}\n", layer, "ijk"[axes[n]], class)
	}
	if restIsUnknown {
		s.text += "otherwise -> ?"
		s.unknowns++
	} else {
		s.text += "otherwise -> 012"
	}

	s.number = func(m, layer int, p torus.Point) (int, bool) {
		n := slices.Index([]int{0, second}, layer)
		if n < 0 {
			return 4, restIsUnknown
		}
		if []int{p.I, p.J, p.K}[axes[n]] == lines[n]*(m-1) {
			return 2 * n, true
		}
		return 2*n + 1, true
	}
	return s
}

func TestAllAgainstBruteForce(t *testing.T) {
	t.Parallel()
	sketches := []small{{
		text:   "requires m == 3 or m == 5\notherwise -> ? by s in {0, m-1}, j in {0}",
		moduli: []int{3, 5}, unknowns: 6,
		number: func(m, s int, p torus.Point) (int, bool) {
			return 2*(slices.Index([]int{0, m - 1}, s)+1) + min(p.J, 1), true
		},
	}}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5 * *seeds {
		sketches = append(sketches, randomSmall(rng))
	}

	withRules, without := 0, 0
	for n, s := range sketches {
		rules, err := collect(t, discover.Options{Sketch: sketch(t, s.text), Seed: uint64(n)}, all)
		var got []string
		for _, r := range rules {
			got = append(got, wordsOf(t, r, s.moduli))
		}
		slices.Sort(got)
		want := s.bruteForce(t, s.moduli)
		if !slices.Equal(got, want) {
			t.Errorf("%s\ngot %d rules, which are not the %d of brute force", s.text, len(got), len(want))
		}

		none, isNone := errors.AsType[*discover.NoneError](err)
		switch {
		case len(want) > 0 && err == nil:
			withRules++
		case isNone && len(s.bruteForce(t, none.Moduli)) == 0:
			without++
		default:
			t.Errorf("%s\nends with %v", s.text, err)
		}
	}
	if withRules < 3 || without < 3 {
		t.Errorf("%d sketches have rules, and %d have none", withRules, without)
	}
}
