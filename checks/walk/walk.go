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
		ok, err := hamilton(ctx, t, c)
		if err != nil {
			return nil, err
		}
		if !ok {
			flaw, err := diagnose(ctx, t, c)
			if err != nil {
				return nil, err
			}
			flaws = append(flaws, flaw)
		}
	}
	return flaws, nil
}

// hamilton reports whether color c first returns to the origin after exactly
// m³ steps. A path that met any vertex twice before that would be caught in a
// loop without the origin, so such a return has visited m³ distinct vertices.
func hamilton(ctx context.Context, t *torus.Table, c torus.Color) (bool, error) {
	var origin, p torus.Point
	n := t.Torus().Size()
	for steps := 1; steps <= n; steps++ {
		if p = t.Next(c, p); p == origin {
			return steps == n, nil
		}
		if err := poll(ctx, steps); err != nil {
			return false, err
		}
	}
	return false, nil
}

// poll looks at ctx once in 65,536 steps, which keeps it out of the profile.
func poll(ctx context.Context, step int) error {
	if step&0xffff != 0 {
		return nil
	}
	return ctx.Err()
}
