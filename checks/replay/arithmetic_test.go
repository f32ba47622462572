package replay

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/proof"
)

func randomForm(random *rand.Rand, size int) (f form) {
	for v := range 4 {
		f[v] = random.IntN(2*size+1) - size
	}
	return f
}

func (f form) at(n, x, t int) int { return f[unit] + f[index]*n + f[lane]*x + f[round]*t }

func TestAbsurdNeverRefutesASolution(t *testing.T) {
	random, refuted := rand.New(rand.NewPCG(1, 0)), 0
	for range 3000 {
		facts := make([]form, 3+random.IntN(5))
		for n := range facts {
			facts[n] = randomForm(random, 5)
		}
		if random.IntN(2) == 0 {
			facts[1] = facts[0].times(-1)
		}
		if !absurd(facts) {
			continue
		}
		refuted++
		for p := range 13 * 13 * 13 {
			if !slices.ContainsFunc(facts, func(f form) bool { return f.at(p%13-6, p/13%13-6, p/169-6) < 0 }) {
				t.Fatalf("%v has a solution", facts)
			}
		}
	}
	if refuted < 500 {
		t.Errorf("only %d systems were refuted", refuted)
	}
}

func TestRegionAgreesWithItsPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 20_000 {
		r := region{m: form{8 + random.IntN(5), 2}, top: random.IntN(3), lastLane: form{random.IntN(3), random.IntN(2)}}
		r.lastRound = form{r.lastLane[unit], r.lastLane[index], random.IntN(3) - 1}
		f := randomForm(random, 2).plus(random.IntN(12))
		nonneg, avoids := true, true
		for n := range r.top + 1 {
			for x := range r.lastLane.at(n, 0, 0) + 1 {
				for round := range r.lastRound.at(n, x, 0) + 1 {
					nonneg = nonneg && f.at(n, x, round) >= 0
					avoids = avoids && f.at(n, x, round)%r.m.at(n, 0, 0) != 0
				}
			}
		}
		if r.proves(f) != nonneg || r.avoids(f) && !avoids {
			t.Fatalf("%v on %+v: proves %v, avoids %v", f, r, r.proves(f), r.avoids(f))
		}
	}
}

func TestOverflowIsRefused(t *testing.T) {
	for n, f := range []func(){
		func() { add(math.MaxInt, 1) },
		func() { add(-math.MaxInt, -1) },
		func() { mul(1<<32, 1<<31) },
		func() { mul(1<<32, 1<<32) },
		func() { mul(math.MinInt, -1) },
		func() { constant(math.MinInt) },
	} {
		if catch(f) == nil {
			t.Errorf("overflow %d passed", n)
		}
	}
}

func TestRegionRefusesWhatVaries(t *testing.T) {
	r := region{m: form{12, 1}, top: -1, lastLane: form{11, 1}}
	x := variable(lane)
	for n, f := range []func(){
		func() { r.nonneg(x.plus(-1)) },
		func() { r.floor(x, 2) },
		func() { r.wrap(x.plus(1)) },
	} {
		if catch(f) == nil {
			t.Errorf("question %d got one answer", n)
		}
	}
}

// Here m = 10 + n, so m² = 100 + 20n + n². Each sum meets that at some m only.
func TestReturnTimesThatFitSomeMAreRefused(t *testing.T) {
	for _, test := range []struct {
		top         int
		count, time proof.Form
	}{
		{-1, proof.Form{C: 10}, proof.Form{C: 10}},            // at n = 0
		{-1, proof.Form{C: 1}, proof.Form{C: 98, N: 23}},      // at n = 1 and 2
		{-1, proof.Form{C: 9, N: 2}, proof.Form{C: 10, N: 1}}, // at n = 1
		{-1, proof.Form{C: 0, N: 2}, proof.Form{C: 10, N: 1}}, // at n = 10
		{10, proof.Form{C: 0, N: 2}, proof.Form{C: 10, N: 1}}, // at the top
	} {
		s := transversal{
			argument: argument{class: region{m: form{10, 1}, top: test.top}},
			LaneMap:  &proof.LaneMap{Pieces: []proof.Piece{{Lanes: proof.Family{Count: test.count}, Time: test.time}}},
		}
		if catch(func() { s.timeVerdict() }) == nil {
			t.Errorf("%+v got a verdict", test)
		}
	}
}
