package derivation_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func ExampleText() {
	ctx := context.Background()
	r, _ := rule.Builtin("five-swap")
	result, err := prove.Rule(ctx, r)
	if err == nil {
		err = derivation.Text(ctx, os.Stdout, result.Certificate(), derivation.Brief)
	}
	if err != nil {
		panic(err)
	}
	// Output:
	// Fails for even m ≥ 4, in color 2.
	// Rule five-swap does not hold for all m: it first fails at m = 4, in color 2.
}

func certificate(tb testing.TB, nameOrText string) *proof.Certificate {
	tb.Helper()
	result, err := prove.Rule(tb.Context(), ruletest.Rule(tb, nameOrText))
	if err != nil {
		tb.Fatal(err)
	}
	return result.Certificate()
}

func saved(tb testing.TB, cert *proof.Certificate) string {
	tb.Helper()
	var b strings.Builder
	if err := derivation.Write(&b, cert); err != nil {
		tb.Fatal(err)
	}
	return b.String()
}

type printer func(context.Context, io.Writer, *proof.Certificate, derivation.Detail) error

func printed(t *testing.T, show printer, nameOrText string) string {
	t.Helper()
	var b strings.Builder
	if err := show(t.Context(), &b, certificate(t, nameOrText), derivation.Full); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestRoundTrip(t *testing.T) {
	// The comment looks like the places at which a saved file breaks its lines.
	cert := certificate(t,
		`# "root": {"m":{ {"lanes" é`+"\nrequires m >= 3\nwhen m % 35 == 5 -> 012\notherwise -> use paper")
	text := saved(t, cert)
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(text), "", "\t"); err != nil {
		t.Fatal(err)
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for name, variant := range map[string]string{
		"as written": text, "indented": indented.String(), "UTF-16": wide,
		"Windows": "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n"),
	} {
		got, err := derivation.Read(t.Context(), strings.NewReader(variant))
		if err != nil || got.Source != cert.Source || saved(t, got) != text {
			t.Errorf("%s: it comes back changed (%v)", name, err)
		}
	}
}

func TestPartialDerivation(t *testing.T) {
	r := ruletest.Rule(t, "requires m >= 3\nwhen s == 4 and i == m/9973 -> 120\notherwise -> use five-swap")
	verdict, err := prove.Decide(t.Context(), r, prove.Options{})
	if err != nil {
		t.Fatal(err)
	}
	text := saved(t, verdict.Certificate())
	cert, err := derivation.Read(t.Context(), strings.NewReader(text))
	if err != nil || saved(t, cert) != text || !strings.Contains(text, `"format":2`) {
		t.Fatalf("it does not come back in format 2 (%v):\n%s", err, text)
	}
	for _, show := range []printer{derivation.Text, derivation.JSON, derivation.LaTeX} {
		var b strings.Builder
		if err := show(t.Context(), &b, cert, derivation.Brief); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(b.String(), "It is not decided which") || strings.Contains(b.String(), "ails for") {
			t.Errorf("it could pass for the whole answer:\n%s", b.String())
		}
	}
}

