package rule_test

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

// folder holds the text of files by their paths.
type folder map[string]string

func (f folder) open(path string) (string, error) {
	text, ok := f[filepath.ToSlash(path)]
	if !ok {
		return "", &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}
	return text, nil
}

func (f folder) parse(path string) (*rule.Rule, error) { return rule.ParseFile(path, f[path], f.open) }

func TestUseOfFiles(t *testing.T) {
	files := folder{
		"d/top.rule": "let h = 1\n# Four.\nwhen m == 4 -> use \"sub/even.rule\" # here\n" +
			"when m odd -> use \"../odd.rule\"; when m == 6 -> use \"sub/even.rule\"\n" +
			"# Rest.\notherwise -> use \"sub/paper.rule\"",
		"d/sub/even.rule": "My title\r\n# Opening.\r\nlet h = 2\r\nrequires m even\r\n" +
			"otherwise -> use \"paper.rule\"\r\n# Last.",
		"d/sub/paper.rule": ruletest.Rule(t, "paper").Source(),
		"odd.rule":         "rule 2nd_try..\nwhen i == -1 -> 120\notherwise -> use five-swap\n",
	}
	r, err := files.parse("d/top.rule")
	if err != nil {
		t.Fatal(err)
	}
	for m := 3; m <= 8; m++ {
		if !ruletest.Table(t, r.Source(), m).Equal(ruletest.Table(t, "paper", m)) {
			t.Errorf("at m = %d the words are not those of the used files", m)
		}
	}
	if stored := ruletest.Rule(t, r.Source()); !reflect.DeepEqual(stored.Program(), r.Program()) {
		t.Errorf("the source is another program:\n%s", r.Source())
	}

	var names, comments []string
	for _, line := range r.Program().Lines {
		names = append(names, line.Use.Name)
		comments = append(comments, strings.Join(line.Comment, "|"))
	}
	if want := []string{"even", "file-2nd-try", "even", "paper-3"}; !slices.Equal(names, want) {
		t.Errorf("the used rules are called %q", names)
	}
	comments = append(comments, r.Program().Lines[0].Use.Comment...)
	if want := []string{"Four.", "", "", "Rest.", "Opening."}; !slices.Equal(comments, want) {
		t.Errorf("the comments are %q", comments)
	}

	var places []string
	for _, w := range r.Warnings() {
		places = append(places, fmt.Sprint(filepath.ToSlash(w.File), ":", w.Line))
	}
	if want := []string{"d/sub/even.rule:1", "odd.rule:2"}; !slices.Equal(places, want) {
		t.Errorf("got %v", r.Warnings())
	}
}

func TestAUsedFileKeepsItsRequirement(t *testing.T) {
	r, err := folder{"a": `otherwise -> use "b"`, "b": "requires m ≥ 6\notherwise -> 012"}.parse("a")
	if err != nil {
		t.Fatal(err)
	}
	const want = "in rule unnamed: rule b does not admit m = 5: it requires m ≥ 6"
	if _, err := r.At(5); !errors.As(err, new(*rule.DomainError)) || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestMistakesInUse(t *testing.T) {
	uses := func(name string) string { return fmt.Sprintf("otherwise -> use %q", name) }
	chain, doubling := folder{"a": uses("0")}, folder{"a": uses("0"), "19": "otherwise -> 012"}
	for n := range 30 {
		chain[fmt.Sprint(n)] = uses(fmt.Sprint(n + 1))
	}
	for n := range 19 {
		doubling[fmt.Sprint(n)] = fmt.Sprintf("when m == %d -> use \"%d\"\n%s", n+3, n+1, uses(fmt.Sprint(n+1)))
	}
	for want, files := range map[string]folder{
		"a:1:18: these files use each other in a cycle: a uses a": {"a": uses("./a")},
		"c:1:18: these files use each other in a cycle: b uses c uses b": {
			"a": uses("b"), "b": uses("c"), "c": uses("x/../b"),
		},
		"a:1:18: open b: file does not exist": {"a": uses("b")},
		`b:2:6: unknown name "h"`: {
			"a": "let h = 1\n" + uses("b"), "b": "\nwhen h == 1 -> 012",
		},
		"b:1:1: this line reads as a case": {
			"a": uses("b"), "b": "(0,0,0): 120\notherwise -> 012",
		},
		`b:1:14: "?" makes this a sketch`:                         {"a": uses("b"), "b": "otherwise -> ?"},
		`a:1:14: the name of a file goes in quotes`:               {"a": "otherwise -> use base.rule"},
		`a:1:18: "use" needs a built-in rule or a file in quotes`: {"a": "otherwise -> use ./base.rule"},
		`may speak of m alone`:                                    {"a": `when s == 0 -> use "b"`},
		`the line ends too soon: expected an operator or "}"`: {
			"a": `otherwise -> use "b" { otherwise -> 012`,
		},
		`must end with an "otherwise"`: {"a": `otherwise -> use "b" { }`},
		"nest deeper than the limit": {
			"a": strings.Repeat(`otherwise -> use "b" {`, 1000),
		},
		"deeper than the limit of 20": chain,
		"the limit of":                doubling,
	} {
		if _, err := files.parse("a"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestASourceReadsNoFile(t *testing.T) {
	const text = `otherwise -> use "builtin/paper.rule"` // which exists
	_, err := rule.ParseStored("source", text)
	if err == nil || !strings.Contains(err.Error(), "no file is read here") {
		t.Errorf("got %v", err)
	}
	r, err := folder{"a": `otherwise -> use "b" { otherwise -> 120 }`, "b": "otherwise -> 012"}.parse("a")
	if err != nil || r.Program().Cases()[0].Word.String() != "120" {
		t.Errorf("the file has won over the text in braces: %v", err)
	}
}
