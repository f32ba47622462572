package rule_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

// sameWords fails unless two rules agree at an odd and an even m.
func sameWords(t *testing.T, typed, plain string) {
	t.Helper()
	for _, m := range []int{5, 6} {
		if !ruletest.Table(t, typed, m).Equal(ruletest.Table(t, plain, m)) {
			t.Errorf("at m = %d,\n%s\ndiffers from\n%s", m, typed, plain)
		}
	}
}

func TestNotation(t *testing.T) {
	const lets = "let low = s ≤ 1\nlet corner := (0, 0, m-1)\n"
	for typed, plain := range map[string]string{
		"i = j ≠ k":                    "i == j and j != k",
		"1 ≤ i ⩽ m−2 ∧ ¬(j ≥ 2)":       "1 <= i <= m-2 and j < 2",
		"i=0||j=0&&!(k=0)":             "i == 0 or j == 0 and k != 0",
		"2·i = j×3 ∨ i =\u0338 1":      "2*i == 3*j or i != 1",
		"2k = 3(i+1) - 2m":             "2*k == 3*(i+1) - 2*m",
		"-2k mod m = 1":                "(-2*k) % m == 1",
		"2k/3 = 1":                     "(2*k)/3 == 1",
		"i MOD 2 = 7mod 2":             "i % 2 == 1",
		"i + j ≡ 1 - k (mod m)":        "s == 1",
		"i+j ≡ k+1 mod 3":              "(i+j-k-1) % 3 == 0",
		"i ≡ 1(mod 2)":                 "i % 2 == 1",
		"i ≡ -1 mod m and j ≡ 0 mod 2": "i == m-1 and j % 2 == 0",
		"i ≢ j (mod 3)":                "(i-j) % 3 != 0",
		"i + j = 1 (mod m)":            "(i+j) % m == 1",
		"i ≡ j ≡ 1 (mod 2)":            "i % 2 == 1 and j % 2 == 1",
		"(i,j) ≡ (0,-1) (mod 3)":       "i % 3 == 0 and j % 3 == 2",
		"(i,j) ≢ (0,1) mod 2":          "i % 2 != 0 or j % 2 != 1",
		"i ≡ (k mod 2) (mod 3)":        "i % 3 == k % 2",
		"i + 1 in {1, m-1} and k=0":    "(i == 0 or i == m-2) and k == 0",
		"i not in {0, j}":              "i != 0 and i != j",
		"not i ∉ {0}":                  "i == 0",
		"m mod 6 ∈ {0, 2}":             "m % 6 == 0",
		"(i,j) in {(0,1), (2,m-1)}":    "(i,j) == (0,1) or (i,j) == (2,m-1)",
		"(i,j) ∉ {(0,1), (1,0)}":       "i + j != 1",
		"m odd and i+j is even":        "m % 2 == 1 and (i+j) % 2 == 0",
		"k is not even":                "k % 2 == 1",
		"low and not (low and i=0)":    "s <= 1 and i != 0",
		"(i,j,k) = corner":             "(i,j,k) == (0,0,m-1)",
		"𝑠 = 𝑚 − 2𝑖 ∨ 𝑗 = 𝑘":           "s == m - 2*i or j == k",
		"i = ⌊(m−1)/2⌋ ∨ j = 2⌊k/2⌋":   "i == (m-1)/2 or j == k - k%2",
		"i = ⌈m/3⌉":                    "3*i >= m and 3*i < m+3",
		"i = −⌈−⌈j/2⌉/2⌉":              "i == (j+1)/4",
		"i + 1e6 = 1_000_001":          "i == 1",
		"i + 10^3 = 2**10 - 2e1 - 1":   "i == 3",
	} {
		sameWords(t, lets+"when "+typed+" → (1,2,0)\notherwise -> 012", "when "+plain+" -> 120\notherwise -> 012")
	}
}

func TestOperatorWordsAreStillNames(t *testing.T) {
	const lets = "let mod = 2; let in = i; let by = j; let is = k; let odd = 1; let e1 = 3\n"
	for typed, plain := range map[string]string{
		"in % mod == odd and by < is": "i % 2 == 1 and j < k",
		"in mod mod = odd":            "i % 2 == 1",
		"in in {by, mod}":             "i == j or i == 2",
		"in ≡ by (mod mod)":           "(i-j) % 2 == 0",
		"2(mod - 1) = in":             "i == 2",
		"2mod = 2in + 2*e1 - 6":       "i == 2",
		"is is odd":                   "k % 2 == 1",
	} {
		sameWords(t, lets+"when "+typed+" -> 120\notherwise -> 012", "when "+plain+" -> 120\notherwise -> 012")
	}
}

