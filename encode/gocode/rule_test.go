package gocode_test

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

const current = gocode.Latest

// module returns the files of a rule for all its m.
func module(t *testing.T, r *rule.Rule) outside.Sources {
	var source, test, goMod bytes.Buffer
	err := errors.Join(
		current.WriteRuleSource(&source, r), current.WriteRuleTest(&test, r), current.WriteModule(&goMod))
	if err != nil {
		t.Fatal(err)
	}
	return outside.Sources{"p.go": source.Bytes(), "p_test.go": test.Bytes(), "go.mod": goMod.Bytes()}
}

func TestRuleTestTakesTheSmallestSizesAndALargeOne(t *testing.T) {
	list := regexp.MustCompile(`\[\]int\{(.*)\}, func`)
	for requires, want := range map[string]string{
		"m == 4":                   "4",
		"m % 10 == 1":              "11, 21, 31, 41, 51, 61, 71; 1000001",
		"m >= 200":                 "200; 1000000",
		"m == 300":                 "300",
		"m > 5000000000":           "5000000001",
		"m == 3 or m % 70001 == 9": "3, 9; 70010",
	} {
		test := module(t, ruletest.Rule(t, "requires "+requires+"\notherwise -> 012"))["p_test.go"]
		var lists []string
		for _, match := range list.FindAllSubmatch(test, -1) {
			lists = append(lists, string(match[1]))
		}
		if got := strings.Join(lists, "; "); got != want {
			t.Errorf("%s: it tests %s, want %s", requires, got, want)
		}
	}

	rare := ruletest.Rule(t, "requires m % 10007 == 5000 and m > 6000\notherwise -> 012")
	var test strings.Builder
	err := current.WriteRuleTest(&test, rare, 15006, 15007)
	if err != nil || !strings.Contains(test.String(), "{15007}") {
		t.Errorf("the hint was not taken: %v", err)
	}

	none := ruletest.Rule(t, "requires m % 2 == 3\notherwise -> 012")
	if err := current.WriteRuleTest(io.Discard, none); !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("a rule with no m: %v", err)
	}
}

func TestRuleTestAcceptsAndRejects(t *testing.T) {
	outsidetest.Need(t, "go")
	for text, want := range map[string]error{
		"paper": nil,
		"when m == 17 -> 012\notherwise -> use paper": outside.ErrRejected,
		"when m > 300 -> 012\notherwise -> use paper": outside.ErrRejected,
	} {
		if err := outside.Go(t.Context(), module(t, ruletest.Rule(t, text))); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func TestCycleServesAsAnIterator(t *testing.T) {
	outsidetest.Need(t, "go")
	sources := module(t, ruletest.Rule(t, "paper-m4"))
	sources["go.mod"] = []byte("module caller\ngo 1.23\n")
	sources["p_test.go"] = []byte(`package decomposition
import ("iter"; "slices"; "testing")
func Test(t *testing.T) {
	torus, _ := New(4)
	var cycle iter.Seq[Vertex] = torus.Cycle(0)
	for range torus.Cycle(1) { break }
	if len(slices.Collect(cycle)) != 64 || len(slices.Collect(torus.Cycle(2))) != 64 { t.Fail() }
}`)
	if err := outside.Go(t.Context(), sources); err != nil {
		t.Error(err)
	}
}
