package lean_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/internal/claimtest"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var (
	certificate = claimtest.Writer(lean.Options{}.WriteCertificate)
	data        = claimtest.Writer(lean.Options{}.WriteData)

	errorLine = regexp.MustCompile(`\.lean:(\d+):\d+: error`)
	success   = regexp.MustCompile(`hamilton_decomposition' (does not depend on any axioms|` +
		`depends on axioms: \[((propext|Quot\.sound|Classical\.choice)(,\s+)?)+\])`)
)

// accept returns what Lean prints for a file that it must accept.
func accept(tb testing.TB, text string) string {
	tb.Helper()
	output, ok := claimtest.Run(tb, outsidetest.Need(tb, "lean"), "Test.lean", text)
	if !ok {
		tb.Fatalf("Lean did not accept the file:\n%.4000s", output)
	}
	return output
}

func prove(tb testing.TB, text string) {
	tb.Helper()
	if output := accept(tb, text); !success.MatchString(output) {
		tb.Fatalf("the theorem rests on other axioms:\n%s", output)
	}
}

func TestLeanAccepts(t *testing.T) {
	for _, m := range []int{3, 8} {
		t.Run(fmt.Sprint(m), func(t *testing.T) {
			prove(t, certificate.Text(t, ruletest.Table(t, "paper", m)))
		})
	}
}

// Lean would as gladly accept a witness with its axes or colors mixed up.
func TestTheoremIsAboutTheTable(t *testing.T) {
	table := ruletest.Table(t, "paper", 4)
	text := certificate.Text(t, table) + "open Tricycle.Certificate\n"
	for c := range torus.Colors {
		var indices []string
		for p := range table.Orbit(c) {
			indices = append(indices, fmt.Sprint(table.Torus().Vertex(p)))
		}
		text += fmt.Sprintf("set_option maxRecDepth 8192 in\n"+
			"example : List.map (fun n => index (orbit (witness %d) n)) (List.range 16) = [%s] := by decide\n",
			c, strings.Join(indices[:16], ", "))
	}
	prove(t, text)
}

func TestLeanRejects(t *testing.T) {
	program := outsidetest.Need(t, "lean")
	for _, test := range []struct {
		name     string
		table    *torus.Table
		theorems []string
	}{
		{"subtours in color 0", claimtest.Subtours(t, 0), []string{"color0_returns"}},
		{"subtours in color 2", claimtest.Subtours(t, 2), []string{"color2_returns"}},
		{"collision", claimtest.Collision(t), []string{"color0_returns", "color1_returns"}},
		{"shared arcs", claimtest.SharedArcs(t), []string{"words_are_permutations"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			text := certificate.Text(t, test.table)
			output, ok := claimtest.Run(t, program, "Certificate.lean", text)
			blamed := claimtest.Blamed(text, output, errorLine)
			if ok || success.MatchString(output) || !slices.Equal(blamed, test.theorems) {
				t.Errorf("want failures in %v, got %v:\n%s", test.theorems, blamed, output)
			}
		})
	}
}

func TestCertificateTakesNoShortcut(t *testing.T) {
	shortcut := regexp.MustCompile(`\b(sorry|native_decide|unsafe|partial|implemented_by)\b|(?m)^(import|axiom) `)
	if found := shortcut.FindString(certificate.Text(t, ruletest.Table(t, "paper", 4))); found != "" {
		t.Errorf("the certificate says %q", found)
	}
}

func TestRefusals(t *testing.T) {
	t.Run("certificate", func(t *testing.T) { certificate.TestRefusals(t, lean.MaxLatest) })
	t.Run("data", func(t *testing.T) { data.TestRefusals(t, lean.MaxData) })
}

func BenchmarkLeanCertificate(b *testing.B) {
	certificate.Benchmark(b, prove, 4, 8, 16, 24, lean.MaxLatest)
}

func TestPlainFunctionsWriteTheFirstVersion(t *testing.T) {
	claimtest.Writer(lean.WriteCertificate).TestUnchanged(t, "20fdba1aba52fc5e")
	claimtest.Writer(lean.WriteCertificate).TestRefusals(t, lean.MaxCertificate)
	claimtest.Writer(lean.WriteData).TestUnchanged(t, "febf87872885380e")
}
