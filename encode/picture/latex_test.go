package picture_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestLaTeXHasThePapersRows(t *testing.T) {
	const row = `3 & \texttt{201} & \texttt{201} & \texttt{210} & \texttt{102}\\` + "\n\\end{tabular}"
	if tex := written(t, picture.WriteLaTeX, ruletest.Table(t, "paper", 4)); !strings.Contains(tex, row) {
		t.Errorf("no %s in\n%s", row, tex)
	}
}

// The sizes are paired, single, cut into columns, and cut both ways.
func TestLaTeXHasEachWordOnce(t *testing.T) {
	digits := regexp.MustCompile(`\d+`)
	for _, m := range []int{2, 5, 7, 15, 41} {
		table, seen := noise(t, m, 1), map[torus.Point]bool{}
		var (
			p  torus.Point
			ks []string
		)
		for line := range strings.Lines(written(t, picture.WriteLaTeX, table)) {
			switch numbers := digits.FindAllString(line, -1); {
			case strings.HasPrefix(line, "$i="):
				p.I, _ = strconv.Atoi(numbers[0])
			case strings.HasPrefix(line, `$j\backslash`):
				ks = numbers
			case strings.Contains(line, `\texttt`):
				p.J, _ = strconv.Atoi(numbers[0])
				for n, word := range numbers[1:] {
					p.K, _ = strconv.Atoi(ks[n])
					if seen[p] || word != table.Word(p).String() {
						t.Fatalf("m = %d: %s at %v is wrong or repeated", m, word, p)
					}
					seen[p] = true
				}
			}
		}
		if len(seen) != table.Torus().Size() {
			t.Errorf("m = %d: %d words", m, len(seen))
		}
	}
}

// The sizes are the widest pair, the widest table and the tallest.
func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	pdflatex := outsidetest.Need(t, "pdflatex")
	for _, m := range []int{6, 14, 40} {
		dir := t.TempDir()
		tex := written(t, picture.WriteLaTeX, noise(t, m, 1))
		if err := os.WriteFile(filepath.Join(dir, "table.tex"), []byte(tex), 0o666); err != nil {
			t.Fatal(err)
		}
		compile := exec.CommandContext(t.Context(), pdflatex, "-halt-on-error", "-draftmode", "table.tex")
		compile.Dir = dir
		if log, err := compile.CombinedOutput(); err != nil || strings.Contains(string(log), "Overfull") {
			t.Errorf("m = %d: %v\n%s", m, err, log)
		}
	}
}
