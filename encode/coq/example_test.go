package coq_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/gen/torus"
)

// The canonical coloring is no decomposition, so Coq will reject this file.
func ExampleWriteCertificate() {
	table, err := torus.NewTable(3)
	if err != nil {
		log.Fatal(err)
	}
	var file strings.Builder
	if err := coq.Latest.WriteCertificate(context.Background(), &file, table); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(file.String()) {
		if strings.HasPrefix(line, "Theorem hamilton") {
			fmt.Print(line)
		}
	}
	// Output: Theorem hamilton_decomposition : is_hamilton_decomposition witness.
}
