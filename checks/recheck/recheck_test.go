package recheck_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// forgery is a bundle whose manifest is kept true to its edited files.
type forgery struct {
	t        *testing.T
	dir      string
	manifest bundle.Manifest
}

func contents(t *testing.T, rule string, m int) *bundle.Contents {
	return bundle.FromInstance(ruletest.Instance(t, rule, m))
}

func forge(t *testing.T, c *bundle.Contents) *forgery {
	staged, err := c.Stage(t.Context(), t.TempDir(), "test")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = staged.Discard() })
	return &forgery{t, staged.Dir(), staged.Manifest}
}

func (f *forgery) must(err error) {
	if f.t.Helper(); err != nil {
		f.t.Fatal(err)
	}
}

func (f *forgery) write(file bundle.File, data []byte) {
	f.must(os.WriteFile(filepath.Join(f.dir, string(file)), data, 0o600))
	f.manifest.Files[file] = fmt.Sprintf("%x", sha256.Sum256(data))
}

func (f *forgery) edit(file bundle.File, old, replacement string) {
	data, err := os.ReadFile(filepath.Join(f.dir, string(file)))
	if f.must(err); !bytes.Contains(data, []byte(old)) {
		f.t.Fatalf("%s has no %q", file, old)
	}
	f.write(file, bytes.Replace(data, []byte(old), []byte(replacement), 1))
}

// take puts in the files of another bundle.
func (f *forgery) take(from *bundle.Contents, files ...bundle.File) {
	for _, file := range files {
		var data bytes.Buffer
		f.must(from.WriteFile(f.t.Context(), &data, file))
		if f.manifest.Files[file] == fmt.Sprintf("%x", sha256.Sum256(data.Bytes())) {
			f.t.Fatalf("the other bundle has the same %s", file)
		}
		f.write(file, data.Bytes())
	}
}

func (f *forgery) drop(file bundle.File) {
	f.must(os.Remove(filepath.Join(f.dir, string(file))))
	delete(f.manifest.Files, file)
	f.manifest.LeftOut[file] = "too large"
}

// rows returns the checks with an outcome, and the error.
func (f *forgery) rows(outcome recheck.Outcome, options recheck.Options) (names []string, _ error) {
	data, err := json.Marshal(f.manifest)
	f.must(errors.Join(err, os.WriteFile(filepath.Join(f.dir, string(bundle.ManifestFile)), data, 0o600)))
	result, err := recheck.Bundle(f.t.Context(), f.dir, options)
	for _, row := range result.Rows {
		if row.Outcome == outcome {
			names = append(names, row.Check)
		}
	}
	return names, err
}

func (f *forgery) want(outcome recheck.Outcome, options recheck.Options, want string) {
	f.t.Helper()
	if got, err := f.rows(outcome, options); err != nil || strings.Join(got, " ") != want {
		f.t.Errorf("%s: %v (%v), want %q", outcome, got, err, want)
	}
}

