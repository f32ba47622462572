package gocode

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// These types fill rule.go. Their strings are Go.
type (
	compiledRule struct {
		Name      string
		Functions []function // the rule, then those that it uses
		Admits    body
		MaxM      int
		Floors    bool // div and mod are needed
	}
	function struct {
		Name, Rule string
		Body       body
	}
	body struct {
		Comment   []string
		Lets      []let
		Cases     []branch
		Otherwise branch
	}
	let    struct{ Name, Value string }
	branch struct {
		Apart         bool // a blank line comes before it
		Comment       []string
		Guard, Result string
	}
)

type compiler struct {
	printer
	queue []*ir.Program // one for each function
}

func compile(p *ir.Program) *compiledRule {
	c := compiler{queue: []*ir.Program{p}}
	r := &compiledRule{Name: p.Name, MaxM: p.MaxM(), Admits: c.admits(p)}
	for n := 0; n < len(c.queue); n++ {
		f := function{Name: "word", Rule: c.queue[n].Name, Body: c.words(c.queue[n])}
		if n > 0 {
			f.Name = functionName(c.queue[n])
		}
		r.Functions = append(r.Functions, f)
	}
	r.Floors = c.floors
	return r
}

// functionName turns the built-in five-swap into wordFiveSwap.
func functionName(builtin *ir.Program) string {
	name := "word"
	for part := range strings.SplitSeq(builtin.Name, "-") {
		name += strings.ToUpper(part[:1]) + part[1:]
	}
	return name
}

// words keeps the rule's lines, names and comments, so that the two can be
// read side by side.
func (c *compiler) words(p *ir.Program) body {
	b := body{Comment: comment(p.Comment)}
	used := map[*ir.Let]bool{} // Go refuses an unused variable
	for n, line := range p.Lines {
		ir.Inspect(line.Guard, func(e ir.Expr) {
			if l, ok := e.(*ir.Let); ok {
				used[l] = true
			}
		})
		result := strconv.Quote(line.Word.String())
		if line.Use != nil {
			result = functionName(line.Use) + "(m, i, j, k, s)"
			if !slices.Contains(c.queue[1:], line.Use) {
				c.queue = append(c.queue, line.Use)
			}
		}
		b.Cases = append(b.Cases, branch{n > 0 && line.Comment != nil, comment(line.Comment), c.cond(line.Guard, or), result})
	}
	for _, l := range p.Lets {
		if used[l] {
			b.Lets = append(b.Lets, let{letName(l), c.expr(l.Value, sum)})
		}
	}
	return b.closed()
}

// closed makes the last case the default.
func (b body) closed() body {
	last := len(b.Cases) - 1
	b.Cases, b.Otherwise = b.Cases[:last], b.Cases[last]
	return b
}

// admits spells [ir.Program.Domain] line by line, which reads better than the
// one condition.
func (c *compiler) admits(p *ir.Program) body {
	folded := func(cond ir.Cond) string { return c.cond(ir.Values{}.Cond(cond), or) }
	if !slices.ContainsFunc(p.Lines, func(line ir.Line) bool { return line.Use != nil }) {
		return body{Otherwise: branch{Result: folded(p.Requires)}}
	}
	b := body{Cases: []branch{{Guard: folded(ir.Not{C: p.Requires}), Result: "false"}}}
	for _, line := range p.Lines {
		if line.Use != nil {
			b.Cases = append(b.Cases, branch{Guard: folded(line.Guard), Result: folded(line.Use.Domain()) + " // " + line.Use.Name})
		} else if ir.VarsOf(line.Guard).OnlyM() {
			b.Cases = append(b.Cases, branch{Guard: folded(line.Guard), Result: "true"})
		}
	}
	return b.closed()
}

// comment makes a user's lines inert. After "// " no directive can start but
// the old build constraint, which gofmt would lift to the top of the file.
func comment(lines []string) (safe []string) {
	for _, line := range lines {
		safe = append(safe, strings.ReplaceAll(text.Line(line), "+build", "+ build"))
	}
	return safe
}
