package affine_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

func randomForm(random *rand.Rand, innermost affine.Variable) (f affine.Form) {
	for v := affine.One; v <= innermost; v++ {
		f[v] = random.IntN(13) - 6
	}
	return f
}

// valueOf evaluates f at a point, whose constant does not count.
func valueOf(f, point affine.Form) int {
	value := f[affine.One]
	for v := affine.N; v <= affine.T; v++ {
		value += f[v] * point[v]
	}
	return value
}

func TestOperationsAgreeWithValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		f, g, point := randomForm(random, affine.T), randomForm(random, affine.T), randomForm(random, affine.T)
		a, b, k := valueOf(f, point), valueOf(g, point), random.IntN(9)-4
		inLap, arguments := randomForm(random, affine.Y), affine.Arguments{f, g, affine.Constant(k)}
		for name, test := range map[string]struct {
			got  affine.Form
			want int
		}{
			"Plus":     {f.Plus(k), a + k},
			"Minus":    {f.Minus(g), a - b},
			"Times":    {f.Times(k), k * a},
			"AddTimes": {f.AddTimes(k, g), a + k*b},
			"Linear":   {affine.Linear(a, k, affine.Y), a + k*point[affine.Y]},
			"At":       {inLap.At(&arguments), valueOf(inLap, affine.Form{0, a, b, k})},
		} {
			if valueOf(test.got, point) != test.want {
				t.Fatalf("%s of %v, %v and %d is %v", name, f, g, k, test.got)
			}
		}
	}
}

func TestOver(t *testing.T) {
	for _, test := range []struct {
		f, want affine.Form
		ok      bool
	}{
		{affine.Form{7, 3, -6}, affine.Form{2, 1, -2}, true},
		{affine.Form{-7, 3}, affine.Form{-3, 1}, true},
		{f: affine.Form{6, 4}},
		{f: affine.Form{6, 3, 3, 3, -1}},
	} {
		if got, ok := test.f.Over(3); ok != test.ok || ok && got != test.want {
			t.Errorf("%v / 3 = %v, %v", test.f, got, ok)
		}
	}
}

func TestIndex(t *testing.T) {
	for _, test := range []struct {
		f    affine.Form
		in   tour.Progression
		want affine.Form
		ok   bool
	}{
		{affine.Form{3, 5}, tour.Progression{Base: 4, Step: 1}, affine.Form{-1, 5}, true},
		{affine.Form{-2, 6}, tour.Progression{Base: 4, Step: 3}, affine.Form{-2, 2}, true},
		{f: affine.Form{-1, 6}, in: tour.Progression{Base: 4, Step: 3}},
		{f: affine.Form{7, 2}, in: tour.Progression{Base: 4, Step: 3}},
	} {
		if got, ok := test.f.Index(test.in); ok != test.ok || ok && got != test.want {
			t.Errorf("%v in %v is %v, %v", test.f, test.in, got, ok)
		}
	}
}

func TestWithinAndLeast(t *testing.T) {
	f := affine.Form{1, 2, -3}
	if !f.Within(affine.X) || !f.Within(affine.T) || f.Within(affine.N) {
		t.Errorf("%v is not just within X", f)
	}
	last := affine.Form{4, 1}
	if got := f.Least(affine.X, last); got != (affine.Form{-11, -1}) {
		t.Errorf("a falling form is least at %v", got)
	}
	if got := f.Times(-1).Least(affine.X, last); got != (affine.Form{-1, -2}) {
		t.Errorf("a rising form is least at %v", got)
	}
}

func TestReduce(t *testing.T) {
	m := affine.Form{5, 2}
	for constant := -12; constant <= 12; constant++ {
		want := affine.Form{ir.FloorMod(constant, 5), 1 - 2*ir.FloorDiv(constant, 5), 3}
		if got := (affine.Form{constant, 1, 3}).Reduce(m); got != want {
			t.Errorf("%d is reduced to %v, want %v", constant, got, want)
		}
	}
}

func TestPositionFollowsTheTorus(t *testing.T) {
	const m = 7
	random := rand.New(rand.NewPCG(2, 0))
	var at affine.Position
	var want torus.Point
	for range 100 {
		d := torus.Direction(random.IntN(3))
		at, want = at.Next(d), torus.Torus(m).Step(want, d)
		coordinate := func(v ir.Var) int { return ir.FloorMod(at.Coordinate(v)[affine.One], m) }
		got := torus.Point{I: coordinate(ir.I), J: coordinate(ir.J), K: coordinate(ir.K)}
		if got != want || coordinate(ir.S) != torus.Torus(m).Layer(want) {
			t.Fatalf("%v is not at %v", at, want)
		}
	}
}

func TestSame(t *testing.T) {
	m := affine.Form{5, 2}
	start := affine.InLayerZero(tour.Point{I: tour.Form{1, 1}, J: tour.Form{3}})
	if !start.Same(start.Moved(tour.Move{I: 2, J: -1, S: 1}, m), m) {
		t.Error("m moves lead elsewhere")
	}
	for _, move := range []tour.Move{{I: 1}, {J: 1}, {S: 1}} {
		// Five is m for n = 0 only.
		if start.Same(start.Moved(move, affine.Constant(5)), m) || start.Same(start.Moved(move, m.Plus(1)), m) {
			t.Errorf("%v makes no difference", move)
		}
	}
}

// A result is exact, or else an overflow. The least integer counts as one.
func TestOverflow(t *testing.T) {
	edges := []int{0, 1, 2, 3, 1 << 31, 1<<32 + 1, 3037000500, 1 << 62, math.MaxInt - 1, math.MaxInt}
	for _, edge := range edges {
		edges = append(edges, -edge)
	}
	edges = append(edges, math.MinInt)
	fits := func(n *big.Int) bool { return n.IsInt64() && n.Int64() != math.MinInt64 }

	for _, a := range edges {
		for _, b := range edges {
			x, y := big.NewInt(int64(a)), big.NewInt(int64(b))
			for want, operation := range map[*big.Int]func() affine.Form{
				new(big.Int).Add(x, y): func() affine.Form { return affine.Constant(a).Plus(b) },
				new(big.Int).Mul(x, y): func() affine.Form { return affine.Constant(a).Times(b) },
			} {
				got, err := caught(operation)
				if fits(want) != (err == nil) || err == nil && int64(got[affine.One]) != want.Int64() {
					t.Errorf("%d and %d give %v, %v, want %v", a, b, got, err, want)
				}
				if err != nil && !errors.Is(err, torus.ErrUndecided) {
					t.Errorf("an overflow is %v", err)
				}
			}
		}
	}
}

func caught(operation func() affine.Form) (_ affine.Form, err error) {
	defer affine.Catch(&err)
	return operation(), nil
}

func TestCatchLeavesOtherPanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a panic was swallowed")
		}
	}()
	_, _ = caught(func() affine.Form { panic("no overflow") })
}
