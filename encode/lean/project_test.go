package lean_test

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

// formalization imports both modules, and proves that they hold one witness.
const formalization = `import Data
import Certificate
open Tricycle

example : ∀ c i j k, Data.direction c (i, j, k) = Certificate.witness c ⟨i, j, k⟩ := by
  decide +kernel

example : ∀ c, (Data.cycle c).map (Data.next c) = (Data.cycle c).rotateLeft := by
  decide +kernel
`

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestLakeBuildsTheProject(t *testing.T) {
	program, dir := outsidetest.Need(t, "lake"), t.TempDir()
	table := ruletest.Table(t, "paper", 4)
	// With no lean-toolchain, elan uses the Lean at hand and fetches none.
	for name, text := range map[string]string{
		"lakefile.toml":    written(t, lean.WriteLakefile),
		"Data.lean":        data.Text(t, table),
		"Certificate.lean": certificate.Text(t, table),
		"Use.lean":         formalization,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range [][]string{{"build", "--wfail"}, {"env", "lean", "Use.lean"}} {
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("lake %v: %v\n%s", args, err, output)
		}
	}
}

func TestProjectFiles(t *testing.T) {
	lakefile := written(t, lean.WriteLakefile)
	for _, module := range []string{"Data", "Certificate"} {
		if want := "[[lean_lib]]\nname = \"" + module + "\"\n"; !strings.Contains(lakefile, want) {
			t.Errorf("the lakefile does not build %s:\n%s", module, lakefile)
		}
	}
	if got := written(t, lean.WriteToolchain); got != "leanprover/lean4:v4.33.0\n" {
		t.Errorf("the toolchain is %q", got)
	}
}
