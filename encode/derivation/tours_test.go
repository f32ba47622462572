package derivation_test

import (
	"encoding/json"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// Color 1 moves by (-2,1) in each lap but where i = 2, as in Knuth's proof.
func TestTextOfKnuth(t *testing.T) {
	text := strings.Join(strings.Fields(printed(t, derivation.Text, "knuth")), " ")
	for _, want := range []string{
		"(i-2,j+1) j, (m-2) × i, k",
		"(i-2,j+2) j, (m-2) × i, j",
		"Σ laps = m²: a Hamilton cycle",
		"Σ laps = m/2: fewer than m², so no Hamilton cycle",
		"Class even m ≥ 4 fails, by tour",
		"Fails for even m ≥ 4, in color 0 at least.",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from\n%s", want, text)
		}
	}
}

func TestToursComeBack(t *testing.T) {
	text := saved(t, certificate(t, "knuth"))
	cert, err := derivation.Read(t.Context(), strings.NewReader(text))
	if err != nil || saved(t, cert) != text || !strings.Contains(text, `"format":2`) {
		t.Fatalf("it does not come back in format 2 (%v):\n%s", err, text)
	}
	for _, test := range []struct{ old, changed, want string }{
		{`"format":2`, `"format":1`, "says format 1"},
		{`"facts":[`, `"facts":[null,`, "form of a tour"},
		{`"facts":[`, `"facts":[[1,2,3,4,5,6],`, "form of a tour"},
		{`"facts":[`, `"fact":[`, `unknown field "fact"`},
		{`"direction":`, `"given":[],"given":[],"direction":`, "repeated"},
		{`{"table":0,`, `{`, `"table" is missing`},
	} {
		_, err := derivation.Read(t.Context(), strings.NewReader(strings.Replace(text, test.old, test.changed, 1)))
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestHoldsFor(t *testing.T) {
	const odd, otherwise = "requires m >= 3 and m % 2 == 1\n", "\notherwise -> use five-swap"
	for text, want := range map[string]string{
		"paper-m4":                             "",
		"canonical":                            "",
		"knuth":                                "odd",
		"route-e-primary":                      "m % 6 != 4",
		odd + "when m > 5 -> 012" + otherwise:  "m == 3 or m == 5",
		odd + "when m < 20 -> 012" + otherwise: "m > 19",
		odd + "when 500 < m < 600 -> 012" + otherwise:          "m < 501 or m > 599",
		"requires m >= 3\nwhen m == 501 -> 012" + otherwise:    "odd and m != 501",
		"requires m >= 3\nwhen m % 35 == 5 -> 012" + otherwise: "(odd or m % 35 == 5) and not (m % 35 == 5)",
	} {
		guard, err := derivation.HoldsFor(t.Context(), certificate(t, text))
		if guard != want || err != nil {
			t.Errorf("%s\ngot %q, %v, want %q", text, guard, err, want)
		}
	}
}

// The guard must keep just the m at which the rule holds.
func TestHoldsForOfRandomRules(t *testing.T) {
	guards := 0
	for seed := range uint64(30) {
		r := ruletest.Rule(t, ruletest.PlanesRule(seed))
		result, err := prove.ToursWithin(t.Context(), r, 100_000)
		if err != nil {
			continue
		}
		guard, err := derivation.HoldsFor(t.Context(), result.Certificate())
		if err != nil {
			t.Fatal(err)
		}
		if guard == "" {
			continue
		}
		guards++
		narrowed, err := r.Narrow(guard)
		if err != nil {
			t.Fatalf("seed %d, %s: %v", seed, guard, err)
		}
		for m := 2; m < 300; m++ {
			flaws, excluded := result.At(t.Context(), m)
			if _, err := narrowed.At(m); (err == nil) != (excluded == nil && len(flaws) == 0) {
				t.Fatalf("seed %d: %s is wrong about m = %d", seed, guard, m)
			}
		}
	}
	if guards == 0 {
		t.Error("no rule got a guard")
	}
}

// printedLap and printedTour are what a reader of the JSON report sees.
type printedLap struct {
	Lap, End     string
	Where, Steps []string
}

type printedTour struct {
	First, Step, Last int
	Start             string
	LapSum            string `json:"lap_sum"`
	Stages            []struct {
		Last, Laps string
		Legs       []string
	}
}

// The checker has seen the tours, but not their restatement in m, i and j. So
// this takes the printed tours at their word, and follows them through the rule.
func TestPrintedToursAreTrue(t *testing.T) {
	halves := "requires m >= 3\nwhen s == 1 and (2*i + j) % m == m/2 -> 021\notherwise -> use knuth"
	for _, text := range []string{"knuth", "residue-odd", halves} {
		var report struct {
			Tables []struct {
				Color torus.Color
				Laps  []printedLap
				Tours []printedTour
			}
		}
		err := json.Unmarshal([]byte(printed(t, derivation.JSON, text)), &report)
		if err != nil || report.Tables == nil {
			t.Fatalf("%s has no tables: %v", text, err)
		}
		for _, table := range report.Tables {
			laps := map[string]printedLap{}
			for _, lap := range table.Laps {
				laps[lap.Lap] = lap
			}
			for _, tour := range table.Tours {
				in, err := ruletest.Rule(t, text).At(tour.First)
				if err == nil && tour.First < 20 {
					(&reader{T: t, in: in, color: table.Color, laps: laps}).follow(tour)
				}
			}
		}
	}
}

// reader follows a printed tour at one m.
type reader struct {
	*testing.T
	in    *rule.Instance
	color torus.Color
	laps  map[string]printedLap

	i, j, turn int
}

func (r *reader) follow(tour printedTour) {
	m := r.in.Torus().M()
	r.i, r.j = r.point(tour.Start)
	startI, startJ, total := r.i, r.j, 0
	for _, stage := range tour.Stages {
		last, laps := 0, 0
		if stage.Last != "" {
			last = r.number(stage.Last)
		}
		for r.turn = 0; r.turn <= last; r.turn++ {
			for _, name := range r.expand(stage.Legs) {
				r.take(r.laps[name])
				laps++
			}
		}
		if laps != r.number(stage.Laps) {
			r.Fatalf("m = %d: a stage has %d laps, not %s", m, laps, stage.Laps)
		}
		total += laps
	}
	if r.i != startI || r.j != startJ || total != r.number(tour.LapSum) {
		r.Fatalf("m = %d: after %d laps the tour is at (%d,%d)", m, total, r.i, r.j)
	}
}

func (r *reader) take(lap printedLap) {
	t, m := r.in.Torus(), r.in.Torus().M()
	at := torus.Point{I: r.i, J: r.j, K: (2*m - r.i - r.j) % m}
	if !r.enter(lap.Where) {
		r.Fatalf("m = %d: %v is outside %v", m, at, lap.Where)
	}
	steps := r.expand(lap.Steps)
	for _, axis := range steps {
		d := r.in.Word(at).Dir(r.color)
		if axis != string("ijk"[d]) {
			r.Fatalf("m = %d: %s does not leave %v along %s", m, lap.Lap, at, axis)
		}
		at = t.Step(at, d)
	}
	r.i, r.j = r.point(lap.End)
	if len(steps) != m || at.I != r.i || at.J != r.j {
		r.Fatalf("m = %d: %s ends at %v after %d steps", m, lap.Lap, at, len(steps))
	}
}

var chain = regexp.MustCompile(`^(.*) <= (.*) <= (.*)$`)

// enter adds multiples of m to i and j until they meet the conditions.
func (r *reader) enter(where []string) bool {
	all := "0 == 0"
	for _, condition := range where {
		all += " && " + chain.ReplaceAllString(condition, "$1 <= $2 && $2 <= $3")
	}
	i, j, m := r.i, r.j, r.in.Torus().M()
	multiples := []int{0, 1, -1, 2, -2, 3, -3}
	for _, a := range multiples {
		for _, b := range multiples {
			r.i, r.j = i+a*m, j+b*m
			if constant.BoolVal(r.value(all)) {
				return true
			}
		}
	}
	return false
}

func (r *reader) expand(terms []string) (items []string) {
	for _, term := range terms {
		count, body, isLoop := strings.Cut(term, " times ")
		if !isLoop {
			count, body = "1", term
		}
		for range r.number(count) {
			items = append(items, strings.Split(strings.Trim(body, "()"), ", ")...)
		}
	}
	return items
}

func (r *reader) point(text string) (i, j int) {
	first, second, _ := strings.Cut(text[1:len(text)-1], ",")
	m := r.in.Torus().M()
	return (r.number(first)%m + m) % m, (r.number(second)%m + m) % m
}

func (r *reader) number(formula string) int {
	n, exact := constant.Int64Val(constant.ToInt(r.value(formula)))
	if !exact {
		r.Fatalf("%s is no whole number", formula)
	}
	return int(n)
}

var residue = regexp.MustCompile(`(\w) % (\d+)`)

// value evaluates a formula as a Go constant, with exact division.
func (r *reader) value(formula string) constant.Value {
	number := func(n int) string { return fmt.Sprintf("(%d)", n) }
	formula = residue.ReplaceAllString(formula, "($1 % $2 + $2) % $2")
	formula = strings.NewReplacer(
		"m", number(r.in.Torus().M()), "i", number(r.i), "j", number(r.j), "t", number(r.turn), "/", "*1.0/",
	).Replace(formula)
	result, err := types.Eval(token.NewFileSet(), nil, token.NoPos, formula)
	if err != nil {
		r.Fatal(err)
	}
	return result.Value
}
