package rup_test

import (
	"context"
	"io"
	"log"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/rup"
	"github.com/tricycle/tricycle/encode/dimacs"
)

// Package sat tests WriteLRAT on thousands of gophersat's proofs.
var formula = dimacs.Formula{Vars: 3, Clauses: slices.Values([]dimacs.Clause{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}})}

func ExampleWriteLRAT() {
	lemmas := []dimacs.Clause{{2, 3}, {1}} // the first is not needed
	if err := rup.WriteLRAT(context.Background(), os.Stdout, formula, lemmas); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 5 1 0 1 2 0
	// 6 2 0 5 3 0
	// 7 0 6 5 4 0
}

func TestRefusesWhatDoesNotFollow(t *testing.T) {
	for want, lemmas := range map[string][]dimacs.Clause{
		"lemma 1 does not follow":         {{3}},
		"lemma 2 does not follow":         {{2, 3}, {4}},
		"do not lead to the empty clause": {{2, 3}},
	} {
		err := rup.WriteLRAT(t.Context(), io.Discard, formula, lemmas)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
