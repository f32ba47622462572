package tourcheck

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// far stands for the end of a class that has none.
const far = 60

func randomClass(random *rand.Rand) tour.Class {
	class := tour.Class{First: 2 + random.IntN(8), Step: []int{1, 2, 3, 4, 6, 12}[random.IntN(6)]}
	if random.IntN(3) > 0 {
		class.Last = class.First + class.Step*random.IntN(5)
	}
	return class
}

func membersOf(class tour.Class) (members []int) {
	for m := class.First; m <= class.Last || class.Last == 0 && m <= far*class.Step; m += class.Step {
		members = append(members, m)
	}
	return members
}

func randomForm(random *rand.Rand, innermost affine.Variable) (f affine.Form) {
	f[affine.One] = random.IntN(12) - 3
	for v := affine.N; v <= innermost; v++ {
		f[v] = []int{0, 0, 0, 1, 1, -1, 2}[random.IntN(7)]
	}
	return f
}

func valueAtPoint(f, point affine.Form) (value int) {
	for v := range f {
		value += f[v] * point[v]
	}
	return value
}

// randomScope returns the scope inside some loops, and its points as far as they
// are small. A point has 1 in the place of the constant.
func randomScope(random *rand.Rand, loops int) (s Scope, points []affine.Form) {
	class := randomClass(random)
	s = ClassScope(class)
	for n := range min(len(membersOf(class)), 12) {
		points = append(points, affine.Form{1, n})
	}
	for range loops {
		last := randomForm(random, s.innermost)
		if !s.NonNegative(last) {
			continue
		}
		s, _ = s.Under(last)
		var inside []affine.Form
		for _, point := range points {
			for turn := range valueAtPoint(last, point) + 1 {
				point[s.innermost] = turn
				inside = append(inside, point)
			}
		}
		points = inside
	}
	return s, points
}

func TestNonNegativeAgreesWithEachPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 3000 {
		s, points := randomScope(random, random.IntN(3))
		f := randomForm(random, s.innermost)
		isNegative := func(point affine.Form) bool { return valueAtPoint(f, point) < 0 }
		isEndless := !s.NonNegative(affine.Linear(far, -1, affine.N))
		if got, want := s.NonNegative(f), !slices.ContainsFunc(points, isNegative); got != want && (got || !isEndless) {
			t.Fatalf("%v over %v: got %v", f, points, got)
		}
	}
}

// m == 10^12 is such a comparison, for the m below that.
func TestNonNegativeDoesNotOverflow(t *testing.T) {
	s := ClassScope(tour.Class{First: 2, Step: 1, Last: 1e12})
	if s.NonNegative(affine.Linear(1, -1e12, affine.N)) || !s.NonNegative(affine.Linear(1e12, -1, affine.N)) {
		t.Error("a comparison of large numbers is wrong")
	}
}

func randomRule(t *testing.T, seed uint64) *tour.Rule {
	t.Helper()
	return tour.NewRule(ruletest.Rule(t, ruletest.FreeRule(seed)).Program())
}

func TestWhatIsShownIsTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	shown := 0
	for seed := range uint64(60) {
		for _, atom := range randomRule(t, seed).Atoms {
			for range 20 {
				s, points := randomScope(random, random.IntN(2))
				i, j := randomForm(random, s.innermost), randomForm(random, s.innermost)
				at, outcome := affine.Position{I: i, J: j, S: randomForm(random, affine.N)}, random.IntN(2) == 0
				if !s.shows(atom, outcome, at) {
					continue
				}
				shown++
				for _, point := range points {
					if vertex := vertexAt(s, at, point); vertex.Cond(atom.Compare) != ir.Bool(outcome) {
						t.Fatalf("%v is shown to be %v at %v, but is not at %v", atom, outcome, at, vertex)
					}
				}
			}
		}
	}
	if shown < 1000 {
		t.Errorf("only %d outcomes were shown", shown)
	}
}

func vertexAt(s Scope, at affine.Position, point affine.Form) ir.Values {
	m := valueAtPoint(s.M, point)
	i, j, layer := valueAtPoint(at.I, point), valueAtPoint(at.J, point), valueAtPoint(at.S, point)
	return ir.Values{
		ir.M: m, ir.I: ir.FloorMod(i, m), ir.J: ir.FloorMod(j, m),
		ir.K: ir.FloorMod(layer-i-j, m), ir.S: ir.FloorMod(layer, m),
	}
}

