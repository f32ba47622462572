package derive_test

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/proof/derive"
	"github.com/tricycle/tricycle/gen/rule"
)

// The tests of package prove cover the prover and its checker together.
func ExampleCertificate() {
	r, _ := rule.Builtin("route-e")
	cert, err := derive.Certificate(context.Background(), r, walk.Check)
	if err != nil {
		panic(err)
	}
	for c := range cert.Root.Leaves() {
		if c.Method == proof.Derived {
			fmt.Printf("m = %d + %dn\n", c.Moduli.First, c.Moduli.Step)
		}
	}
	// Unordered output:
	// m = 12 + 6n
	// m = 14 + 6n
	// m = 16 + 12n
	// m = 22 + 12n
}
