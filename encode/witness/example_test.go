package witness_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/tricycle/tricycle/encode/witness"
)

func ExampleRead() {
	ctx := context.Background()
	table, err := witness.Read(ctx, strings.NewReader("120 012\n012 201\n\n012 210\n021 012\n"))
	if err != nil {
		log.Fatal(err)
	}
	if err := witness.WriteLine(ctx, os.Stdout, table); err != nil {
		log.Fatal(err)
	}
	// Output: {"format":1,"m":2,"direction_table":{"0":[["120","012"],["012","201"]],"1":[["012","210"],["021","012"]]}}
}
