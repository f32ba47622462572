// Package verify decides whether an assignment is a decomposition, by the walk
// or by a faster method that is tested against it. docs/verifiers.md says why
// each method is sound, and how far it reaches.
package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/checks/verify/internal/lanes"
	"github.com/tricycle/tricycle/checks/verify/internal/returnmap"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Method is a way to reach a verdict.
type Method string

// The methods.
const (
	Auto   Method = "auto"   // the fastest that applies
	Walk   Method = "walk"   // follow each color through all m³ vertices
	Return Method = "return" // follow each color's return map through layer 0
	Lanes  Method = "lanes"  // jump from defect to defect; for rules only
	Tours  Method = "tours"  // write each orbit as a nest of loops; for rules only
	SAT    Method = "sat"    // solve the CNF of all decompositions, pinned to this one
)

// Proof is the method of a verdict that [Auto] took from a replayed derivation
// for all m, since m was too large to trace. It cannot be asked for.
const Proof Method = "proof"

// Verdict says whether an assignment is a decomposition, and if not, why.
type Verdict struct {
	M      int          `json:"m"`
	Valid  bool         `json:"valid"`
	Method Method       `json:"method"` // never [Auto]
	Flaws  []torus.Flaw `json:"flaws,omitempty"`
}

// verifier is what there is to know about a method.
type verifier struct {
	name    string
	maxM    int
	instead string // what serves past maxM
	flaws   func(context.Context, torus.Assignment) ([]torus.Flaw, error)
}

// verifier describes a method that can be asked for, other than [Auto].
func (method Method) verifier() (verifier, error) {
	switch method {
	case Walk:
		return verifier{"the walk", torus.MaxTable, "use --method return or lanes", byWalk}, nil
	case Return:
		return verifier{"the return map", returnmap.MaxM, "use --method lanes or tours", byReturn}, nil
	case Lanes:
		return verifier{"lanes", lanes.MaxM, "use --method auto, which tries a proof for all m", byLanes}, nil
	case Tours:
		return verifier{"tours", torus.MaxM, "", byTours}, nil
	case SAT:
		return verifier{"the SAT solver", sat.MaxPinned, "use --method walk", bySAT}, nil
	}
	return verifier{}, fmt.Errorf("no method is called %.20q", method)
}

// Admits returns the error with which [Check] refuses every assignment on t, or
// nil if there is none.
func (method Method) Admits(t torus.Torus) error {
	if _, err := torus.New(t.M()); err != nil {
		return err
	}
	if method == Auto {
		return nil
	}

	v, err := method.verifier()
	if err != nil {
		return err
	}
	if t.M() > v.maxM {
		return &torus.LimitError{What: v.name, M: t.M(), Max: v.maxM, Instead: v.instead}
	}
	return nil
}

// Check returns the verdict on a. An m too large for the method is a
// [*torus.LimitError], and an assignment outside its reach is an error that
// wraps [torus.ErrUndecided].
func Check(ctx context.Context, a torus.Assignment, method Method) (Verdict, error) {
	return check(ctx, a, method, new(lastDerivation))
}

func check(ctx context.Context, a torus.Assignment, method Method, last *lastDerivation) (Verdict, error) {
	if err := method.Admits(a.Torus()); err != nil {
		return Verdict{}, err
	}
	if method == Auto {
		return auto(ctx, a, last)
	}

	v, err := method.verifier()
	if err != nil {
		return Verdict{}, err
	}
	flaws, err := v.flaws(ctx, a)
	if err != nil {
		return Verdict{}, err
	}
	return verdictOf(a, method, flaws), nil
}

func verdictOf(a torus.Assignment, method Method, flaws []torus.Flaw) Verdict {
	return Verdict{M: a.Torus().M(), Valid: len(flaws) == 0, Method: method, Flaws: flaws}
}

func byWalk(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	table, err := torus.Tabulate(ctx, a)
	if err != nil {
		return nil, err
	}
	return walk.Check(ctx, table)
}

func byReturn(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	// The return map needs every word to be a permutation. The compiler has seen
	// to that in a rule.
	if in, isRule := a.(*rule.Instance); isRule {
		return returnmap.Check(ctx, in)
	}

	table, err := torus.Tabulate(ctx, a)
	if err != nil {
		return nil, err
	}
	isBad := func(w torus.Word) bool { return !w.IsPermutation() }
	if slices.ContainsFunc(table.Words(), isBad) {
		return walk.Check(ctx, table) // stops at that word
	}
	return returnmap.Check(ctx, table)
}

func byLanes(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	in, isRule := a.(*rule.Instance)
	if !isRule {
		return nil, needsRule("lanes")
	}
	return lanes.Check(ctx, in)
}

// bySAT takes the flaws from the walk, since a solver gives no reasons.
func bySAT(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	table, err := torus.Tabulate(ctx, a)
	if err != nil {
		return nil, err
	}
	satisfiable, err := sat.Pinned(ctx, table)
	if err != nil {
		return nil, err
	}
	flaws, err := walk.Check(ctx, table)
	if err != nil {
		return nil, err
	}

	if satisfiable != (len(flaws) == 0) {
		return nil, fmt.Errorf("the solver and the walk disagree at m = %d; this is a bug", table.Torus().M())
	}
	return flaws, nil
}
