// Package replay checks the derivation of a rule's verdict for every m. It
// searches for nothing: it confirms the coverage of the moduli, the linear
// inequalities of each itinerary, and the splice. docs/prove.md gives the
// argument. Tours go to a checker of their own, checks/internal/tourcheck.
//
// It shares no arithmetic with the prover of lanes. It trusts the rule compiler, the
// walk, and [proof.Moduli] and [proof.Spell] for the guards that a case assumes.
package replay

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/encode/derivation/file"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// ErrRejected is wrapped by the error for a derivation that does not prove
// what it states. That says nothing of the rule itself.
var ErrRejected = errors.New("rejected")

// Read replays a saved derivation. An error that wraps neither [ErrRejected]
// nor [torus.ErrUndecided] means that it could not be read.
func Read(ctx context.Context, r io.Reader) (*Result, error) {
	claimed, err := file.Read(ctx, r)
	if err != nil {
		return nil, err
	}
	return Check(ctx, claimed)
}

// Check replays a derivation, which must not be changed afterwards.
func Check(ctx context.Context, claimed *proof.Certificate) (*Result, error) {
	c, err := newChecker(ctx, claimed)
	if err != nil {
		return nil, err
	}
	if err := catch(c.derivation); err != nil {
		return nil, err
	}
	return &c.Result, nil
}

type checker struct {
	ctx context.Context
	Result
}

// newChecker compiles the rule of a derivation from the source that it states.
func newChecker(ctx context.Context, claimed *proof.Certificate) (*checker, error) {
	r, err := rule.ParseStored("source", claimed.Source)
	if mistake, ok := errors.AsType[*rule.Error](err); ok {
		reason := fmt.Sprintf("line %d of its rule's source does not compile: %s", mistake.Line, mistake.Message)
		return nil, &rejection{reason}
	}
	if err != nil {
		return nil, &rejection{err.Error()}
	}
	return &checker{ctx: ctx, Result: Result{rule: r, claimed: claimed, walked: map[int][]torus.Flaw{}}}, nil
}

func (c *checker) checkRule() {
	require(c.claimed.Rule == c.rule.Name(), "the rule's name is not the one in its source")
	require(c.rule.Program().MaxM() >= 2, "the rule's constants overflow 64 bits")
	for _, line := range c.rule.Program().Cases() {
		require(line.Word.IsPermutation(), "a word of the rule is no permutation")
	}
}

func (c *checker) derivation() {
	c.checkRule()
	if c.claimed.Tours != nil {
		shown := c.casesOfTours()
		require(sameCase(c.claimed.Root, shown), "its cases are not what its tours show")
	} else {
		c.settle(&c.claimed.Root, proof.Moduli{First: 2, Step: 1})
	}

	// Only a failure can leave m unsettled, and it is the least only if they all lie above it.
	fails := c.least != 0
	if last, partial := c.DecidedUpTo(); partial {
		require(fails, "it leaves an m unsettled, though none fails")
		require(c.least <= last, "it leaves an m unsettled below its counterexample")
	}

	require(c.claimed.ValidForAll == !fails, "valid_for_all is not what the cases show")
	if stated := c.claimed.Counterexample; stated != nil || fails {
		require(stated != nil && fails && *stated == c.least, "the counterexample is not the least m that fails")
	}
}

// failure ends a replay. It travels as a panic, so that the checks can be read
// as a list of conditions.
type failure struct{ error }

// require rejects the derivation unless a condition holds.
func require(ok bool, otherwise string) {
	if !ok {
		panic(failure{&rejection{otherwise}})
	}
}

// check ends the replay with an error, if there is one.
func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// catch runs f, and returns the error with which it ends.
func catch(f func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			failed, ok := r.(failure)
			if !ok {
				panic(r)
			}
			err = failed.error
		}
	}()
	f()
	return nil
}

// within runs f, and adds a place to its rejection.
func within(what string, number int, f func()) {
	err := catch(f)
	if r, ok := errors.AsType[*rejection](err); ok {
		r.reason = fmt.Sprintf("%s %d: %s", what, number, r.reason)
	}
	check(err)
}

type rejection struct{ reason string }

func (r *rejection) Error() string { return "rejected: " + r.reason }
func (r *rejection) Unwrap() error { return ErrRejected }
