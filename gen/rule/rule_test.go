package rule_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestGuards(t *testing.T) {
	at := torus.Point{I: 1, J: 2, K: 6} // in D3(7), so s = 2
	for guard, want := range map[string]bool{
		"s == 2":                        true,
		"1 + 2 * 3 == m":                true,
		"10 - 2 - 1 == m":               true,
		"(i - j) / 2 == -1":             true,
		"(i - j) % 5 == 4":              true,
		"(i - j) % m == k":              true,
		"-i % 3 == 2":                   true,
		"k + 1 == 0":                    false,
		"(k + 1) % m == 0":              true,
		"h == 3 and 2*h + 1 == m":       true,
		"1 <= i < j <= m-3":             true,
		"1 <= i < j < 2":                false,
		"(i,j,k) == (1, 2, m-1)":        true,
		"(i,j,k) != (1, 2, m-1)":        false,
		"(i,j) != (1, 3)":               true,
		"i == 1 or j == 0 and k == 0":   true,
		"(i == 1 or j == 0) and k == 0": false,
		"not i == 1 or j == 2":          true,
		"not (i == 1 or j == 0)":        false,
		"not not m % 6 == 1":            true,
	} {
		in := ruletest.Instance(t, "let h = m/2\nwhen "+guard+" -> 120\notherwise -> 012", 7)
		if got := in.Word(at) != torus.Canonical; got != want {
			t.Errorf("%s is %v", guard, got)
		}
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    `1:1: a rule must end with an "otherwise" line`,
		"when s == 0 -> 120":                  `1:1: a rule must end with an "otherwise" line`,
		"requires odd":                        `1:10: unknown name "odd": write "m is odd"`,
		"when x == 0 -> 120":                  `1:6: unknown name "x"`,
		"when s == -> 120":                    `1:11: unexpected "->": expected a number, a name or "("`,
		"when (s == 0 -> 120":                 `1:14: unexpected "->": expected an operator or ")"`,
		"when s == 0\notherwise -> 012":       `1:12: the line ends too soon: expected an operator or "->"`,
		"when s == 0 ->":                      `1:15: the line ends too soon: expected a word`,
		"when s == 0 -> 112":                  `1:16: the word 112 is no permutation`,
		"when s == 0 -> 12":                   `1:16: "12" is not a word`,
		"when s -> 120":                       `1:6: expected a condition`,
		"when i * j == 0 -> 120":              `1:8: one side of "*" must be a constant`,
		"when i / 0 == 0 -> 120":              `1:10: "/" takes a positive constant`,
		"when i / m == 0 -> 120":              `1:10: "/" takes a positive constant`,
		"when (i,j) == (1,2,3) -> 120":        `1:12: cannot compare a tuple of 2 with a tuple of 3`,
		"when (i,j) < (1,2) -> 120":           `1:12: tuples compare by`,
		"when i == 9223372036854775808 -> 1":  `1:11: this constant overflows`,
		"let x = 4294967296 * 4294967296":     `1:9: this constant overflows`,
		"let m = 3":                           `1:5: the name "m" is taken`,
		"requires i > 0":                      `1:1: "requires" may speak of m alone`,
		"when s == 0 -> use knuth":            `1:1: the guard of a line with "use"`,
		"otherwise -> use nobody":             `1:14: no built-in rule is called "nobody"`,
		"otherwise -> 012\notherwise -> 120":  `2:1: nothing may follow`,
		"requirs m % 2 == 1\notherwise->012":  `1:1: unexpected "requirs"`,
		"require m odd\notherwise -> 012":     `1:1: unexpected "require": write "requires"`,
		"when s == 0 -> 120\nELSE -> 012":     `2:1: unexpected "ELSE": write "otherwise"`,
		"rule r\nwhan s == 0 -> 120":          `2:1: unexpected "whan"`,
		"whan s == 0 -> 120\notherwise ->012": `1:1: unexpected "whan"`,
	} {
		_, err := rule.Parse("my.rule", text)
		if !errors.As(err, new(*rule.Error)) || !strings.HasPrefix(err.Error(), "my.rule:"+want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	doubling := "let x0 = i\n"
	for n := range 60 {
		doubling += fmt.Sprintf("let x%d = x%d + x%d\n", n+1, n, n)
	}
	for want, text := range map[string]string{
		"bytes":    strings.Repeat("#\n", rule.MaxBytes),
		"nest":     "when " + strings.Repeat("(", 100_000),
		"expanded": "let t = (i" + strings.Repeat(",i", 40_000) + ")\nlet a = t = t\nlet b = t = t\nlet c = t = t",
		"operands": doubling + "when x60 == 0 -> 120\notherwise -> 012",
	} {
		_, err := rule.Parse("big.rule", text)
		if err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 600 {
			t.Errorf("%s: got %.700v", want, err)
		}
	}
}

func TestACommentBelongsToOneStatement(t *testing.T) {
	lines := ruletest.Rule(t, "# "+strings.Repeat("(", 200)+"\nwhen s == 0 -> 120; otherwise -> 012").Program().Lines
	if len(lines[0].Comment) != 1 || lines[1].Comment != nil {
		t.Errorf("got %v", lines)
	}
}

func TestOverflowIsAnError(t *testing.T) {
	const wrapsToSmall = "m + 9223372036854775807 + 9223372036854775807 < 100"
	for _, line := range []string{
		"when 4611686018427387904 * i == 0 -> 120",
		"when " + wrapsToSmall + " -> use five-swap",
		"requires " + wrapsToSmall,
	} {
		if _, err := ruletest.Rule(t, line+"\notherwise -> 012").At(5); !errors.As(err, new(*torus.LimitError)) {
			t.Errorf("%s: got %v, want a limit", line, err)
		}
	}
}

func TestBuiltinsAreTheirSource(t *testing.T) {
	for _, name := range rule.BuiltinNames() {
		builtin := ruletest.Rule(t, name)
		if builtin.Name() != name || rule.BuiltinAuthor(name) == "" {
			t.Errorf("%s is called %s, and is by %q", name, builtin.Name(), rule.BuiltinAuthor(name))
		}
		if !reflect.DeepEqual(builtin.Program(), ruletest.Rule(t, builtin.Source()).Program()) {
			t.Errorf("the source of %s compiles to another program", name)
		}
	}
}

func TestTheFieldsRulesHold(t *testing.T) {
	for name, least := range map[string]int{
		"reitbauer": 3, "ho-even": 8, "park-star": 4, "residue-odd": 5, "residue-even": 10,
		"short-even": 4, "parity-free": 3,
	} {
		if first := ruletest.From(t, name, 2).Torus().M(); first != least {
			t.Errorf("%s starts at m = %d", name, first)
		}
		for m := least; m <= 26; m++ {
			if _, err := ruletest.Rule(t, name).At(m); errors.As(err, new(*rule.DomainError)) {
				continue
			}
			if flaws, err := walk.Check(t.Context(), ruletest.Table(t, name, m)); len(flaws) > 0 || err != nil {
				t.Errorf("%s at m = %d: %v, %v", name, m, flaws, err)
			}
		}
	}
}

func TestDomain(t *testing.T) {
	for text, want := range map[string]string{
		"route-e": "rule route-e does not admit m = 7: " +
			"it requires m >= 6 and m % 2 == 0",
		"otherwise -> use route-e": "in rule unnamed: rule route-e does not admit m = 7: " +
			"it requires m >= 6 and m % 2 == 0",
	} {
		if _, err := ruletest.Rule(t, text).At(7); !errors.As(err, new(*rule.DomainError)) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSpellingChangesNothing(t *testing.T) {
	source := ruletest.Rule(t, "route-e").Source()
	for name, text := range map[string]string{
		"mark":       "\uFEFF" + source,
		"CRLF":       strings.ReplaceAll(source, "\n", "\r\n"),
		"tabs":       strings.ReplaceAll(source, " ", "\t"),
		"blank":      strings.ReplaceAll(source, "\n", "\n\n"),
		"title":      "Route E, my copy\n" + source,
		"title of m": "Route E for m = 10\n" + source,
		"semicolons": strings.NewReplacer("\n", ";\n", ",", ";").Replace(source),
		"upper case": strings.ToUpper(source),
		"no newline": strings.TrimSpace(source),
	} {
		r, err := rule.Parse(name, text)
		if err != nil {
			t.Error(err)
		} else if !ruletest.Table(t, r.Source(), 10).Equal(ruletest.Table(t, "route-e", 10)) {
			t.Errorf("%s gives another table", name)
		}
	}
}

// agree holds the three ways to evaluate a rule against each other.
func agree(t *testing.T, in *rule.Instance) {
	table, err := in.Table(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	cases := in.Rule().Program().Cases()
	for _, p := range in.Torus().Points() {
		values := ir.Values{ir.M: in.Torus().M(), ir.I: p.I, ir.J: p.J, ir.K: p.K, ir.S: in.Torus().Layer(p)}
		if want := values.Cases(cases)[0].Word; in.Word(p) != want || table.Word(p) != want {
			t.Fatalf("at %v: %v and %v, want %v, in\n%s", p, in.Word(p), table.Word(p), want, in.Rule().Source())
		}
	}
}

func TestEvaluatorsAgree(t *testing.T) {
	for seed := range uint64(100) {
		agree(t, ruletest.From(t, ruletest.FreeRule(seed), 3))
	}
}

func FuzzParse(f *testing.F) {
	for seed := range uint64(5) {
		f.Add(ruletest.FreeRule(seed))
	}
	f.Add("A title\nrule r; requires m > 2\nlet h = -m/2 # half\nwhen m == 4 -> use paper\notherwise -> 012")
	f.Add("(0,0,0) ↦ (1,2,0)\notherwise -> 012")
	f.Add("when 𝑖 = ⌈m/3⌉ + 2⌊(j−1)/2⌋ → 120\notherwise -> 012")
	f.Add("m ≥ 7\nlet low = s ∈ {0, 1}\nwhen ¬low ∧ 2k ≢ 1e1 (mod m) → (1,2,0)\n" +
		"otherwise -> use \"a\" { otherwise -> 012 }")
	f.Fuzz(func(t *testing.T, text string) {
		r, err := rule.Parse("fuzz.rule", text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "fuzz.rule:") {
				t.Fatalf("the error names no place: %v", err)
			}
			return
		}
		r.Warnings()
		if in, err := r.At(3); err == nil {
			agree(t, in)
		}
		if narrowed, err := r.Narrow("m != 77"); err == nil {
			sameButRequires(t, narrowed, r)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	source := ruletest.Rule(b, "paper-m4").Source()
	for b.Loop() {
		if _, err := rule.Parse("paper-m4.rule", source); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkDefaultRule is what a command pays to load the rule "paper".
func BenchmarkDefaultRule(b *testing.B) {
	var sources []string
	for _, name := range []string{"five-swap", "paper-m4", "route-e", "paper"} {
		sources = append(sources, ruletest.Rule(b, name).Source())
	}
	for b.Loop() {
		for _, source := range sources {
			if _, err := rule.Parse("built-in", source); err != nil {
				b.Fatal(err)
			}
		}
	}
}
