// Package lanes verifies a rule whose layers are uniform but for lines and
// points in a few of them, in O(m) steps.
//
// Give every layer its most common word, the bulk. A color's cycles in that
// coloring are its lanes, and the vertices where it leaves the bulk direction
// are its defects. An orbit follows its lane from one defect to the next, which
// takes one congruence for each line. The verdict is the paper's lemma
// "First-return counting", with the defects as the transversal.
package lanes

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/checks/verify/internal/marks"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// MaxM is the largest m: two products of residues still add up in an int.
const MaxM = 1_000_000_000

// The reach of the method.
const (
	maxLayers   = 32      // that are not uniform
	maxLines    = 64      // of one color, in all layers
	maxSegments = 1 << 12 // before they are gathered on lines; a point is one
)

// Past these, a flaw gives one cycle and not all.
const maxMarks = 1 << 28

var maxLengths = 1 << 16 // a test lowers it

// Check returns a flaw for each color that is no Hamilton cycle. If the rule is
// out of reach, the error wraps [torus.ErrUndecided]. m is at most [MaxM].
func Check(ctx context.Context, in *rule.Instance) ([]torus.Flaw, error) {
	g, err := survey(ctx, in)
	if err != nil {
		return nil, err
	}
	var flaws []torus.Flaw
	for c := range torus.Colors {
		flaw, err := g.check(ctx, c)
		if err != nil {
			return nil, err
		}
		if flaw != nil {
			flaws = append(flaws, *flaw)
		}
	}
	return flaws, nil
}

func outOfReach(format string, args ...any) error {
	return fmt.Errorf("%w: outside the reach of lanes: %s", torus.ErrUndecided, fmt.Sprintf(format, args...))
}

func (g *geometry) check(ctx context.Context, c torus.Color) (*torus.Flaw, error) {
	if at, err := g.collision(ctx, c); at != nil || err != nil {
		return &torus.Flaw{Cause: torus.Collision, Color: c, At: at}, err
	}
	course, err := newCourse(g, c)
	if err != nil {
		return nil, err
	}
	m, r := g.torus.M(), newRunner(course)
	laps := course.laneLaps()
	if len(course.spans) > 0 {
		if laps, err = r.cycle(ctx, course.spans[0], 0, nil); err != nil {
			return nil, err
		}
	}
	if laps == m*m {
		return nil, nil
	}
	count, err := r.allCycles(ctx)
	if err != nil {
		return nil, err
	}
	flaw := &torus.Flaw{Cause: torus.Subtours, Color: c, Cycles: g.torus.CycleClasses(count)}
	if count == nil {
		first := g.torus.CycleClasses(map[int]int{laps: 1})[0]
		flaw.Detail = fmt.Sprintf("it has a cycle of length %v", first.Length)
	}
	return flaw, nil
}

// allCycles counts the cycles of a permutation by their laps. It returns nil
// if that would take too much memory.
func (r *runner) allCycles(ctx context.Context) (map[int]int, error) {
	if r.defects > maxMarks {
		return nil, nil
	}
	seen := marks.New(r.defects)
	count, rest := map[int]int{}, r.m*r.m
	for _, sp := range r.spans {
		for n := range sp.Len {
			if seen.Has(sp.first + n) {
				continue
			}
			laps, err := r.cycle(ctx, sp, n, seen)
			if err != nil {
				return nil, err
			}
			if count[laps]++; len(count) > maxLengths {
				return nil, nil
			}
			rest -= laps
		}
	}
	if rest > 0 { // the lanes without a defect
		count[r.laneLaps()] += rest / r.laneLaps()
	}
	return count, nil
}
