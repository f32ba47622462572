package rule

import (
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// maxWarnings bounds each kind of warning about one text.
const maxWarnings = 50

// parser reads tokens by recursive descent, and makes the intermediate form as it
// goes. It keeps the first error and goes on with harmless values, so that its
// methods read like the grammar.
//
// Words such as "mod" and "in" are operators only where an operator is due. A
// name is never due there, so a rule may have names that are spelled like them.
type parser struct {
	src             source
	lexer           lexer
	previous, token token // the last one taken, and the one to take next
	names           map[string]value
	depth           int // of the parentheses and braces that are open
	comparisons     int // made so far
	divisions       int // read so far, but for those that brackets round
	warnings        []Warning
	err             error
	stopped         bool // err is an error of syntax, and the rest of the text is unread
}

// newParser returns a parser that starts at a place.
func newParser(src source, at int) *parser {
	line := 1 + strings.Count(src.text[:at], "\n")
	p := &parser{src: src, lexer: lexer{src.text, at, line}, names: variableNames()}
	p.token = p.lexer.next()
	return p
}

func variableNames() map[string]value {
	names := map[string]value{}
	for v := ir.M; v <= ir.S; v++ {
		names[v.String()] = value{numbers: []ir.Expr{v}, size: 1}
	}
	return names
}

func (p *parser) isName(t token) bool {
	_, defined := p.names[t.text]
	return t.kind == identifier && defined
}

// take returns the current token, and moves on.
func (p *parser) take() token {
	p.previous = p.token
	p.token = p.lexer.next()
	return p.previous
}

// peek returns the token that lies n after the current one.
func (p *parser) peek(n int) token {
	ahead, t := p.lexer, p.token
	for range n {
		t = ahead.next()
	}
	return t
}

// accept takes the current token if it is that symbol.
func (p *parser) accept(symbol string) bool {
	if !p.token.is(symbol) {
		return false
	}
	p.take()
	return true
}

// acceptWord takes the current token if it is that identifier.
func (p *parser) acceptWord(word string) bool {
	if !p.token.isWord(word) {
		return false
	}
	p.take()
	return true
}

// expect takes a symbol that must come, and else says what was wanted.
func (p *parser) expect(symbol, wanted string) {
	if !p.accept(symbol) {
		p.expected(wanted)
	}
}

// since returns the text from a place to the last token taken.
func (p *parser) since(from int) phrase {
	return p.src.phrase(from, max(from, p.previous.end))
}

// fail records a mistake in the meaning of text that is well formed.
func (p *parser) fail(at int, format string, args ...any) {
	if p.err == nil {
		p.err = p.src.errorf(at, format, args...)
	}
}

// stop records an error of syntax. It replaces a mistake in meaning, which it
// may well have caused, and skips to the end of the text, which ends every loop.
func (p *parser) stop(at int, format string, args ...any) {
	if !p.stopped {
		p.err = p.src.errorf(at, format, args...)
	}
	p.stopped = true
	p.lexer.at = len(p.lexer.text)
	p.token = p.lexer.next()
}

func (p *parser) warn(at int, format string, args ...any) {
	if len(p.warnings) < maxWarnings {
		p.warnings = append(p.warnings, p.src.warningf(at, format, args...))
	}
}

// open takes an opening bracket of any kind. It bounds the parser's recursion.
func (p *parser) open() {
	at := p.take().start
	p.depth++
	if p.depth > MaxNesting {
		p.stop(at, "parentheses nest deeper than the limit of %d", MaxNesting)
	}
}

// close takes the symbol that matches the last [parser.open].
func (p *parser) close(symbol string) {
	p.depth--
	p.expect(symbol, `an operator or "`+symbol+`"`)
}
