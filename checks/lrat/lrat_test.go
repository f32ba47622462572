package lrat_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/encode/dimacs"
)

var clauses = []dimacs.Clause{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}

const proof = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"

func check(clauses []dimacs.Clause, proof string) error {
	f := dimacs.Formula{Vars: 2, Clauses: slices.Values(clauses)}
	return lrat.Check(context.Background(), f, strings.NewReader(proof))
}

func ExampleCheck() {
	f := dimacs.Formula{Vars: 1, Clauses: slices.Values([]dimacs.Clause{{1}, {-1}})}
	for _, proof := range []string{"3 0 1 2 0", "3 0 1 0"} {
		fmt.Println(lrat.Check(context.Background(), f, strings.NewReader(proof)))
	}
	// Output:
	// <nil>
	// the proof is rejected: line 1: step 3: its hints reach no conflict
}

func TestAccepts(t *testing.T) {
	for _, good := range []string{
		proof,
		"c a comment\n" + proof,
		"5 1 1 1 0 1 2 0\n9 0 5 3 4 0", // a repeated literal, and a gap
		"5 1 3 0 1 2 0\n6 1 -3 0 1 2 0\n7 1 0 5 6 0\n8 0 7 3 4 0", // a new variable
	} {
		if err := check(clauses, good); err != nil {
			t.Errorf("%q: %v", good, err)
		}
	}
}

// CaDiCaL writes no step for such a formula.
func TestAnEmptyClauseNeedsNoProof(t *testing.T) {
	if err := check([]dimacs.Clause{{1}, {}}, ""); err != nil {
		t.Error(err)
	}
}

func TestStopsAtRAT(t *testing.T) {
	for _, step := range []string{
		"5 1 0 -3 1 2 -4 2 1 0",
		"5 3 1 0 0",                  // no clause has -3
		"5 1 3 0 1 2 0\n6 -3 -1 0 0", // the one clause with 3 has 1
	} {
		err := check(clauses, step)
		if !errors.Is(err, lrat.ErrRAT) || !errors.Is(err, lrat.ErrRejected) {
			t.Errorf("%q: got %v", step, err)
		}
	}
}

func TestAFailureToReadIsNoVerdict(t *testing.T) {
	failure := errors.New("failure")
	f := dimacs.Formula{Vars: 2, Clauses: slices.Values(clauses)}
	for _, start := range []string{proof[:7], proof} {
		err := lrat.Check(t.Context(), f, io.MultiReader(strings.NewReader(start), iotest.ErrReader(failure)))
		if !errors.Is(err, failure) || errors.Is(err, lrat.ErrRejected) {
			t.Errorf("%q: got %v", start, err)
		}
	}
}

func TestRejects(t *testing.T) {
	for bad, want := range map[string]string{
		"":                               "never derives the empty clause",
		"5 1 0 1 2 0":                    "never derives the empty clause",
		"5 1 0 1 3 0":                    "step 5: hint 3 is neither unit nor false",
		"5 0 1 2 0":                      "hint 1 is neither unit nor false",
		"5 1 0 1 1 2 0":                  "hint 1 is neither unit nor false",
		"5 1 0 1 0":                      "reach no conflict",
		"5 0 0":                          "reach no conflict",
		"5 1 0 1 2 3 0":                  "hint 3 follows the conflict",
		"5 1 0 1 2 0\n6 0 3 4 0":         "line 2: step 6: hint 3 is neither",
		"4 d 2 0\n5 1 0 1 2 0":           "hint 2 is deleted",
		"5 1 0 5 0":                      "hint 5 is deleted, or was never derived",
		"4 d 2 2 0":                      "deletes clause 2, which is not there",
		"4 1 0 1 2 0":                    "not above 4",
		"5 3 0 1 2 0":                    "hint 1 is neither unit nor false",
		"5 4294967297 0 1 2 0":           "is past",
		"5 1 -1 0 0":                     "beside its negation",
		"5 1 0 1 x 0":                    `"x" is no number`,
		"5 1 0 1 18446744073709551618 0": "is no number",
		proof + "7 1":                    "ends inside",
		proof + "QED":                    "is no clause number",
	} {
		err := check(clauses, bad)
		if !errors.Is(err, lrat.ErrRejected) || errors.Is(err, lrat.ErrRAT) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", bad, err, want)
		}
	}
}

func TestRejectsEveryTruncation(t *testing.T) {
	for end := range len(proof) - 1 {
		if err := check(clauses, proof[:end]); !errors.Is(err, lrat.ErrRejected) {
			t.Errorf("%q: got %v", proof[:end], err)
		}
	}
}

// No text at all may refute a satisfiable formula.
func FuzzCheck(f *testing.F) {
	f.Add(proof)
	f.Fuzz(func(t *testing.T, text string) {
		for n := range clauses {
			satisfiable := slices.Clone(clauses)
			satisfiable[n] = clauses[(n+1)%len(clauses)]
			if check(satisfiable, text) == nil {
				t.Fatalf("it refutes %v", satisfiable)
			}
		}
	})
}
