package recheck_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// storedSearch is a folder of the first release, with each kind of constraint.
const storedSearch = "testdata/format1-search"

func ExampleSearchProof() {
	result, err := recheck.SearchProof(context.Background(), storedSearch, recheck.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Rows {
		fmt.Println(row.Outcome, row.Check)
	}
	word, _ := result.Problem.Fix.Word(torus.Point{I: 1, J: 1, K: 1})
	fmt.Println(result.Problem.Torus, result.Problem.FreeLayers(), word, result.Problem.InvariantUnder)
	// Output:
	// passed constraints
	// passed cuts
	// passed lrat
	// D3(3) 2 021 [rotate]
}

func ExampleRefutation() {
	f := dimacs.Formula{Vars: 1, Clauses: slices.Values([]dimacs.Clause{{1}, {-1}})}
	for _, proof := range []string{"3 0 1 2 0", "a\x06\x00\x02\x04\x00", "a\x06\x00\x02", "3 1 0 -2 1 0"} {
		err := recheck.Refutation(context.Background(), f, strings.NewReader(proof))
		fmt.Println(err == nil, errors.Is(err, lrat.ErrRejected), errors.Is(err, torus.ErrUndecided))
	}
	// Output:
	// true false false
	// true false false
	// false true false
	// false false true
}

// failureOf returns the first failed row for a folder with these files, or "".
func failureOf(t *testing.T, formula, proof string) (string, error) {
	t.Helper()
	dir := t.TempDir()
	err := errors.Join(
		os.WriteFile(filepath.Join(dir, recheck.NoneCNF), []byte(formula), 0o600),
		os.WriteFile(filepath.Join(dir, recheck.NoneLRAT), []byte(proof), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	result, err := recheck.SearchProof(t.Context(), dir, recheck.Options{})
	for _, row := range result.Rows {
		if row.Outcome == recheck.Failed {
			return row.Check + ": " + row.Detail, err
		}
	}
	return "", err
}

func TestEditedSearchProofs(t *testing.T) {
	formula, errFormula := os.ReadFile(filepath.Join(storedSearch, recheck.NoneCNF))
	proof, errProof := os.ReadFile(filepath.Join(storedSearch, recheck.NoneLRAT))
	if err := errors.Join(errFormula, errProof); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct{ old, new, want string }{
		{"c Constraint: every layer s >= 2 is canonical (three unit clauses a vertex).\n", "", "differs"},
		{"c Constraint: some words are fixed (three unit clauses each).\n", "", "differs"},
		{"c Constraint: invariance under rotate (each arc implies its image).\n", "", "comment"},
		{"s >= 2", "s >= 1", "differs"},
		{"s >= 2", "s >= 9", "canonical layers"},
		{"under rotate", "under shift=1,2,0", "differs"},
		{"torus D3(3)", "torus D3(4)", "comment"},
		{"m = 3", "m = 2", "variables"},
		{"last 81", "last 80", "comment"},
		{"\n-1 -2 0\n", "\n-1 0\n", "clause 2 differs"},
		{"cnf 243 1329", "cnf 244 1329", "244 variables"},
		{"cnf 243 1329", "cnf 243 1330", `"p" line says`},
	} {
		edited := strings.Replace(string(formula), test.old, test.new, 1)
		if edited == string(formula) {
			t.Fatalf("the formula has no %q", test.old)
		}
		got, err := failureOf(t, edited, string(proof))
		if err != nil || !strings.HasPrefix(got, "constraints") || !strings.Contains(got, test.want) {
			t.Errorf("%q for %q: got %q, %v, want %s", test.new, test.old, got, err, test.want)
		}
	}

	if got, _ := failureOf(t, string(formula), ""); !strings.HasPrefix(got, "lrat") {
		t.Errorf("an empty proof: got %q", got)
	}
	for _, files := range [][2]string{
		{strings.Replace(string(formula), "version 1", "version 2", 1), string(proof)},
		{string(formula), "1330 1 0 -2 0"},
	} {
		if got, err := failureOf(t, files[0], files[1]); got != "" || !errors.Is(err, torus.ErrUndecided) {
			t.Errorf("got %q, %v, want no verdict", got, err)
		}
	}
}

// D3(3) has decompositions, so whatever refutes its colorings has a false cut.
// These forgeries have a right comment and a right proof.
func TestFalseCutsFail(t *testing.T) {
	const m torus.Torus = 3
	arc := func(i, j, k int, c torus.Color, d torus.Direction) dimacs.Lit {
		return cnf.Arc(m.Vertex(torus.Point{I: i, J: j, K: k}), c, d)
	}
	var hamilton dimacs.Clause
	table := ruletest.Table(t, "paper", m.M())
	for p := range table.Orbit(0) {
		hamilton = append(hamilton, -cnf.Arc(m.Vertex(p), 0, table.Word(p).Dir(0)))
	}
	first, second, third := -arc(0, 0, 0, 0, 0), -arc(1, 0, 0, 0, 0), -arc(2, 0, 0, 0, 0)

	for _, test := range []struct {
		cut  dimacs.Clause
		want string
	}{
		{dimacs.Clause{}, "it has 0 arcs"},
		{hamilton, "it has 27 arcs"},
		{dimacs.Clause{first}, "an arc ends at"},
		{dimacs.Clause{first, second}, "an arc ends at"},
		{dimacs.Clause{first, third, second}, "an arc ends at"},
		{dimacs.Clause{first, second, -third}, "the literal"},
		{dimacs.Clause{first, second, -arc(2, 0, 0, 1, 0)}, "its arcs have several colors"},
	} {
		colorings, err := cnf.Coloring(m)
		if err != nil {
			t.Fatal(err)
		}
		// After one true cut and the one under test, three units leave no coloring.
		f := cnf.WithCuts(colorings, []dimacs.Clause{{first, second, third}, test.cut, {-1}, {-2}, {-3}})
		var formula, proof strings.Builder
		if err := errors.Join(dimacs.Write(t.Context(), &formula, f), sat.Refute(t.Context(), &proof, f)); err != nil {
			t.Fatal(err)
		}
		got, _ := failureOf(t, formula.String(), proof.String())
		if !strings.HasPrefix(got, "cuts: clause 974 is no cut: "+test.want) {
			t.Errorf("%v: got %q, want %s", test.cut, got, test.want)
		}
	}
}

// Lean comes with a CaDiCaL that writes LRAT. Debian's is too old for that.
func TestProofsOfCaDiCaL(t *testing.T) {
	prefix, err := exec.CommandContext(t.Context(), outsidetest.Need(t, "lean"), "--print-prefix").Output()
	if err != nil {
		t.Fatalf("lean is on PATH, but cannot run: %v", err)
	}
	cadical := filepath.Join(strings.TrimSpace(string(prefix)), "bin", "cadical")
	const formula = "testdata/format1-impossible/search.cnf"
	text, err := os.ReadFile(formula)
	if err != nil {
		t.Fatal(err)
	}
	f, err := dimacs.Read(t.Context(), strings.NewReader(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"--binary", "--no-binary"} {
		path := filepath.Join(t.TempDir(), "proof")
		_ = exec.CommandContext(t.Context(), cadical, "--lrat", format, formula, path).Run() // it exits with 20
		proof, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if err := recheck.Refutation(t.Context(), f, strings.NewReader(string(proof))); err != nil {
			t.Errorf("%s: %v", format, err)
		}
		half := strings.NewReader(string(proof[:len(proof)/2]))
		if err := recheck.Refutation(t.Context(), f, half); !errors.Is(err, lrat.ErrRejected) {
			t.Errorf("%s, cut short: got %v", format, err)
		}
	}
}
