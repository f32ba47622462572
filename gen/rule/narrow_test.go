package rule_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func TestNarrow(t *testing.T) {
	for _, c := range []struct {
		rule, guard, requires string
		admitted              []int // up to 9
	}{
		{"knuth", "odd", "m >= 3 and m % 2 == 1", []int{3, 5, 7, 9}},
		{"paper", " EVEN ", "m >= 3 and m % 2 == 0", []int{4, 6, 8}},
		{"paper", "odd m and m ≥ 7", "m >= 3 and m % 2 == 1 and m ≥ 7", []int{7, 9}},
		{"paper", "even m >= 6", "m >= 3 and m % 2 == 0 and m >= 6", []int{6, 8}},
		{"paper", "m == 4 or odd m > 7", "m >= 3 and (m == 4 or m % 2 == 1 and m > 7)", []int{4, 9}},
		{"paper", "m == 2 or\nm == 4 # why", "m >= 3 and (m == 2 or m == 4)", []int{4}},
		{"reitbauer", "odd", "m >= 3 and m % 2 == 1", []int{3, 5, 7, 9}},
		{"requires m < 4 or m > 7; otherwise -> 012", "m > 7", "(m < 4 or m > 7) and m > 7", []int{8, 9}},
		{"Title\n# Mine.\nwhen s == 0 -> 120\notherwise -> 012", "m < 4", "m < 4", []int{2, 3}},
		{"# Mine.\nlet h = m/2 # half\n# Next.\notherwise -> 012", "m in {5, 1e6}", "m in {5, 1e6}", []int{5}},
		{"requires m > 7 otherwise -> 012", "not even", "m > 7 and not m % 2 == 0", []int{9}},
	} {
		wide := ruletest.Rule(t, c.rule)
		r, err := wide.Narrow(c.guard)
		if err != nil {
			t.Fatal(err)
		}
		stored := ruletest.Rule(t, r.Source())
		var admitted []int
		for m := 2; m <= 9; m++ {
			if _, err := stored.At(m); err == nil {
				admitted = append(admitted, m)
			}
		}
		if r.Requires() != c.requires || !reflect.DeepEqual(admitted, c.admitted) {
			t.Errorf("%q for %q requires %q, and admits %v", c.rule, c.guard, r.Requires(), admitted)
		}
		sameButRequires(t, r, wide)
	}
}

func sameButRequires(t *testing.T, narrowed, wide *rule.Rule) {
	t.Helper()
	p := *narrowed.Program()
	p.Requires = wide.Program().Requires
	if !reflect.DeepEqual(&p, wide.Program()) {
		t.Errorf("narrowing has changed more than the requirement:\n%s", narrowed.Source())
	}
}

func TestGuardsThatNarrowRefuses(t *testing.T) {
	for guard, want := range map[string]string{
		"":                           "expected a number",
		"4":                          "expected a condition",
		"i == 0":                     "may speak of m alone",
		"not odd m >= 9":             "unexpected",
		"prime":                      `unknown name "prime"`,
		"m > 3; when s == 0 -> 120":  "expected an operator or the end of the guard",
		"m > 3\nwhen s == 0 -> 120":  "expected an operator or the end of the guard",
		"m = 4 mod 6":                `for a congruence write`,
		"odd":                        "rule route-e admits no m with m % 2 == 1: it requires m >= 6 and m % 2 == 0",
		"m % 6 == 3 or m in {2, 4} ": "admits no m",
	} {
		if _, err := ruletest.Rule(t, "route-e").Narrow(guard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", guard, err, want)
		}
	}
}

func TestAStoredRuleNarrowsWhateverItsTitle(t *testing.T) {
	r, err := rule.ParseStored("source", "(0,0,0) → 120\notherwise -> 012")
	if err == nil {
		r, err = r.Narrow("odd")
	}
	if err != nil || r.Requires() != "m % 2 == 1" {
		t.Errorf("got %v", err)
	}
}
