package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/checks/internal/binarylrat"
	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Refutation returns nil only if proof, in text or binary LRAT, shows that f is
// unsatisfiable. The error of a wrong proof wraps [lrat.ErrRejected], and that of
// a proof with a RAT step [torus.ErrUndecided]. Any other is a failure to read.
func Refutation(ctx context.Context, f dimacs.Formula, proof io.Reader) error {
	_, err := refutes(ctx, f, proof)
	return err
}

func refutes(ctx context.Context, f dimacs.Formula, proof io.Reader) (wasBinary bool, _ error) {
	steps, wasBinary, err := binarylrat.Text(proof)
	if err != nil {
		return false, err
	}
	err = lrat.Check(ctx, f, steps)
	switch {
	case errors.Is(err, lrat.ErrRAT):
		// Only the words are kept, so that no caller takes this for a rejection.
		return wasBinary, fmt.Errorf("%w: %s; cake_lpr checks such steps", torus.ErrUndecided, err.Error())
	case errors.Is(err, binarylrat.ErrMalformed):
		return wasBinary, fmt.Errorf("%w: %w", lrat.ErrRejected, err)
	case errors.Is(err, lrat.ErrRejected) && strings.Contains(err.Error(), "line 1:"):
		return wasBinary, fmt.Errorf("%w (is it DRAT, or for another formula? CaDiCaL writes LRAT with --lrat)", err)
	}
	return wasBinary, err
}
