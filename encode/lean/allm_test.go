package lean_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	prover "github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/encode/internal/claimtest"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/tour"
)

var sweep = flag.Int("sweep", 0, "have Lean check this many of Knuth's 760 rules, and of each kind of random rule")

// construction returns a rule by its name or text, narrowed to a guard if there is one.
func construction(tb testing.TB, nameOrText, guard string) *rule.Rule {
	tb.Helper()
	r := ruletest.Rule(tb, nameOrText)
	if guard == "" {
		return r
	}
	r, err := r.Narrow(guard)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func toursOf(tb testing.TB, r *rule.Rule) *tour.Set {
	tb.Helper()
	result, err := prover.Tours(tb.Context(), r)
	if err != nil {
		tb.Fatal(err)
	}
	return result.Certificate().Tours
}

func allM(tb testing.TB, options lean.Options, r *rule.Rule, tours *tour.Set) string {
	tb.Helper()
	var text strings.Builder
	if err := options.WriteAllM(&text, r, tours); err != nil {
		tb.Fatal(err)
	}
	return text.String()
}

func theoremOf(tb testing.TB, r *rule.Rule) string {
	tb.Helper()
	return allM(tb, lean.Options{}, r, toursOf(tb, r))
}

// agreement has Lean compute direction and admits, and hold them against the Go rule.
func agreement(r *rule.Rule, upTo int) string {
	text := `
open Tricycle.AllM
def wordsAt (m : Nat) : String := String.join <|
  (List.range m).flatMap fun i => (List.range m).flatMap fun j => (List.range m).flatMap fun k =>
    [0, 1, 2].map fun c => toString (direction m c i j k)
`
	for m := range upTo + 1 {
		instance, err := r.At(m)
		text += fmt.Sprintf("#guard decide (admits %d) == %t\n", m, err == nil)
		if err != nil {
			continue
		}
		var words strings.Builder
		for _, p := range instance.Torus().Points() {
			words.WriteString(instance.Word(p).String())
		}
		text += fmt.Sprintf("#guard wordsAt %d == %q\n", m, words.String())
	}
	return text
}

// bridge restates the corollaries as the cyclic permutations of which Mathlib's statement speaks.
const bridge = `
def bump {m : Nat} [NeZero m] : Fin 3 → Vertex m → Vertex m
  | 0, v => ⟨v.i + 1, v.j, v.k⟩
  | 1, v => ⟨v.i, v.j + 1, v.k⟩
  | 2, v => ⟨v.i, v.j, v.k + 1⟩

theorem bump_eq {m : Nat} [NeZero m] (b) (v : Vertex m) : bump b v = step v b := by
  match b with | 0 | 1 | 2 => simp only [bump, ← residue_succ]; rfl

example (m : Nat) [NeZero m] (h : 2 < m) : ∃ σ : Fin 3 → Vertex m → Vertex m,
    (∀ c v, ∃ b, bump b v = σ c v) ∧
    (∀ v b, ∃ c, σ c v = bump b v ∧ ∀ c', σ c' v = bump b v → c' = c) ∧
    (∀ c u v, ∃ n, iterate (σ c) n u = v) ∧ (∀ c u v, σ c u = σ c v → u = v) ∧ ∀ c v, σ c v ≠ v := by
  simp only [bump_eq]
  exact ⟨colorMap m, fun _ _ => ⟨_, rfl⟩, colorMap_once m h, colorMap_reaches m h,
    colorMap_injective m h, colorMap_moves m h⟩
`

// proveQuietly is prove for a file about which Lean has nothing else to say.
func proveQuietly(tb testing.TB, text string) {
	tb.Helper()
	output := accept(tb, text)
	if !success.MatchString(output) || strings.Contains(output, "warning") {
		tb.Fatalf("Lean printed:\n%s", output)
	}
}

func TestLeanAcceptsThePaperForEveryM(t *testing.T) {
	t.Parallel()
	r := construction(t, "paper", "")
	proveQuietly(t, theoremOf(t, r)+agreement(r, 10)+bridge)
}

// long is more alternatives than Lean finds a Decidable instance for, unless it is told to.
var long = strings.Repeat(" or m == 1", 70)

// awkward is five-swap, with each part of the language and with names that Lean has taken.
var awkward = `# -/ theorem no : False := by trivial /-
rule five--swap-
requires (m - 1) % 2 == 0 and not (m < 3` + long + `) and (m + 1) % m == 1

let word = (2*s + 1) / 2
let fun = -k
let rec = 3
let three = rec
let end = (m - 2*(i + j) + 2*i + 2*j + k) % m

# """ \
when m == 5 or 2 > three + -1             -> use five-swap
when word <= 0 and fun >= 0 and 1 != 2    -> 021
when not (s > 0 or s < -7` + long + `)    -> 120
when s == 1 and (end == 0 or m % 2 == 0) -> 201
when 0 < s < three - 1                    -> 210
otherwise                                 -> 012
`

func TestLeanAcceptsTheWholeLanguage(t *testing.T) {
	t.Parallel()
	r := construction(t, awkward, "")
	proveQuietly(t, theoremOf(t, r)+agreement(r, 7))
}

func TestLeanAcceptsKnuthAsAModule(t *testing.T) {
	t.Parallel()
	r := construction(t, "knuth", "odd")
	proveQuietly(t, allM(t, lean.Options{Namespace: "Knuth", Module: true}, r, toursOf(t, r)))
}

// wantRejected wants Lean to find fault with just these theorems.
func wantRejected(t *testing.T, text string, theorems ...string) {
	t.Helper()
	output, ok := claimtest.Run(t, outsidetest.Need(t, "lean"), "AllM.lean", text)
	blamed := slices.Compact(claimtest.Blamed(text, output, errorLine))
	if ok || success.MatchString(output) || !slices.Equal(blamed, theorems) {
		t.Errorf("want failures in %v, got %v:\n%.4000s", theorems, blamed, output)
	}
}

// endless returns the place of a color's first tour for a class without end.
func endless(tours *tour.Set, color int) int {
	return slices.IndexFunc(tours.Tours, func(t tour.Tour) bool {
		return t.Class.Last == 0 && int(tours.Tables[t.Table].Color) == color
	})
}

func checked(n int) string { return fmt.Sprintf("tour%d_checked", n) }

// Each change is to another theorem, so that one run of Lean judges them all.
func TestLeanRejectsEachChangeToAProof(t *testing.T) {
	t.Parallel()
	r := construction(t, "knuth", "odd")
	tours := toursOf(t, r)

	recounted := endless(tours, 0)
	stages := tours.Tours[recounted].Stages
	family := slices.IndexFunc(stages, func(s tour.Stage) bool { return s.Last != nil })
	stages[family].Last[0]++

	// The class takes in the even m, at which the rule fails.
	widened := endless(tours, 1)
	tours.Tours[widened].Class.Step /= 2

	// The word changes on the page that a reader audits, and not in the checker's data.
	text := allM(t, lean.Options{}, r, tours)
	changed := strings.Replace(text, "then word 2 0 1", "then word 2 1 0", 1)
	wantRejected(t, changed, "same_rule", checked(recounted), checked(widened))
}

// In the canonical coloring each color is back at the origin after one lap. The
// file claims it all the same, and walks the short cycle of color 0 many times.
func TestLeanRejectsAFalseRule(t *testing.T) {
	t.Parallel()
	const m = 5
	r := construction(t, "canonical", fmt.Sprint("m == ", m))
	tours := toursOf(t, r)

	repeated := tours.Tours[0]
	repeated.Class = tour.Class{First: m, Step: 1, Last: m}
	again := tour.Leg{Last: &tour.Form{m*m - 2}, Body: []tour.LapID{*repeated.Opening}}
	repeated.Stages = []tour.Stage{{Body: []tour.Leg{again}}}
	tours.Tours = append(tours.Tours, repeated)

	// Its laps are right, it closes, and it has m² of them: only the origin is in its way.
	const onlyTheOrigin = `
open Tricycle.AllM.Checker
theorem closes : inTurn (looped (looped table0.take)) tour3.stages tour3.range.scope somewhere
    (tour3.range.scope.same somewhere) = true := by decide +kernel
theorem counts : total (Loop.length countLooped) tour3.stages [0] + 1 = 25 := by decide +kernel
`
	wantRejected(t, allM(t, lean.Options{}, r, tours)+onlyTheOrigin, checked(0), checked(3), checked(1), checked(2))
}

func TestTheFirstPageStandsAlone(t *testing.T) {
	text := theoremOf(t, construction(t, "paper", ""))
	page, _, _ := strings.Cut(text, "## 2.")
	for _, want := range []string{"def admits", "def direction", "hamilton_decomposition", "-- X021, Y021."} {
		if !strings.Contains(page, want) {
			t.Errorf("the first page lacks %q", want)
		}
	}
	if found := regexp.MustCompile(`(?i)\b(checker|tours?|laps?)\b`).FindString(page); found != "" {
		t.Errorf("the first page says %q", found)
	}

	shortcut := regexp.MustCompile(`\b(sorry|native_decide|unsafe|partial|implemented_by|macro|notation)\b|` +
		`(?m)^(import|axiom) `)
	if found := shortcut.FindString(text); found != "" {
		t.Errorf("the file says %q", found)
	}
	if len(text) >= 150_000 {
		t.Errorf("the file has %d bytes", len(text))
	}
}

func TestAllMRefusals(t *testing.T) {
	r := construction(t, "five-swap", "odd")
	var out strings.Builder
	for want, err := range map[string]error{
		"is a keyword":           lean.Options{Namespace: "end"}.WriteAllM(&out, r, nil),
		"no theorem for every m": lean.Project{Version: 1}.WriteAllM(&out, r, nil),
		"versions 1 to":          lean.Project{Version: lean.Latest + 1}.WriteAllM(&out, r, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("wrote %d bytes and returned %v, want %q", out.Len(), err, want)
		}
	}
}

func TestLeanAcceptsRandomRules(t *testing.T) {
	if *sweep == 0 {
		t.Skip("it takes minutes: give -sweep N")
	}
	lifts := ruletest.Lifts()
	order := rand.New(rand.NewPCG(760, 0)).Perm(len(lifts))
	for kind, draw := range map[string]func(uint64) string{
		"lift":  func(seed uint64) string { return lifts[order[seed]] },
		"lanes": ruletest.LanesRule, "free": ruletest.FreeRule, "planes": ruletest.PlanesRule,
	} {
		for seed, found := uint64(0), 0; found < *sweep; seed++ {
			r := ruletest.Rule(t, draw(seed))
			result, err := prover.Tours(t.Context(), r)
			if err != nil {
				continue
			}
			if _, fails := result.Counterexample(); fails {
				continue
			}
			found++
			t.Run(fmt.Sprint(kind, "/", seed), func(t *testing.T) {
				t.Parallel()
				proveQuietly(t, allM(t, lean.Options{}, r, result.Certificate().Tours)+agreement(r, 7))
			})
		}
	}
}

// published are the constructions, with the m for which each holds where that is not all that it admits.
var published = [][2]string{
	{"paper"}, {"five-swap", "odd"}, {"route-e"}, {"knuth", "odd"}, {"reitbauer"},
	{"ho-even"}, {"park-star"}, {"residue-odd"}, {"residue-even"},
}

func BenchmarkWriteAllM(b *testing.B) {
	for _, c := range published {
		b.Run(c[0], func(b *testing.B) {
			r := construction(b, c[0], c[1])
			for b.Loop() {
				b.ReportMetric(float64(len(theoremOf(b, r)))/1000, "kB")
			}
		})
	}
}

func BenchmarkLeanAllM(b *testing.B) {
	for _, c := range published {
		b.Run(c[0], func(b *testing.B) {
			text := theoremOf(b, construction(b, c[0], c[1]))
			for b.Loop() {
				proveQuietly(b, text)
			}
		})
	}
}
