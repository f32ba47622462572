package discover_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/checks/discover"
	"github.com/tricycle/tricycle/gen/rule"
)

func ExampleRules() {
	for proved, err := range discover.Rules(context.Background(), discover.Options{For: "odd"}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(proved.Rule().Source())
		break
	}
	// Output:
	// rule discovered
	// requires m % 2 == 1
	//
	// when s == 0 and k == 0 -> 210
	// when s == 0            -> 201
	// when s == 1 and k == 0 -> 120
	// when s == 1            -> 021
	// otherwise              -> 012
}

func ExampleNoneError() {
	sketch, err := rule.ParseSketch("sketch", "requires m >= 3; otherwise -> ? by s in {0, 1}, k in {0}", nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, err := range discover.Rules(context.Background(), discover.Options{Sketch: sketch}) {
		if none, ok := errors.AsType[*discover.NoneError](err); ok {
			fmt.Println(none.Moduli)
		}
	}
	// Output: [3 4]
}
