package sat_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/gen/torus"
)

func ExampleSolve() {
	ctx := context.Background()
	f, err := cnf.Search(4)
	if err != nil {
		log.Fatal(err)
	}
	model, err := sat.Solve(ctx, f)
	if err != nil {
		log.Fatal(err)
	}
	table, err := cnf.Decode(4, model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(walk.Check(ctx, table)) // no flaw, no error
	// Output: [] <nil>
}

func ExampleRefute() {
	for _, t := range []torus.Torus{2, 3} {
		f, err := cnf.Search(t)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(t, sat.Refute(context.Background(), io.Discard, f))
	}
	// Output:
	// D3(2) <nil>
	// D3(3) the formula is satisfiable
}
