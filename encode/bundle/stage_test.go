package bundle_test

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func build(ctx context.Context, c *bundle.Contents, dir string) error {
	staged, err := c.Stage(ctx, dir, "test")
	if err != nil {
		return err
	}
	return errors.Join(staged.Commit(ctx), staged.Discard())
}

func paper(t *testing.T, m int) *bundle.Contents {
	return bundle.FromInstance(ruletest.Instance(t, "paper", m))
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// snapshot returns every path below dir, with the text of each file.
func snapshot(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		var data []byte
		if err == nil && entry.Type().IsRegular() {
			data, err = os.ReadFile(filepath.Join(dir, path))
		}
		files[path] = string(data)
		return err
	}))
	return files
}

func put(t *testing.T, path, text string) {
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

func TestRebuildKeepsTheUsersFiles(t *testing.T) {
	for _, inside := range []bool{false, true} {
		got, want := t.TempDir(), t.TempDir()
		second := bundle.FromTable(ruletest.Table(t, "paper", 4), "w.json") // it has no source.rule
		check(t, build(t.Context(), paper(t, 3), filepath.Join(got, "b")))
		check(t, build(t.Context(), second, filepath.Join(want, "b")))
		for _, mine := range []string{"b/notes.txt", "b/coq/Certificate.vo", "b/lean/.lake/build/x"} {
			put(t, filepath.Join(got, mine), mine)
			put(t, filepath.Join(want, mine), mine)
		}
		target := filepath.Join(got, "b")
		if inside {
			t.Chdir(target)
			target = "."
		}
		check(t, build(t.Context(), second, target))
		if !maps.Equal(snapshot(t, got), snapshot(t, want)) {
			t.Errorf("from inside %v: the folder is not the new bundle and the user's files", inside)
		}
		if _, err := bundle.ReadManifest(t.Context(), target); err != nil {
			t.Errorf("from inside %v: %v", inside, err)
		}
	}
}

func TestRebuildLeavesNothingOfTheEarlierBundle(t *testing.T) {
	for _, mine := range []string{"elsewhere", "b/notes.txt"} { // exchanged, and in place
		got, want := t.TempDir(), t.TempDir()
		check(t, build(t.Context(), paper(t, 3), got+"/b"))
		for _, root := range []string{got, want} {
			put(t, filepath.Join(root, mine), "")
			check(t, build(t.Context(), paper(t, 999), root+"/b"))
		}
		if !maps.Equal(snapshot(t, got), snapshot(t, want)) {
			t.Errorf("with %s: the folder differs from a first build", mine)
		}
	}
}

func TestRefusesToReplaceWhatItDidNotWrite(t *testing.T) {
	for name, spoil := range map[string]func(dir string){
		"an edited file":   func(dir string) { put(t, dir+"/lean/Data.lean", "-- my proof") },
		"another manifest": func(dir string) { put(t, dir+"/manifest.json", `{"name": "my app"}`) },
		"an edited manifest": func(dir string) {
			put(t, dir+"/manifest.json", strings.Replace(snapshot(t, dir)["manifest.json"], "{", `{"note": "mine",`, 1))
		},
		"no manifest": func(dir string) { check(t, os.Remove(dir+"/manifest.json")) },
		"a file for a folder": func(dir string) {
			check(t, os.RemoveAll(dir+"/go"))
			put(t, dir+"/go", "mine")
		},
		"a linked folder": func(dir string) {
			check(t, os.Rename(dir+"/go", dir+"/../elsewhere"))
			check(t, os.Symlink("../elsewhere", dir+"/go"))
		},
		"a linked file": func(dir string) {
			check(t, os.Rename(dir+"/cycles.txt", dir+"/../elsewhere"))
			check(t, os.Symlink("../elsewhere", dir+"/cycles.txt"))
		},
		"a file for the bundle": func(dir string) {
			check(t, os.RemoveAll(dir))
			put(t, dir, "mine")
		},
	} {
		root := t.TempDir()
		check(t, build(t.Context(), paper(t, 3), root+"/b"))
		spoil(root + "/b")
		before := snapshot(t, root)
		if err := build(t.Context(), paper(t, 4), root+"/b"); err == nil || !maps.Equal(snapshot(t, root), before) {
			t.Errorf("%s: the folder has changed, or the error is missing: %v", name, err)
		}
	}
}

func TestCancelLeavesTheEarlierBundle(t *testing.T) {
	root := t.TempDir()
	check(t, build(t.Context(), paper(t, 3), root+"/b"))
	before := snapshot(t, root)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, dir := range []string{"/b", "/new"} {
		err := build(ctx, paper(t, 4), root+dir)
		if !errors.Is(err, context.Canceled) || !maps.Equal(snapshot(t, root), before) {
			t.Errorf("%s: the folder has changed, or the error is wrong: %v", dir, err)
		}
	}
}

func TestPartsPastTheirLimitAreLeftOut(t *testing.T) {
	dir := t.TempDir()
	check(t, build(t.Context(), paper(t, 1_000_000_000), dir))
	m, err := bundle.ReadManifest(t.Context(), dir)
	check(t, errors.Join(err, m.Verify(t.Context(), dir)))
	why := m.LeftOut[bundle.Witness]
	if !m.Has(bundle.GoSource) || m.Has(bundle.Witness) || !strings.Contains(why, "limit is m = 256") {
		t.Errorf("got %+v", m)
	}
	readme := snapshot(t, dir)["README.md"]
	if !strings.Contains(readme, "- `witness.json`: its limit") || strings.Contains(readme, "cadical") {
		t.Errorf("the README is\n%s", readme)
	}
}

func TestAFileNameStaysText(t *testing.T) {
	dir := t.TempDir()
	check(t, build(t.Context(), bundle.FromTable(ruletest.Table(t, "paper", 3), "a`\n# EVIL -/ *)"), dir))
	for path, text := range snapshot(t, dir) {
		quoted := map[string]string{"README.md": "`a' # EVIL -/ *)`", "manifest.json": `\n# EVIL`}[path]
		if !strings.Contains(text, quoted) || quoted == "" && strings.Contains(text, "EVIL") {
			t.Errorf("%s is\n%.500s", path, text)
		}
	}
}

func TestANameThatIsNotUTF8(t *testing.T) {
	dir := t.TempDir()
	for range 2 { // the second build must know the manifest for its own
		check(t, build(t.Context(), bundle.FromTable(ruletest.Table(t, "paper", 3), "caf\xe9"), dir))
	}
}

func TestRebuildUnderAnotherNamespace(t *testing.T) {
	got, want := t.TempDir(), t.TempDir()
	check(t, build(t.Context(), paper(t, 3).WithLean(lean.Options{Namespace: "A"}), got))
	for _, dir := range []string{got, want} {
		put(t, dir+"/notes.txt", "")
		check(t, build(t.Context(), paper(t, 3).WithLean(lean.Options{Namespace: "B'"}), dir))
	}
	files := snapshot(t, got)
	if !maps.Equal(files, snapshot(t, want)) || !strings.Contains(files["README.md"], `lean B\'Certificate.lean`) {
		t.Errorf("the folder has %v, and the README is\n%s", slices.Sorted(maps.Keys(files)), files["README.md"])
	}
}

func TestStrayRuleIsInTheWayOfAWitness(t *testing.T) {
	dir := t.TempDir()
	put(t, dir+"/source.rule", "mine")
	if build(t.Context(), bundle.FromTable(ruletest.Table(t, "paper", 3), "w"), dir) == nil {
		t.Error("the rule now passes for the bundle's source")
	}
}

func TestWorkingFolderStays(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, m := range []int{999, 1001} {
		check(t, build(t.Context(), paper(t, m), "."))
	}
	if m, err := bundle.ReadManifest(t.Context(), "."); err != nil || m.M != 1001 {
		t.Errorf("the working folder has m = %d: %v", m.M, err)
	}
}

func TestCommitLooksAgain(t *testing.T) {
	dir := t.TempDir()
	check(t, build(t.Context(), paper(t, 999), dir))
	staged, err := paper(t, 1001).Stage(t.Context(), dir, "test")
	check(t, err)
	put(t, dir+"/source.rule", "edited meanwhile")
	if staged.Commit(t.Context()) == nil || snapshot(t, dir)["source.rule"] != "edited meanwhile" {
		t.Error("the edit is lost")
	}
	check(t, staged.Discard())
}

func FuzzReadManifest(f *testing.F) {
	f.Add(manifest)
	f.Add(strings.Replace(manifest, `"files"`, `"lean": {"namespace": "A.B"}, "files"`, 1))
	f.Fuzz(func(t *testing.T, text string) {
		dir := t.TempDir()
		put(t, dir+"/manifest.json", text)
		m, err := bundle.ReadManifest(t.Context(), dir)
		if err != nil {
			return
		}
		for _, file := range m.Listed() {
			if !filepath.IsLocal(string(file)) {
				t.Errorf("%q is outside the bundle", file)
			}
		}
		if m.Claim == bundle.Decomposition && m.Verify(t.Context(), dir) == nil {
			t.Error("a manifest alone passes for a bundle")
		}
	})
}
