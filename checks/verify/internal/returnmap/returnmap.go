// Package returnmap verifies an assignment by the paper's lemma "Return maps
// control cycle structure": a color is a Hamilton cycle exactly if the map that
// takes layer 0 once around the torus is one m²-cycle.
//
// A run of uniform layers is one translation, and a run of n equal layers is a
// power, which takes about log n compositions.
package returnmap

import (
	"context"
	"math"
	"slices"

	"github.com/tricycle/tricycle/checks/verify/internal/marks"
	"github.com/tricycle/tricycle/gen/torus"
)

// MaxM is the largest m. A coordinate must fit in 16 bits.
const MaxM = 50_000

// Limits that only irregular rules meet.
const maxSteps = 1 << 33 // stretches made while the runs are composed

var maxStretches = 1 << 27 // in one map; a test lowers it

func tooIrregular(m int) error {
	return &torus.LimitError{What: "the return map of a rule this irregular", M: m, Max: int(math.Sqrt(float64(maxStretches)))}
}

// Check returns a flaw for each color that is no Hamilton cycle. The words of a
// must be permutations, and m is at most [MaxM].
func Check(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	runs, err := plan(ctx, a)
	if err != nil {
		return nil, err
	}
	ch := chart{a, a.Torus().M(), rowAxis(runs)}
	// Each run that is not uniform may add a stretch to every row.
	mixed := len(slices.DeleteFunc(slices.Clone(runs), run.uniform))
	if mixed*mixed*ch.m > maxSteps {
		return nil, &torus.LimitError{What: "the return map of a rule with so many different layers", M: ch.m, Max: int(math.Cbrt(maxSteps))}
	}
	var flaws []torus.Flaw
	for c := range torus.Colors {
		flaw, err := ch.check(ctx, runs, c)
		if err != nil {
			return nil, err
		}
		if flaw != nil {
			flaws = append(flaws, *flaw)
		}
	}
	return flaws, nil
}

func (ch chart) check(ctx context.Context, runs []run, c torus.Color) (*torus.Flaw, error) {
	f, at, err := ch.compose(ctx, runs, c)
	if at != nil || err != nil {
		return &torus.Flaw{Cause: torus.Collision, Color: c, At: at}, err
	}
	if laps, err := f.period(ctx, 0, 0, nil); laps == ch.m*ch.m || err != nil {
		return nil, err
	}
	count, err := f.cycles(ctx)
	return &torus.Flaw{Cause: torus.Subtours, Color: c, Cycles: ch.Torus().CycleClasses(count)}, err
}

// compose returns the return map of color c, or else a collision.
func (ch chart) compose(ctx context.Context, runs []run, c torus.Color) (f rowMap, collision []torus.Point, err error) {
	m := ch.m
	var pending shift // the layers so far are f, and then this translation
	for _, r := range runs {
		if r.uniform() {
			pending = pending.plus(ch.step(r.cases[0].Word.Dir(c)).times(r.count, m), m)
			continue
		}
		g, err := ch.layer(ctx, r, c)
		if err != nil {
			return nil, nil, err
		}
		if at, err := ch.collision(ctx, r.from, g); at != nil || err != nil {
			return nil, at, err
		}
		// With T the step along the run's axis, layer n of the run is Tⁿ g T⁻ⁿ.
		slide := ch.step(r.axis)
		if g, err = g.power(ctx, r.count, slide.times(m-1, m)); err == nil {
			f, err = f.then(ctx, pending, g)
		}
		if err != nil {
			return nil, nil, err
		}
		pending = slide.times(r.count-1, m)
	}
	if f == nil {
		f, err = build(ctx, m, func(_ int, out []stretch) []stretch { return extend(out, m, shift{}) })
	}
	f.translate(pending)
	return f, nil, err
}

// period returns the steps until f first brings a point back, or 0 if it never
// does. It adds the points on the way to seen, unless that is nil.
func (f rowMap) period(ctx context.Context, startRow, startCol int, seen marks.Set) (int, error) {
	m := len(f)
	row, col := startRow, startCol
	for steps := 1; steps <= m*m; steps++ {
		if row, col = f.apply(row, col); seen != nil {
			seen.Add(row*m + col)
		}
		if row == startRow && col == startCol {
			return steps, nil
		}
		if steps&0xffff == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	return 0, nil
}

// cycles counts the cycles of a permutation by their length.
func (f rowMap) cycles(ctx context.Context) (map[int]int, error) {
	m := len(f)
	seen, count := marks.New(m*m), map[int]int{}
	for row := range m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for col := range m {
			if seen.Has(row*m + col) {
				continue
			}
			laps, err := f.period(ctx, row, col, seen)
			if err == nil {
				err = ctx.Err()
			}
			if err != nil {
				return nil, err
			}
			count[laps]++
		}
	}
	return count, nil
}
