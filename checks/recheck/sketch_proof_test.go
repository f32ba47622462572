package recheck_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Folders of format 1: one that rests on cuts, and one that rests on the sign product.
const (
	storedSketch = "testdata/format1-sketch"
	storedSigns  = "testdata/format1-sketch-signs"
)

func ExampleSketchProof() {
	for _, dir := range []string{storedSketch, storedSigns} {
		result, err := recheck.SketchProof(context.Background(), dir, recheck.Options{})
		if err != nil {
			log.Fatal(err)
		}
		for _, row := range result.Rows {
			fmt.Print(row.Outcome, " ", row.Check, ", ")
		}
		fmt.Println("m =", result.Moduli)
	}
	// Output:
	// passed constraints, passed cuts, passed lrat, m = [3 4]
	// passed constraints, passed cuts, passed lrat, m = [17 18]
}

func TestEachKindOfFolderIsKnown(t *testing.T) {
	for dir, want := range map[string]bool{storedSketch: true, storedSearch: false, "testdata/format1": false} {
		if recheck.IsSketchProof(dir) != want {
			t.Errorf("%s: want %v", dir, want)
		}
	}
}

// firstFailure returns the first failed row for the folder of a sketch, or "".
func firstFailure(t *testing.T, dir string) (string, error) {
	t.Helper()
	result, err := recheck.SketchProof(t.Context(), dir, recheck.Options{})
	for _, row := range result.Rows {
		if row.Outcome == recheck.Failed {
			return row.Check + ": " + row.Detail, err
		}
	}
	return "", err
}

// edited returns a copy of a folder with one replacement in one file.
func edited(t *testing.T, stored, name, before, after string) string {
	t.Helper()
	dir := t.TempDir()
	err := os.CopyFS(dir, os.DirFS(stored))
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil || !bytes.Contains(text, []byte(before)) {
		t.Fatalf("%s has no %q: %v", name, before, err)
	}
	err = os.WriteFile(filepath.Join(dir, name), bytes.Replace(text, []byte(before), []byte(after), 1), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestEditedSketchProofs(t *testing.T) {
	for _, test := range []struct{ stored, file, before, after, want string }{
		{storedSketch, recheck.NoneRule, "m >= 3", "m % 2 == 1", "does not admit m = 4"},
		{storedSketch, recheck.NoneRule, "k in {0}", "k in {0, 1}", "should be"},
		{storedSketch, recheck.NoneRule, "012", "?", "should be"},
		{storedSketch, recheck.NoneRule, "k in {0}", "j in {0}", "should be"},
		{storedSketch, recheck.NoneCNF, "m: 3 4", "m: 3", "forbids no short cycle"},
		{storedSketch, recheck.NoneCNF, "m: 3 4", "m: 3 4 101", "limit"},
		{storedSketch, recheck.NoneCNF, "m: 3 4", "m: 3 4\nc with the sign product", "constraints"},
		{storedSketch, recheck.NoneCNF, "\n-1 -2 0\n", "\n-1 0\n", "should be"},
		{storedSketch, recheck.NoneLRAT, " 0 ", " 0 0 ", "lrat"},
		{storedSigns, recheck.NoneCNF, "c with the sign product\n", "", "forbids no short cycle"},
		{storedSigns, recheck.NoneCNF, "m: 17 18", "m: 18", "should be"},
	} {
		got, err := firstFailure(t, edited(t, test.stored, test.file, test.before, test.after))
		if err != nil || !strings.Contains(got, test.want) {
			t.Errorf("%q for %q: got %q, %v, want %s", test.after, test.before, got, err, test.want)
		}
	}

	got, err := firstFailure(t, edited(t, storedSketch, recheck.NoneCNF, "format 1", "format 2"))
	if got != "" || !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("a later format: got %q, %v, want no verdict", got, err)
	}
}

// forgeSketch writes a folder with a sketch's constraints at m = 3, some more clauses, and a right refutation.
func forgeSketch(t *testing.T, text string, more ...dimacs.Clause) (dir string) {
	t.Helper()
	sketch, err := rule.ParseSketch("sketch", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	space, err := unknowns.New(sketch)
	if err != nil {
		t.Fatal(err)
	}
	grid, err := space.At(t.Context(), 3)
	if err != nil {
		t.Fatal(err)
	}
	clauses, vars := space.Constraints([]*unknowns.Grid{grid}, false)
	formula := dimacs.Formula{
		Comment: unknowns.Header{Moduli: []int{3}}.Comment(),
		Vars:    vars + 1,
		Clauses: slices.Values(append(clauses, more...)),
	}

	var cnf, proof bytes.Buffer
	dir = t.TempDir()
	err = errors.Join(
		dimacs.Write(t.Context(), &cnf, formula),
		sat.Refute(t.Context(), &proof, formula),
		os.WriteFile(filepath.Join(dir, recheck.NoneRule), []byte(text), 0o600),
		os.WriteFile(filepath.Join(dir, recheck.NoneCNF), cnf.Bytes(), 0o600),
		os.WriteFile(filepath.Join(dir, recheck.NoneLRAT), proof.Bytes(), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// This sketch is a decomposition, so whatever refutes it has a false cut.
func TestFalseCutsOfASketchFail(t *testing.T) {
	const holds = "otherwise -> use five-swap"
	var hamilton, mixed dimacs.Clause
	for cell, word := range torus.Permutations() {
		hamilton = append(hamilton, -unknowns.Arc(unknowns.Cell(cell), 0, word.Dir(0)))
		// These arcs all go along i, and so hold a short cycle, but not in one color.
		for c := range torus.Colors {
			if word.Dir(c) == 0 {
				mixed = append(mixed, -unknowns.Arc(unknowns.Cell(cell), c, 0))
			}
		}
	}
	var positive dimacs.Clause
	for cell := range unknowns.Known {
		positive = append(positive, unknowns.Arc(cell, 0, (torus.Permutations()[cell].Dir(0)+1)%3))
	}
	const noArc = 9*dimacs.Lit(unknowns.Known) + 1

	for name, cuts := range map[string][]dimacs.Clause{
		"a Hamilton cycle":  {hamilton},
		"a path":            {hamilton[:1]},
		"three colors":      {mixed},
		"positive literals": {positive},
		"the empty clause":  {{}},
		"another variable":  {{-noArc}, {noArc}},
	} {
		got, err := firstFailure(t, forgeSketch(t, holds, cuts...))
		if err != nil || got != "cuts: cut 1 forbids no short cycle" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}

	trueCut := dimacs.Clause{-unknowns.Arc(0, 0, 0)}
	if got, err := firstFailure(t, forgeSketch(t, "otherwise -> 012", trueCut)); err != nil || got != "" {
		t.Errorf("a true cut: got %q, %v", got, err)
	}
}
