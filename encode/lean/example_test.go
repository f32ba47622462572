package lean_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/torus"
)

func ExampleWriteData() {
	table, err := torus.NewTable(3)
	if err != nil {
		log.Fatal(err)
	}
	table.Set(torus.Point{J: 1, K: 2}, torus.NewWord(1, 2, 0))

	var file strings.Builder
	if err := (lean.Options{}).WriteData(context.Background(), &file, table); err != nil {
		log.Fatal(err)
	}
	for paragraph := range strings.SplitSeq(file.String(), "\n\n") {
		if strings.HasPrefix(paragraph, "def plane0") {
			fmt.Println(paragraph)
		}
	}
	// Output:
	// def plane0 : List (List Nat) := [
	//   [012, 012, 012],
	//   [012, 012, 120],
	//   [012, 012, 012]]
}
