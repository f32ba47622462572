package lean

import (
	"errors"
	"io"

	"github.com/tricycle/tricycle/encode/lean/internal/allm"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/tour"
	"github.com/tricycle/tricycle/templates"
)

// theorem fills AllM.lean.
type theorem struct {
	header
	allm.Definitions
}

// WriteAllM writes AllM.lean, whose theorem hamilton_decomposition says that r is
// a decomposition for each m that it admits.
//
// Lean accepts the file if the tours have been checked and show that r holds.
// With other tours, or with nil, the file states the claim for Lean to reject.
func (o Options) WriteAllM(w io.Writer, r *rule.Rule, tours *tour.Set) error {
	h, err := o.header(AllM)
	if err != nil {
		return err
	}
	return current.writeAllM(w, r, tours, h)
}

// WriteAllM is [Options.WriteAllM] for the project.
func (p Project) WriteAllM(w io.Writer, r *rule.Rule, tours *tour.Set) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if p.Version == 1 {
		return errors.New("version 1 of the Lean templates has no theorem for every m")
	}
	return p.edition().writeAllM(w, r, tours, p.header(AllM))
}

func (e edition) writeAllM(w io.Writer, r *rule.Rule, tours *tour.Set, h header) error {
	if tours == nil {
		tours = &tour.Set{Cover: tour.Cover{By: tour.Excluded}}
	}
	return templates.Render(w, e.template(AllM), theorem{h, allm.Spell(r.Program(), tours, keywords)})
}
