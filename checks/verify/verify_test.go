package verify_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func ExampleCheck() {
	r, _ := rule.Builtin("route-e-primary")
	in, _ := r.At(10)
	verdict, _ := verify.Check(context.Background(), in, verify.Lanes)
	fmt.Println(verdict.Valid, verdict.Flaws[0].Color, verdict.Flaws[0].CycleCount())
	// Output: false 1 3
}

func TestAutoNamesItsMethod(t *testing.T) {
	for want, a := range map[verify.Method]torus.Assignment{
		verify.Walk:   ruletest.Table(t, "paper", 20),
		verify.Return: ruletest.Instance(t, "knuth", 501),
		verify.Tours:  ruletest.Instance(t, "knuth", 10_001),
		verify.Lanes:  ruletest.Instance(t, "paper", 100_000),
		verify.Proof:  ruletest.Instance(t, "paper", torus.MaxM),
	} {
		if got := check(t, a, verify.Auto); !got.Valid || got.Method != want {
			t.Errorf("got %+v, want valid by %s", got, want)
		}
	}
}

func TestAProofServesEachMOfARange(t *testing.T) {
	const bad = 1_000_000_000_003
	text := fmt.Sprintf("when m == %d -> 012 otherwise -> use five-swap", bad)
	count := 0
	for got, err := range verify.Each(t.Context(), instances(t, text, bad-3, bad+3), verify.Auto) {
		count++
		if err != nil || got.Method != verify.Proof || got.Valid != (got.M%2 == 1 && got.M != bad) {
			t.Errorf("got %+v, %v", got, err)
		}
	}
	if count != 7 {
		t.Errorf("got %d verdicts, want 7", count)
	}
}

func TestOneStrayPointIsCaught(t *testing.T) {
	for _, at := range []string{"(123456,654321,777)", "(m/2,m/2,0)", "(0,5,m-5)"} {
		in := ruletest.Instance(t, "when (i,j,k) == "+at+" -> 201 otherwise -> use paper", 1_000_000)
		got := check(t, in, verify.Lanes)
		confirm(t, in, got)
		if got.Valid || got.Flaws[0].Cause != torus.Collision {
			t.Errorf("a stray point at %s gives %+v", at, got)
		}
	}
}

func TestKnownFailuresAtLargeM(t *testing.T) {
	const m = 100_000
	for name, want := range map[string]struct {
		color  torus.Color
		cycles int
	}{"five-swap": {2, m + 2}, "route-e-primary": {1, 3}, "canonical": {0, m * m}} {
		flaw := check(t, ruletest.Instance(t, name, m), verify.Lanes).Flaws[0]
		if flaw.Color != want.color || flaw.CycleCount() != want.cycles {
			t.Errorf("%s: %v, want %+v", name, flaw, want)
		}
	}
}

// Runs of equal layers along each axis, and layers that alternate.
func TestRunsOfLayers(t *testing.T) {
	for _, lines := range []string{
		"when s > 2 and i % 3 == 0 -> 021",
		"when 2 < s < m/2 and j == 1 -> 210 when s >= m/2 and k < 4 -> 102",
		"when s > 2 and (j-k) % m == 0 -> 102 when s > 2 and (j-k) % m == 1 -> 210",
		"when s > 2 and (i-k) % m == 0 -> 102 when s > 2 and (i-k) % m == 1 -> 021",
		"when s > 2 and (i-j) % m == 0 -> 210 when s > 2 and (i-j) % m == 1 -> 021",
		"when s > 2 and s % 3 == 1 -> 120",
		"when s > 2 and i == s -> 021",
	} {
		for m := 40; m < 44; m++ {
			in := ruletest.Instance(t, lines+" otherwise -> use paper", m)
			conform(t, in, check(t, in, verify.Return), check(t, in, verify.Walk))
		}
	}
}

func TestLanesReachesLinesHoweverWritten(t *testing.T) {
	for _, guard := range []string{
		"s == 5 and j == i/2", "s == 5 and i == 3*j + 1", "s == m/2 and -1 <= i - j <= 1",
		"s == 5 and k == 0 and i % 2 == 0", "(i+j+k) % m == 7 and m/2 <= i <= m/2 + 2",
		"i == 0 and j == 0 and 10 <= k <= 14", "s == 5 and i < 20 and j < 20", "s == 5 and i != 7",
		"s == 5 and (5*i + 3*j) % m == 1", "s > 2 and s % 2 == 0",
	} {
		text := "when " + guard + " -> 021 otherwise -> use paper"
		small, large := ruletest.Instance(t, text, 202), ruletest.Instance(t, text, 50_002)
		conform(t, small, check(t, small, verify.Lanes), check(t, small, verify.Return))
		conformToReflection(t, large)
	}
}

