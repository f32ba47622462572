package walk

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// badWord names two colors to which w, the word at p, gives the same direction.
func badWord(p torus.Point, w torus.Word) torus.Flaw {
	var a, b torus.Color
	switch {
	case w.Dir(0) == w.Dir(1):
		a, b = 0, 1
	case w.Dir(1) == w.Dir(2):
		a, b = 1, 2
	default:
		a, b = 0, 2
	}
	return torus.Flaw{
		Cause:  torus.BadWord,
		Color:  b,
		At:     []torus.Point{p},
		Detail: fmt.Sprintf("%v sends color %d and color %d in direction %d", w, a, b, w.Dir(a)),
	}
}

// diagnose says why color c, which is no Hamilton cycle, fails.
func diagnose(ctx context.Context, t *torus.Table, c torus.Color) (torus.Flaw, error) {
	at, err := collision(ctx, t, c)
	if err != nil {
		return torus.Flaw{}, err
	}
	if at != nil {
		return torus.Flaw{Cause: torus.Collision, Color: c, At: at}, nil
	}

	cycles, err := cycleClasses(ctx, t, c)
	if err != nil {
		return torus.Flaw{}, err
	}
	return torus.Flaw{Cause: torus.Subtours, Color: c, Cycles: cycles}, nil
}

// collision returns two vertices and the successor that they share, or nil if
// color c is a permutation.
func collision(ctx context.Context, t *torus.Table, c torus.Color) ([]torus.Point, error) {
	for v, head := range t.Torus().Points() {
		// Three arcs enter a vertex. Gather the tails of those that have color c.
		tails := make([]torus.Point, 0, torus.Directions)
		for d := range torus.Directions {
			tail := t.Torus().Back(head, d)
			if t.Word(tail).Dir(c) == d {
				tails = append(tails, tail)
			}
		}
		if len(tails) > 1 {
			return []torus.Point{tails[0], tails[1], head}, nil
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
	seen := make([]bool, m*m) // the vertices of layer 0, by i*m + j
	count := map[int]int{}    // the cycles, by their number of laps
	for start := range seen {
		if seen[start] {
			continue
		}
		i, j := start/m, start%m
		p := torus.Point{I: i, J: j, K: (2*m - i - j) % m}

		laps := 0
		for !seen[p.I*m+p.J] {
			seen[p.I*m+p.J] = true
			for range m {
				p = t.Next(c, p)
			}
			laps++
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		count[laps]++
	}
	return t.Torus().CycleClasses(count), nil
}