func TestWhatIsKnownOfACaseIsTrue(t *testing.T) {
	const text = `let r = m % 12
		when r == 8 or m % 10 == 5 or (m+1) % 9 == m - 7 or m % 6 < 3 or m/4 == 2 or 20 % m == 0 -> 012
		when (m/4) % 2 == 1 or m % 2 == m/5 + 1 or i == 0 -> 201
		otherwise -> 120`
	r := tour.NewRule(ruletest.Rule(t, text).Program())
	random := rand.New(rand.NewPCG(3, 0))
	for range 500 {
		c := Case{Class: randomClass(random)}
		for _, l := range c.Known(r) {
			for _, m := range membersOf(c.Class) {
				if (ir.Values{ir.M: m}).Cond(r.Atoms[l.Atom()].Compare) != ir.Bool(l.Outcome()) {
					t.Fatalf("literal %d is known of %+v, but false at m = %d", l, c.Class, m)
				}
			}
		}
	}

	// No odd m leaves 8 modulo 12, which the quotient does not show.
	if odd := (Case{Class: tour.Class{First: 3, Step: 2}}); !odd.Known(r).Has(tour.AtomID(0).Is(false)) {
		t.Error("a divisor of the modulus was not used")
	}
}

func TestCutsPartitionACase(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for range 500 {
		c := Case{Class: randomClass(random)}
		members := membersOf(c.Class)
		if len(members) == 1 {
			continue
		}
		index := 1 + random.IntN(min(len(members), 6)-1)
		for _, parts := range [][]Case{c.ByRange(index), c.ByResidue(index + 1)} {
			var all []int
			for _, part := range parts {
				all = append(all, membersOf(part.Class)...)
				if !wellFormed(part.Class) || !part.Within(c.Class) {
					t.Fatalf("%+v is no part of %+v", part.Class, c.Class)
				}
			}
			slices.Sort(all)
			if !slices.Equal(all[:len(members)], members) {
				t.Fatalf("%+v is cut into %+v", c.Class, parts)
			}
		}
	}
}

func TestWithin(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for range 3000 {
		c, other := Case{Class: randomClass(random)}, randomClass(random)
		isOutside := func(m int) bool {
			return m < other.First || (m-other.First)%other.Step != 0 || other.Last != 0 && m > other.Last
		}
		if got := c.Within(other); got == slices.ContainsFunc(membersOf(c.Class), isOutside) {
			t.Fatalf("%+v within %+v: got %v", c.Class, other, got)
		}
	}
}

// With all literals of a vertex, Give is the rule. With some, it may say nothing, but nothing else.
func TestGiveAgreesWithTheRule(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 0))
	for seed := range uint64(60) {
		in, r := ruletest.From(t, ruletest.FreeRule(seed), 3+int(seed%8)), randomRule(t, seed)
		lines, m := NewLines(r), in.Torus().M()
		for range 30 {
			p := torus.Point{I: random.IntN(m), J: random.IntN(m), K: random.IntN(m)}
			vertex := ir.Values{ir.M: m, ir.I: p.I, ir.J: p.J, ir.K: p.K, ir.S: in.Torus().Layer(p)}
			var known Known
			for n, atom := range r.Atoms {
				known = append(known, tour.AtomID(n).Is(vertex.Cond(atom.Compare) == ir.Bool(true)))
			}
			some := slices.DeleteFunc(known.With(), func(tour.Literal) bool { return random.IntN(4) == 0 })
			either := []tour.AtomID{tour.AtomID(random.IntN(len(r.Atoms))), tour.AtomID(random.IntN(len(r.Atoms)))}

			c := torus.Color(random.IntN(3))
			for d := range torus.Directions {
				want := in.Word(p).Dir(c) == d
				if lines.Give(c, d, known, nil) != want || !want && lines.Give(c, d, some, either) {
					t.Fatalf("seed %d: color %d at %v, direction %d", seed, c, p, d)
				}
			}
		}
	}
}

func TestALapIsTakenInItsProgressions(t *testing.T) {
	even := tour.Progression{Base: 2, Step: 2}
	lap := &tour.Lap{M: even, I: even, J: even}
	for _, test := range []struct{ m, i, j, s int }{
		{6, 4, 0, 0}, {7, 4, 0, 0}, {6, 3, 0, 0}, {6, 4, 1, 0}, {6, 4, 0, 1},
	} {
		at := affine.Position{I: affine.Constant(test.i), J: affine.Constant(test.j), S: affine.Constant(test.s)}
		_, err := TakeLap(ClassScope(tour.Class{First: test.m, Step: 2}), lap, at)
		if want := test.m%2+test.i%2+test.j+test.s == 0; want != (err == nil) {
			t.Errorf("%+v: got %v", test, err)
		}
	}
}