// What could be read in two ways is refused, with the way to write it.
func TestNotationThatIsRefused(t *testing.T) {
	for line, want := range map[string]string{
		"when i == 2 k == 0 -> 120":        `put "and" or an operator before it`,
		"when 6/2k == 3 -> 120":            `can be read in two ways`,
		"let e1 = i; when 2e1 = 4 -> 120":  `can be read in two ways`,
		"when i ≡ 0 -> 120":                `a congruence needs its modulus`,
		"when i ≡ 0 and j ≡ 0 mod 2 → 120": `a congruence needs its modulus`,
		"when i ≡ 0 mod m-1 -> 120":        `a positive constant`,
		"when i < 2 (mod m) -> 120":        `takes no modulus`,
		"when (i+j) (mod m) = 0 -> 120":    `a remainder is "a mod n"`,
		"when i = 0, j = 0 -> 120":         `join conditions by "and"`,
		"when i = 0 or 1 -> 120":           `"i in {0, 1}"`,
		"when i in (0, 1) -> 120":          `a set in braces`,
		"when i in [1, 3] -> 120":          `a range as "1 <= i <= m-3"`,
		"when i in {1, ..., m-3} -> 120":   `write a range as`,
		"when i in {} -> 120":              `expected a number`,
		"when (i,j) in {0, 1} -> 120":      `cannot compare a tuple of 2 with a number`,
		"when 3 | m -> 120":                `"m % 3 == 0"`,
		"when i <> 0 -> 120":               `write "!="`,
		"when i = floor(m/2) -> 120":       `rounds down`,
		"when i = ⌊j/2 + k/2⌋ -> 120":      `take one quotient`,
		"when i = ⌊(m/2)*3/2⌋ -> 120":      `take one quotient`,
		"when i = ⌈m/2*3⌉ -> 120":          `take one quotient`,
		"when i = ⌈m/2⌋ -> 120":            `expected an operator or "⌉"`,
		"when abs(i-j) = 1 -> 120":         `"i-j in {1, -1}"`,
		"when odd(i) -> 120":               `write "i is odd"`,
		"when i => 2 -> 120":               `"at least" is ">="`,
		"when true -> 120":                 `"otherwise"`,
		`when i \le 2 -> 120`:              `TeX`,
		"when i = 1e19 -> 120":             `overflows`,
		"when s = 0: 120":                  `write "->"`,
		"when s = 0 -> (1 2 0)":            `expected a word such as 120 or (1,2,0)`,
		"when s = 0 -> (120)":              `expected a word such as 120 or (1,2,0)`,
		"when s = 0 -> (12,0)":             `expected a word such as 120 or (1,2,0)`,
		"when s = 0 -> 1,2,0":              `expected a word such as 120 or (1,2,0)`,
		"when s = 0 -> (1,1,0)":            `no permutation`,
		"let low = s < 2; when low+1 -> 0": `expected a number here, not a condition`,
		"rule r\ns = 0 → 120":              `write this case as "when s == 0 -> 120"`,
		"m >= 7":                           `write "requires m >= 7"`,
		"when s = 0 -> ?":                  `tricycle discover`,
	} {
		_, err := rule.Parse("my.rule", line+"\notherwise -> 012")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n got %v\nwant %s", line, err, want)
		}
	}
}

func TestRespelledRandomRules(t *testing.T) {
	spellings := map[string][]string{
		"==": {"="}, "!=": {"≠"}, "<=": {"≤"}, ">=": {"≥"}, "-": {"−"}, "*": {"·", "×"}, "%": {"mod"},
		"->": {"→", "↦", "⇒", "=>"}, "and": {"∧", "&&"}, "or": {"∨", "||"}, "not": {"¬", "!"},
	}
	piece := regexp.MustCompile(`use \S+|-> \d\d\d|\(\d\*[a-z(]|[=!<>]=|->|[-*%]|\b(and|or|not)\b`)
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		plain := ruletest.FreeRule(seed)
		typed := piece.ReplaceAllStringFunc(plain, func(s string) string {
			switch {
			case random.IntN(4) == 0 || strings.HasPrefix(s, "use"):
				return s
			case strings.HasPrefix(s, "("):
				return strings.Replace(s, "*", "", 1)
			case strings.HasPrefix(s, "-> "):
				return fmt.Sprintf("%s (%c,%c,%c)", spellings["->"][random.IntN(4)], s[3], s[4], s[5])
			}
			return " " + spellings[s][random.IntN(len(spellings[s]))] + " "
		})
		r, err := rule.Parse("typed.rule", typed)
		if err != nil || typed == plain || !reflect.DeepEqual(r.Program(), ruletest.Rule(t, plain).Program()) {
			t.Fatalf("%v\n%s\nis not\n%s", err, typed, plain)
		}
	}
}

func TestRandomSetsCongruencesAndNames(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	number := func() string {
		return oneOf("i", "-j", "2*k", "s", "m", "3") + oneOf("", "+1", "-k", "-m/2", "+i%2")
	}
	for range 150 {
		a, b, c, n := number(), number(), number(), oneOf("2", "3", "m")
		forms := [][2]string{
			{"%[1]s ≡ %[2]s (mod %[4]s)", "(%[1]s - (%[2]s)) %% %[4]s == 0"},
			{"%[1]s ≢ %[2]s mod %[4]s", "(%[1]s - (%[2]s)) %% %[4]s != 0"},
			{"%[1]s ∈ {%[2]s, %[3]s}", "%[1]s == %[2]s or %[1]s == %[3]s"},
			{"%[1]s not in {%[2]s, %[3]s}", "%[1]s != %[2]s and %[1]s != %[3]s"},
			{"(%[1]s, i) in {(%[2]s, 0), (%[3]s, 1)}", "%[1]s == %[2]s and i == 0 or %[1]s == %[3]s and i == 1"},
		}
		form := forms[random.IntN(len(forms))]
		typed, plain := fmt.Sprintf(form[0], a, b, c, n), fmt.Sprintf(form[1], a, b, c, n)
		sameWords(t,
			"let g = "+typed+"\nwhen j > 0 and g -> 120\nwhen not g -> 201\notherwise -> 012",
			fmt.Sprintf("when j > 0 and (%[1]s) -> 120\nwhen not (%[1]s) -> 201\notherwise -> 012", plain))
	}
}
