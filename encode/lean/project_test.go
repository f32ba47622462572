package lean_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/internal/claimtest"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func lakefileOf(t *testing.T, p lean.Project, files ...lean.File) string {
	t.Helper()
	return written(t, func(w io.Writer) error { return p.WriteLakefile(w, files...) })
}

func saveFile(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// saveProject writes the paper's witness to a new folder. It leaves out
// lean-toolchain, so that elan uses the Lean at hand and fetches none.
func saveProject(t *testing.T, p lean.Project, m int) (dir string) {
	t.Helper()
	dir = t.TempDir()
	table := ruletest.Table(t, "paper", m)
	saveFile(t, dir, p.Name(lean.Lakefile), lakefileOf(t, p))
	saveFile(t, dir, p.Name(lean.Data), claimtest.Writer(p.WriteData).Text(t, table))
	saveFile(t, dir, p.Name(lean.Certificate), claimtest.Writer(p.WriteCertificate).Text(t, table))
	return dir
}

// copyTestdata puts a file of testdata into dir.
func copyTestdata(t *testing.T, dir, name string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	saveFile(t, dir, name, string(text))
}

func runLake(t *testing.T, dir string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), outsidetest.Need(t, "lake"), args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("lake %v: %v\n%s", args, err, output)
	}
}

func TestEveryVersionHasTheNames(t *testing.T) {
	for version := 1; version <= lean.Latest; version++ {
		t.Run(fmt.Sprint(version), func(t *testing.T) {
			dir := saveProject(t, lean.Project{Version: version}, 4)
			copyTestdata(t, dir, "Names.lean")
			runLake(t, dir, "build", "--wfail")
			runLake(t, dir, "env", "lean", "Names.lean")
		})
	}
}

// The namespaces share their root, which would hide one module Torus.M3.Data
// from lean behind the folder of the other.
func TestModuleImportsTwoProjects(t *testing.T) {
	lakefile := "name = \"user\"\n[[lean_lib]]\nname = \"Both\"\n"
	for _, m := range []int{3, 4} {
		project := lean.Project{Options: lean.Options{Namespace: fmt.Sprint("Torus.M", m), Module: true}}
		lakefile += fmt.Sprintf("[[require]]\nname = \"TorusM%d\"\npath = %q\n", m, saveProject(t, project, m))
	}
	dir := t.TempDir()
	saveFile(t, dir, "lakefile.toml", lakefile)
	copyTestdata(t, dir, "Both.lean")
	runLake(t, dir, "build", "--wfail", "Both")
	runLake(t, dir, "env", "lean", "Both.lean")
}

func TestProjectFiles(t *testing.T) {
	if got, want := written(t, lean.WriteLakefile), lakefileOf(t, lean.Project{Version: 1}); got != want {
		t.Errorf("the lakefile is\n%s\nwant\n%s", got, want)
	}
	if got := written(t, lean.Project{}.WriteToolchain); got != "leanprover/lean4:v4.33.0\n" {
		t.Errorf("the toolchain is %q", got)
	}

	if got := written(t, lean.WriteToolchain); got != "leanprover/lean4:v4.28.0\n" {
		t.Errorf("the toolchain of the first version is %q", got)
	}

	const want = "name = \"AB\"\ndefaultTargets = [\"ABAllM\"]\n\n[[lean_lib]]\nname = \"ABAllM\"\n"
	if got := lakefileOf(t, lean.Project{Options: lean.Options{Namespace: "A.B"}}, lean.AllM); got != want {
		t.Errorf("the lakefile for all m is\n%s", got)
	}
	if err := (lean.Project{}).WriteLakefile(io.Discard, lean.Toolchain); err == nil {
		t.Error("a lakefile builds lean-toolchain")
	}
}

// The digests are of what the release that had version 1 writes. They never change.
func TestVersion1IsFrozen(t *testing.T) {
	p := lean.Project{Version: 1}
	for m, want := range map[int]string{
		4:  "59d7b43adbc2dedbda639a00bb1c2a2ce9d2c2c4488d96a85e0d6b9bc42d6ccb",
		6:  "b0831445d4f9e7ad999a4ea6ba543c960d5ed9f70b6f755d9c66123b7bf9f4e8",
		9:  "c0cd4852a6e8f130b5df35216e566fc12bb3107fa2e99e915fd5f612038c471d",
		24: "fe4cc7840cf734a42bd63dc4ebf4cbb641c5c1f41b37f89a8b191ae2c56ce62e",
	} {
		table := ruletest.Table(t, "paper", m)
		files := claimtest.Writer(p.WriteData).Text(t, table) + claimtest.Writer(p.WriteCertificate).Text(t, table) +
			lakefileOf(t, p) + written(t, p.WriteToolchain)
		if got := fmt.Sprintf("%x", sha256.Sum256([]byte(files))); got != want {
			t.Errorf("m = %d: the digest is %s", m, got)
		}
	}
	claimtest.Writer(p.WriteCertificate).TestRefusals(t, 24)
}

func TestProjectRefusals(t *testing.T) {
	table := ruletest.Table(t, "paper", 3)
	for _, p := range []lean.Project{
		{Version: -1},
		{Version: lean.Latest + 1},
		{Version: 1, Options: lean.Options{Module: true}},
		{Version: 1, Options: lean.Options{Namespace: "A"}},
		{Options: lean.Options{Namespace: "../A"}},
	} {
		var out strings.Builder
		for _, err := range []error{
			p.Validate(),
			p.WriteData(t.Context(), &out, table),
			p.WriteCertificate(t.Context(), &out, table),
			p.WriteLakefile(&out),
			p.WriteToolchain(&out),
		} {
			if err == nil || out.Len() > 0 {
				t.Errorf("%+v: wrote %d bytes and returned %v", p, out.Len(), err)
			}
		}
	}
}
