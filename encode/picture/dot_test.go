package picture_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestGraphvizFindsEveryArc(t *testing.T) {
	dot := outsidetest.Need(t, "dot")
	node := func(p torus.Point) string { return fmt.Sprintf(`"%d,%d,%d"`, p.I, p.J, p.K) }
	for _, table := range []*torus.Table{canonical(t, 2), noise(t, 3, 1), ruletest.Table(t, "paper", 4)} {
		var complaints strings.Builder
		layout := exec.CommandContext(t.Context(), dot, "-Tplain")
		layout.Stdin, layout.Stderr = strings.NewReader(written(t, picture.WriteDOT, table)), &complaints
		plain, err := layout.Output()
		if err != nil || complaints.Len() > 0 {
			t.Fatalf("dot on %v: %v: %s", table.Torus(), err, &complaints)
		}

		var got, want []string
		for line := range strings.Lines(string(plain)) {
			if f := strings.Fields(line); f[0] == "edge" {
				got = append(got, f[1]+f[2]+f[len(f)-2])
			}
		}
		for _, p := range table.Torus().Points() {
			for c, style := range []string{"solid", "dashed", "dotted"} {
				want = append(want, node(p)+node(table.Next(torus.Color(c), p))+style)
			}
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("%v: Graphviz has the edges %v, want %v", table.Torus(), got, want)
		}
		if nodes := strings.Count(string(plain), "\nnode "); nodes != table.Torus().Size() {
			t.Errorf("%v has %d nodes", table.Torus(), nodes)
		}
	}
}
