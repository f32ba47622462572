package lanes

import (
	"fmt"
	"regexp"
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
	g, err := newGeometry(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	g.layers[0].defects = nil
	for n, start := range []cells.Vec{{}, {I: h}, {I: h, J: h}, {J: h}} {
		w := in.Word(torus.Point{I: start.I, J: start.J, K: (4*h - start.I - start.J) % (2 * h)})
		g.layers[0].defects = append(g.layers[0].defects,
			defect{cells.Segment{Start: start, Step: step(torus.Direction(n % 2)), Len: h}, w})
	}
	if got, err := g.check(t.Context(), 0); err != nil || fmt.Sprint(got.Cycles) != fmt.Sprint(want[0].Cycles) {
		t.Errorf("got %v, %v; want %v", got, err, want[0])
	}
}

// The second line undoes the first, so colors 0 and 1 close after two laps.
func TestTooManyDefectsGiveOneCycle(t *testing.T) {
	const text = `when k == 0 and s == 0 -> 102
		when k == 0 and s == m/2 -> 012
		when s < m/2 -> 012
		otherwise -> 102`
	flaws, err := walk.Check(t.Context(), ruletest.Table(t, text, 40))
	if err != nil || len(flaws[0].Cycles) != 1 || flaws[0].Cycles[0].Length.Int64() != 2*40 {
		t.Fatal(flaws, err)
	}
	flaws, err = Check(t.Context(), ruletest.Instance(t, text, MaxM))
	if err != nil || len(flaws) != 3 {
		t.Fatal(flaws, err)
	}
	for _, flaw := range flaws[:2] {
		if flaw.Cause != torus.Subtours || flaw.Cycles != nil ||
			flaw.Detail != fmt.Sprint("it has a cycle of length ", 2*MaxM) {
			t.Errorf("got %#v", flaw)
		}
	}
	if flaws[2].CycleCount() != MaxM*MaxM {
		t.Errorf("a color without defects lists all its cycles, but got %v", flaws[2])
	}
}

// Color 1 has cycles of two lengths, 260 and 370.
func TestTooManyLengthsGiveOneCycle(t *testing.T) {
	defer func(old int) { maxLengths = old }(maxLengths)
	in := ruletest.Instance(t, "route-e-primary", 10)
	maxLengths = 2
	if flaws, err := Check(t.Context(), in); err != nil || len(flaws) != 1 || len(flaws[0].Cycles) != 2 {
		t.Errorf("at the limit: got %v, %v", flaws, err)
	}
	maxLengths = 1
	flaws, err := Check(t.Context(), in)
	if err != nil || len(flaws) != 1 || flaws[0].Cycles != nil ||
		!regexp.MustCompile(`length (260|370)$`).MatchString(flaws[0].Detail) {
		t.Errorf("past the limit: got %v, %v", flaws, err)
	}
}
