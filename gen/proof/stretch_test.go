package proof

import (
	"math/rand/v2"
	"testing"
)

func (s stretch) has(m int) bool { return s.first <= m && m <= s.last && (m-s.first)%s.step == 0 }

func TestJoinKeepsTheSetAndItsColors(t *testing.T) {
	const far = 400
	random := rand.New(rand.NewPCG(3, 0))
	for range 500 {
		var stretches []stretch
		step := 1 + random.IntN(12)
		for residue := range step {
			for first := 2 + residue; first < far/2; {
				s := stretch{first, step, first + step*random.IntN(8), colorSet(1 + random.IntN(7))}
				first = s.last + step
				if first >= far/2 {
					s.last = endless
				}
				if random.IntN(5) > 0 {
					stretches = append(stretches, s)
				}
			}
		}
		joined := join(stretches)
		for m := range far {
			var colors colorSet
			for _, s := range stretches {
				if s.has(m) {
					colors = s.colors
				}
			}
			covered := false
			for _, s := range joined {
				if s.has(m) && (colors == 0 || s.colors&^colors != 0) {
					t.Fatalf("%v says too much of m = %d in %v", s, m, stretches)
				}
				covered = covered || s.has(m)
			}
			if colors != 0 && !covered {
				t.Fatalf("m = %d of %v is not in %v", m, stretches, joined)
			}
		}
	}
}
