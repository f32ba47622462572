package find_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/gen/search"
)

func ExampleSearch() {
	for free := 2; free >= 1; free-- {
		problem := search.Problem{Torus: 4, CanonicalLayers: 4 - free}
		for table, err := range find.Search(context.Background(), find.Request{Problem: problem, Prove: true}) {
			if none, ok := errors.AsType[*find.NoneError](err); ok {
				fmt.Println(none, "- proved:", none.Refutation != nil)
			} else if err != nil {
				log.Fatal(err)
			} else {
				fmt.Println("found a decomposition of", table.Torus())
			}
			break // one is enough
		}
	}
	// Output:
	// found a decomposition of D3(4)
	// nothing exists: D3(4) has no decomposition that meets the constraints - proved: true
}

func ExampleWitnesses() {
	p := search.Problem{Torus: 3, UpToSymmetry: true}
	classes := 0
	for _, err := range find.Witnesses(context.Background(), p, find.Auto(p, 1)...) {
		if err != nil {
			log.Fatal(err)
		}
		classes++
	}
	fmt.Println(classes, "classes, and no more")
	// Output: 33 classes, and no more
}

func ExampleSAT_Refute() {
	oneFreeLayer := search.Problem{Torus: 4, CanonicalLayers: 3}
	refutation, err := find.SAT{}.Refute(context.Background(), oneFreeLayer)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("refuted a formula with", refutation.Formula.Vars, "variables")
	// Output: refuted a formula with 576 variables
}
