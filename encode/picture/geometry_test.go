package picture

import (
	"fmt"
	"math"
	"testing"

	"github.com/tricycle/tricycle/gen/dynamics"
)

func TestUnroll(t *testing.T) {
	// The center of (u,t) is at (10u+5, 35-10t).
	g := grid{m: 4, cell: 10}
	for _, c := range []struct {
		from   dynamics.Cell
		du, dt int
		want   string
	}{
		{dynamics.Cell{U: 1}, 1, 2, "[[15,35 25,15]]"},
		{dynamics.Cell{T: 2}, 0, 2, "[[5,15 5,0] [5,40 5,35]]"},
		{dynamics.Cell{U: 1}, -2, 0, "[[15,35 0,35] [40,35 35,35]]"},
		{dynamics.Cell{U: 3, T: 3}, 1, 1, "[[35,5 40,0] [0,40 5,35]]"},
		{dynamics.Cell{}, 8, -4, "[[5,35 15,40] [15,0 40,12.5] [0,12.5 40,32.5] [0,32.5 5,35]]"},
	} {
		if got := fmt.Sprint(g.unroll(c.from, c.du, c.dt)); got != c.want {
			t.Errorf("from %v by (%d,%d): %s, want %s", c.from, c.du, c.dt, got, c.want)
		}
	}
}

func TestUprightArcsClearOtherVertices(t *testing.T) {
	for m := 2; m <= MaxCycles; m++ {
		for j := 1; j < m; j++ {
			if gap := math.Abs(math.Remainder(float64(j)*slants[m].j, slants[m].i)); gap < vertexRadius+3 {
				t.Errorf("m = %d: an arc passes %g pixels from a vertex %d rows behind it", m, gap, j)
			}
		}
	}
}
