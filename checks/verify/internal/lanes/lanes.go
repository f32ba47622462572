// Package lanes verifies a rule whose layers are uniform but for lines and
// points in a few of them, in O(m) steps.
//
// Give every layer its most common word, the bulk. A color's cycles in that
// coloring are its lanes, and the vertices where it leaves the bulk direction
// are its defects. An orbit follows its lane from one defect to the next, which
// takes one congruence for each line. The verdict is the paper's lemma
// "First-return counting", with the defects as the transversal: the color is a
// Hamilton cycle if a defect first comes back after exactly m² laps.
//
// An orbit stops at most once at each vertex of a line, so the time is linear in
// m. Its factor grows with the lines, the pieces of each, and the period of a
// guard such as s % 100 == 0. A valid rule needs no memory that grows with m;
// listing the cycles of a failure takes one bit for each defect.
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

// maxMarks bounds the defects of a color whose flaw lists all cycles, not one.
const maxMarks = 1 << 28

// maxLengths likewise bounds the different lengths of its cycles. A test lowers it.
var maxLengths = 1 << 16

// Check returns a flaw for each color that is no Hamilton cycle. If the rule is
// out of reach, the error wraps [torus.ErrUndecided]. m is at most [MaxM].
func Check(ctx context.Context, in *rule.Instance) ([]torus.Flaw, error) {
	g, err := newGeometry(ctx, in)
	if err != nil {
		return nil, err
	}

	// The colors only read the geometry, so they are traced side by side.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var outcomes [torus.Colors]chan outcome
	for c := range torus.Colors {
		outcomes[c] = make(chan outcome, 1)
		go func() {
			flaw, err := g.check(ctx, c)
			outcomes[c] <- outcome{flaw, err}
		}()
	}

	// They are heard in order, so which error is reported does not depend on timing.
	var flaws []torus.Flaw
	for c := range torus.Colors {
		result := <-outcomes[c]
		if result.err != nil {
			return nil, result.err
		}
		if result.flaw != nil {
			flaws = append(flaws, *result.flaw)
		}
	}
	return flaws, nil
}

// outcome is the result of [geometry.check].
type outcome struct {
	flaw *torus.Flaw
	err  error
}

func outOfReach(format string, args ...any) error {
	return fmt.Errorf("%w: outside the reach of lanes: %s", torus.ErrUndecided, fmt.Sprintf(format, args...))
}

// check returns the flaw of color c, or nil if it is a Hamilton cycle.
func (g *geometry) check(ctx context.Context, c torus.Color) (*torus.Flaw, error) {
	at, err := g.collision(ctx, c)
	if err != nil {
		return nil, err
	}
	if at != nil {
		return &torus.Flaw{Cause: torus.Collision, Color: c, At: at}, nil
	}

	// The color is a permutation. A cycle of m² laps has met all of layer 0, so
	// no lane can have been missed.
	defects, err := newDefectSet(g, c)
	if err != nil {
		return nil, err
	}
	tr := newTracer(defects)
	laps, err := tr.firstCycle(ctx)
	if err != nil {
		return nil, err
	}
	m := g.torus.M()
	if laps == m*m {
		return nil, nil
	}

	// It has several cycles. List them all, or else name the one that is known.
	count, err := tr.allCycles(ctx)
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

// firstCycle returns the laps of the cycle through the first defect. With no
// defect, every cycle is a lane.
func (tr *tracer) firstCycle(ctx context.Context) (laps int, err error) {
	if len(tr.segments) == 0 {
		return tr.laneLaps(), nil
	}
	return tr.cycle(ctx, tr.segments[0], 0, nil)
}

// allCycles counts the cycles of a permutation by their laps. It returns nil
// if that would take too much memory.
func (tr *tracer) allCycles(ctx context.Context) (map[int]int, error) {
	if tr.size > maxMarks {
		return nil, nil
	}

	count := map[int]int{}
	seen := marks.New(tr.size)
	lapsLeft := tr.m * tr.m
	for _, sg := range tr.segments {
		for n := range sg.Len {
			if seen.Has(sg.first + n) {
				continue
			}
			laps, err := tr.cycle(ctx, sg, n, seen)
			if err != nil {
				return nil, err
			}
			count[laps]++
			if len(count) > maxLengths {
				return nil, nil
			}
			lapsLeft -= laps
		}
	}

	// What is left of layer 0 lies on lanes without a defect.
	if lapsLeft > 0 {
		count[tr.laneLaps()] += lapsLeft / tr.laneLaps()
	}
	return count, nil
}
