package torus_test

import (
	"errors"
	"testing"

	"github.com/tricycle/tricycle/gen/torus"
)

func TestArcsClimbOneLayer(t *testing.T) {
	const d3 = torus.Torus(5)
	count := 0
	for v, p := range d3.Points() {
		count++
		if int(v) != 25*p.I+5*p.J+p.K || d3.Vertex(p) != v || d3.Point(v) != p {
			t.Fatalf("vertex %d is %v", v, p)
		}
		for d := range torus.Directions {
			if q := d3.Step(p, d); d3.Back(q, d) != p || d3.Layer(q) != (d3.Layer(p)+1)%5 {
				t.Fatalf("direction %d leads from %v to %v", d, p, q)
			}
		}
	}
	if count != 125 {
		t.Errorf("%d vertices", count)
	}
}

func TestLargestTorusDoesNotOverflow(t *testing.T) {
	const last = torus.MaxM - 1
	d3, corner := torus.Torus(torus.MaxM), torus.Point{I: last, J: last, K: last}
	if s, p := d3.Layer(corner), d3.Step(corner, 1); s != torus.MaxM-3 || p != (torus.Point{I: last, K: last}) {
		t.Errorf("layer %d, next %v", s, p)
	}
}

func TestRange(t *testing.T) {
	for _, m := range []int{-4, 0, 1, torus.MaxM + 1} {
		if _, err := torus.New(m); err == nil {
			t.Errorf("m = %d is accepted", m)
		}
	}
	if _, err := torus.NewTable(1_000_000_000); !errors.As(err, new(*torus.LimitError)) {
		t.Errorf("got %v, want a limit", err)
	}
}

func TestWords(t *testing.T) {
	for s, permutation := range map[string]bool{"012": true, "201": true, "002": false, "111": false} {
		if w, err := torus.ParseWord(s); err != nil || w.String() != s || w.IsPermutation() != permutation {
			t.Errorf("%s reads as %v, %v", s, w, err)
		}
	}
	for _, s := range []string{"", "01", "013", "0120", "0 1", "abc"} {
		if w, err := torus.ParseWord(s); err == nil {
			t.Errorf("%q reads as %v", s, w)
		}
	}
}

// diagonal is an assignment with no Table method.
type diagonal struct{}

func (diagonal) Torus() torus.Torus            { return 3 }
func (diagonal) Word(p torus.Point) torus.Word { return torus.Permutations()[p.I+p.K] }

func TestTabulate(t *testing.T) {
	table, err := torus.Tabulate(t.Context(), diagonal{})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range table.Torus().Points() {
		if table.Word(p) != (diagonal{}).Word(p) {
			t.Errorf("the word at %v is %v", p, table.Word(p))
		}
	}
}

func TestGCD(t *testing.T) {
	for _, c := range [][3]int{
		{0, 0, 0}, {0, -7, 7}, {-7, 0, 7}, {12, 18, 6}, {-12, 18, 6}, {12, -18, 6}, {-9, -4, 1},
	} {
		if got := torus.GCD(c[0], c[1]); got != c[2] {
			t.Errorf("GCD(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}
