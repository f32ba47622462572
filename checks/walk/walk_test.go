package walk_test

import (
	"context"
	"errors"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func check(t *testing.T, table *torus.Table) []torus.Flaw {
	t.Helper()
	flaws, err := walk.Check(t.Context(), table)
	if err != nil {
		t.Fatal(err)
	}
	return flaws
}

func TestPaperHolds(t *testing.T) {
	for m := 3; m <= 60; m++ {
		if flaws := check(t, ruletest.Table(t, "paper", m)); flaws != nil {
			t.Errorf("m = %d: %v", m, flaws)
		}
	}
}

func TestKnuthHoldsExactlyForOddM(t *testing.T) {
	for m := 3; m <= 31; m++ {
		if flaws := check(t, ruletest.Table(t, "knuth", m)); (flaws == nil) != (m%2 == 1) {
			t.Errorf("m = %d: flaws %v", m, flaws)
		}
	}
}

func TestFiveSwapShattersColor2(t *testing.T) {
	for m := 4; m <= 30; m += 2 {
		flaws := check(t, ruletest.Table(t, "five-swap", m))
		if len(flaws) != 1 || flaws[0].Color != 2 || flaws[0].CycleCount() != m+2 {
			t.Errorf("m = %d: got %v, want %d cycles in color 2", m, flaws, m+2)
		}
	}
}

func TestPrimaryFailsInColor1(t *testing.T) {
	for m := 6; m <= 30; m += 2 {
		flaws := check(t, ruletest.Table(t, "route-e-primary", m))
		if m%6 != 4 && flaws != nil {
			t.Errorf("m = %d: %v", m, flaws)
		}
		if m%6 == 4 && (len(flaws) != 1 || flaws[0].Color != 1 || flaws[0].CycleCount() != 3) {
			t.Errorf("m = %d: got %v, want 3 cycles in color 1", m, flaws)
		}
	}
}

func TestUnrepairedCollides(t *testing.T) {
	table := ruletest.Table(t, "route-e-unrepaired", 10)
	flaws := check(t, table)
	if len(flaws) != 2 {
		t.Fatalf("got %v, want colors 0 and 1 to fail", flaws)
	}
	for _, f := range flaws {
		if f.Cause != torus.Collision || f.At[0] == f.At[1] ||
			table.Next(f.Color, f.At[0]) != f.At[2] || table.Next(f.Color, f.At[1]) != f.At[2] {
			t.Errorf("not a true collision: %v", f)
		}
	}
}

func TestFlawsAreSpelledOut(t *testing.T) {
	// Every color is a Hamilton cycle here, but they are all the same one.
	same := ruletest.Table(t, "paper", 3)
	for v, w := range same.Words() {
		same.Words()[v] = torus.NewWord(w.Dir(0), w.Dir(0), w.Dir(0))
	}
	for want, table := range map[string]*torus.Table{
		"the word at (0,0,0) is no permutation: 000 sends color 0 and color 1 in direction 0": same,

		"color 2 has 6 cycles: 4 of length 8, 2 of length 16": ruletest.Table(t, "five-swap", 4),
	} {
		if flaws := check(t, table); len(flaws) != 1 || flaws[0].String() != want {
			t.Errorf("got %v, want %s", flaws, want)
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := walk.Check(ctx, ruletest.Table(t, "paper", 5)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}
