package checks_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/gen/rule"
)

// From the text of a rule to the Lean proof that it holds for every odd m.
func Example() {
	ctx := context.Background()
	mine, err := rule.Parse("mine.rule", `
		rule mine
		requires m >= 3
		when s == 0 and k == 0 -> 021
		when s == 0            -> 120
		when s == 1 and k == 0 -> 201
		when s == 1            -> 210
		otherwise              -> 012`)
	if err != nil {
		log.Fatal(err)
	}

	// It is false as it stands, so nothing is written.
	var lean strings.Builder
	err = checks.Emit(ctx, &lean, checks.AllM(mine), checks.FormatLean, checks.EmitOptions{})
	flawed, ok := errors.AsType[*checks.FlawedError](err)
	if !ok {
		log.Fatal(err)
	}
	fmt.Printf("it fails on %v, and holds for %s m\n", flawed.Torus, flawed.HoldsFor)

	narrowed, err := mine.Narrow(flawed.HoldsFor)
	if err != nil {
		log.Fatal(err)
	}
	err = checks.Emit(ctx, &lean, checks.AllM(narrowed), checks.FormatLean, checks.EmitOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(lean.String(), "theorem hamilton_decomposition"))
	// Output:
	// it fails on D3(4), and holds for odd m
	// true
}

func ExampleAllM() {
	ctx := context.Background()
	knuth, err := rule.Builtin("knuth")
	if err != nil {
		log.Fatal(err)
	}
	odd, err := knuth.Narrow("odd")
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // it is temporary

	if _, err := checks.Build(ctx, checks.AllM(odd), dir, checks.BuildOptions{}); err != nil {
		log.Fatal(err)
	}

	// Whoever gets the folder can check it. With Outside set, Go and Lean run too.
	result, err := recheck.Bundle(ctx, dir, recheck.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Count(recheck.Failed), "checks fail for", result.Requires)
	// Output: 0 checks fail for m >= 3 and m % 2 == 1
}

func ExampleBuild() {
	knuth, err := rule.Builtin("knuth")
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // it is temporary

	result, err := checks.Build(context.Background(), checks.RuleAt(knuth, 5), dir, checks.BuildOptions{})
	fmt.Println(result.Manifest.Claim, result.Count(recheck.Passed), "checks passed", err)
	// Output: decomposition 12 checks passed <nil>
}

func ExampleEmit() {
	paper, err := rule.Builtin("paper")
	if err != nil {
		log.Fatal(err)
	}
	source := checks.RuleAt(paper, 3)
	err = checks.Emit(context.Background(), os.Stdout, source, checks.FormatTable, checks.EmitOptions{})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// # The directions of colors 0, 1, 2 at (i,j,k): a row for each j, a column for each k.
	// m = 3
	//
	// i = 0
	// 021 210 012
	// 201 012 120
	// 012 120 210
	//
	// i = 1
	// 201 012 120
	// 012 120 210
	// 021 210 012
	//
	// i = 2
	// 012 120 210
	// 021 210 012
	// 201 012 120
}

func ExampleEmit_falseClaim() {
	fiveSwap, err := rule.Builtin("five-swap") // it serves odd m only
	if err != nil {
		log.Fatal(err)
	}
	source := checks.RuleAt(fiveSwap, 4)
	fmt.Println(checks.Emit(context.Background(), io.Discard, source, checks.FormatLean, checks.EmitOptions{}))
	// Output:
	// rule five-swap gives no decomposition of D3(4)
	//   color 2 has 6 cycles: 4 of length 8, 2 of length 16
}
