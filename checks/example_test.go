package checks_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/gen/rule"
)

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
	err = checks.Emit(context.Background(), os.Stdout, checks.RuleAt(paper, 3), checks.FormatTable, checks.EmitOptions{})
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