// Residues cut a line into segments that interleave. In the last rule, color 0
// zigzags through every other vertex of two lines.
func TestLanesOnStridedSegments(t *testing.T) {
	for _, lines := range []string{
		"when s == 1 and i == 0 and j % 3 == 0 -> 102",
		"when s == 5 and k == 7 and i % 2 == 0 -> 102 when s == 5 and k == 7 -> 102",
		"when s == 5 and j == k and k % 2 == 0 -> 102 when s == 5 and j == k+1 and k % 2 == 0 -> 102 " +
			"when s == 5 and j == (k+2) % m and k % 2 == 0 -> 210 when s == 5 and j == (k+1) % m and k % 2 == 1 -> 210",
	} {
		for m := 200; m < 206; m += 2 {
			in := ruletest.Instance(t, lines+" otherwise -> use paper", m)
			got := check(t, in, verify.Lanes)
			conform(t, in, got, check(t, in, verify.Return))
			if !got.Valid && got.Flaws[0].Color == 0 && got.Flaws[0].Cause == torus.Collision {
				t.Errorf("the orbits of color 0 went untested: %v\n%s", got.Flaws[0], lines)
			}
		}
	}
}

// crowdedLane has one line of color 0 that runs along a lane, and that the
// other colors' words break into points.
const crowdedLane = `when s == 0 and k == 0 and (i % 3 == 0 or i % 5 == 0 or i % 7 == 0 or i % 11 == 0) -> 120
	when s == 0 and k == 0 or s == 1 -> 102
	otherwise -> 012`

func TestLanesOnManyPointsOfOneLane(t *testing.T) {
	for m := 300; m < 303; m++ {
		in := ruletest.Instance(t, crowdedLane, m)
		got := check(t, in, verify.Lanes)
		conform(t, in, got, check(t, in, verify.Return))
		if got.Flaws[0].Cause != torus.Subtours {
			t.Errorf("the orbits of color 0 went untested: %v", got.Flaws[0])
		}
	}
}

func TestLanesSaysWhatIsOutOfReach(t *testing.T) {
	const m = 100_000
	for reason, a := range map[string]torus.Assignment{
		"layers are not uniform": ruletest.Instance(t, "knuth", m),
		"in layer 5":             ruletest.Instance(t, "when s == 5 and i < m/2 -> 021 otherwise -> use paper", m),
		"more than 64 lines":     ruletest.Instance(t, "when s == 5 and i < 100 -> 021 otherwise -> use paper", m),
		"a witness":              ruletest.Table(t, "paper", 5),
	} {
		_, err := verify.Check(t.Context(), a, verify.Lanes)
		if !errors.Is(err, torus.ErrUndecided) || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want undecided with %q", err, reason)
		}
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		method verify.Method
		rule   string
		m      int
	}{
		{verify.Walk, "paper", 1001},
		{verify.Return, "paper", 50_001},
		{verify.Return, "when i == s -> 021 otherwise -> 012", 5000},
		{verify.Lanes, "paper", 1_000_000_001},
		{verify.SAT, "paper", 33},
		{verify.Auto, hopeless, 1_000_001},
	} {
		_, err := verify.Check(t.Context(), ruletest.Instance(t, c.rule, c.m), c.method)
		if limit, ok := errors.AsType[*torus.LimitError](err); !ok || limit.Max >= c.m {
			t.Errorf("%+v: got %v, want a limit", c, err)
		}
	}
	if _, err := verify.Check(t.Context(), ruletest.Table(t, "paper", 3), "guess"); err == nil {
		t.Error("an unknown method gave a verdict")
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []verify.Method{verify.Auto, verify.Walk, verify.Return, verify.Lanes} {
		if _, err := verify.Check(ctx, ruletest.Instance(t, "paper", 500), method); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

func TestEachKeepsTheOrderAndEndsAtBadInput(t *testing.T) {
	want := 3
	var last error
	input := instances(t, "requires m != 200 otherwise -> use five-swap", 3, 300)
	for verdict, err := range verify.Each(t.Context(), input, verify.Auto) {
		last = err
		if err == nil && (verdict.M != want || verdict.Valid != (want%2 == 1)) {
			t.Fatalf("got %+v at m = %d", verdict, want)
		}
		want++
	}
	if _, ok := errors.AsType[*rule.DomainError](last); !ok || want != 201 {
		t.Errorf("ended before m = %d with %v", want, last)
	}
}

func TestEachReportsBeingCutShort(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, err := range verify.Each(ctx, instances(t, "paper", 3, 1000), verify.Auto) {
		last = err
		cancel()
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("ended with %v", last)
	}
}
