package cnf

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// WithCuts returns f followed by clauses that each forbid one short cycle, and
// a comment that says so. Whether they do is for the caller to see to.
func WithCuts(f dimacs.Formula, cuts []dimacs.Clause) dimacs.Formula {
	return f.And(slices.Values(cuts),
		fmt.Sprintf("The last %d clauses are cuts: each lists, in order, the arcs of one color on a cycle", len(cuts)),
		"shorter than m^3. So every decomposition that meets the constraints is a model.")
}
