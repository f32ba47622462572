package gocode

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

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
	names []string      // of those functions
}

func compile(p *ir.Program) *compiledRule {
	c := compiler{queue: []*ir.Program{p}, names: []string{"word"}}
	r := &compiledRule{Name: p.Name, MaxM: p.MaxM(), Admits: c.admits(p)}
	// The queue grows as each rule that is used comes up.
	for n := 0; n < len(c.queue); n++ {
		words := c.words(c.queue[n])
		r.Functions = append(r.Functions, function{Name: c.names[n], Rule: c.queue[n].Name, Body: words})
	}
	r.Floors = c.floors
	return r
}

// functionFor returns the name of the function of a rule that is used, and
// queues that rule if it is new.
func (c *compiler) functionFor(used *ir.Program) string {
	if n := slices.Index(c.queue, used); n >= 0 {
		return c.names[n]
	}
	// Different rules, such as base-2 and base2, can come to the same name.
	name := functionName(used.Name)
	for slices.Contains(c.names, name) {
		name += "_"
	}
	c.queue = append(c.queue, used)
	c.names = append(c.names, name)
	return name
}

// functionName turns the rule five-swap into wordFiveSwap.
func functionName(ruleName string) string {
	name := "word"
	for part := range strings.FieldsFuncSeq(ruleName, isSeparator) {
		name += strings.ToUpper(part[:1]) + part[1:]
	}
	return name
}

// isSeparator holds for all but the letters and digits of ASCII.
func isSeparator(r rune) bool {
	return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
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
			result = c.functionFor(line.Use) + "(m, i, j, k, s)"
		}
		b.Cases = append(b.Cases, branch{
			Apart:   n > 0 && line.Comment != nil,
			Comment: comment(line.Comment),
			Guard:   c.cond(line.Guard, or),
			Result:  result,
		})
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
	b.Otherwise = b.Cases[last]
	b.Cases = b.Cases[:last]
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
			domain := folded(line.Use.Domain()) + " // " + line.Use.Name
			b.Cases = append(b.Cases, branch{Guard: folded(line.Guard), Result: domain})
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
