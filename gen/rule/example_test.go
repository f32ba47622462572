package rule_test

import (
	"fmt"
	"log"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

func ExampleBuiltin() {
	paper, err := rule.Builtin("paper")
	if err != nil {
		log.Fatal(err)
	}
	huge, err := paper.At(1_000_000_000_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(huge.Word(torus.Point{I: 0, J: 0, K: 1}))
	// Output: 102
}

func ExampleParse() {
	_, err := rule.Parse("mine.rule", "when s == 0 and l == 0 -> 021\notherwise -> 012")
	fmt.Println(err)
	// Output:
	// mine.rule:1:17: unknown name "l": there are m, i, j, k, s and the names of earlier "let" lines
	//     when s == 0 and l == 0 -> 021
	//                     ^
}
