package walk

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

func badWord(p torus.Point, w torus.Word) torus.Flaw {
	a, b := torus.Color(0), torus.Color(2)
	if w.Dir(0) == w.Dir(1) {
		b = 1
	} else if w.Dir(1) == w.Dir(2) {
		a = 1
	}
	return torus.Flaw{
		Cause: torus.BadWord, Color: b, At: []torus.Point{p},
		Detail: fmt.Sprintf("%v sends color %d and color %d in direction %d", w, a, b, w.Dir(a)),
	}
}

// diagnose says why color c, which is no Hamilton cycle, fails.
func diagnose(ctx context.Context, t *torus.Table, c torus.Color) (torus.Flaw, error) {
	if at, err := collision(ctx, t, c); at != nil || err != nil {
		return torus.Flaw{Cause: torus.Collision, Color: c, At: at}, err
	}
	cycles, err := cycleClasses(ctx, t, c)
	return torus.Flaw{Cause: torus.Subtours, Color: c, Cycles: cycles}, err
}

// collision returns two vertices and the successor that they share, or nil if
// color c is a permutation.
func collision(ctx context.Context, t *torus.Table, c torus.Color) ([]torus.Point, error) {
	for v, p := range t.Torus().Points() {
		tails := make([]torus.Point, 0, torus.Directions)
		for d := range torus.Directions {
			if q := t.Torus().Back(p, d); t.Word(q).Dir(c) == d {
				tails = append(tails, q)
			}
		}
		if len(tails) > 1 {
			return []torus.Point{tails[0], tails[1], p}, nil
		}
		if err := poll(ctx, int(v)); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// cycleClasses measures the cycles of color c, a permutation. Each of them
// crosses layer 0 once in m steps, so only that layer needs marks.
func cycleClasses(ctx context.Context, t *torus.Table, c torus.Color) ([]torus.CycleClass, error) {
	m := t.Torus().M()
	seen := make([]bool, m*m)
	count := map[int]int{}
	for start := range seen {
		p := torus.Point{I: start / m, J: start % m}
		p.K = (2*m - p.I - p.J) % m
		laps := 0
		for ; !seen[p.I*m+p.J]; laps++ {
			seen[p.I*m+p.J] = true
			for range m {
				p = t.Next(c, p)
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		if laps > 0 {
			count[laps]++
		}
	}
	return t.Torus().CycleClasses(count), nil
}
