package discover

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/checks/internal/norule"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// NoneError says that no filling of a sketch holds for all the m that it admits.
type NoneError struct {
	// Sketch is the one that was given, narrowed. If none was, and m = 2 is
	// asked for, it is the sketch of all assignments of D3(2).
	Sketch *rule.Sketch
	// Moduli are admitted m, in ascending order, such that every filling fails at one of them.
	Moduli []int
	// Formula has the constraints at those m, and cuts. LRAT is a checked proof that it has no
	// model. recheck.SketchProof checks both anew. They are empty if one of the m is past [MaxM].
	Formula dimacs.Formula
	LRAT    []byte
}

func (e *NoneError) Error() string {
	if len(e.Moduli) == 1 {
		return fmt.Sprintf("nothing exists: every filling of the sketch fails at m = %d", e.Moduli[0])
	}
	listed := strings.ReplaceAll(strings.Trim(fmt.Sprint(e.Moduli), "[]"), " ", ", ")
	return fmt.Sprintf("nothing exists: every filling of the sketch fails at one of m = %s", listed)
}

// none returns the verdict of an attempt that found no rule.
func (a *attempt) none(refutation []byte) *NoneError {
	moduli := slices.Concat(a.loop.Stated(), a.farM)
	slices.Sort(moduli)
	verdict := &NoneError{Sketch: a.space.Sketch, Moduli: slices.Compact(moduli)}
	if a.judged == 0 {
		verdict.Formula = a.loop.Formula()
		verdict.LRAT = refutation
	}
	return verdict
}

// refute confirms the solver's word that no filling is left, and returns the LRAT proof.
// The constraints and cuts first pass the checker that "check" runs on a saved proof.
func (a *attempt) refute(ctx context.Context) ([]byte, error) {
	claim, err := norule.Read(ctx, a.space.Sketch, a.loop.Necessary())
	if err == nil {
		err = claim.CheckCuts(ctx)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("%w: the search's formula is not confirmed: %w", torus.ErrUndecided, err)
	}

	var proof bytes.Buffer
	err = sat.Refute(ctx, &proof, a.loop.Formula())
	if errors.Is(err, sat.ErrSatisfiable) {
		return nil, fmt.Errorf("%w: the solver called a formula unsatisfiable that has a model", torus.ErrUndecided)
	}
	return proof.Bytes(), err
}
