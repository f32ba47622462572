package rule

import (
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// unit is what the statements of one file, or of one block after "use", say.
type unit struct {
	source   source
	program  *ir.Program
	lines    []writtenLine // one for each of the program's
	requires []phrase
	preamble []phrase // the "requires" and "let" statements

	requiresAt int       // the place of the first "requires"
	narrowing  edit      // puts one more "requires" in the text, with %s for its guard
	remarks    []Warning // about the text; those about dead lines are found on demand
	inlined    []edit    // these put the text of each used file after its name
}

// writtenLine is what the intermediate form does not keep of a "when" or
// "otherwise" line.
type writtenLine struct {
	at, line      int
	guard, result stretch
	used          *unit
	usesBuiltin   bool
	unknown       bool
	by            []Split
	classesAt     [][]int // the place of each class of each split
}

// stretch is the text between two places.
type stretch struct{ from, to int }

// compiler reads the statements of one unit.
type compiler struct {
	*parser
	*compilation
	unit
	isSketch bool // "?" is allowed
	size     int  // the operands of all guards
	closed   bool // "otherwise" has been seen

	inlinedBytes int // what the used files add to the text
}

// statements reads up to the end of the text, or of a block.
//
//	statement = "rule" NAME | "requires" expression | "let" name "=" expression
//	          | ( "when" expression | "otherwise" ) "->" result
//	result    = word | "use" BUILTIN | "use" FILE [ "{" { statement } "}" ] | "?" [ "by" split { "," split } ]
func (c *compiler) statements() {
	c.source = c.src
	c.program = &ir.Program{Requires: ir.And{}}
	last := c.previous // the token that opens the statement before
	for count := 0; c.err == nil && !c.atEnd(); {
		if c.accept(";") {
			continue
		}

		// A comment belongs to the first statement of the line below it.
		first := c.token
		var comment []string
		commentAt := first.start
		if first.line > last.line {
			comment, commentAt = c.src.commentAbove(first.start)
		}
		isLine := first.is("when") || first.is("otherwise")
		if count == 0 && !isLine {
			c.program.Comment = comment
		}

		c.statement(comment)

		// A narrowing guard goes after the last "requires", or else after the name, or else by the first statement.
		if count == 0 || first.is("requires") || first.kind == ruleName && c.requires == nil {
			c.narrowing = c.roomForRequires(isLine, commentAt)
		}
		last = first
		if isLine && c.previous.is("}") {
			last.line = c.previous.line // a comment above the brace is not the next statement's
		}
		count++
	}
	if !c.closed {
		c.fail(last.start, `a rule must end with an "otherwise" line, such as "otherwise -> 012"`)
	}
}

func (c *compiler) atEnd() bool {
	return c.token.kind == endOfText || c.depth > 0 && c.token.is("}")
}

func (c *compiler) atStatement() bool {
	t := c.token
	return t.kind == ruleName || t.is("requires") || t.is("let") || t.is("when") || t.is("otherwise")
}

func (c *compiler) statement(comment []string) {
	switch {
	case !c.atStatement():
		c.noStatement()
	case c.closed:
		c.fail(c.token.start, `nothing may follow the "otherwise" line`)
	case c.token.kind == ruleName:
		if c.program.Name != "" {
			c.fail(c.token.start, "the rule already has a name")
		}
		c.program.Name = c.take().text
	case c.token.is("requires"):
		c.require()
	case c.token.is("let"):
		c.define()
	default:
		c.line(comment)
	}
}

// endStatement refuses what is left on the line, and says what could have followed.
func (c *compiler) endStatement(orElse string) {
	if c.token.line == c.previous.line && !c.atEnd() && !c.atStatement() && !c.token.is(";") {
		c.expected(orElse + " or the end of the line")
	}
}

// grow counts operands against the limit on the whole rule.
func (c *compiler) grow(at, operands int) {
	c.size += operands
	c.checked(value{at: at, size: c.size})
}

// guard reads a condition. After a mistake it returns one that is cheap to inspect.
func (c *compiler) guard() ir.Cond {
	v := c.expression()
	if v.cond == nil && c.src.text[c.token.start:c.token.end] == "=>" {
		c.fail(c.token.start, `"=>" is the arrow before a word, and "at least" is ">="`)
	}
	cond := c.condition(v)
	c.grow(v.at, v.size)
	if c.err != nil {
		return ir.Bool(true)
	}
	return cond
}

func (c *compiler) require() {
	keyword := c.take()
	cond := c.guard()
	c.endStatement("an operator")
	if !ir.VarsOf(cond).OnlyM() {
		c.fail(keyword.start, `"requires" may speak of m alone`)
	}
	if c.requires == nil {
		c.requiresAt = keyword.start
	}
	c.program.Requires = append(c.program.Requires.(ir.And), cond)
	c.requires = append(c.requires, c.since(keyword.end))
	c.preamble = append(c.preamble, c.since(keyword.start))
}

func (c *compiler) define() {
	const wanted = `a definition such as "let h = m/2"`
	keyword := c.take()
	if c.token.kind != identifier {
		c.expected(wanted)
	}
	name := c.take()
	if c.isName(name) {
		c.fail(name.start, "the name %.40q is taken", c.src.text[name.start:name.end])
	}
	if !c.accept(":=") {
		c.expect("=", wanted)
	}
	v := c.expression()
	c.endStatement("an operator")

	// The intermediate form names numbers only. A condition or a tuple is
	// spelled out wherever its name stands.
	if len(v.numbers) == 1 {
		let := &ir.Let{Name: name.text, Value: v.numbers[0]}
		c.program.Lets = append(c.program.Lets, let)
		v.numbers = []ir.Expr{let}
	}
	v.size++
	c.names[name.text] = c.checked(v)
	c.preamble = append(c.preamble, c.since(keyword.start))
}

func (c *compiler) line(comment []string) {
	keyword := c.take()
	line := ir.Line{Comment: comment, Guard: ir.Bool(true)}
	written := writtenLine{at: keyword.start, line: keyword.line}
	c.closed = keyword.is("otherwise")
	if c.closed {
		c.expect("->", `"->"`)
	} else {
		line.Guard = c.guard()
		written.guard = stretch{keyword.end, c.previous.end}
		c.expect("->", `an operator or "->"`)
	}

	resultAt := c.token.start
	switch {
	case c.token.kind == builtinName || c.token.is("use"):
		written.usesBuiltin = c.token.kind == builtinName
		written.used = c.use(keyword.start, line.Guard)
		if written.used != nil {
			line.Use = written.used.program
		}
	case c.token.is("?"):
		c.unknown(&written)
		line.Word = torus.Canonical
	default:
		line.Word = c.word()
	}
	written.result = stretch{resultAt, c.previous.end}
	c.program.Lines = append(c.program.Lines, line)
	c.lines = append(c.lines, written)
}

// word reads 120 or (1,2,0).
func (c *compiler) word() torus.Word {
	const wanted = `a word such as 120 or (1,2,0), or "use" and a rule`
	at := c.token.start
	var digits string
	if c.accept("(") {
		digits = c.wordAsTuple(wanted)
	} else {
		digits = c.digits(wanted)
	}
	// In "1,2,0" and "1 2 0", the first digit is not the word that was meant.
	if c.token.line == c.previous.line && (c.token.kind == numeral || c.token.is(",")) && len(digits) == 1 {
		c.stop(at, "expected %s", wanted)
	}

	w, err := torus.ParseWord(digits)
	if err != nil {
		c.fail(at, "%v", err)
	} else if !w.IsPermutation() {
		c.fail(at, "the word %v is no permutation of 0, 1, 2: two colors would share an arc", w)
	}
	return w
}

// wordAsTuple needs its commas: on paper, (1 2 0) and (120) are cycles.
func (c *compiler) wordAsTuple(wanted string) string {
	at := c.previous.start
	entries := []string{c.digits(wanted)}
	for c.accept(",") || c.accept(";") {
		entries = append(entries, c.digits(wanted))
	}
	digits := strings.Join(entries, "")
	if !c.accept(")") || len(entries) != len(digits) {
		c.stop(at, "expected %s", wanted)
	}
	return digits
}

func (c *compiler) digits(wanted string) string {
	if c.token.is("[") {
		c.stop(c.token.start, "expected %s", wanted)
	} else if c.token.kind != numeral {
		c.expected(wanted)
	}
	return c.take().text
}

// requirement returns all "requires" as one guard, as they were written.
func (u *unit) requirement() string { return conjunction(u.requires) }
