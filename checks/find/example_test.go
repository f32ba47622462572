package find_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/gen/search"
)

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
