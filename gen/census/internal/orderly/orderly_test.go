package orderly

import "testing"

// Both figures are in Knuth's "Claude's Cycles".
func TestThree(t *testing.T) {
	var cycles, decompositions int
	for _, part := range Split(3) {
		tally, err := part.Count(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		cycles, decompositions = cycles+tally.Hamilton, decompositions+tally.Unordered
	}
	if cycles != 11502 || decompositions != 4554 {
		t.Errorf("%d Hamilton cycles and %d decompositions, want 11502 and 4554", cycles, decompositions)
	}
}
