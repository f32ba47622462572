package rule_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestSketch(t *testing.T) {
	wide, err := rule.ParseSketch("my.sketch", `requires m >= 3
let by = m/2 # a name
when m == 5 -> use knuth
when i == 0 or
     j == 0 -> (1,2,0)
when s == 1 -> ?
otherwise   -> ? by s in {0, m−1}, i + by ∈ {2j}`, nil)
	if err != nil {
		t.Fatal(err)
	}
	s, err := wide.Narrow("odd")
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"requires m >= 3", "requires m % 2 == 1", "let by = m/2"}; !slices.Equal(s.Preamble(), want) {
		t.Errorf("the preamble is %q", s.Preamble())
	}

	at := ir.Values{ir.M: 7, ir.I: 1, ir.J: 3, ir.K: 5, ir.S: 2}
	var got []string
	for _, line := range s.Lines() {
		text := fmt.Sprintf("%s|%s|%t", line.Guard, line.Result, line.Unknown)
		for _, split := range line.By {
			for _, n := range append([]rule.Number{split.Value}, split.Classes...) {
				text += fmt.Sprintf("|%s is %v", n.Text, at.Expr(n.Expr))
			}
		}
		got = append(got, text)
	}
	want := []string{
		"m == 5|use knuth|false", "(i == 0 or j == 0)|120|false", "s == 1||true",
		"||true|s is 2|0 is 0|m−1 is 6|i + by is 4|2j is 6",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the lines are %q", got)
	}
	if s.Admits(7) != nil || !errors.As(s.Admits(8), new(*rule.DomainError)) || s.Warnings() != nil {
		t.Errorf("got %v, %v and %v", s.Admits(7), s.Admits(8), s.Warnings())
	}
}

func TestWhatIsSaidOfASketch(t *testing.T) {
	for result, want := range map[string]string{
		"? s in {0}":             `expected "by" or the end of the line`,
		"? by":                   `the line ends too soon`,
		"? by s":                 `expected "in" and the classes`,
		"? by s, i in {0}":       `expected "in" and the classes`,
		"? by s in 0":            `a set in braces`,
		"? by s in {}":           `expected a number`,
		"? by s in {0},":         `the line ends too soon`,
		"? by s in {0} i in {0}": `expected "," or the end of the line`,
		"? by x in {0}":          `unknown name "x"`,
		"? by (i,j) in {(0,0)}":  `not tuples`,
		"? by (i < j) in {0}":    `not a condition`,
		"? by i in {0, -1}": `1:28: warning: this class is empty: "i == -1" is never true, ` +
			`since i lies in 0..m-1; write "i == m-1"`,
		"? by i in {m-1, 1, m - 1}":  `1:33: warning: this class is empty, since earlier ones take all its vertices`,
		"? by i in {0, 1, m-1, m-2}": "",
	} {
		s, err := rule.ParseSketch("my.sketch", "otherwise -> "+result, nil)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Trim(fmt.Sprint(s.Warnings()), "[]")
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s:\n got %s\nwant %s", result, got, want)
		}
	}
}

func TestASplitCannotOverflow(t *testing.T) {
	s, err := rule.ParseSketch("my.sketch", "otherwise -> ? by 4611686018427387904 * i in {0}", nil)
	if err != nil || !errors.As(s.Admits(5), new(*torus.LimitError)) {
		t.Errorf("got %v", err)
	}
}

func FuzzParseSketch(f *testing.F) {
	f.Add("requires m ≥ 3\nlet h = m/2\nwhen s = h → ?\notherwise -> ? by s in {0, m-1}, i + j ∈ {h}", "odd")
	f.Add("for odd m\nwhen m = 5 -> use \"a\"\notherwise -> 012", "m ≡ 1 (mod 4)")
	f.Fuzz(func(t *testing.T, text, guard string) {
		s, err := rule.ParseSketch("fuzz.sketch", text, folder{"a": "Title\notherwise -> use \"b\"", "b": text}.open)
		if err != nil {
			return
		}
		s.Warnings()
		if narrowed, err := s.Narrow(guard); err == nil {
			s = narrowed
		}
		again, err := rule.ParseSketch("source", s.Source(), nil)
		if err != nil || len(again.Lines()) != len(s.Program().Lines) || again.Requires() != s.Requires() {
			t.Fatalf("%v in\n%s", err, s.Source())
		}
	})
}