func TestForgeriesFail(t *testing.T) {
	other := contents(t, "knuth", 3)
	for name, test := range map[string]struct {
		forge  func(*forgery)
		failed string
	}{
		"nothing":           {func(*forgery) {}, ""},
		"a stale hash":      {func(f *forgery) { f.manifest.Files[bundle.Readme] = "00" }, "hashes"},
		"a part dropped":    {func(f *forgery) { f.drop(bundle.SubtourLRAT) }, "hashes"},
		"a part unlisted":   {func(f *forgery) { delete(f.manifest.Files, bundle.CoqCertificate) }, "hashes"},
		"another m":         {func(f *forgery) { f.manifest.M = 5 }, "walk search-cnf"},
		"a word":            {func(f *forgery) { f.edit(bundle.Witness, `"021"`, `"012"`) }, "walk"},
		"another rule":      {func(f *forgery) { f.take(other, bundle.Rule) }, "rule"},
		"other cycles":      {func(f *forgery) { f.take(other, bundle.Cycles) }, "cycles"},
		"other pins":        {func(f *forgery) { f.take(other, bundle.WitnessCNF) }, "witness-cnf"},
		"another proof":     {func(f *forgery) { f.take(other, bundle.SubtourLRAT) }, "lrat"},
		"another pair":      {func(f *forgery) { f.take(other, bundle.SubtourCNF, bundle.SubtourLRAT) }, "subtour-cnf"},
		"a weaker clause":   {func(f *forgery) { f.edit(bundle.SearchCNF, "\n-1 -2 0", "\n-1 1 0") }, "search-cnf"},
		"a wrong count":     {func(f *forgery) { f.edit(bundle.SearchCNF, "\n-1 -2 0", "") }, "search-cnf"},
		"a wrong comment":   {func(f *forgery) { f.edit(bundle.SearchCNF, "c m = 3", "c m = 2") }, "search-cnf"},
		"a wrong map":       {func(f *forgery) { f.edit(bundle.WitnessCNF, "3*c + d", "3*d + c") }, "witness-cnf"},
		"a foreign part":    {func(f *forgery) { f.write(bundle.SearchLRAT, nil) }, "hashes"},
		"another Go test":   {func(f *forgery) { f.edit(bundle.GoTest, "t.Errorf", "t.Logf") }, "go-source"},
		"other Lean data":   {func(f *forgery) { f.take(other, bundle.LeanData) }, "lean-source"},
		"another Lean":      {func(f *forgery) { f.edit(bundle.LeanToolchain, "prover", "x") }, "lean-source"},
		"another Coq file":  {func(f *forgery) { f.take(other, bundle.CoqCertificate) }, "coq-source"},
		"a false module":    {func(f *forgery) { f.manifest.Lean.Module = true }, "lean-source"},
		"a false namespace": {func(f *forgery) { f.manifest.Lean.Namespace = "A" }, "hashes lean-source"},
		"a false version": {func(f *forgery) {
			f.manifest.Versions.Go, f.manifest.Versions.Coq = 1, 1
		}, "go-source coq-source"},
		"a rule disowned": {func(f *forgery) {
			f.manifest.Source.Kind = bundle.FromWitness
			delete(f.manifest.Files, bundle.Rule)
		}, "hashes go-source"},
		"cycles of another m": {func(f *forgery) { f.take(contents(t, "paper", 4), bundle.Cycles) }, "cycles"},
		"a trivial refutation": {func(f *forgery) {
			f.write(bundle.SubtourCNF, []byte("c m = 3\np cnf 408 2\n408 0\n-408 0\n"))
			f.write(bundle.SubtourLRAT, []byte("3 0 1 2 0\n"))
		}, "subtour-cnf"},
	} {
		t.Run(name, func(t *testing.T) {
			f := forge(t, contents(t, "paper", 3))
			test.forge(f)
			f.want(recheck.Failed, recheck.Options{SolveUpTo: 3}, test.failed)
		})
	}
}

func TestConsistentFalseClaimsFail(t *testing.T) {
	forge(t, contents(t, "five-swap", 4)).want(recheck.Failed, recheck.Options{}, "walk cycles sat-pinned lrat")
	forge(t, contents(t, "five-swap", 1000)).want(recheck.Failed, recheck.Options{}, "rule")
	forge(t, bundle.FromRefutation(3, []byte("99999 0 1 0\n"))).want(recheck.Failed, recheck.Options{}, "lrat")
	forge(t, bundle.FromRefutation(1001, nil)).want(recheck.Failed, recheck.Options{}, "lrat")

	f := forge(t, contents(t, "paper", 1000))
	f.drop(bundle.Rule)
	f.manifest.Source.Kind = bundle.FromWitness
	f.want(recheck.Failed, recheck.Options{}, "walk")
}

func TestFilesPastTheirLimitAreNotWavedThrough(t *testing.T) {
	for file, failed := range map[bundle.File]string{
		bundle.Cycles: "cycles", bundle.WitnessCNF: "witness-cnf",
		bundle.SubtourLRAT: "lrat", bundle.LeanCertificate: "lean-source",
	} {
		f := forge(t, contents(t, "paper", 301))
		f.must(os.Mkdir(filepath.Join(f.dir, "lean"), 0o700))
		f.take(contents(t, "paper", 4), file)
		f.want(recheck.Failed, recheck.Options{}, failed)
	}
}

