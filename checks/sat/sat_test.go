package sat_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
)

// randomFormula has units, repeated literals and tautologies among its clauses.
func randomFormula(rng *rand.Rand) dimacs.Formula {
	vars := 1 + rng.IntN(11)
	clauses := make([]dimacs.Clause, rng.IntN(6*vars))
	for n := range clauses {
		for range []int{1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4}[rng.IntN(12)] {
			clauses[n] = append(clauses[n], dimacs.Lit((1+rng.IntN(vars))*(2*rng.IntN(2)-1)))
		}
	}
	return dimacs.Formula{Vars: vars, Clauses: slices.Values(clauses)}
}

func satisfiable(f dimacs.Formula) bool {
	for bits := range 1 << f.Vars {
		all := true
		for c := range f.Clauses {
			all = slices.ContainsFunc(c, func(l dimacs.Lit) bool { return bits>>(l.Var()-1)&1 == 1 == (l > 0) })
			if !all {
				break
			}
		}
		if all {
			return true
		}
	}
	return false
}

func TestAgainstTruthTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	refuted := 0
	const rounds = 3000
	for round := range rounds {
		f := randomFormula(rng)
		want := satisfiable(f)
		if model, err := sat.Solve(t.Context(), f); err != nil || (model != nil) != want {
			t.Fatalf("round %d: got %v, %v, want satisfiable: %v", round, model, err, want)
		}
		var proof bytes.Buffer
		err := sat.Refute(t.Context(), &proof, f)
		if want {
			if !errors.Is(err, sat.ErrSatisfiable) {
				t.Fatalf("round %d: a satisfiable formula gave %v", round, err)
			}
			continue
		}
		refuted++
		if err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		if err := lrat.Check(t.Context(), f, &proof); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
	}
	if refuted < rounds/5 || refuted > 4*rounds/5 {
		t.Errorf("%d of %d formulas are unsatisfiable: the test has lost one side", refuted, rounds)
	}
}

func TestEmptyClause(t *testing.T) {
	f := dimacs.Formula{Vars: 1, Clauses: slices.Values([]dimacs.Clause{{1}, {}})}
	if err := sat.Refute(t.Context(), io.Discard, f); err != nil {
		t.Error(err)
	}
}

// pigeons puts holes+1 pigeons in that many holes: unsatisfiable, and hard.
func pigeons(holes dimacs.Lit) dimacs.Formula {
	var clauses []dimacs.Clause
	for pigeon := range holes + 1 {
		var somewhere dimacs.Clause
		for hole := range holes {
			somewhere = append(somewhere, 1+pigeon*holes+hole)
			for other := range pigeon {
				clauses = append(clauses, dimacs.Clause{-(1 + pigeon*holes + hole), -(1 + other*holes + hole)})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return dimacs.Formula{Vars: int(holes * (holes + 1)), Clauses: slices.Values(clauses)}
}

func TestSolversTakeTurns(t *testing.T) {
	results := make(chan error)
	for range 4 {
		go func() { results <- sat.Refute(t.Context(), io.Discard, pigeons(6)) }()
	}
	for range 4 {
		if err := <-results; err != nil {
			t.Error(err)
		}
	}
}
