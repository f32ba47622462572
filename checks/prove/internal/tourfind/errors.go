package tourfind

import (
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// errNoFit says that the orbit does not go the way that was guessed.
var errNoFit = errors.New("the guess does not fit")

// coarseError says that a division has no form, unless a variable moves by some at a time.
type coarseError struct {
	variable affine.Variable
	by       int
}

func (coarseError) Error() string { return "a division has no single form" }

// tooCoarse blames the innermost variable that keeps f / d from being a form.
func tooCoarse(f affine.Form, d int) coarseError {
	v := affine.T
	for v > affine.N && f[v]%d == 0 {
		v--
	}
	return coarseError{v, d / torus.GCD(d, f[v])}
}

// openError says that a step depends on an atom on m alone, whose outcome is not known.
type openError struct{ atom tour.AtomID }

func (openError) Error() string { return "a guard on m is open" }

// stuckError says why a rule is out of reach, in words for its author.
type stuckError string

func (e stuckError) Error() string { return string(e) }

func stuck(reason string) error { return stuckError(reason) }

func stuckBeyond(format string, limit int) error { return stuckError(fmt.Sprintf(format, limit)) }

// is reports whether err has the type E.
func is[E error](err error) bool {
	_, found := errors.AsType[E](err)
	return found
}
