package kempe_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

func Example() {
	ctx := context.Background()
	canonical, err := torus.NewTable(4)
	if err != nil {
		log.Fatal(err)
	}
	coloring, err := kempe.New(ctx, canonical)
	if err != nil {
		log.Fatal(err)
	}

	pair := kempe.Pair{R: 0, S: 1}
	cycle := coloring.Cycle(pair, torus.Point{})
	fmt.Println(cycle)
	fmt.Println(coloring.Swap(pair, cycle[:2]))
	fmt.Println(coloring.Swap(pair, cycle))

	signs, err := coloring.Signs(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(signs, "product", signs.Product(), "barred", signs.Barred(coloring.Torus()))
	// Output:
	// [(0,0,0) (1,3,0) (2,2,0) (3,1,0)]
	// the support is no union of Kempe cycles of colors (0,1): it holds (1,3,0) but not its image (2,2,0)
	// <nil>
	// [-1 -1 +1] product +1 barred true
}
