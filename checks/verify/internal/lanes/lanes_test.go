package lanes

import (
	"fmt"
	"testing"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// Color 0 climbs a staircase of two long steps. Each corner lies on two lines
// but in one segment, which the cells tend to hide by making it a point.
func TestCornersOnTwoLines(t *testing.T) {
	const h = 36
	in := ruletest.Instance(t, `let h = m/2
		when s == 0 and (j == 0 and i < h or j == h and i >= h) -> 021
		when s == 0 and (i == h and j < h or i == 0 and j >= h) -> 120
		otherwise -> 210`, 2*h)
	table, err := in.Table(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want, err := walk.Check(t.Context(), table)
	if err != nil || want[0].Color != 0 || want[0].Cause != torus.Subtours {
		t.Fatal(want, err)
	}
	g, err := survey(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	g.layers[0].defects = nil
	for n, start := range []cells.Vec{{}, {I: h}, {I: h, J: h}, {J: h}} {
		w := in.Word(torus.Point{I: start.I, J: start.J, K: (4*h - start.I - start.J) % (2 * h)})
		g.layers[0].defects = append(g.layers[0].defects, defect{cells.Segment{Start: start, Step: steps[n%2], Len: h}, w})
	}
	if got, err := g.check(t.Context(), 0); err != nil || fmt.Sprint(got.Cycles) != fmt.Sprint(want[0].Cycles) {
		t.Errorf("got %v, %v; want %v", got, err, want[0])
	}
}
