// Package walk decides whether a table is a decomposition by following each
// color around the torus. It is the reference for every faster method, so it
// uses no theory and imports the torus model alone.
//
// The verdict is computed in this file; diagnose.go only explains a failure.
package walk

import (
	"context"

	"github.com/tricycle/tricycle/gen/torus"
)

// Check returns no flaw exactly when t is a decomposition. Otherwise it
// returns the first bad word, or else one flaw for each color that fails.
func Check(ctx context.Context, t *torus.Table) ([]torus.Flaw, error) {
	for v, w := range t.Words() {
		if !w.IsPermutation() {
			return []torus.Flaw{badWord(t.Torus().Point(torus.Vertex(v)), w)}, nil
		}
		if err := poll(ctx, v); err != nil {
			return nil, err
		}
	}

	var flaws []torus.Flaw
	for c := range torus.Colors {
		ok, err := isHamilton(ctx, t, c)
		if err != nil {
			return nil, err
		}
		if ok {
			continue
		}

		flaw, err := diagnose(ctx, t, c)
		if err != nil {
			return nil, err
		}
		flaws = append(flaws, flaw)
	}
	return flaws, nil
}

// isHamilton reports whether color c first returns to the origin after exactly
// m³ steps. A path that met any vertex twice before that would be caught in a
// loop without the origin, so such a return has visited m³ distinct vertices.
func isHamilton(ctx context.Context, t *torus.Table, c torus.Color) (bool, error) {
	origin := torus.Point{}
	vertices := t.Torus().Size()

	p := origin
	for steps := 1; steps <= vertices; steps++ {
		p = t.Next(c, p)
		if p == origin {
			return steps == vertices, nil
		}
		if err := poll(ctx, steps); err != nil {
			return false, err
		}
	}
	return false, nil
}

// poll looks at ctx only now and then, which keeps it out of the profile.
func poll(ctx context.Context, step int) error {
	const pollEvery = 1 << 16
	if step%pollEvery != 0 {
		return nil
	}
	return ctx.Err()
}
