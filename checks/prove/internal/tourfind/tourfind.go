// Package tourfind searches for the tours of a rule. It is not trusted: all that
// it finds goes to package tourcheck.
//
// It follows an orbit at one sample m, with each quantity a form whose constant is
// its value there, and notes under what condition each piece stays right. A lap is
// traced once for its whole domain (lap.go). When pieces repeat, it guesses a loop
// (trace.go), and reads the count off the condition (fit.go). What is left of the
// conditions at the end is the class of m for which the tour is right (orbit.go).
// It takes further samples until the classes cover the rule (cover.go).
package tourfind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Limits on a tour.
const (
	maxPieces    = 20_000
	maxPeriod    = 3000 // legs in one turn of a family
	maxLapPeriod = 256  // laps in one turn of a leg, if they come from short loops
	maxClassStep = 5040
)

// Least returns the least m of a case that is at least from, or 0 if it has none.
type Least func(c tourcheck.Case, from int) (int, error)

type finder struct {
	rule     *tour.Rule
	lines    tourcheck.Lines
	excludes tourcheck.Guard
	least    Least
	work     *budget

	variants map[string]*variant
	cited    []*orbit
}

// Find returns tours that decide a rule for each m, within a budget of steps. For
// a rule that is out of reach, the error says why and wraps [torus.ErrUndecided].
func Find(ctx context.Context, r *tour.Rule, least Least, steps int) (_ *tour.Set, err error) {
	defer affine.Catch(&err)
	f := &finder{
		rule: r, lines: tourcheck.NewLines(r), excludes: tourcheck.NewGuard(r, r.Admits, false), least: least,
		work: &budget{ctx: ctx, left: steps, total: steps}, variants: map[string]*variant{},
	}
	cover, err := f.settle(tourcheck.Everything())
	var set *tour.Set
	if err == nil {
		set, err = f.write(cover)
	}
	if reason, isStuck := errors.AsType[stuckError](err); isStuck {
		return nil, fmt.Errorf("%w: %s", torus.ErrUndecided, string(reason))
	}
	return set, err
}

// write turns the cited orbits into tours, in the order in which a reader would look for them.
func (f *finder) write(cover tour.Cover) (*tour.Set, error) {
	sorted := slices.Clone(f.cited)
	slices.SortStableFunc(sorted, func(a, b *orbit) int {
		return cmp.Or(slices.Compare(a.known, b.known), cmp.Compare(a.color, b.color), cmp.Compare(a.class.First, b.class.First))
	})
	set := &tour.Set{Tables: []tour.Table{}, Tours: make([]tour.Tour, len(sorted)), Cover: cover}
	renumber(&set.Cover, func(n int) int { return slices.Index(sorted, f.cited[n]) })

	for first := 0; first < len(sorted); {
		v, end := sorted[first].variant, first
		for end < len(sorted) && sorted[end].variant == v {
			end++
		}
		w := &writer{variant: v, lines: f.lines, written: map[*lap][]tour.LapID{}, work: f.work}
		w.table = tour.Table{Color: v.color, Known: v.known}

		// The laps of a large m are the widest, so they are written first.
		for n := end - 1; n >= first; n-- {
			t, err := w.tour(sorted[n])
			if err != nil {
				return nil, err
			}
			t.Table = len(set.Tables)
			set.Tours[n] = t
		}
		set.Tables, first = append(set.Tables, w.table), end
	}
	return set, nil
}

func renumber(cover *tour.Cover, number func(int) int) {
	for n, old := range cover.Tours {
		cover.Tours[n] = number(old)
	}
	for n := range cover.Parts {
		renumber(&cover.Parts[n], number)
	}
}

// stuckError says why a rule is out of reach.
type stuckError string

func (e stuckError) Error() string { return string(e) }

func stuck(format string, details ...any) error { return stuckError(fmt.Sprintf(format, details...)) }
