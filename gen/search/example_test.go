package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/search"
)

func ExampleKempe() {
	ctx := context.Background()
	p := search.Problem{Torus: 20, CanonicalLayers: 17}
	for table, err := range (search.Kempe{Seed: 1}).Search(ctx, p) {
		if err != nil {
			log.Fatal(err)
		}
		flaws, err := walk.Check(ctx, table)
		fmt.Println(table.Torus(), "admitted:", p.Admits(table), "flaws:", flaws, err)
		break
	}
	// Output: D3(20) admitted: true flaws: [] <nil>
}
