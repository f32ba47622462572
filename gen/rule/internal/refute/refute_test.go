package refute

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// Steep and narrow bands have real points and few integer ones, which takes the
// solver through its dark shadows and the planes beside them.
func TestSteepSystemsAgainstBruteForce(t *testing.T) {
	const m = 7
	random := rand.New(rand.NewPCG(1, 2))
	coef := func() int { return random.IntN(23) - 11 }
	outcomes := map[bool]int{}
	gaveUp := 0
	for range 1500 {
		system := ir.And{ir.Compare{Op: ir.Eq, L: ir.M, R: ir.Const(m)}}
		for range 2 {
			x := ir.Sum{{Coef: coef(), X: ir.I}, {Coef: coef(), X: ir.J}, {Coef: coef(), X: ir.K}}
			low := coef()
			system = append(system,
				ir.Compare{Op: ir.Ge, L: x, R: ir.Const(low)},
				ir.Compare{Op: ir.Le, L: x, R: ir.Const(low + random.IntN(6))})
		}
		possible := false
		for n := 0; n < m*m*m && !possible; n++ {
			possible = ir.Values{ir.M: m, ir.I: n / m / m, ir.J: n / m % m, ir.K: n % m}.Cond(system) == ir.Bool(true)
		}

		p := New(stepsPerQuestion)
		_, refuted := p.Contradiction(p.Formula(system))
		if p.gaveUp && !refuted {
			gaveUp++
		} else if refuted == possible {
			t.Fatalf("%v: refuted is %v", system, refuted)
		}
		outcomes[possible]++
	}
	t.Log(outcomes, gaveUp)
	if min(outcomes[true], outcomes[false]) < 300 || gaveUp > 30 {
		t.Errorf("the outcomes are %v, and %d got no answer", outcomes, gaveUp)
	}
}

func is(x ir.Expr, n int) ir.Cond { return ir.Compare{Op: ir.Eq, L: x, R: ir.Const(n)} }

func TestTheCoreLeavesOutWhatIsNotNeeded(t *testing.T) {
	p := New(stepsPerQuestion)
	core, certain := p.Contradiction(p.Formula(is(ir.I, 1)), p.Formula(is(ir.J, 0)), p.Formula(is(ir.I, 2)))
	if !certain || !slices.Equal(core, []int{0, 2}) {
		t.Errorf("got %v, %v", core, certain)
	}
}

func TestNoAnswerWhereAStepWasInexact(t *testing.T) {
	// With too few steps to finish, a possible formula must never be refuted.
	for budget := range 3000 {
		p := New(budget)
		f := p.Formula(ir.And{is(ir.S, 1), is(ir.Mod{X: ir.I, By: 3}, 2), ir.Not{C: is(ir.J, 0)}})
		if _, certain := p.Contradiction(f); certain {
			t.Fatalf("refuted in %d steps", budget)
		}
	}

	p := New(stepsPerQuestion)
	huge := p.Formula(is(ir.Sum{{Coef: 1 << 40, X: ir.Sum{{Coef: 1 << 40, X: ir.I}}}}, 0))
	for _, f := range []*Formula{huge, p.Not(huge)} {
		if _, certain := p.Contradiction(f); certain {
			t.Error("refuted by an overflow")
		}
	}
}
