package audit_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/tricycle/tricycle/checks/audit"
)

func ExampleRun() {
	rows, err := audit.Run(context.Background(), slices.Values([]int{9, 10}), nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range rows {
		if slices.Contains([]string{"psi", "table-0-I", "table-0-II"}, row.ID) {
			fmt.Println(row.ID, row.Status, row.Tried, row.Mismatch)
		}
	}
	// Output:
	// psi holds [9] <nil>
	// table-0-I untested [] <nil>
	// table-0-II erratum [10] m = 10, ω_0(1,8): claimed 220, computed 020
}
