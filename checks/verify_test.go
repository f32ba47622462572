package checks_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// The scan for a counterexample.
func ExampleVerifyRange() {
	r, err := rule.Builtin("five-swap")
	if err != nil {
		log.Fatal(err)
	}
	for verdict, err := range checks.VerifyRange(context.Background(), r, 3, 1000, verify.Auto, checks.Shard{}) {
		if err != nil {
			log.Fatal(err)
		}
		if !verdict.Valid {
			fmt.Println("first fails at m =", verdict.M)
			break
		}
	}
	// Output: first fails at m = 4
}

func ExampleVerifyWitnesses() {
	ctx := context.Background()
	file := strings.NewReader("[[(0,0,0),(1,0,0),(0,0,0)], [(0,0,0),(0,1,0),(0,0,0)], [(0,0,0),(0,0,1),(0,0,0)]]")
	for o, err := range checks.VerifyWitnesses(ctx, witness.Reader{}.All(ctx, file), verify.Auto, checks.Shard{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %v\n", o.Witness.ReadAs, o.Verdict.Flaws[0])
	}
	// Output: three lists of vertices: color 0 is no Hamilton cycle: it closes with length 2, not 8, and misses (0,0,1)
}

// After m = 4 the range would skip values for centuries.
func TestACanceledScanEndsWithAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, err := range checks.VerifyRange(ctx, ruletest.Rule(t, "paper-m4"), 3, 1<<30, verify.Auto, checks.Shard{}) {
		cancel()
		last = err
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("the scan ended with %v", last)
	}
}

func TestEachWitnessKeepsItsOwnVerdict(t *testing.T) {
	good := ruletest.Table(t, "paper", 4)
	input := func(yield func(witness.Witness, error) bool) {
		for range 10 {
			_ = yield(witness.Witness{Torus: 4, Table: good, Entries: witness.Words}, nil) &&
				yield(witness.Witness{}, errors.New("unread")) &&
				yield(witness.Witness{Torus: 5, Subtours: []torus.Flaw{{Cause: torus.Subtours}}}, nil) &&
				yield(witness.Witness{Torus: 4, Table: witness.Invert(good), Entries: witness.Words}, nil) &&
				yield(witness.Witness{Torus: 4, Table: witness.Invert(good)}, nil)
		}
	}
	want := slices.Repeat([]string{`4 true "" <nil>`, `0 false "" unread`, `5 false "" <nil>`,
		`4 false "inverses" <nil>`, `4 false "" <nil>`}, 10)
	for _, method := range []verify.Method{verify.Auto, verify.Return, verify.SAT} {
		var got []string
		for o, err := range checks.VerifyWitnesses(t.Context(), input, method, checks.Shard{}) {
			got = append(got, fmt.Sprintf("%d %t %q %v", o.Verdict.M, o.Verdict.Valid, o.ValidAs, err))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", method, got)
		}
	}
}
