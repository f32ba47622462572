package picture

import (
	"fmt"
	"math"
	"slices"

	"github.com/tricycle/tricycle/encode/picture/internal/svg"
	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

// unroll returns the straight path from z by the vector (du, dt), cut into
// pieces where it leaves the square and comes back on the opposite side.
func (g grid) unroll(z dynamics.Cell, du, dt int) [][2]svg.Point {
	cuts := slices.Concat([]float64{0, 1}, g.crossings(z.U, du), g.crossings(z.T, dt))
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)

	m := float64(g.m)
	along := func(share float64) (u, t float64) {
		return float64(z.U) + share*float64(du), float64(z.T) + share*float64(dt)
	}
	pieces := make([][2]svg.Point, len(cuts)-1)
	for n := range pieces {
		// The middle of a piece tells how often the path has wrapped around so far.
		u, t := along((cuts[n] + cuts[n+1]) / 2)
		wrapsU := math.Floor((u + 0.5) / m)
		wrapsT := math.Floor((t + 0.5) / m)
		for end := range 2 {
			u, t := along(cuts[n+end])
			pieces[n][end] = g.at(u-wrapsU*m, t-wrapsT*m)
		}
	}
	return pieces
}

// crossings returns the shares of the way from x to x+d at which a coordinate
// wraps around.
func (g grid) crossings(x, d int) []float64 {
	if d < 0 {
		x, d = g.m-1-x, -d // in the mirror it runs forward
	}
	var shares []float64
	for edge := g.m; edge <= x+d; edge += g.m {
		shares = append(shares, (float64(edge-x)-0.5)/float64(d))
	}
	return shares
}

// orbit draws an arrow for each leg, from a ring at the start to a dot at the end.
func (pl plot) orbit(legs []dynamics.Leg) []key {
	paint := stroke(ink, min(2, 0.9+pl.cell/24))
	head := min(10, max(6, pl.cell/3))
	for _, leg := range legs {
		if leg.Step == (dynamics.Cell{}) {
			// A step that goes nowhere is a loop.
			r := pl.radius + 3
			pl.Draw(svg.Path{}.Circle(pl.place(leg.From).Add(0, -r), r), paint)
			continue
		}
		pieces := pl.unroll(leg.From, leg.Count*leg.Step.U, leg.Count*leg.Step.T)
		last := &pieces[len(pieces)-1]
		last[1] = last[1].Toward(last[0], pl.radius/2)
		for _, piece := range pieces {
			pl.arrow(paint, min(head, piece[0].Distance(piece[1])), piece[0], piece[1])
		}
	}
	first, last := legs[0].From, legs[len(legs)-1].To
	start := func(at svg.Point, r float64) { pl.Draw(svg.Path{}.Circle(at, r), paint) }
	end := func(at svg.Point, r float64) { pl.Draw(svg.Path{}.Circle(at, r), svg.Paint{Fill: ink}) }
	start(pl.place(first), 1.2*pl.radius+2)
	end(pl.place(last), 0.4*pl.radius+1.4)
	return []key{
		pl.arrowKey(paint, svg.Plain("one orbit")),
		{func(at svg.Point) { start(at, 8) }, svg.Mathf("its start $%v$", first)},
		{func(at svg.Point) { end(at, 4) }, svg.Mathf("its end $%v$", last)},
	}
}

func describeOrbit(c torus.Color, legs []dynamics.Leg) string {
	steps, stalls := 0, 0
	for _, leg := range legs {
		steps += leg.Count
		if !leg.Bulk {
			stalls++
		}
	}
	lane, end := legs[0].From.U, legs[len(legs)-1].To
	if end.T != 0 {
		return fmt.Sprintf("The orbit of lane %d never returns to the transversal: it meets $%v$ twice.", lane, end)
	}
	return fmt.Sprintf("The orbit meets %s and returns with $T%[2]s(%[3]d) = %[4]d$, $ρ%[2]s(%[3]d) = %[5]d$.",
		count(stalls, "defect"), sub(int(c)), lane, end.U, steps)
}
