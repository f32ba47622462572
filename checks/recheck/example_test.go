package recheck_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/checks/recheck"
)

func ExampleBundle() {
	result, err := recheck.Bundle(context.Background(), "testdata/format1-impossible", recheck.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Manifest.M, result.Manifest.Claim, result.Count(recheck.Failed) == 0)
	// Output: 2 impossible true
}
