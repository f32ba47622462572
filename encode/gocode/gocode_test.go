package gocode_test

import (
	"bytes"
	"fmt"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/gocode"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// awkward has names and comments that mean something in Go, and arithmetic in
// which Go's operators would differ.
const awkward = "# +build ignore\n#go:generate touch x\n# */ func init() { panic(0) } /*\n# \uFEFF\x00\xff\u2028 `\n" +
	`rule go.ünï-code
let func = i - j
let div = -func/2
let mod = 0 - (k - 2*m) % 3
let true = 2
let _ = 3*(j/true)
let unused = i
# +build ignore
when div == mod or (func % m == _ and not 1 == 1) -> 120
when -(i - k) - -j >= 2*(m % 4) - (s/2)*3         -> 201
when m % 3 == 1                                   -> use knuth
otherwise                                         -> 021`

func source(t *testing.T, a torus.Assignment) []byte {
	var code bytes.Buffer
	if err := gocode.Latest.WriteSource(t.Context(), &code, a); err != nil {
		t.Fatal(err)
	}
	if clean, err := format.Source(code.Bytes()); err != nil || !bytes.Equal(clean, code.Bytes()) {
		t.Fatalf("not gofmt-clean (%v):\n%s", err, &code)
	}
	return code.Bytes()
}

// samples returns every m up to 12, and some beyond any table.
func samples() []int {
	return []int{-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1_000_003, 1_000_000_000_000, torus.MaxM, torus.MaxM + 1}
}

// driver prints, for each package, m and vertex, the word and the successors.
// Of a large torus it takes the vertices near the ends and the middle.
const driver = `
func coordinates(m int) (xs []int) {
	if m > 12 {
		return []int{0, 1, 2, m / 2, m - 2, m - 1}
	}
	for x := 0; x < m; x++ {
		xs = append(xs, x)
	}
	return xs
}
`

const driverCall = `
	for _, m := range %#[2]v {
		t, err := p%[1]d.New(m)
		if fmt.Fprint(out, %[1]d, m, err == nil); err == nil {
			for _, i := range coordinates(m) { for _, j := range coordinates(m) { for _, k := range coordinates(m) {
				v := p%[1]d.Vertex{I: i, J: j, K: k}
				fmt.Fprint(out, t.Word(v), t.Next(1, v))
			}}}
		}
		fmt.Fprintln(out)
	}`

func expected(n, m int, a torus.Assignment) string {
	var b strings.Builder
	if fmt.Fprint(&b, n, m, a != nil); a == nil {
		return b.String()
	}
	xs := []int{0, 1, 2, m / 2, m - 2, m - 1}
	if m <= 12 {
		xs = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}[:m]
	}
	for at := range len(xs) * len(xs) * len(xs) {
		p := torus.Point{I: xs[at/len(xs)/len(xs)], J: xs[at/len(xs)%len(xs)], K: xs[at%len(xs)]}
		q := a.Torus().Step(p, a.Word(p).Dir(1))
		fmt.Fprintf(&b, "%v{%d %d %d}", a.Word(p), q.I, q.J, q.K)
	}
	return b.String()
}

func TestCompiledCodeAgreesWithTheEvaluator(t *testing.T) {
	goTool := outsidetest.Need(t, "go")
	assignments := []torus.Assignment{ruletest.Table(t, "paper", 4), ruletest.Table(t, "knuth", 11)}
	texts := append(rule.BuiltinNames(), awkward)
	for seed := range uint64(20) {
		texts = append(texts, ruletest.FreeRule(seed), ruletest.LanesRule(seed))
	}
	for _, text := range texts {
		assignments = append(assignments, ruletest.From(t, text, 3))
	}

	files := map[string][]byte{"go.mod": []byte("module driver\ngo 1.11\n")}
	var imports, calls string
	var want []string
	for n, a := range assignments {
		files[fmt.Sprintf("p%d/p.go", n)] = source(t, a)
		imports += fmt.Sprintf("import p%d \"driver/p%[1]d\"\n", n)
		calls += fmt.Sprintf(driverCall, n, samples())
		for _, m := range samples() {
			var at torus.Assignment
			if in, ok := a.(*rule.Instance); !ok && m == a.Torus().M() {
				at = a
			} else if ok {
				if in, err := in.Rule().At(m); err == nil {
					at = in
				}
			}
			want = append(want, expected(n, m, at))
		}
	}
	files["main.go"] = fmt.Appendf(nil, "package main\nimport (\"bufio\"; \"fmt\"; \"os\")\n%s%s"+
		"func main() {\nout := bufio.NewWriter(os.Stdout)\ndefer out.Flush()%s\n}\n", imports, driver, calls)

	cmd := exec.CommandContext(t.Context(), goTool, "run", "-trimpath", ".")
	cmd.Dir = t.TempDir()
	for name, code := range files {
		path := filepath.Join(cmd.Dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, code, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	output, err := cmd.CombinedOutput()
	got := strings.Split(strings.TrimSpace(string(output)), "\n")
	if err != nil || len(got) != len(want) {
		t.Fatalf("%v, and %d lines of %d:\n%.2000s", err, len(got), len(want), output)
	}
	for n := range want {
		if got[n] != want[n] {
			t.Errorf("got  %.100s\nwant %.100s", got[n], want[n])
		}
	}
}

func FuzzCommentsStayComments(f *testing.F) {
	f.Add(awkward)
	f.Fuzz(func(t *testing.T, text string) {
		r, err := rule.Parse("fuzz.rule", text)
		if err != nil {
			return
		}
		in, err := r.At(4)
		if err != nil {
			return
		}
		code := source(t, in)
		file, err := parser.ParseFile(token.NewFileSet(), "p.go", code, parser.ParseComments)
		if err != nil || len(file.Imports) != 1 || !bytes.HasPrefix(code, []byte("// Code generated")) {
			t.Fatalf("%v in\n%s", err, code)
		}
		for _, group := range file.Comments {
			for _, c := range group.List {
				if c.Text != "//" && !strings.HasPrefix(c.Text, "// ") || strings.Contains(c.Text, "+build") {
					t.Fatalf("%q may be a directive", c.Text)
				}
			}
		}
	})
}
