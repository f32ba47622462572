package main

import (
	"fmt"
	"io"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// constraintFlags narrows a search, for a command to embed.
type constraintFlags struct {
	constraints
	entriesFlag
}

// constraints is [constraintFlags] for a command that has --entries from its SOURCE.
type constraints struct {
	FreeLayers     *int     `group:"Constraints" placeholder:"K" help:"${free_layers}"`
	Fix            string   `group:"Constraints" placeholder:"FILE" predictor:"file" help:"${fix}"`
	InvariantUnder []string `group:"Constraints" placeholder:"SYMMETRY" sep:"none" help:"${invariant_under}"`
	UpToSymmetry   bool     `group:"Constraints" help:"${up_to_symmetry}"`
}

// constrained reports whether any of the flags is set.
func (f constraints) constrained() bool {
	return f.FreeLayers != nil || f.Fix != "" || len(f.InvariantUnder) > 0 || f.UpToSymmetry
}

// problem returns the search in t that the flags ask for.
func (f constraintFlags) problem(e *env, t torus.Torus) (search.Problem, error) {
	p := search.Problem{Torus: t, UpToSymmetry: f.UpToSymmetry}
	if k := f.FreeLayers; k != nil {
		if *k < 0 || *k > t.M() {
			return p, fmt.Errorf("--free-layers %d is out of range: %v has %d layers", *k, t, t.M())
		}
		p.CanonicalLayers = t.M() - *k
	}
	for _, text := range f.InvariantUnder {
		g, err := symmetry.Parse(t, text)
		if err != nil {
			return p, fmt.Errorf("--invariant-under: %w", err)
		}
		p.InvariantUnder = append(p.InvariantUnder, g)
	}
	if f.Fix != "" {
		fix, err := readFile(e, f.Fix, func(r io.Reader) (witness.Partial, error) {
			fix, notes, err := f.reader(f.Fix).ReadPartial(e.ctx, r, t)
			printNotes(e, displayName(f.Fix), notes)
			return fix, err
		})
		if err != nil {
			return p, fmt.Errorf("--fix: %w", err)
		}
		p.Fix = fix
	}
	return p, p.Validate()
}

// AfterApply refuses an --entries that has no file to apply to.
func (f constraintFlags) AfterApply() error {
	if f.Entries != "" && f.Fix == "" {
		return errIdleEntries
	}
	return nil
}
