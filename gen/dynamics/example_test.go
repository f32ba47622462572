package dynamics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/rule"
)

// Color 2 of Route E at m = 6, the paper's first worked example.
func Example() {
	routeE, err := rule.Builtin("route-e")
	if err != nil {
		log.Fatal(err)
	}
	instance, err := routeE.At(6)
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := dynamics.Analyze(context.Background(), instance)
	if err != nil {
		log.Fatal(err)
	}
	r := analysis.Maps[2]
	fmt.Println("(u,t) =", r.Frame())
	defects, _ := r.Defects()
	for _, d := range defects {
		if d.Line != nil {
			fmt.Println("step", d.Step, "on", d.Line)
		}
	}
	lanes := r.Lanes()
	splice, _ := lanes.Splice()
	fmt.Println("T", lanes.Next, "ρ", lanes.Times, "blocks", splice.Blocks)
	// Output:
	// (u,t) = (2i+k, -i-k)
	// step (-1,1) on t = 1
	// step (1,1) on t = 5
	// step (1,0) on u+t = 5
	// step (-2,2) on u+2t = 0
	// T [1 5 0 2 3 4] ρ [1 5 12 6 6 6] blocks [[0 1] [5 4 3 2]]
}
