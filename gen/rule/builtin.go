package rule

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/tricycle/tricycle/gen/torus"
)

//go:embed builtin
var builtinFiles embed.FS

var builtinNames = []string{
	"paper", "five-swap", "paper-m4", "route-e", "route-e-primary", "route-e-unrepaired", "canonical", "knuth",
}

// compiled holds each built-in once it has been asked for.
var compiled sync.Map

// BuiltinNames lists the built-in rules, the default first.
func BuiltinNames() []string { return slices.Clone(builtinNames) }

// Builtin returns the built-in rule of that name, in any letter case.
func Builtin(name string) (*Rule, error) {
	name = strings.ToLower(name)
	if r, ok := compiled.Load(name); ok {
		return r.(*Rule), nil
	}
	if !slices.Contains(builtinNames, name) {
		return nil, fmt.Errorf("no built-in rule is called %.40q: there are %s", name, strings.Join(builtinNames, ", "))
	}
	text, err := builtinSource(name)
	if err != nil {
		return nil, err
	}
	r, err := Parse(name+".rule", text)
	if err != nil {
		return nil, err
	}
	first, _ := compiled.LoadOrStore(name, r)
	return first.(*Rule), nil
}

func builtinSource(name string) (string, error) {
	if data, err := builtinFiles.ReadFile("builtin/" + name + ".table"); err == nil {
		return tableSource(name, string(data)), nil
	}
	data, err := builtinFiles.ReadFile("builtin/" + name + ".rule")
	return string(data), err
}

// tableSource spells a table (a comment, then words in the order of the vertex
// indices) as a rule, so that back ends and analyses meet one form only.
func tableSource(name, table string) string {
	comment, body, _ := strings.Cut(strings.ReplaceAll(table, "\r", ""), "\n\n")
	words := strings.Fields(body)
	t := torus.Torus(2)
	for t.Size() < len(words) {
		t++
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s\nrule %s\nrequires m == %d\n\n", comment, name, t.M())
	last := len(words) - 1
	for v, word := range words[:last] {
		fmt.Fprintf(&b, "when (i,j,k) == %v -> %s\n", t.Point(torus.Vertex(v)), word)
	}
	fmt.Fprintf(&b, "otherwise               -> %s\n", words[last])
	return b.String()
}
