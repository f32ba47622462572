package rule

import (
	"errors"
	"regexp"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar has one kind of expression. Whether "(" opens a number, a tuple
// or a condition is left to lower.go, which can say more when it is wrong.
type (
	statement struct {
		Pos       lexer.Position
		Tokens    []lexer.Token
		Name      *string     `parser:"  @Name"`
		Requires  *expression `parser:"| 'requires' @@"`
		Let       *definition `parser:"| 'let' @@"`
		When      *expression `parser:"| ( 'when' @@"`
		Otherwise bool        `parser:"  | @'otherwise' ) '->'"`
		Result    *result     `parser:"  @@"`
	}
	definition struct {
		Pos   lexer.Position
		Name  string      `parser:"@Ident '='"`
		Value *expression `parser:"@@"`
	}
	result struct {
		Pos  lexer.Position
		Word string `parser:"  @Int"`
		Use  string `parser:"| @Use"`
	}
	expression struct {
		Operands []*conjunction `parser:"@@ ( 'or' @@ )*"`
	}
	conjunction struct {
		Operands []*comparison `parser:"@@ ( 'and' @@ )*"`
	}
	comparison struct {
		Pos   lexer.Position
		Nots  []string    `parser:"@'not'*"`
		First *sum        `parser:"@@"`
		Rest  []*compared `parser:"@@*"`
	}
	compared struct {
		Pos   lexer.Position
		Op    string `parser:"@( '==' | '!=' | '<' | '<=' | '>' | '>=' )"`
		Right *sum   `parser:"@@"`
	}
	sum struct {
		First *product `parser:"@@"`
		Rest  []*added `parser:"@@*"`
	}
	added struct {
		Op    string   `parser:"@( '+' | '-' )"`
		Right *product `parser:"@@"`
	}
	product struct {
		First *operand  `parser:"@@"`
		Rest  []*factor `parser:"@@*"`
	}
	factor struct {
		Pos   lexer.Position
		Op    string   `parser:"@( '*' | '/' | '%' )"`
		Right *operand `parser:"@@"`
	}
	operand struct {
		Pos    lexer.Position
		Signs  []string      `parser:"@'-'*"`
		Number *string       `parser:"( @Int"`
		Name   *string       `parser:"| @Ident"`
		Group  []*expression `parser:"| '(' @@ ( ( ',' | ';' ) @@ )* ')' )"`
	}
	file struct {
		Statements []*statement `parser:"( @@ | ';' )*"`
	}
)

var (
	tokens = lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Comment", Pattern: `#[^\n]*`},
		{Name: "Space", Pattern: `[\s\p{Zs}]+`},
		{Name: "Name", Pattern: `(?i)rule[\t\p{Zs}]+[\pL\pN_][\pL\pN_.-]*`},
		{Name: "Use", Pattern: `(?i)use[\t\p{Zs}]+[a-z][a-z0-9-]*`},
		{Name: "Keyword", Pattern: `(?i)(rule|use|requires|let|when|otherwise|and|or|not)\b`},
		{Name: "Ident", Pattern: `[A-Za-z_]\w*`},
		{Name: "Int", Pattern: `\d+`},
		{Name: "Symbol", Pattern: `->|[=!<>]=|.`},
	})
	parser = participle.MustBuild[file](
		participle.Lexer(tokens),
		participle.Elide("Comment", "Space"),
		participle.CaseInsensitive("Keyword"),
		participle.UseLookahead(0),
	)

	// A title holds no comparison, or else opens with three words and has no
	// arrow, so that it cannot be a mistyped statement.
	firstLine = regexp.MustCompile(`^\s*([^\n=<>]*|(?:\pL[\pL\d,:-]*[ \t]+){3}(?:[^\n>]|>=)*)\n`)
	notTitle  = regexp.MustCompile(`(?i)^(#|(requires?|let|when|otherwise)\b|rule\s+[^\s#;]+\s*([#;]|$))`)
)

// parse returns the statements of src.
func (src source) parse() ([]*statement, error) {
	text := src.text
	if at := firstLine.FindStringSubmatchIndex(text); at != nil && !notTitle.MatchString(text[at[2]:at[3]]) {
		text = text[:at[2]] + strings.Repeat(" ", at[3]-at[2]) + text[at[3]:]
	}
	if err := src.checkNesting(text); err != nil {
		return nil, err
	}
	f, err := parser.ParseString(src.file, text)
	if err == nil {
		return f.Statements, nil
	}
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		return nil, src.unexpected(text, unexpected.Unexpected)
	}
	if perr, ok := errors.AsType[participle.Error](err); ok {
		return nil, src.errorf(perr.Position(), "%s", perr.Message())
	}
	return nil, err
}

// checkNesting runs before the parser, whose recursion has no bound of its own.
func (src source) checkNesting(text string) error {
	depth, inComment := 0, false
	for at, b := range []byte(text) {
		switch {
		case b == '#' || b == '\n':
			inComment = b == '#'
		case inComment:
		case b == ')':
			depth--
		case b == '(':
			if depth++; depth > MaxNesting {
				pos := lexer.Position{Line: 1, Column: 1}
				pos.Advance(text[:at])
				return src.errorf(pos, "parentheses nest deeper than the limit of %d", MaxNesting)
			}
		}
	}
	return nil
}
