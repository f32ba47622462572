package lean_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/internal/claimtest"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func validNamespace(name string) bool { return lean.Options{Namespace: name}.Validate() == nil }

func TestBadNamespaces(t *testing.T) {
	table := ruletest.Table(t, "paper", 3)
	for name, want := range map[string]string{
		"4":                      "no Lean name",
		"M.4":                    "no Lean name",
		"A.":                     "no Lean name",
		".A":                     "no Lean name",
		"A..B":                   "no Lean name",
		"A B":                    "no Lean name",
		"A-B":                    "no Lean name",
		"A/B":                    "no Lean name",
		"A?":                     "no Lean name",
		"«A B»":                  "no Lean name",
		"λ":                      "no Lean name",
		"A\xff":                  "no Lean name",
		"A\n":                    "no Lean name",
		"A\naxiom no : False":    "no Lean name",
		"end":                    "end is a keyword",
		"A.theorem":              "theorem is a keyword",
		"_":                      "_ is a keyword",
		"_root_.A":               "_root_ is a keyword",
		"List":                   "belongs to Lean's library",
		"String":                 "belongs to Lean's library",
		"Lean.Torus":             "belongs to Lean's library",
		strings.Repeat("A", 101): "the limit is 100",
	} {
		options := lean.Options{Namespace: name}
		var out strings.Builder
		for _, err := range []error{
			options.Validate(),
			options.WriteData(t.Context(), &out, table),
			options.WriteCertificate(t.Context(), &out, table),
		} {
			if err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
				t.Errorf("%q: wrote %d bytes and returned %v, want %q", name, out.Len(), err, want)
			}
		}
	}
}

// The data is packed at this m, and so has all its definitions.
func TestNamespaceReplacesTheFilesOwn(t *testing.T) {
	table := ruletest.Table(t, "paper", 9)
	text := claimtest.Writer(lean.Options{Namespace: "Θ₃.m'", Module: true}.WriteData).Text(t, table)
	accept(t, text+`
open Θ₃.m'
example : concat [[vertex 030012], laps [1]] = (3, 0, 3) :: List.replicate 8 (0, 0, 0) ++ [(0, 0, 1)] := by decide
example : unpack 10 123456789 = List.range' 1 9 ∧ rows [1] = [unpack 1000 1] := by decide
`)

	text += claimtest.Writer(lean.Options{Namespace: "Mine"}.WriteCertificate).Text(t, table)
	if strings.Contains(text, "Tricycle") || !strings.HasSuffix(text, "#print axioms Mine.hamilton_decomposition\n") {
		t.Errorf("the namespace is not replaced:\n%s", text)
	}
}

// lexicon has Lean print three lines: its keywords, the characters that open an
// identifier, and those that continue one.
const lexicon = `import Lean
open Lean

def codes (p : Char → Bool) : String :=
  " ".intercalate (((List.range 0x3000 ++ List.range' 0x1d400 0x200).filter (p ∘ Char.ofNat)).map toString)

#eval show CoreM Unit from do
  IO.println (" ".intercalate (Parser.getTokenTable (← getEnv)).values.toList)
  IO.println (codes isIdFirst)
  IO.println (codes fun c => isIdRest c && c != '!' && c != '?')
`

func TestNamesAreLeans(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(accept(t, lexicon)), "\n")
	if len(lines) != 3 || !strings.Contains(lines[0], " theorem ") {
		t.Fatalf("Lean printed %.500q", lines)
	}
	for token := range strings.FieldsSeq(lines[0]) {
		if validNamespace(token) {
			t.Errorf("the token %s passes for a namespace", token)
		}
	}
	for n, before := range []string{"", "A"} {
		var codes []string
		for r := range rune(0x20000) {
			if r != '.' && validNamespace(before+string(r)+"A") {
				codes = append(codes, strconv.Itoa(int(r)))
			}
		}
		if got := strings.Join(codes, " "); got != lines[n+1] {
			t.Errorf("after %q we accept\n%s\nand Lean accepts\n%s", before, got, lines[n+1])
		}
	}
}
