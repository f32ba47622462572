package rule

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// compiler checks the statements of one file and assembles its program.
type compiler struct {
	*scope
	program  ir.Program
	requires []string // as written, to quote in a DomainError
	size     int
	closed   bool // "otherwise" has been seen
}

func compile(src source) (*Rule, error) {
	statements, err := src.parse()
	if err != nil {
		return nil, err
	}
	c := compiler{scope: newScope(src), program: ir.Program{Requires: ir.And{}}}
	lines := strings.Split(src.text, "\n")
	end := lexer.Position{Line: 1, Column: 1}
	for n, st := range statements {
		var comment []string
		if st.Pos.Line > end.Line { // it belongs to the line's first statement
			comment = commentAbove(lines, st.Pos.Line)
		}
		if n == 0 && st.Result == nil {
			c.program.Comment = comment
		}
		if c.statement(st, comment); c.err != nil {
			return nil, c.err
		}
		end = st.Pos
	}
	if !c.closed {
		return nil, src.errorf(end, `a rule must end with an "otherwise" line, such as "otherwise -> 012"`)
	}
	return &Rule{program: &c.program, requires: strings.Join(c.requires, " and ")}, nil
}

// commentAbove returns the comment lines that touch a line from above.
func commentAbove(lines []string, line int) []string {
	first := line - 1
	for first > 0 && strings.HasPrefix(strings.TrimSpace(lines[first-1]), "#") {
		first--
	}
	var comment []string
	for _, text := range lines[first : line-1] {
		comment = append(comment, strings.TrimSpace(strings.TrimSpace(text)[1:]))
	}
	return comment
}

func (c *compiler) statement(st *statement, comment []string) {
	switch {
	case c.closed:
		c.fail(st.Pos, `nothing may follow the "otherwise" line`)
	case st.Name != nil:
		if c.program.Name != "" {
			c.fail(st.Pos, "the rule already has a name")
		}
		c.program.Name = strings.Fields(*st.Name)[1]
	case st.Requires != nil:
		c.require(st)
	case st.Let != nil:
		c.define(st.Let)
	default:
		c.line(st, comment)
	}
}

// guard lowers a condition, and counts it against the limit on the whole rule.
func (c *compiler) guard(e *expression) ir.Cond {
	v := c.expression(e)
	cond := c.condition(v)
	c.size += v.size
	if c.made(value{pos: v.pos, size: c.size}); c.err != nil {
		return ir.Bool(true)
	}
	return cond
}

func (c *compiler) require(st *statement) {
	cond := c.guard(st.Requires)
	if !ir.VarsOf(cond).OnlyM() {
		c.fail(st.Pos, `"requires" may speak of m alone`)
	}
	c.program.Requires = append(c.program.Requires.(ir.And), cond)

	var text strings.Builder
	for _, t := range st.Tokens {
		if t.Pos.Offset > st.Pos.Offset && !is(t, "Comment") {
			text.WriteString(t.Value)
		}
	}
	c.requires = append(c.requires, strings.Join(strings.Fields(text.String()), " "))
}

func (c *compiler) define(def *definition) {
	name := strings.ToLower(def.Name)
	if _, taken := c.names[name]; taken {
		c.fail(def.Pos, "the name %.40q is taken", def.Name)
	}
	v := c.expression(def.Value)
	let := &ir.Let{Name: name, Value: c.number(v)}
	v.numbers, v.size = []ir.Expr{let}, v.size+1
	c.names[name] = c.made(v)
	c.program.Lets = append(c.program.Lets, let)
}

func (c *compiler) line(st *statement, comment []string) {
	line := ir.Line{Comment: comment, Guard: ir.Bool(true)}
	if c.closed = st.Otherwise; !c.closed {
		line.Guard = c.guard(st.When)
	}
	if st.Result.Use != "" {
		line.Use = c.use(st, line.Guard)
	} else {
		line.Word = c.word(st.Result)
	}
	c.program.Lines = append(c.program.Lines, line)
}

func (c *compiler) use(st *statement, guard ir.Cond) *ir.Program {
	if !ir.VarsOf(guard).OnlyM() {
		c.fail(st.Pos, `the guard of a line with "use" may speak of m alone`)
	}
	used, err := Builtin(strings.Fields(st.Result.Use)[1])
	if err != nil {
		c.fail(st.Result.Pos, "%v", err)
		return nil
	}
	// The guard is repeated in every case of the used rule.
	for _, spliced := range used.program.Cases() {
		c.count(st.Pos, ir.And{guard, spliced.Guard})
	}
	return used.program
}

func (c *compiler) count(pos lexer.Position, cond ir.Cond) {
	if c.err == nil {
		ir.Inspect(cond, func(ir.Expr) { c.size++ })
		c.made(value{pos: pos, size: c.size})
	}
}

func (c *compiler) word(r *result) torus.Word {
	w, err := torus.ParseWord(r.Word)
	if err != nil {
		c.fail(r.Pos, "%v", err)
	} else if !w.IsPermutation() {
		c.fail(r.Pos, "the word %v is no permutation of 0, 1, 2: two colors would share an arc", w)
	}
	return w
}