func TestUnverifiableRuleIsUndecided(t *testing.T) {
	f := forge(t, contents(t, "when (i + 2*j) % 10007 < 5000 -> 120\notherwise -> 012", 1_000_001))
	if failed, err := f.rows(recheck.Failed, recheck.Options{}); !errors.Is(err, torus.ErrUndecided) || failed != nil {
		t.Errorf("failed %v, and got %v", failed, err)
	}
}

func TestUnknownEncodingIsUndecided(t *testing.T) {
	f := forge(t, bundle.FromRefutation(3, nil))
	f.manifest.Versions.CNF = 99
	passed, err := f.rows(recheck.Passed, recheck.Options{})
	if !errors.Is(err, torus.ErrUndecided) || len(passed) != 1 {
		t.Errorf("passed %v, and got %v", passed, err)
	}
}

func TestRATStepIsUndecided(t *testing.T) {
	f := forge(t, bundle.FromRefutation(2, []byte("655 1 0 -1 2 0\n")))
	if failed, err := f.rows(recheck.Failed, recheck.Options{}); !errors.Is(err, torus.ErrUndecided) || failed != nil {
		t.Errorf("failed %v, and got %v", failed, err)
	}
}

func TestPartThatMayBeLeftOut(t *testing.T) {
	f := forge(t, contents(t, "paper", 9))
	code, err := os.ReadFile(filepath.Join(f.dir, string(bundle.LeanCertificate)))
	f.must(err)
	f.drop(bundle.LeanCertificate)
	f.want(recheck.Failed, recheck.Options{}, "")

	// Lean then sees the data alone, which proves nothing.
	standIns(t)
	f.want(recheck.Failed, recheck.Options{Outside: true, Require: []string{"lean"}}, "lean")

	delete(f.manifest.LeftOut, bundle.LeanCertificate)
	f.want(recheck.Failed, recheck.Options{}, "hashes")
	f.manifest.LeftOut[bundle.LeanCertificate] = "but it is there, and no check reads it"
	f.must(os.WriteFile(filepath.Join(f.dir, string(bundle.LeanCertificate)), code, 0o600))
	f.want(recheck.Failed, recheck.Options{}, "hashes")
}

func TestWhatIsNotCheckedIsNamed(t *testing.T) {
	f := forge(t, contents(t, "paper", 999))
	for n := range 12 {
		f.must(os.WriteFile(filepath.Join(f.dir, "go", fmt.Sprint("mine", n)), nil, 0o600))
	}
	f.manifest.LeftOut["other"] = "no part"
	f.want(recheck.Failed, recheck.Options{}, "")
	result, err := recheck.Bundle(t.Context(), f.dir, recheck.Options{})
	f.must(err)
	for _, want := range []string{"not checked: go/mine0 ", " and 2 more", "not read: left_out.other"} {
		if !strings.Contains(result.Rows[0].Detail, want) {
			t.Errorf("no %q in %v", want, result.Rows[0])
		}
	}
}

func TestCodeIsNeverCutShort(t *testing.T) {
	f := forge(t, contents(t, "paper", 999))
	f.manifest.Versions.Go++
	f.must(os.Truncate(filepath.Join(f.dir, string(bundle.GoSource)), 128<<20+1))
	f.want(recheck.Failed, recheck.Options{}, "hashes go-source")
}

// The stored bundles are never regenerated. If this fails after a change to a
// template or a built-in rule, raise the Latest of the package that writes it,
// and keep the earlier edition.
func TestStoredBundlesAreCheckedInFull(t *testing.T) {
	standIns(t)
	const ofOneM = "hashes walk rule cycles search-cnf witness-cnf subtour-cnf sat-pinned sat-unpinned lrat " +
		"go-source lean-source coq-source go lean coq"
	for dir, checks := range map[string]string{
		"testdata/format1":            ofOneM,
		"testdata/format1-templates2": ofOneM,
		"testdata/format1-impossible": "hashes search-cnf lrat",
		"testdata/format1-all-m":      "hashes derivation rule go-source lean-source go lean",
	} {
		options := recheck.Options{SolveUpTo: 3, Outside: true, Require: strings.Fields(checks)}
		result, err := recheck.Bundle(t.Context(), dir, options)
		if err != nil || result.Count(recheck.Failed) > 0 {
			t.Errorf("%s: %v, %v", dir, result.Rows, err)
		}
	}
}
