// Package tourfind searches for the tours of a rule. It is not trusted: all that
// it finds goes to package tourcheck.
//
// It follows an orbit at one sample m. Each quantity is a form whose constant is
// its value there, and each piece of the orbit has a condition under which it stays
// right (condition.go).
//
//  1. A lap is traced once for its whole domain (lap.go, stretch.go, direction.go).
//  2. When pieces of the orbit repeat, a loop is guessed (trace.go, guess.go), and
//     its count is read off the condition of its body (fit.go, limit.go).
//  3. What is left of the conditions when the orbit closes is the class of m for
//     which it is right (orbit.go).
//  4. Further samples are taken until the classes cover the rule (cover.go, serve.go,
//     sampling.go).
//  5. Each lap is written in excerpts, with the few facts that its visits need
//     (write.go, table.go, excerpt.go).
package tourfind

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Least returns the least m of a case that is at least from, or 0 if it has none.
type Least func(c tourcheck.Case, from int) (int, error)

// finder is the state of one search.
type finder struct {
	rule     *tour.Rule
	lines    tourcheck.Lines
	excludes tourcheck.Guard
	least    Least
	work     *budget

	// colors has the variants that know nothing of m, from which all others branch.
	colors [torus.Colors]*variant
	// suspect is the color that was last seen to fail.
	suspect torus.Color
	// spare is the work that is left for showing that further colors fail.
	spare int
	// cited has the orbits that the cover names.
	cited []*orbit
}

// Find returns tours that decide a rule for each m, within a budget of steps
// of about a microsecond each.
//
// For a rule that is out of reach, the error says why and wraps [torus.ErrUndecided].
func Find(ctx context.Context, r *tour.Rule, least Least, steps int) (_ *tour.Set, err error) {
	defer affine.Catch(&err)
	f := &finder{
		rule: r, lines: tourcheck.NewLines(r), excludes: tourcheck.NewGuard(r, r.Admits, false),
		least: least, work: newBudget(ctx, steps), spare: spareSteps * costOfStep,
	}
	for c := range torus.Colors {
		f.colors[c] = newVariant(r, f.lines, c, nil, f.work)
	}

	set, err := f.find()
	if is[stuckError](err) {
		return nil, fmt.Errorf("%w: %w", torus.ErrUndecided, err)
	}
	return set, err
}

func (f *finder) find() (*tour.Set, error) {
	cover, err := f.settle(tourcheck.Everything())
	if err != nil {
		return nil, err
	}
	return f.write(cover)
}
