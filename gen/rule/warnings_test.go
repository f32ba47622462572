package rule_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// withGuards makes a rule of guards with "|" between them. The first is on line 3.
func withGuards(requires, guards string) string {
	text := "requires " + requires + "\nlet h = m/2; let d = (i + j) % m\n"
	for n, guard := range strings.Split(guards, "|") {
		text += fmt.Sprintf("when %s -> %v\n", guard, torus.Permutations()[1+n%5])
	}
	return text + "otherwise -> 012\n"
}

func warningsOf(t *testing.T, text string) string {
	t.Helper()
	var lines []string
	for _, w := range ruletest.Rule(t, text).Warnings() {
		lines = append(lines, w.String())
	}
	return strings.Join(lines, "\n")
}

func TestALineThatNeverMatches(t *testing.T) {
	for guard, want := range map[string]string{
		"s == 2 and i == -1":  `"i == -1" is never true, since i lies in 0..m-1; write "i == m-1"`,
		"-2 = k":              `write "k == m-2"`,
		"(i,j,k) == (0,-1,1)": `write "j == m-1"`,
		"s == m":              `write "s == 0"`,
		"s == m+1":            `write "s == 1"`,
		"d == -1":             `write "d == m-1"`,
		"i in {-1, m}":        `write "i == m-1"`,
		"i > m-1":             `write "i == m-1"`,
		"j < 0":               `j lies in 0..m-1`,
		"i + 1 == 0":          `write "(i+1) % m == 0"`,
		"i + j == -1":         `write "(i+j) % m == m-1"`,
		"i + j + k == 3m":     `write "(i+j+k) % m == 0"`,
		"i == -j-1":           `write "i == (-j-1) % m"`,
		"i % 3 == -1":         `write "i % 3 == 2"`,
		"m % 2 == 3":          `write "m % 2 == 1"`,
		"(i - j) % m == m":    `write "(i-j) % m == 0"`,
		"2i == 2j + 1":        `never true`,
		"i == 0 and i == 1": `"i == 0" and "i == 1" never hold together; ` +
			`mend one of them, or join them by "or"`,
		"k == 1 and 3 <= i <= 2":          `"3 <= i" and "i <= 2" never hold together`,
		"i < j and j < k and k < i":       `never hold together`,
		"s == 1 and (i,j,k) == (0,0,0)":   `s is (i+j+k) % m`,
		"s == 0 and (i,j,k) == (m-1,1,1)": `s is (i+j+k) % m`,
		"m % 6 == 4 and m % 4 == 1":       `never hold together`,
		"i odd and i % 4 == 2":            `never hold together`,
		"d == 0 and s != k":               `never hold together`,
		"i == h and 2i > m":               `never hold together`,
		"m == 4": `"m == 4" holds at no admitted m; ` +
			`delete it, or widen "requires m >= 3 and m odd"`,
		"s == 0 and m % 6 == 4":            `"m % 6 == 4" holds at no admitted m`,
		"2i == m":                          `holds at no admitted m`,
		"s == 0 and s == m-1 or m < 3":     `holds at no admitted m`,
		"not (i >= 0)":                     `never true`,
		"1 == 2":                           `never true`,
		"(i,j) in {(m,0), (0,m)}":          `write "i == 0"`,
		"m > 10^15 and m < 10^15 + 1":      `never hold together`,
		"(2i + 1) % m == 0 and i != h":     `never matches`,
		"(i + 1) % m == 0 and i <= m - 2 ": `never hold together`,
	} {
		got := warningsOf(t, withGuards("m >= 3 and m odd", guard))
		if !strings.HasPrefix(got, "test.rule:3:1: warning: this line never matches: ") ||
			!strings.Contains(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", guard, got, want)
		}
	}
}

func TestALineThatIsHidden(t *testing.T) {
	for guards, want := range map[string]string{
		"s == 0|s == 0 and k == 0": "line 3 hides line 4, since the first match wins: " +
			"move this line above line 3",
		"i == 1|s <= 1|j == 1|s == 1":         "line 4 hides line 6",
		"s == 0|(i,j,k) == (1,m-1,0)":         "line 3 hides line 4",
		"s == 0|(i + j + k) % m == 0":         "line 3 hides line 4, since their guards say the same",
		"i != 0|j == 2|i > 2":                 "line 3 hides line 5",
		"i < h|k == 1|i >= h|s == 5":          "lines 3 and 5 hide line 6",
		"m odd|m even|s == 0":                 "lines 3 and 4 hide line 5",
		"i%3 == 0|i%3 == 1|i%3 == 2|j == 0":   "lines 3, 4 and 5 hide line 6",
		"m % 2 == 0|m % 6 == 4 and i == 1":    "line 3 hides line 4",
		"s == 0|s == 1|s in {0, 1} and j > 3": "lines 3 and 4 hide line 5",
		"m >= 3|s == 0":                       "line 3 hides line 4",
		"i == m-1|(i + 1) % m == 0 and j < 2": "line 3 hides line 4",
		"d == 0|s == 0 and k == 0":            "line 3 hides line 4",
		"s=0|s=1|s=2|s=3|s=4|s=0 and i=0":     "line 3 hides line 8, with the same result: delete this line",
	} {
		got := warningsOf(t, withGuards("m >= 3", guards))
		if !strings.Contains(got, want) || strings.Contains(got, "\n") {
			t.Errorf("%s:\n got %s\nwant %s", guards, got, want)
		}
	}
}

