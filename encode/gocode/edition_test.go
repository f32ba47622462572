package gocode_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"testing"

	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

const usesTwice = `when m == 5 -> use five-swap
when m == 7 -> use five-swap
otherwise -> use paper
`

// The hashes are of what the first release wrote. Stored bundles hold that text,
// so a failure here calls for a new version, never for a new hash.
func TestFirstEditionNeverChanges(t *testing.T) {
	const first = gocode.Edition(gocode.Version)
	expect := func(name, want string, write func(io.Writer) error) {
		sum := sha256.New()
		err := write(sum)
		if got := fmt.Sprintf("%.8x", sum.Sum(nil)); err != nil || got != want {
			t.Errorf("%s: the hash is %s, want %s (%v)", name, got, want, err)
		}
	}
	for name, want := range map[string]string{
		"paper":              "e10bb4dba9fd7ecd",
		"five-swap":          "f94595ae07eef8e5",
		"paper-m4":           "5682890cd565d1eb",
		"route-e":            "885b15153b788546",
		"route-e-primary":    "032940992cf0f5ab",
		"route-e-unrepaired": "67c181fc2c64ba38",
		"canonical":          "a41633913a5eb019",
		"knuth":              "68c2b13cda66299a",
		usesTwice:            "92a5c8b98b2bb58b",
	} {
		expect(name, want, func(w io.Writer) error { return first.WriteRuleSource(w, ruletest.Rule(t, name)) })
	}
	table := ruletest.Table(t, "knuth", 5)
	expect("a table", "6d46fd620360e271", func(w io.Writer) error { return gocode.WriteSource(t.Context(), w, table) })
	expect("go.mod", "ab367843e731d36d", gocode.WriteModule)
	expect("a large test", "0227f297ce3d36e7", func(w io.Writer) error { return gocode.WriteTest(w, 1001) })
}

func TestUnknownEditionIsRefused(t *testing.T) {
	for _, e := range []gocode.Edition{0, gocode.Latest + 1} {
		if e.WriteModule(io.Discard) == nil {
			t.Errorf("there is an edition %d", e)
		}
	}
}
