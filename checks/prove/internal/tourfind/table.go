package tourfind

import (
	"cmp"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// errLapTooNarrow would mean that the writer and the tracer disagree.
var errLapTooNarrow = stuck("a lap does not serve the whole of its loop")

// writer fills the table of one variant. The checker takes a lap with a plain list
// of facts, so one of our laps is written as an excerpt for each part of its
// domain that the tours need.
type writer struct {
	*variant
	lines tourcheck.Lines // the whole rule, as the checker has it
}

// table returns laps that serve some visits, and names one of them in each visit.
func (w writer) table(visits []visit) (tour.Table, error) {
	// The widest visits go first, as the others are the easier to add to their groups.
	slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(b.freedom, a.freedom) })
	var excerpts []*tour.Lap
	for _, g := range w.groups(visits) {
		// The excerpts of other laps may serve these visits too.
		isServed := func(v visit) bool { return slices.ContainsFunc(excerpts, v.isServedBy) }
		g.visits = slices.DeleteFunc(g.visits, isServed)
		if err := w.work.spend(costOfVisit + 4*costOfTest*len(excerpts)*len(g.visits)); err != nil {
			return tour.Table{}, err
		}
		if len(g.visits) == 0 {
			continue
		}
		excerpt, err := w.excerpt(g.visits)
		if err != nil {
			return tour.Table{}, err
		}
		excerpts = append(excerpts, excerpt)
	}

	// Facts are checked at each visit, so each takes the excerpt that has the fewest.
	slices.SortStableFunc(excerpts, func(a, b *tour.Lap) int { return cmp.Compare(len(a.Facts), len(b.Facts)) })
	table := tour.Table{Color: w.color, Known: w.known}
	names := map[int]tour.LapID{}
	for _, v := range visits {
		n := slices.IndexFunc(excerpts, v.isServedBy)
		if n < 0 {
			return table, errLapTooNarrow
		}
		if _, named := names[n]; !named {
			names[n] = tour.LapID(len(table.Laps))
			table.Laps = append(table.Laps, *excerpts[n])
		}
		*v.name = names[n]
	}
	return table, nil
}

// group is visits of one lap that lie in its domain for the same reasons.
type group struct {
	visits  []visit
	reasons *condition
}

// groups puts each visit into the first group that can take it.
func (w writer) groups(visits []visit) (groups []*group) {
	ofLap := map[*lap][]*group{}
	for _, v := range visits {
		w.work.charge(costOfVisit * (1 + len(ofLap[v.lap])/4))
		n := slices.IndexFunc(ofLap[v.lap], func(g *group) bool { return g.reasons.holds(v.shows) })
		if n < 0 {
			n = len(ofLap[v.lap])
			fresh := &group{reasons: v.lap.domain.around(firstOf(&v.arguments))}
			ofLap[v.lap] = append(ofLap[v.lap], fresh)
			groups = append(groups, fresh)
		}
		g := ofLap[v.lap][n]
		g.visits = append(g.visits, v)
		g.reasons = g.reasons.keeping(v.shows)
	}
	return groups
}

// shows reports whether a form of the visit's lap is at least 0 throughout the visit.
func (v visit) shows(f *affine.Form) bool {
	return firstOf(&v.arguments).meet(f) && v.scope.NonNegative(f.At(&v.arguments))
}

// isServedBy reports whether the checker lets a visit take an excerpt, and ends where the visit does.
func (v visit) isServedBy(excerpt *tour.Lap) bool {
	// Most excerpts are ruled out by the first turn alone.
	first := indices{
		n: (v.scope.M[affine.One] - excerpt.M.Base) / excerpt.M.Step,
		x: (v.at.I[affine.One] - excerpt.I.Base) / excerpt.I.Step,
		y: (v.at.J[affine.One] - excerpt.J.Base) / excerpt.J.Step,
	}
	for n := range excerpt.Facts {
		if !first.meet((*affine.Form)(&excerpt.Facts[n])) {
			return false
		}
	}

	end, err := tourcheck.TakeLap(v.scope, excerpt, v.at)
	return err == nil && end.Same(v.lap.endAt(&v.arguments), v.scope.M)
}
