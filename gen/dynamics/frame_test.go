package dynamics

import (
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/gen/torus"
)

func TestEveryBulkVectorOfOrderMGetsAFrame(t *testing.T) {
	for _, p := range []plane{2, 3, 4, 6, 9, 12, 30} {
		for _, bulk := range p.sites() {
			f := adapt(p, bulk)
			if primitive := torus.GCD(torus.GCD(bulk.I, bulk.K), int(p)) == 1; f.Adapted != primitive {
				t.Fatalf("m = %d, b = %v: Adapted = %v", p, bulk, f.Adapted)
			}
			if f.Adapted && f.Cell(bulk) != (Cell{0, 1}) {
				t.Fatalf("m = %d: %v sends %v to %v", p, f, bulk, f.Cell(bulk))
			}
			for _, z := range p.sites() {
				if back := f.Site(f.Cell(z)); back != z {
					t.Fatalf("m = %d: %v takes %v back to %v", p, f, z, back)
				}
			}
		}
	}
}

// disguise returns ψ⁻¹∘O∘ψ for a random affine bijection ψ, where O adds carry
// to v at u = 0.
func disguise(p plane, random *rand.Rand, carry int) []int32 {
	form := func() Form { return Form{random.IntN(int(p)), random.IntN(int(p)), random.IntN(int(p))} }
	for {
		u, v := form(), form()
		inverse := map[Site]int32{}
		for n, z := range p.sites() {
			inverse[Site{p.eval(u, z), p.eval(v, z)}] = int32(n)
		}
		if len(inverse) < p.size() {
			continue
		}
		next := make([]int32, p.size())
		for z, n := range inverse {
			step := Site{I: 1}
			if z.I == 0 {
				step.K = carry
			}
			next[n] = inverse[p.add(z, step)]
		}
		return next
	}
}

func TestOdometerIsFoundInAnyDisguise(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for p := plane(2); p <= 12; p++ {
		for n := range 60 {
			carry := n % int(p)
			r := newReturnMap(p, disguise(p, random, carry))
			psi, ok := r.Odometer()
			if ok != (torus.GCD(carry, int(p)) == 1) {
				t.Fatalf("m = %d, carry %d: found %v, %v", p, carry, psi, ok)
			}
			if !ok {
				continue
			}
			// The odometer's orbit from a point with clock 1 counts in base m.
			var z Site
			for p.eval(psi.Clock, z) != 1 {
				z = r.Next(z)
			}
			for step, start := 0, p.eval(psi.Carry, z); step < p.size(); step, z = step+1, r.Next(z) {
				if p.eval(psi.Clock, z) != p.mod(step+1) || p.eval(psi.Carry, z) != p.mod(start+step/int(p)) {
					t.Fatalf("m = %d: %v does not count at step %d", p, psi, step)
				}
			}
		}
	}
}

// The carry fires at m points, as the odometer's does, but they are no line.
func TestBentCarryIsNoOdometer(t *testing.T) {
	const p plane = 5
	next := make([]int32, p.size())
	for n, z := range p.sites() {
		step := Site{K: 1}
		if z.K == z.I%2 {
			step.I = 1
		}
		next[n] = int32(p.index(p.add(z, step)))
	}
	if psi, ok := newReturnMap(p, next).Odometer(); ok {
		t.Errorf("found %v", psi)
	}
}