func TestALineThatIsAliveSomewhereGetsNoWarning(t *testing.T) {
	for _, guards := range []string{
		"i == 1000",
		"m == 1001",
		"m > 7_000_000 and s == 5",
		"m <= 1000|s == 0",
		"s == 2|s == m-1",
		"s == 0 and (i,j,k) == (1,1,1)",
		"i == 2 and i == m-1",
		"m % 1009 == 3 and m % 1013 == 5 and i == m/7",
		"(i + 1000) % m == i",
		"i == -1 or j == 0",
		"4611686018427387904 * i == 0|i == 1",
		"m == 10^18",
	} {
		if got := warningsOf(t, withGuards("m >= 3", guards)); got != "" {
			t.Errorf("%s: %s", guards, got)
		}
	}
}

func TestNoBuiltinWarns(t *testing.T) {
	for _, name := range rule.BuiltinNames() {
		if got := warningsOf(t, ruletest.Rule(t, name).Source()); got != "" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestOtherWarnings(t *testing.T) {
	for lines, want := range map[string]string{
		"requires m > 5 and m < 3":              "1:1: warning: this rule admits no m",
		"when m == 5 -> use route-e":            "a rule that is used there excludes those m",
		"when i + j mod m = 0 -> 120":           `1:12: warning: "mod" binds as "%" does`,
		"when i + j = 1 mod m -> 120":           `1:16: warning: this "mod" is a remainder of the right side alone`,
		"requires m = 3 mod 4":                  `this "mod" is a remainder`,
		"when k = (i + j) mod m -> 120":         "",
		"when i mod 2 = j mod 2 -> 120":         "",
		"when i + (j mod 2) = 1 -> 120":         "",
		strings.Repeat("when i<0 -> 120\n", 99): "51:1: note: further warnings",
	} {
		got := warningsOf(t, lines+"\notherwise -> 012")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s:\n got %s\nwant %s", lines, got, want)
		}
	}
}

// firstMatches marks each line that decides some vertex at m.
func firstMatches(p *ir.Program, m int, alive []bool) {
	for s := range m {
		guards := make([]ir.Cond, len(p.Lines))
		for n, line := range p.Lines {
			guards[n] = ir.Values{ir.M: m, ir.S: s}.Cond(line.Guard)
		}
		for n := range m * m {
			i, j := n/m, n%m
			at := ir.Values{ir.I: i, ir.J: j, ir.K: ir.FloorMod(s-i-j, m)}
			line := 0
			for at.Cond(guards[line]) != ir.Bool(true) {
				line++
			}
			alive[line] = true
		}
	}
}

// randomGuards are of the kind that people write, and overlap often.
func randomGuards(random *rand.Rand) string {
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var guards []string
	for range 5 {
		guard := ""
		for n := range 1 + random.IntN(3) {
			if n > 0 {
				guard += oneOf(" and ", " and ", " and ", " or ", " and not ")
			}
			guard += oneOf("i", "i", "j", "k", "s", "s", "d", "i+j", "2i-3j", "3i+2k", "i%2", "m%3", "(2j+1)%m",
				"(i+k)/3")
			guard += oneOf("==", "==", "==", "!=", "<", ">=") + oneOf("0", "0", "1", "2", "-1", "m-1", "m", "h", "j")
		}
		guards = append(guards, guard)
	}
	return strings.Join(guards, "|")
}

func TestWarningsAgainstBruteForce(t *testing.T) {
	const largest = 7
	random := rand.New(rand.NewPCG(1, 1))
	dead, warned := 0, 0
	for n := range 400 {
		// With m bounded, brute force knows exactly which lines are dead.
		bounded := n%2 == 0
		requires := "m >= 3"
		if bounded {
			requires = fmt.Sprint("3 <= m <= ", largest)
		}
		r := ruletest.Rule(t, withGuards(requires, randomGuards(random)))
		alive := make([]bool, len(r.Program().Lines))
		for m := 3; m <= largest; m++ {
			firstMatches(r.Program(), m, alive)
		}

		warnings := r.Warnings()
		for _, w := range warnings {
			if alive[w.Line-3] {
				t.Fatalf("%v, but the line is alive in\n%s", w, r.Source())
			}
		}
		for _, isAlive := range alive[:len(alive)-1] {
			if bounded && !isAlive {
				dead++
			}
		}
		if bounded {
			warned += len(warnings)
		}
	}
	t.Logf("%d of %d dead lines got a warning", warned, dead)
	if dead < 100 || warned < dead*98/100 {
		t.Errorf("only %d of %d dead lines got a warning", warned, dead)
	}
}

func TestAHugeRuleStillGetsItsFirstWarnings(t *testing.T) {
	got := warningsOf(t, "when i == -1 -> 120\n"+table(22))
	if !strings.HasPrefix(got, "test.rule:1:1: warning") || strings.Contains(got, "\n") {
		t.Errorf("got %.500s", got)
	}
}

// table has a line for each vertex of D3(m).
func table(m int) string {
	var text strings.Builder
	for _, p := range torus.Torus(m).Points() {
		fmt.Fprintf(&text, "when (i,j,k) == %v -> 120\n", p)
	}
	return text.String() + "otherwise -> 012\n"
}

func BenchmarkWarnings(b *testing.B) {
	for name, text := range map[string]string{"route-e": "route-e", "ho-even": "ho-even", "huge": table(25)} {
		r := ruletest.Rule(b, text)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r.Warnings()
			}
		})
	}
}
