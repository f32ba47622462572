package bundle_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/gen/rule"
)

func ExampleContents_Stage() {
	ctx := context.Background()
	knuth, errRule := rule.Builtin("knuth")
	dir, errDir := os.MkdirTemp("", "example")
	if err := errors.Join(errRule, errDir); err != nil {
		log.Fatal(err)
	}
	in, err := knuth.At(1001)
	if err != nil {
		log.Fatal(err)
	}
	staged, err := bundle.FromInstance(in).Stage(ctx, dir, "my program")
	if err != nil {
		log.Fatal(err)
	}
	// This is the time to check staged.Dir(), as checks.Build does.
	fmt.Println(staged.Manifest.Listed())
	fmt.Println(errors.Join(staged.Commit(ctx), staged.Discard(), os.RemoveAll(dir)))
	// Output:
	// [README.md go/decomposition.go go/decomposition_test.go go/go.mod source.rule]
	// <nil>
}
