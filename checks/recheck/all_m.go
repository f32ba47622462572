package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/derivation"
)

// derivation replays derivation.json. That a derivation is accepted is not enough:
// it may show that its rule is false, or admits no m.
func (b *inspection) derivation() (string, error) {
	if !b.has(bundle.Derivation) {
		return "", errors.New("the bundle has no derivation of its claim")
	}
	var result *replay.Result
	err := b.timed(func(ctx context.Context) (err error) {
		result, err = read(b, bundle.Derivation, func(_ context.Context, r io.Reader) (*replay.Result, error) {
			return replay.Read(ctx, r)
		})
		return err
	})
	if err != nil {
		return "", b.undecidedIfCutShort(err)
	}

	m, fails := result.Counterexample()
	switch {
	case fails:
		return "", fmt.Errorf("%s shows that its rule fails at m = %d", bundle.Derivation, m)
	case result.Vacuous():
		return "", fmt.Errorf("the rule of %s admits no m at all", bundle.Derivation)
	case result.Certificate().Tours == nil:
		return "", fmt.Errorf("%s has no tours, of which the Lean proof is made", bundle.Derivation)
	}
	b.replayed = result
	return fmt.Sprintf("the tours of %s show that its rule holds for every m that it admits", bundle.Derivation), nil
}

// derivedRule checks that the derivation speaks of source.rule, word for word.
func (b *inspection) derivedRule() (string, error) {
	if !b.has(bundle.Rule) {
		return "", errors.New("the bundle has no rule")
	}
	r, err := read(b, bundle.Rule, readRule)
	switch {
	case err != nil:
		return "", err
	case b.replayed == nil:
		return "", b.noDerivation()
	case r.Source() != b.replayed.Rule().Source():
		return "", fmt.Errorf("%s is of another rule than %s", bundle.Derivation, bundle.Rule)
	case r.Name() != b.Manifest.Source.Name:
		return "", fmt.Errorf("%s is the rule %.80q, but the manifest names another", bundle.Rule, r.Name())
	}
	b.allM = b.replayed
	b.Requires = derivation.Domain(b.ctx, r, b.allM.Certificate())
	return fmt.Sprintf("%s is that rule", bundle.Rule), nil
}

// noDerivation skips a check that follows one which has failed, or is undecided.
func (*inspection) noDerivation() error {
	return skip("there is no derivation of the rule to hold it against")
}
