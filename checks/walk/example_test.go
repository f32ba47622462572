package walk_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/torus"
)

func ExampleCheck() {
	canonical, err := torus.NewTable(3)
	if err != nil {
		log.Fatal(err)
	}
	flaws, err := walk.Check(context.Background(), canonical)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(flaws[0])
	// Output: color 0 has 9 cycles: 9 of length 3
}
