package bundle_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/bundle"
)

const manifest = `{"format": 1, "tool": "tricycle", "tool_version": "", "m": 999, "claim": "decomposition",
"source": {"kind": "rule", "name": "paper"},
"versions": {"witness": 1, "cnf": 1, "go": 2, "lean": 2, "coq": 2},
"files": {"README.md": "00"}, "left_out": {"cycles.txt": "large"}}`

// edited reads the manifest above with one change.
func edited(t *testing.T, old, replacement string) (bundle.Manifest, error) {
	if !strings.Contains(manifest, old) {
		t.Fatalf("the manifest has no %s", old)
	}
	dir := t.TempDir()
	put(t, dir+"/manifest.json", strings.Replace(manifest, old, replacement, 1))
	return bundle.ReadManifest(t.Context(), dir)
}

func TestManifestIsNeverGuessedAt(t *testing.T) {
	for _, test := range []struct{ old, replacement, want string }{
		{`"m": 999`, `"m": 4, "m": 999`, `"m" is given twice`},
		{`"m": 999`, `"m": 4, "\u006d": 999`, `"m" is given twice`},
		{`"m": 999`, `"m": 999, "M": 4`, `"M" must be spelled "m"`},
		{`"m": 999,`, ``, `"m" is missing`},
		{`"decomposition"`, `"all-m"`, `but the key "m" is given`},
		{`"m": 999, "claim": "decomposition"`, `"claim": "all-d"`, `the claim "all-d" from a source`},
		{`"m": 999`, `"m": null`, `"m" is null`},
		{`"m": 999`, `"m": "999"`, `"m" cannot be the string`},
		{`"m": 999`, `"m": 3.5`, `"m" cannot be the number 3.5`},
		{`"m": 999`, `"m": 1`, `m = 1`},
		{`"kind": "rule"`, `"\u212Aind": "rule"`, `must be spelled "source.kind"`},
		{`"kind": "rule"`, `"kind": "solver"`, `from a source of kind "solver" is unknown`},
		{`"cnf": 1, `, ``, `"versions.cnf" is missing`},
		{`"cnf": 1`, `"cnf": 0`, `each from 1 up`},
		{`"00"`, `"00", "README.md": "11"`, `"README.md" is given twice`},
		{`"00"`, `null`, `"files.README.md" is null`},
		{`"README.md"`, `"../README.md"`, `is not inside the bundle`},
		{`"left_out"`, `"left-out"`, `"left_out" is missing`},
		{`"files"`, `"lean": {"namespace": "../x"}, "files"`, `is no Lean name`},
		{`"lean": 2, "coq": 2}`, `"lean": 9, "coq": 2}, "lean": {"namespace": "a/b"}`, `is no Lean name`},
		{`"lean": 2, "coq": 2}`, `"lean": 1, "coq": 2}, "lean": {"module": true}`, `version 1 of the Lean templates`},
		{`"format": 1, `, `"format": 2, "m": "all", `, `format 2 is unknown`},
		{`"format": 1`, `"format": 0`, `format 0 is unknown`},
		{`"tricycle"`, `"npm"`, `not the manifest of a tricycle bundle`},
		{`"coq": 2`, `"coq": 2,`, `line 3: invalid character`},
		{`"large"}}`, `"large"}} {}`, `line 4: invalid character`},
		{`"large"}}`, `"large"`, `line 4: unexpected end`},
		{`"paper"`, `"` + strings.Repeat("x", 1<<20) + `"`, `limit of 1 MiB`},
	} {
		if _, err := edited(t, test.old, test.replacement); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("with %.80s: got %v, want %s", test.replacement, err, test.want)
		}
	}
}

func TestUnreadKeysAreNamed(t *testing.T) {
	for _, test := range []struct {
		old, replacement string
		want             []string
	}{
		{`{`, "\uFEFF{", nil},
		{`{`, `{"note": {"m": null},`, []string{"note"}},
		{`"name"`, `"author": "me", "name"`, []string{"source.author"}},
		{`"cycles.txt"`, `"README.md": "x", "other"`, []string{"left_out.README.md", "left_out.other"}},
	} {
		m, err := edited(t, test.old, test.replacement)
		if err != nil || !slices.Equal(m.UnknownKeys(), test.want) {
			t.Errorf("with %s: got %v and %v, want %v", test.replacement, m.UnknownKeys(), err, test.want)
		}
	}
}

func TestOnlyRegularFilesAreOpened(t *testing.T) {
	dir := t.TempDir()
	put(t, dir+"/manifest.json/within", "")
	_, err := bundle.ReadManifest(t.Context(), dir)
	if err == nil || !strings.Contains(err.Error(), "no regular file") {
		t.Errorf("got %v", err)
	}
}
