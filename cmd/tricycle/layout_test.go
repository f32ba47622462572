package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
)

const module = "github.com/tricycle/tricycle/"

// imports returns each package of the module with those of the module that it
// depends on, at any remove.
func imports(t *testing.T) map[string][]string {
	out, err := exec.CommandContext(t.Context(), outsidetest.Need(t, "go"), "list", "-f",
		`{{.ImportPath}} {{join .Deps " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	graph := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		var ours []string
		for path := range strings.FieldsSeq(line) {
			if name, ok := strings.CutPrefix(path+"/", module); ok {
				ours = append(ours, strings.TrimSuffix(name, "/"))
			}
		}
		graph[ours[0]] = ours[1:]
	}
	return graph
}

func TestImportsPointDown(t *testing.T) {
	level := func(pkg string) int {
		top, _, _ := strings.Cut(pkg, "/")
		return slices.Index([]string{"cmd", "checks", "encode", "templates", "gen"}, top)
	}
	for pkg, deps := range imports(t) {
		if level(pkg) < 0 {
			t.Errorf("%q is outside the five folders", pkg)
		}
		for _, dep := range deps {
			if level(dep) < level(pkg) {
				t.Errorf("%s imports %s", pkg, dep)
			}
		}
	}
}

func TestTrustedCoreStaysSmall(t *testing.T) {
	graph := imports(t)
	for pkg, want := range map[string][]string{
		"checks/walk": {"gen/torus"},
		"checks/lrat": {"encode/dimacs", "encode/internal/errorcell", "encode/text"},

		"checks/internal/tourcheck": {"checks/internal/affine", "gen/rule/ir", "gen/torus", "gen/tour"},
	} {
		if !slices.Equal(graph[pkg], want) {
			t.Errorf("%s depends on %v, want %v", pkg, graph[pkg], want)
		}
	}
}

// The checker of derivations may have the model, the rule compiler, the walk, the
// checker of tours and the reader of its file: nothing that searches, reasons about output or prints.
func TestReplayImportsNoProverOrReport(t *testing.T) {
	allowed := []string{
		"checks/internal/affine", "checks/internal/tourcheck", "checks/walk",
		"encode/derivation/file", "encode/text", "gen/proof", "gen/torus", "gen/tour",
	}
	deps := imports(t)["checks/replay"]
	if len(deps) == 0 {
		t.Fatal("the imports of checks/replay were not listed")
	}
	for _, dep := range deps {
		isCompiler := dep == "gen/rule" || strings.HasPrefix(dep, "gen/rule/")
		if !isCompiler && !slices.Contains(allowed, dep) {
			t.Errorf("checks/replay depends on %s", dep)
		}
	}
}

// The checker of "no rule has this shape" may have the model, the rule compiler and the formula's type.
func TestNoRuleImportsNoSearch(t *testing.T) {
	allowed := []string{
		"checks/internal/unknowns", "encode/dimacs", "encode/internal/errorcell", "encode/text",
		"gen/torus", "gen/rule",
	}
	deps := imports(t)["checks/internal/norule"]
	if len(deps) == 0 {
		t.Fatal("the imports of checks/internal/norule were not listed")
	}
	for _, dep := range deps {
		if !strings.HasPrefix(dep, "gen/rule/") && !slices.Contains(allowed, dep) {
			t.Errorf("checks/internal/norule depends on %s", dep)
		}
	}
}
