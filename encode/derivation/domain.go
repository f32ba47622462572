package derivation

import (
	"context"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
)

// Domain says which m a rule admits, as the verdict of its accepted derivation
// does: "m >= 3", say. It is empty if the rule requires nothing.
func Domain(ctx context.Context, r *rule.Rule, d *proof.Certificate) string {
	return plain.domain(ctx, r, &d.Root)
}
