package tourfind

import (
	"cmp"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// writer fills the table of one variant. The checker takes a lap with a plain list
// of facts, so one of our laps is written once for each part of its domain that
// the tours need.
type writer struct {
	*variant
	lines tourcheck.Lines // the whole rule, as the checker has it
}

// table returns laps that serve some visits, and names one of them in each visit.
func (w writer) table(visits []visit) (tour.Table, error) {
	// The cuts for the widest visits often serve the others too.
	slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(b.freedom, a.freedom) })
	var cuts []*tour.Lap
	for _, v := range visits {
		if err := w.work.spend(costOfVisit + 4*costOfTest*len(cuts)); err != nil {
			return tour.Table{}, err
		}
		if slices.ContainsFunc(cuts, v.isServedBy) {
			continue
		}
		cut, err := w.cut(v)
		if err != nil {
			return tour.Table{}, err
		}
		cuts = append(cuts, cut)
	}

	// Facts are checked at each visit, so each takes the cut that has the fewest.
	slices.SortStableFunc(cuts, func(a, b *tour.Lap) int { return cmp.Compare(len(a.Facts), len(b.Facts)) })
	table := tour.Table{Color: w.color, Known: w.known}
	names := map[int]tour.LapID{}
	for _, v := range visits {
		n := slices.IndexFunc(cuts, v.isServedBy)
		if n < 0 {
			return table, stuck("a lap does not serve the whole of its loop")
		}
		if _, named := names[n]; !named {
			names[n] = tour.LapID(len(table.Laps))
			table.Laps = append(table.Laps, *cuts[n])
		}
		*v.name = names[n]
	}
	return table, nil
}

// isServedBy reports whether the checker lets a visit take a cut, and ends where the visit does.
func (v visit) isServedBy(cut *tour.Lap) bool {
	// Most cuts are ruled out by the first turn alone.
	first := indices{
		n: (v.scope.M[affine.One] - cut.M.Base) / cut.M.Step,
		x: (v.at.I[affine.One] - cut.I.Base) / cut.I.Step,
		y: (v.at.J[affine.One] - cut.J.Base) / cut.J.Step,
	}
	for n := range cut.Facts {
		if !first.meet((*affine.Form)(&cut.Facts[n])) {
			return false
		}
	}

	end, err := tourcheck.TakeLap(v.scope, cut, v.at)
	return err == nil && end.Same(v.lap.endAt(&v.arguments), v.scope.M)
}
