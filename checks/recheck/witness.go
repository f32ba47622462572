package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// noWitness is the end of a check that has nothing to hold its file against. That
// is a fault of the bundle, unless an earlier row has already said why.
func (b *inspection) noWitness() error {
	const reason = "there is no witness to hold it against"
	if b.Count(Failed) > 0 {
		return skip(reason)
	}
	return errors.New(reason)
}

func (b *inspection) walk() (string, error) {
	if !b.Manifest.Has(bundle.Witness) && !b.Manifest.Has(bundle.Rule) {
		return "", errors.New("the bundle has neither a witness nor a rule")
	}
	table, err := read(b, bundle.Witness, witness.Read)
	if err != nil {
		return "", err
	}
	if m := table.Torus().M(); m != b.Manifest.M {
		return "", fmt.Errorf("%s has m = %d, but the manifest says %d", bundle.Witness, m, b.Manifest.M)
	}
	b.table = table
	_, err = decomposition(b.ctx, table, verify.Walk)
	vertices := table.Torus().Size()
	return fmt.Sprintf("each color of %s is one cycle through all %d vertices", bundle.Witness, vertices), err
}

// decomposition turns a negative verdict into an error.
func decomposition(ctx context.Context, a torus.Assignment, method verify.Method) (verify.Method, error) {
	verdict, err := verify.Check(ctx, a, method)
	if err == nil && !verdict.Valid {
		err = fmt.Errorf("no decomposition: %v", verdict.Flaws)
	}
	return verdict.Method, err
}

func readRule(ctx context.Context, r io.Reader) (*rule.Rule, error) {
	source, err := text.ReadAll(ctx, r, rule.MaxBytes)
	if err != nil {
		return nil, err
	}
	return rule.ParseStored(string(bundle.Rule), source)
}

// rule holds the rule against the witness, or where that is left out, verifies it.
func (b *inspection) rule() (string, error) {
	in, err := read(b, bundle.Rule, func(ctx context.Context, r io.Reader) (*rule.Instance, error) {
		compiled, err := readRule(ctx, r)
		if err != nil {
			return nil, err
		}
		return compiled.At(b.Manifest.M)
	})
	if err != nil {
		return "", err
	}
	if !b.Manifest.Has(bundle.Witness) {
		b.instance = in
		return b.ruleAlone()
	}
	if err := b.same(bundle.Rule, in); err != nil {
		return "", err
	}
	b.instance = in
	return fmt.Sprintf("%s gives that witness", bundle.Rule), nil
}

// ruleAlone is the only check of the claim, so a skip leaves that undecided.
func (b *inspection) ruleAlone() (string, error) {
	var method verify.Method
	err := b.timed(func(ctx context.Context) (err error) {
		method, err = decomposition(ctx, b.instance, verify.Auto)
		return err
	})
	return fmt.Sprintf("%s is a decomposition, by the method %s", bundle.Rule, method), b.undecidedIfCutShort(err)
}

func (b *inspection) cycles() (string, error) {
	table, err := read(b, bundle.Cycles, witness.Read)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s lists its cycles", bundle.Cycles), b.same(bundle.Cycles, table)
}

// same returns an error unless a, which a file describes, is the witness.
func (b *inspection) same(file bundle.File, a torus.Assignment) error {
	if b.table == nil {
		return b.noWitness()
	}
	if a.Torus() != b.table.Torus() {
		return fmt.Errorf("%s is about %v, and %s about %v", file, a.Torus(), bundle.Witness, b.table.Torus())
	}
	for _, p := range a.Torus().Points() {
		if got, want := a.Word(p), b.table.Word(p); got != want {
			return fmt.Errorf("%s has the word %v at %v, but %s has %v", file, got, p, bundle.Witness, want)
		}
		if p.K == 0 && b.ctx.Err() != nil {
			return b.ctx.Err()
		}
	}
	return nil
}
