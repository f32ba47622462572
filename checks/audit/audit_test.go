package audit

import (
	"context"
	"errors"
	"iter"
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/torus"
)

func upTo(from, to int) iter.Seq[int] { return slices.Values(progression(from, 1, to)) }

func mustRun(tb testing.TB, claims []claim, moduli iter.Seq[int]) []Row {
	tb.Helper()
	rows, err := run(tb.Context(), claims, moduli, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return rows
}

func TestThePaper(t *testing.T) {
	errata := []string{
		"partition-corners", "table-0-II", "defect-figure", "orbits-2", "R-traversals", "example-6-lines",
	}
	seen := map[string]bool{}
	for _, row := range mustRun(t, claims(), upTo(2, 40)) {
		want := Holds
		if slices.Contains(errata, row.ID) {
			want = Erratum
		}
		if row.Status != want || seen[row.ID] {
			t.Errorf("%s: %s, want %s once (%v)", row.ID, row.Status, want, row.Mismatch)
		}
		seen[row.ID] = true
	}
}

func TestAClaimWithNoMIsUntested(t *testing.T) {
	for _, row := range mustRun(t, laneClaims(), upTo(3, 5)) {
		if row.Status != Untested || len(row.Tried) > 0 {
			t.Errorf("%s: %s at %v", row.ID, row.Status, row.Tried)
		}
	}
}

func TestWrongFormulasAreReportedWithMAndThePoint(t *testing.T) {
	lateTypo := func(m, i, k int) ([]piece[pt], pt) {
		cases, otherwise := r2(m, i, k)
		return append(cases, piece[pt]{pt{i, k}, m >= 12 && i == 5 && k == m-3}), otherwise
	}
	overlap := func(m, i, k int) ([]piece[pt], pt) {
		cases, otherwise := r2(m, i, k)
		return append(cases, piece[pt]{otherwise, i == 0 && k == 0}), otherwise
	}
	gap, slow := lanes2, lanes2
	gap.next = func(m, x int) []piece[int] { return lanes2.next(m, x)[1:] }
	slow.time = func(m, _ int) []piece[int] { return []piece[int]{{m + 1, true}} }
	G, _, _, _, _, E := branches2()
	fromZero := func(arrows ...arrow) check {
		return orbitsAre(2, working2, func(int, int) []arrow { return arrows })
	}
	for _, test := range []struct {
		check check
		want  Mismatch
	}{
		{returnMapIs(2, plain, lateTypo), Mismatch{12, "color 2 at (i,k) = (5,9)", "(5,9)", "(6,7)"}},
		{returnMapIs(2, plain, overlap), Mismatch{6, "color 2 at (i,k) = (0,0)", "(1,4)", "(1,5)"}},
		{lanesAre(2, gap), Mismatch{6, "T_2(0)", "no value", "1"}},
		{lanesAre(2, slow), Mismatch{6, "ρ_2(0)", "7", "1"}},
		{splicedInOrder(1, blocks0I), Mismatch{6, "T_1(0)", "4", "2"}},
		{cyclesOfT(2, func(int) [][]int { return nil }), Mismatch{6, "how often lane 0 is listed", "1", "0"}},
		{fromZero(E, G), Mismatch{6, "color 2 from lane 0, at (x,y) = (1,0)", "a step G", "the first return"}},
		{fromZero(E.to(2, 0)), Mismatch{6, "color 2 from lane 0, at (x,y) = (1,0)", "(2,0) after E", "(1,0)"}},
		{fromZero(G.on()), Mismatch{6, "color 2 from lane 0, at (x,y) = (0,0)", "the first return", "none yet"}},
		{
			partitions(func(m int) []family { return append(familiesI(m), family{"210", []v{{0, 0, 0}}}) }),
			Mismatch{6, "(0,0,0)", "one family", "102 and 210"},
		},
		{
			func(_ context.Context, s *subject) error {
				return s.skewProduct(2, append([]int{1}, make([]int, s.m-1)...))
			},
			Mismatch{6, "the length of the orbit of (0,0) with d = 2 and α = [1 0 0 0 0 0]", "36", "18"},
		},
	} {
		row := mustRun(t, []claim{{rule: routeE, domain: bothCases, check: test.check}}, upTo(3, 14))[0]
		if row.Status != Fails || *row.Mismatch != test.want {
			t.Errorf("got %s: %v\nwant: %v", row.Status, row.Mismatch, &test.want)
		}
	}
}

func TestAWrongCorrectionFails(t *testing.T) {
	for _, printed := range []int{2, 3} {
		wrong := claim{rule: routeE, domain: only(6), check: stallsAtSix(printed), corrected: stallsAtSix(4)}
		if row := mustRun(t, []claim{wrong}, upTo(6, 6))[0]; row.Status != Fails || row.Mismatch.Claimed != "4" {
			t.Errorf("got %s: %v", row.Status, row.Mismatch)
		}
	}
}

// A claim about one construction must notice when it is given another.
func TestNoClaimHoldsOfKnuthsRule(t *testing.T) {
	ofAnyColoring := []string{"sign-invariant", "return-cycles"}
	var misled []claim
	for _, c := range claims() {
		if c.rule != "" && !slices.Contains(ofAnyColoring, c.id) {
			c.rule = "knuth"
			misled = append(misled, c)
		}
	}
	for _, row := range mustRun(t, misled, upTo(3, 16)) {
		if row.Status != Fails {
			t.Errorf("%s: %s", row.ID, row.Status)
		}
	}
}

func TestRefusals(t *testing.T) {
	_, err := Run(t.Context(), upTo(3, MaxM+1), func() { t.Error("work began") })
	if _, ok := errors.AsType[*torus.LimitError](err); !ok {
		t.Errorf("past the limit: %v", err)
	}
	if _, err := Run(t.Context(), upTo(0, 3), nil); err == nil {
		t.Error("m = 0 was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, upTo(3, 9), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func BenchmarkAudit3To60(b *testing.B) {
	for b.Loop() {
		mustRun(b, claims(), upTo(3, 60))
	}
}
