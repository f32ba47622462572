package checks_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/encode/cnf"
)

func ExampleDecode() {
	ctx := context.Background()
	f, err := cnf.Search(3)
	if err != nil {
		log.Fatal(err)
	}
	model, err := sat.Solve(ctx, f) // or any solver, on the file of dimacs.Write
	if err != nil {
		log.Fatal(err)
	}

	decoded, err := checks.Decode(ctx, f, strings.NewReader(fmt.Sprintln("SAT", model[1:])))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("a decomposition of", decoded.Table.Torus())

	_, err = checks.Decode(ctx, f, strings.NewReader("s SATISFIABLE\nv 1 2 0"))
	fmt.Println(err)
	// Output:
	// a decomposition of D3(3)
	// the answer is no model of the formula: it falsifies clause 2
}
