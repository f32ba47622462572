package replay_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// Every release must accept these files as they stand. Never write them again.
const (
	fixture        = "testdata/format1.json"
	fixtureOfTours = "testdata/format2.json"
)

func ExampleRead() {
	saved, _ := os.ReadFile(fixture)
	result, err := replay.Read(context.Background(), bytes.NewReader(saved))
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Counterexample())
	flaws, _ := result.At(context.Background(), 1_000_000)
	fmt.Println(flaws)
	// Output:
	// 4 true
	// [color 2 is no Hamilton cycle: its cycle through (0,0,0) has length 250000000000000000 of 1000000000000000000]
}

func readFixture(tb testing.TB) string { return readFile(tb, fixture) }

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	saved, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(saved)
}

func derived(tb testing.TB, nameOrText string) *proof.Certificate {
	tb.Helper()
	result, err := prove.Rule(tb.Context(), ruletest.Rule(tb, nameOrText))
	if err != nil {
		tb.Fatal(err)
	}
	return result.Certificate()
}

func TestReadTellsRejectedFromUnreadable(t *testing.T) {
	saved := readFixture(t)
	for _, test := range []struct {
		old, new string
		rejected bool
	}{
		{`"counterexample":4`, `"counterexample":6`, true},
		{`-> 120`, `-> 12`, true},
		{`"format":1`, `"format":3`, false},
		{saved[len(saved)/2:], "", false},
	} {
		_, err := replay.Read(t.Context(), strings.NewReader(edited(t, saved, test.old, test.new)))
		if err == nil || errors.Is(err, replay.ErrRejected) != test.rejected {
			t.Errorf("with %q: %v", test.new, err)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cert := derived(t, "paper")
	cancel()
	if _, err := replay.Check(ctx, cert); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Whatever is accepted must be true, and printable.
func FuzzRead(f *testing.F) {
	f.Add(readFixture(f))
	f.Add(readFile(f, fixtureOfTours))
	var saved strings.Builder
	if err := derivation.Write(&saved, derived(f, "canonical")); err != nil {
		f.Fatal(err)
	}
	f.Add(saved.String())
	f.Fuzz(func(t *testing.T, saved string) {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		result, err := replay.Read(ctx, strings.NewReader(saved))
		if err != nil {
			return
		}
		err = derivation.Text(ctx, new(bytes.Buffer), result.Certificate(), derivation.Full)
		if err != nil && ctx.Err() == nil {
			t.Error(err)
		}
		agreesWithWalk(t, result, 13, 14, 15, 16)
	})
}

func agreesWithWalk(t *testing.T, result *replay.Result, moduli ...int) {
	t.Helper()
	for _, m := range moduli {
		in, err := result.Rule().At(m)
		if err != nil {
			continue
		}
		table, err := in.Table(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want, _ := walk.Check(t.Context(), table)
		got, err := result.At(t.Context(), m)
		if last, partial := result.DecidedUpTo(); partial && m > last && errors.Is(err, torus.ErrUndecided) {
			continue
		}
		if err != nil || (len(got) == 0) != (len(want) == 0) {
			t.Errorf("m = %d: got %v, %v; the walk finds %v", m, got, err, want)
		}
	}
}

func BenchmarkReplay(b *testing.B) {
	cert := derived(b, "paper")
	for b.Loop() {
		if _, err := replay.Check(b.Context(), cert); err != nil {
			b.Fatal(err)
		}
	}
}
