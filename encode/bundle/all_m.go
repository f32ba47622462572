package bundle

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
)

// FromDerivation returns the contents that claim a rule's decomposition for every
// m that it admits. The Lean proof is made of the derivation's tours, so it can be
// made again from the bundle alone, whatever tours a later release would find.
func FromDerivation(r *rule.Rule, d *proof.Certificate) *Contents {
	c := newContents(0, AllM, FromRule, r.Name())
	c.rule = r
	c.derivation = d
	return c
}

func (c *Contents) writeOfAllM(ctx context.Context, w io.Writer, file File) error {
	goCode := gocode.Edition(c.versions.Go)
	project := lean.Project{Options: c.lean, Version: c.versions.Lean}

	switch file {
	case Rule:
		_, err := io.WriteString(w, c.rule.Source())
		return err
	case Derivation:
		return derivation.Write(w, c.derivation)
	case GoModule:
		return goCode.WriteModule(w)
	case GoSource:
		return goCode.WriteRuleSource(w, c.rule)
	case GoTest:
		admitted, err := c.leastOfEachCase(ctx)
		if err != nil {
			return err
		}
		return goCode.WriteRuleTest(w, c.rule, admitted...)
	case LeanAllM:
		return project.WriteAllM(w, c.rule, c.derivation.Tours)
	case LeanLakefile:
		return project.WriteLakefile(w, lean.AllM)
	case LeanToolchain:
		return project.WriteToolchain(w)
	}
	return noSuchPart(file)
}

// leastOfEachCase returns some m that the rule admits, however rare those are.
func (c *Contents) leastOfEachCase(ctx context.Context) ([]int, error) {
	var sizes []int
	for leaf := range c.derivation.Root.Leaves() {
		if leaf.Method != proof.Toured {
			continue
		}
		m, err := leaf.Moduli.Least(ctx, c.rule, 0)
		if err != nil {
			return nil, err
		}
		sizes = append(sizes, m)
	}
	return sizes, nil
}
