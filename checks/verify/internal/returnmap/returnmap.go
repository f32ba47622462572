// Package returnmap verifies an assignment by the paper's lemma "Return maps
// control cycle structure": a color is a Hamilton cycle exactly if the map that
// takes layer 0 once around the torus is one m²-cycle.
//
// A map is stored as the stretches of each row that move by one vector, so lines
// and points cost a few stretches a row. A run of uniform layers is one
// translation. In a run whose words depend neither on s nor on one of the
// coordinates, each layer is the one before it, moved along that axis: n such
// layers are a power of one map, which takes about log n compositions. Any other
// layer, and each layer of a table, is composed on its own.
package returnmap

import (
	"context"
	"math"

	"github.com/tricycle/tricycle/checks/verify/internal/marks"
	"github.com/tricycle/tricycle/gen/torus"
)

// MaxM is the largest m. A coordinate must fit in 16 bits.
const MaxM = 50_000

// maxSteps bounds the stretches made while the runs are composed. Like
// maxStretches, it is met by irregular rules only.
const maxSteps = 1 << 33

// maxStretches bounds the stretches of one map. A test lowers it.
var maxStretches = 1 << 27

// pollEvery is the number of steps between two looks at the context.
const pollEvery = 1 << 16

// errManyStretches refuses m, and names the largest at which no map can pass
// maxStretches.
func errManyStretches(m int) error {
	safe := int(math.Sqrt(float64(maxStretches)))
	return &torus.LimitError{What: "the return map of a rule this irregular", M: m, Max: safe}
}

// errManySteps does likewise for maxSteps.
func errManySteps(m int) error {
	safe := int(math.Cbrt(maxSteps))
	return &torus.LimitError{What: "the return map of a rule with so many different layers", M: m, Max: safe}
}

// Check returns a flaw for each color that is no Hamilton cycle. The words of a
// must be permutations, and m is at most [MaxM].
func Check(ctx context.Context, a torus.Assignment) ([]torus.Flaw, error) {
	runs, err := plan(ctx, a)
	if err != nil {
		return nil, err
	}
	ch := chart{Assignment: a, m: a.Torus().M(), rows: rowAxis(runs)}

	// Each run that is not uniform takes a composition, and may add a stretch to
	// every row.
	mixed := 0
	for _, r := range runs {
		if !r.uniform() {
			mixed++
		}
	}
	if mixed*mixed*ch.m > maxSteps {
		return nil, errManySteps(ch.m)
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

// check returns the flaw of color c, or nil if it is a Hamilton cycle.
func (ch chart) check(ctx context.Context, runs []run, c torus.Color) (*torus.Flaw, error) {
	f, at, err := ch.returnMap(ctx, runs, c)
	if err != nil {
		return nil, err
	}
	if at != nil {
		return &torus.Flaw{Cause: torus.Collision, Color: c, At: at}, nil
	}

	// As in the walk, a first return after m² laps has met all of layer 0.
	laps, err := f.period(ctx, 0, 0, nil)
	if err != nil {
		return nil, err
	}
	if laps == ch.m*ch.m {
		return nil, nil
	}

	count, err := f.cycles(ctx)
	if err != nil {
		return nil, err
	}
	return &torus.Flaw{Cause: torus.Subtours, Color: c, Cycles: ch.Torus().CycleClasses(count)}, nil
}

// returnMap returns the return map of color c, or else a collision.
func (ch chart) returnMap(ctx context.Context, runs []run, c torus.Color) (rowMap, []torus.Point, error) {
	m := ch.m

	// The layers so far are f, and then the translation pending.
	var f rowMap
	var pending shift
	for _, r := range runs {
		if r.uniform() {
			step := ch.step(r.cases[0].Word.Dir(c))
			pending = pending.plus(step.times(r.count, m), m)
			continue
		}

		// The layers of a run are translates of the first, so if any has a
		// collision, that one has.
		g, err := ch.layer(ctx, r, c)
		if err != nil {
			return nil, nil, err
		}
		at, err := ch.collision(ctx, r.from, g)
		if at != nil || err != nil {
			return nil, at, err
		}

		// With T the step along the run's axis, layer n of the run is Tⁿ g T⁻ⁿ. So
		// the run is count times g with T⁻¹ between, and then T count-1 times.
		forward := ch.step(r.axis)
		backward := forward.times(m-1, m)
		power, err := g.power(ctx, r.count, backward)
		if err != nil {
			return nil, nil, err
		}
		f, err = f.then(ctx, pending, power)
		if err != nil {
			return nil, nil, err
		}
		pending = forward.times(r.count-1, m)
	}

	if f == nil {
		f = identity(m) // every layer is uniform
	}
	f.translate(pending)
	return f, nil, nil
}

// period returns the steps until f first brings a point back, or 0 if it never
// does. It adds the points on the way to seen, unless that is nil.
func (f rowMap) period(ctx context.Context, startRow, startCol int, seen marks.Set) (int, error) {
	m := len(f)
	row, col := startRow, startCol
	for steps := 1; steps <= m*m; steps++ {
		row, col = f.apply(row, col)
		if seen != nil {
			seen.Add(row*m + col)
		}
		if row == startRow && col == startCol {
			return steps, nil
		}
		if steps%pollEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	return 0, nil
}

// cycles counts the cycles of a permutation by their length.
func (f rowMap) cycles(ctx context.Context) (map[int]int, error) {
	m := len(f)
	seen := marks.New(m * m)
	count := map[int]int{}
	for row := range m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for col := range m {
			if seen.Has(row*m + col) {
				continue
			}
			laps, err := f.period(ctx, row, col, seen)
			if err != nil {
				return nil, err
			}
			count[laps]++

			// A short cycle ends before period looks at the context.
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return count, nil
}
