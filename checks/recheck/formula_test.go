package recheck

import (
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// No file can reach these checks, which guard against a fault in the encoding
// itself. So the test puts in a formula whose one model is no decomposition.
func TestModelsAreNotBelieved(t *testing.T) {
	var pins []dimacs.Clause
	for v := range torus.Vertex(27) {
		for c := range torus.Colors {
			for d := range torus.Direction(3) {
				arc := cnf.Arc(v, c, d)
				if d != torus.Canonical.Dir(c) {
					arc = -arc
				}
				pins = append(pins, dimacs.Clause{arc})
			}
		}
	}
	unsound := dimacs.Formula{Vars: len(pins), Clauses: slices.Values(pins)}

	b := &inspection{
		ctx:      t.Context(),
		table:    ruletest.Table(t, "paper", 3),
		formulas: map[bundle.File]dimacs.Formula{bundle.SearchCNF: unsound, bundle.WitnessCNF: unsound},
	}
	b.SolveUpTo = 3
	b.Manifest = bundle.Manifest{M: 3, Files: map[bundle.File]string{bundle.SearchCNF: "", bundle.WitnessCNF: ""}}

	if _, err := b.pinned(); err == nil || !strings.Contains(err.Error(), "has the word 012") {
		t.Errorf("pinned: %v", err)
	}
	if _, err := b.unpinned(); err == nil || !strings.Contains(err.Error(), "no decomposition") {
		t.Errorf("unpinned: %v", err)
	}
	other := ruletest.Table(t, "paper", 4)
	if err := b.same(bundle.Cycles, other); err == nil || !strings.Contains(err.Error(), "D3(4)") {
		t.Errorf("another torus: %v", err)
	}
}
