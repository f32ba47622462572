package coq_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/coq"
	"github.com/tricycle/tricycle/encode/internal/claimtest"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

const success = "Closed under the global context"

var (
	certificate = claimtest.Writer(coq.Latest.WriteCertificate)
	errorLine   = regexp.MustCompile(`line (\d+), .*\nError`)
)

func accept(tb testing.TB, text string) {
	tb.Helper()
	output, ok := claimtest.Run(tb, outsidetest.Need(tb, "coqc"), "Certificate.v", text)
	if !ok || !strings.Contains(output, success) {
		tb.Fatalf("coqc did not accept the file:\n%s", output)
	}
}

func TestCoqAccepts(t *testing.T) {
	for _, m := range []int{3, 20} {
		t.Run(fmt.Sprint(m), func(t *testing.T) {
			accept(t, certificate.Text(t, ruletest.Table(t, "paper", m)))
		})
	}
}

// Coq would as gladly accept a witness with its axes or colors mixed up.
func TestTheoremIsAboutTheTable(t *testing.T) {
	table := ruletest.Table(t, "paper", 4)
	text := certificate.Text(t, table)
	for c := range torus.Colors {
		var points []string
		for p := range table.Orbit(c) {
			points = append(points, p.String())
		}
		text += fmt.Sprintf("Goal map (orbit (witness c%d)) (seq 0 64) = [%s].\nProof. vm_compute. reflexivity. Qed.\n",
			c, strings.Join(points, "; "))
	}
	accept(t, text)
}

func TestCoqRejects(t *testing.T) {
	coqc := outsidetest.Need(t, "coqc")
	for _, test := range []struct {
		name  string
		table *torus.Table
		lemma string
	}{
		{"subtours", claimtest.Subtours(t, 2), "colors_return"},
		{"collision", claimtest.Collision(t), "colors_return"},
		{"shared arcs", claimtest.SharedArcs(t), "words_are_permutations"},
	} {
		t.Run(test.name, func(t *testing.T) {
			text := certificate.Text(t, test.table)
			output, ok := claimtest.Run(t, coqc, "Certificate.v", text)
			blamed := claimtest.Blamed(text, output, errorLine)
			if ok || strings.Contains(output, success) || !slices.Equal(blamed, []string{test.lemma}) {
				t.Errorf("want a failure in %s, got %v:\n%s", test.lemma, blamed, output)
			}
		})
	}
}

func TestRefusals(t *testing.T) { certificate.TestRefusals(t, coq.MaxCertificate) }

func BenchmarkCoqc(b *testing.B) {
	certificate.Benchmark(b, accept, 4, 20, 32, coq.MaxCertificate)
}

func TestPlainFunctionWritesTheFirstVersion(t *testing.T) {
	claimtest.Writer(coq.WriteCertificate).TestUnchanged(t, "7accb343f6d60f60")
}
