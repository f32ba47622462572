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

// builtin is an entry of the catalog. Its text is the file of that name.
type builtin struct{ name, author string }

const (
	park           = "Sanghyun Park"
	aquinoMichaels = "Keston Aquino-Michaels"
)

var builtins = []builtin{
	{"paper", park},
	{"five-swap", park},
	{"paper-m4", park},
	{"route-e", park},
	{"route-e-primary", park},
	{"route-e-unrepaired", park},
	{"canonical", "folklore"},
	{"knuth", "Claude, reported by Donald Knuth"},
	{"reitbauer", "Maximilian Reitbauer"},
	{"ho-even", "Ho Boon Suan"},
	{"park-star", park},
	{"residue-odd", aquinoMichaels},
	{"residue-even", aquinoMichaels},
	{"short-even", "tricycle discover"},
	{"parity-free", "tricycle discover"},
}

// compiled holds each built-in once it has been asked for.
var compiled sync.Map

// BuiltinNames lists the built-in rules, the default first.
func BuiltinNames() []string {
	names := make([]string, len(builtins))
	for n, b := range builtins {
		names[n] = b.name
	}
	return names
}

// BuiltinAuthor says who made the construction of a built-in rule. It returns ""
// for any other name.
func BuiltinAuthor(name string) string {
	for _, b := range builtins {
		if strings.EqualFold(b.name, name) {
			return b.author
		}
	}
	return ""
}

// Builtin returns the built-in rule of that name, in any letter case.
func Builtin(name string) (*Rule, error) {
	name = strings.ToLower(name)
	if r, ok := compiled.Load(name); ok {
		return r.(*Rule), nil
	}
	names := BuiltinNames()
	if !slices.Contains(names, name) {
		return nil, fmt.Errorf("no built-in rule is called %.40q: there are %s", name, strings.Join(names, ", "))
	}
	r, err := compileBuiltin(name)
	if err != nil {
		return nil, err
	}
	first, _ := compiled.LoadOrStore(name, r)
	return first.(*Rule), nil
}

func compileBuiltin(name string) (*Rule, error) {
	if table, err := builtinFiles.ReadFile("builtin/" + name + ".table"); err == nil {
		return Parse(name+".table", tableAsRule(name, string(table)))
	}
	text, err := builtinFiles.ReadFile("builtin/" + name + ".rule")
	if err != nil {
		return nil, err
	}
	return Parse(name+".rule", string(text))
}

// tableAsRule writes a table (a comment, then words in the order of the vertex
// indices) as a rule, so that back ends and analyses meet one form only.
func tableAsRule(name, table string) string {
	comment, body, _ := strings.Cut(table, "\n\n")
	words := strings.Fields(body)
	t := torus.Torus(2)
	for t.Size() < len(words) {
		t++
	}

	var text strings.Builder
	fmt.Fprintf(&text, "%s\nrule %s\nrequires m == %d\n\n", comment, name, t.M())
	last := len(words) - 1
	for v, word := range words[:last] {
		fmt.Fprintf(&text, "when (i,j,k) == %v -> %s\n", t.Point(torus.Vertex(v)), word)
	}
	fmt.Fprintf(&text, "otherwise               -> %s\n", words[last])
	return text.String()
}