func TestReadSaysWhatIsWrong(t *testing.T) {
	text := saved(t, certificate(t, "five-swap"))
	change := func(old, changed string) string {
		if !strings.Contains(text, old) {
			t.Fatalf("the derivation has no %q to change", old)
		}
		return strings.Replace(text, old, changed, 1)
	}
	for input, want := range map[string]string{
		"":                                   "empty",
		"[1]":                                "one JSON object",
		`{"format":1,"m":4}`:                 "no derivation",
		text[:len(text)/2]:                   "unexpected end",
		text + text:                          "one JSON object",
		change(`"format":1`, `"format":3`):   "format 3",
		change(`"format":1,`, ``):            `no "format"`,
		change(`"valid_for_all":false,`, ``): `"valid_for_all" is missing`,
		change(`"step":1`, `"last":0`):       `line 5: the key "step" is missing`,
		change(`"valid_for_all":false`, `"valid_for_all":null`):           `line 3: "valid_for_all" cannot be null`,
		change(`"parts":[`, `"parts":[null,`):                             `"parts" cannot be null`,
		change(`"parts":[`, `"parts":[0,`):                                `"parts" cannot be a single value`,
		change(`"step":1`, `"step":1 2`):                                  "line 5: a derivation is one JSON object",
		change(`"source":"`, "\"source\":\"# \xe9"):                       "line 2 is not UTF-8",
		change(`"by":"walk"`, `"by":"unsettled"`):                         "says format 1, but has a case of format 2",
		change(`"rule"`, `"rules"`):                                       `unknown field "rules"`,
		change(`"step":1`, `"step":"1"`):                                  `line 5: "step" cannot be a JSON string`,
		change(`"step":1`, `"step":1.5`):                                  `"step" cannot be`,
		change(`[0]`, `[0,0,0,1]`):                                        "no linear form",
		change(`[0]`, `[null]`):                                           "no linear form",
		change(`"word":"120"`, `"word":"1"`):                              "not a word",
		change(`"root"`, `"x":[`+strings.Repeat("1,", 1<<22)+`1],"root"`): "more values than the limit",
		change(`"valid_for_all"`, `"Valid_for_all":true,"valid_for_all"`): `line 3: the key "valid_for_all" ` +
			"is repeated",
	} {
		_, err := derivation.Read(t.Context(), strings.NewReader(input))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The formulas are those of the paper's propositions on T_0 and T_1 in Case II.
func TestTextOfRouteE(t *testing.T) {
	text := printed(t, derivation.Text, "requires m >= 22 and m % 12 == 10\notherwise -> use route-e")
	for _, want := range []string{
		"Class m ≡ 10 mod 12, m ≥ 22\n",
		"layers 3 to m-1 have the word 012",
		"2 ≤ x ≤ m-7   x+4    m-2\n      x = m-6       3      2m-4\n",
		"x = 4, 6, …, m-4   x+2    m+2\n",
		`Σρ = m²
    F1 = (0, m-2, 5, 9, …, m-1, 1)
    F2 = (4, 8, …, m-6)
    F3 = (3, 7, …, m-3)
    F4 = (2, 6, …, m-4)
    splice (1 2 3 4)`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from\n%s", want, text)
		}
	}
}

func TestJSONHasFormulasAsStrings(t *testing.T) {
	text := printed(t, derivation.JSON, "five-swap")
	for _, want := range []string{
		`"valid_for_all":false,"counterexample":4,"failing":[{"class":"even m >= 4","first":4,"step":2,"colors":[2]}]`,
		`"lane_map":"x+2*m-2","return_time":"(m+1)/2"`,
	} {
		if !strings.Contains(text, want) || !json.Valid([]byte(text)) || strings.Count(text, "\n") != 1 {
			t.Errorf("%q is missing from the line\n%s", want, text)
		}
	}
}

const awkward = `rule my_rule
requires m >= 3 and m % 100 != 7 # \input{x} $
when m % 35 == 5 and (i,j,k) == (1,1,1) -> 021
when s > 3 and s % 2 == 1 and m % 2 == 1 -> 120
otherwise -> use paper`

func TestLaTeXQuotesTheRule(t *testing.T) {
	_, body, _ := strings.Cut(printed(t, derivation.LaTeX, awkward), `\begin{document}`)
	if !strings.Contains(body, `\texttt{my\symbol{95}rule}`) || strings.Contains(body, "%") ||
		strings.Contains(body, `\input`) {
		t.Errorf("a user's text is active in\n%.600s", body)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	pdflatex, dir := outsidetest.Need(t, "pdflatex"), t.TempDir()
	for _, text := range []string{awkward, "requires m >= 3\nwhen m % 35 == 5 -> 012\notherwise -> use knuth"} {
		document := printed(t, derivation.LaTeX, text)
		if err := os.WriteFile(filepath.Join(dir, "a.tex"), []byte(document), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), pdflatex, "-halt-on-error", "-interaction=nonstopmode", "a.tex")
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(saved(f, certificate(f, "canonical")))
	f.Add(`{"certificate":"tricycle-derivation","format":1,"root":{"layers":[{"first":[1,2,3]}]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		cert, err := derivation.Read(t.Context(), strings.NewReader(text))
		if err != nil {
			return
		}
		once := saved(t, cert)
		cert, err = derivation.Read(t.Context(), strings.NewReader(once))
		if err != nil || saved(t, cert) != once {
			t.Errorf("it does not come back (%v):\n%s", err, once)
		}
	})
}
