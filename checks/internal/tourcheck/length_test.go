package tourcheck

import (
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/tour"
)

// lacking returns a tour from the origin with m² - (a·n² + b·n + c) laps, for a ≤ 4,
// where m = 100 + 2n ends with last.
func lacking(a, b, c, last int) *tour.Tour {
	// For t from 0 to n-1, a turn of (4-a)·(2t+1) laps adds up to (4-a)·n².
	square := tour.Leg{Last: &tour.Form{0, 0, 2}, Body: make([]tour.LapID, 4-a)}
	rest := tour.Leg{Last: &tour.Form{100*100 - c - 2, 400 - b}, Body: make([]tour.LapID, 1)}
	return &tour.Tour{
		Class: tour.Class{First: 100, Step: 2, Last: last}, Opening: new(tour.LapID),
		Stages: []tour.Stage{{Last: &tour.Form{-1, 1}, Body: []tour.Leg{square}}, {Body: []tour.Leg{rest}}},
	}
}

func TestJudge(t *testing.T) {
	const hamilton, short, mixed = "hamilton", "short", "only some m"
	for _, test := range []struct {
		a, b, c, last int
		want          string
	}{
		{0, 0, 0, 0, hamilton},
		{0, 0, 1, 0, short},
		{0, 1, 0, 0, mixed},      // at n = 0
		{1, 0, 0, 0, mixed},      // likewise
		{1, -10, 26, 0, short},   // (n-5)² + 1
		{1, -10, 25, 0, mixed},   // (n-5)²
		{3, -29, 70, 0, mixed},   // (n-5)(3n-14), whose vertex is below 5
		{3, -31, 80, 0, mixed},   // (n-5)(3n-16), whose vertex is above 5
		{1, -10, 25, 108, short}, // the class ends with n = 4
		{1, 10, 25, 0, short},    // the root is below the class
		{0, -1, 5, 110, mixed},   // at the last n
		{-1, 0, 25, 110, mixed},  // likewise
		{0, -1, 5, 108, short},
	} {
		got := short
		isHamilton, err := judge(lacking(test.a, test.b, test.c, test.last))
		if isHamilton {
			got = hamilton
		}
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%+v: got %s", test, got)
		}
	}
}
