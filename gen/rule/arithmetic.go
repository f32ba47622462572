package rule

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// modRole is what the word "mod" does after a number.
type modRole bool

const (
	modIsRemainder modRole = false // as "%"
	modIsModulus   modRole = true  // it ends the right side of "a ≡ b mod n"
)

// sum reads the tighter levels of the grammar:
//
//	sum     = product { ( "+" | "-" ) product }
//	product = signed { ( "*" | "/" | "%" | "mod" ) signed | operand }
//	signed  = { "-" } operand
//	operand = numeral | name | "(" expression { "," expression } ")" | "⌊" product "⌋" | "⌈" product "⌉"
//
// An operand with no operator before it must touch a numeral, as in "2k".
func (p *parser) sum(role modRole) value {
	first := p.product(role)
	if !p.token.is("+") && !p.token.is("-") {
		return first
	}
	terms := ir.Sum{{Coef: 1, X: p.number(first)}}
	total := value{at: first.at, known: first.known, size: first.size}
	for p.token.is("+") || p.token.is("-") {
		sign, add := 1, (*big.Int).Add
		if p.take().is("-") {
			sign, add = -1, (*big.Int).Sub
		}
		term := p.product(role)
		if term.bareMod != 0 {
			p.warn(term.bareMod, `"mod" binds as "%%" does, to the last term alone; `+
				`for the whole sum write "(a + b) mod n"`)
		}
		terms = append(terms, ir.Term{Coef: sign, X: p.number(term)})
		total.size += term.size
		total.known = fold(add, total.known, term.known)
		total = p.checked(total)
	}
	total.numbers = []ir.Expr{terms}
	return total
}

func (p *parser) product(role modRole) value {
	v := p.signed()
	lastOp := "*"
	bareMod := 0 // the place of the last "mod"
	for {
		at := p.token.start
		switch {
		case p.atJuxtaposed():
			if lastOp != "*" {
				p.fail(at, `"a%[1]s2k" can be read in two ways: write "(a%[1]s2)*k" or "a%[1]s(2*k)"`, lastOp)
			}
		case p.token.is("*") || p.token.is("/") || p.token.is("%"):
			lastOp = p.take().text
			if lastOp == "/" {
				p.divisions++
			}
		case p.token.isWord("mod") && role == modIsRemainder:
			p.take()
			lastOp, bareMod = "%", at
		default:
			v.bareMod = bareMod
			return v
		}
		v = p.multiply(lastOp, at, v, p.signed())
	}
}

// atJuxtaposed reports whether a factor touches the numeral before it. With a
// space between, as in "i == 2 k == 0", an "and" may be missing instead.
func (p *parser) atJuxtaposed() bool {
	if p.previous.kind != numeral || p.previous.end != p.token.start {
		return false
	}
	if p.token.kind != identifier {
		return p.token.is("(") && !p.atModulus() || p.token.is("⌊") || p.token.is("⌈")
	}
	switch p.token.text {
	case "mod", "in":
		return p.isName(p.token)
	}
	return true
}

func (p *parser) signed() value {
	at := p.token.start
	signs := 0
	for p.accept("-") {
		signs++
	}
	v := p.operand()
	v.at = at
	if signs > 0 {
		v.numbers = []ir.Expr{p.number(v)}
	}
	if signs%2 == 1 {
		return p.negative(v)
	}
	return v
}

func (p *parser) operand() value {
	switch {
	case p.token.kind == numeral:
		return p.numeral(p.take())
	case p.isName(p.token):
		return p.names[p.take().text]
	case p.token.is("("):
		return p.group()
	case p.token.is("⌊"):
		return p.rounded("⌋")
	case p.token.is("⌈"):
		return p.rounded("⌉")
	case p.token.kind == identifier && hint(p.token) == "":
		name := p.take()
		if p.token.is("(") {
			p.stop(name.start, "there is no function %.40q: %s", p.src.text[name.start:name.end], inPlaceOf(name.text))
		}
		if parityOfM(name) != "" {
			p.fail(name.start, `unknown name %q: write "m is %[1]s", and join further conditions by "and"`, name.text)
		}
		p.fail(name.start, `unknown name %.40q: there are m, i, j, k, s and the names of earlier "let" lines`,
			p.src.text[name.start:name.end])
		return p.names["m"]
	}
	p.expected(`a number, a name or "("`)
	return p.names["m"]
}

// group reads an expression in parentheses, or a tuple.
func (p *parser) group() value {
	at := p.token.start
	p.open()
	parts := append(make([]value, 0, torus.Directions), p.expression())
	for p.accept(",") || p.accept(";") {
		parts = append(parts, p.expression())
	}
	p.close(")")
	if len(parts) == 1 {
		return parts[0]
	}

	tuple := value{at: at, numbers: make([]ir.Expr, 0, len(parts))}
	for _, part := range parts {
		tuple.numbers = append(tuple.numbers, p.number(part))
		tuple.size += part.size
	}
	return p.checked(tuple)
}

// rounded reads "⌊x/n⌋" or "⌈x/n⌉". On paper all that stands between the brackets
// is exact, while each "/" here rounds, so only one quotient means the same.
func (p *parser) rounded(closing string) value {
	at, outside := p.token.start, p.divisions
	p.open()
	v := p.sum(modIsRemainder)
	p.close(closing)
	inside := p.divisions - outside
	p.divisions = outside

	quotient, isQuotient := p.number(v).(ir.Div)
	if !isQuotient || inside != 1 {
		p.fail(at, `these brackets take one quotient, as in "⌊(m-1)/2⌋"`)
		return v
	}
	if closing == "⌉" {
		// ⌈x/n⌉ is (x + n-1)/n, rounded down.
		raised := ir.Sum{{Coef: 1, X: quotient.X}, {Coef: 1, X: ir.Const(quotient.By - 1)}}
		return p.checked(value{at: at, numbers: []ir.Expr{ir.Div{X: raised, By: quotient.By}}, size: v.size + 1})
	}
	v.bareMod = 0
	return v
}

// numeral returns the value of 12, 1_000, 1e6, 10^6 or 10**6.
func (p *parser) numeral(t token) value {
	digits := span(t.text, isDigit)
	if rest := strings.ToLower(t.text[digits:]); p.isName(token{kind: identifier, text: rest}) {
		p.fail(t.start, `%.40q can be read in two ways, since %.40q is a name: write "*" or plain digits`, t.text, rest)
	}

	text := strings.ReplaceAll(t.text, "_", "")
	digits = span(text, isDigit)
	n, err := strconv.Atoi(text[:digits])
	fits := err == nil
	if exponent := strings.TrimLeft(text[digits:], "eE^*"); fits && exponent != "" {
		// In 2e6 the digits so far are a factor, and in 2^6 a base.
		if isLetter(rune(text[digits])) {
			n, fits = timesPower(n, 10, exponent)
		} else {
			n, fits = timesPower(1, n, exponent)
		}
	}
	if !fits {
		p.fail(t.start, "this constant overflows 64 bits")
		n = 1
	}
	return constant(t.start, n)
}

// timesPower returns factor · base^exponent, and whether that fits.
func timesPower(factor, base int, exponent string) (int, bool) {
	e, err := strconv.Atoi(exponent)
	if err != nil || e > 63 {
		return 0, false
	}
	n := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(e)), nil)
	n.Mul(n, big.NewInt(int64(factor)))
	return int(n.Int64()), n.IsInt64()
}
