package bundle_test

import (
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func TestSchemas(t *testing.T) {
	valid := func(name, text string) bool {
		schema, err := jsonschema.NewCompiler().Compile("../../docs/schema/" + name + ".schema.json")
		check(t, err)
		document, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		check(t, err)
		return schema.Validate(document) == nil
	}
	root := t.TempDir()
	check(t, build(t.Context(), paper(t, 4), root+"/4"))
	check(t, build(t.Context(), paper(t, 999), root+"/999"))
	check(t, build(t.Context(), bundle.FromRefutation(2, nil), root+"/2"))
	check(t, build(t.Context(), paper(t, 3).WithLean(lean.Options{Namespace: "A", Module: true}), root+"/3"))
	unproved := bundle.FromDerivation(ruletest.Rule(t, "paper"), &proof.Certificate{})
	check(t, build(t.Context(), unproved, root+"/all"))
	files := snapshot(t, root)
	for _, test := range []struct{ schema, file, old, wrong string }{
		{"manifest", "4/manifest.json", `"README.md": "`, `"README.md": "x`},
		{"manifest", "999/manifest.json", `"left_out"`, `"other"`},
		{"manifest", "3/manifest.json", `"module": true`, `"module": 1`},
		{"manifest", "2/manifest.json", "impossible", "unlikely"},
		{"manifest", "2/manifest.json", `"m": 2,`, ""},
		{"manifest", "all/manifest.json", `"claim"`, `"m": 3, "claim"`},
		{"witness", "4/witness.json", `"210"`, `"310"`},
		{"witness", "4/witness.json", "[0,0,1]", "[0,0]"},
	} {
		text := files[test.file]
		if !valid(test.schema, text) || valid(test.schema, strings.Replace(text, test.old, test.wrong, 1)) {
			t.Errorf("%s is refused, or is accepted with %s", test.file, test.wrong)
		}
	}
}
