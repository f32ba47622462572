package checks

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/checks/internal/undecided"
	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// AllM returns the source that is a rule for every m that it admits. It has a
// bundle, and the formats [FormatGo] and [FormatLean].
//
// A false rule is refused with a [*FlawedError], and one that admits no m with
// another error. If the rule is out of the prover's reach, or holds but Lean needs
// tours that are not found, the error wraps [torus.ErrUndecided].
func AllM(r *rule.Rule) Source { return allM{r} }

type allM struct{ rule *rule.Rule }

func (allM) Torus() torus.Torus { return 0 }

func (s allM) contents(ctx context.Context) (*bundle.Contents, error) {
	result, err := s.tours(ctx)
	if err != nil {
		return nil, err
	}
	return bundle.FromDerivation(result.Rule(), result.Certificate()), nil
}

func (s allM) emit(ctx context.Context, w io.Writer, format Format, options EmitOptions) error {
	switch {
	case format == FormatGo:
		return s.emitGo(ctx, w, options)
	case format == FormatLean && options.Unchecked:
		return s.emitUncheckedLean(ctx, w, options)
	case format == FormatLean:
		result, err := s.tours(ctx)
		if err != nil {
			return err
		}
		return options.Lean.WriteAllM(w, result.Rule(), result.Certificate().Tours)
	}
	return fmt.Errorf("the format %s is about one torus, so give a number M: only go and lean serve all m", format)
}

// emitGo needs the verdict, but no tours.
func (s allM) emitGo(ctx context.Context, w io.Writer, options EmitOptions) error {
	if !options.Unchecked {
		if _, err := s.verify(ctx); err != nil {
			return err
		}
	}
	return gocode.Latest.WriteRuleSource(w, s.rule)
}

// emitUncheckedLean gives Lean whatever tours there are, so that the verdict is Lean's.
func (s allM) emitUncheckedLean(ctx context.Context, w io.Writer, options EmitOptions) error {
	s, err := s.asStored(ctx)
	if err != nil {
		return err
	}
	result, err := prove.Tours(ctx, s.rule)
	switch {
	case errors.Is(err, torus.ErrUndecided):
		return options.Lean.WriteAllM(w, s.rule, nil)
	case err != nil:
		return err
	case result.Vacuous():
		// Lean would accept this, and it would pass for a theorem.
		return fmt.Errorf("rule %s admits no m at all", s.rule.Name())
	}
	return options.Lean.WriteAllM(w, result.Rule(), result.Certificate().Tours)
}

// verify returns a result only if the rule holds for every m that it admits, and admits some.
func (s allM) verify(ctx context.Context) (*replay.Result, error) {
	verdict, err := prove.Decide(ctx, s.rule, prove.Options{})
	if fails, ok := errors.AsType[*prove.FailsError](err); ok {
		return nil, &FlawedError{Source: s.name(), Torus: torus.Torus(fails.M)}
	}
	if err != nil {
		return nil, err
	}
	m, fails := verdict.Counterexample()
	if !fails {
		return verdict.Result, nil
	}

	flaws, err := verdict.At(ctx, m)
	if err != nil {
		return nil, err
	}
	guard, err := derivation.HoldsFor(ctx, verdict.Certificate())
	if err != nil && ctx.Err() != nil {
		return nil, err // any other error costs the advice alone
	}
	return nil, &FlawedError{Source: s.name(), Torus: torus.Torus(m), Flaws: flaws, IsLeast: true, HoldsFor: guard}
}

func (s allM) name() string { return "rule " + s.rule.Name() }

// asStored returns the source with its rule's text as it reads back from a bundle:
// with plain line ends, and in UTF-8, which is all that JSON and Lean take.
func (s allM) asStored(ctx context.Context) (allM, error) {
	inUTF8 := strings.ToValidUTF8(s.rule.Source(), "\uFFFD")
	stored, err := text.ReadAll(ctx, strings.NewReader(inUTF8), rule.MaxBytes)
	if err != nil || stored == s.rule.Source() {
		return s, err
	}
	r, err := rule.ParseStored(string(bundle.Rule), stored)
	return allM{r}, err
}

// tours is verify, with a derivation that consists of tours.
func (s allM) tours(ctx context.Context) (*replay.Result, error) {
	s, err := s.asStored(ctx)
	if err != nil {
		return nil, err
	}
	verified, err := s.verify(ctx)
	if err != nil || verified.Certificate().Tours != nil {
		return verified, err
	}

	result, err := prove.Tours(ctx, s.rule)
	if errors.Is(err, torus.ErrUndecided) {
		reason := undecided.Reason(err.Error())
		return nil, fmt.Errorf("%w: %s holds for every m that it admits, but Lean needs tours, and none were found: %s",
			torus.ErrUndecided, s.name(), reason)
	}
	if err != nil {
		return nil, err
	}

	// Two checkers have spoken. If they differ, one is wrong, and neither is believed.
	if !result.Certificate().ValidForAll || result.Vacuous() {
		return nil, fmt.Errorf("%w: the lanes and the tours of %s disagree, which is a bug in tricycle",
			torus.ErrUndecided, s.name())
	}
	return result, nil
}
