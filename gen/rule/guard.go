package rule

import "github.com/tricycle/tricycle/gen/rule/ir"

// expression reads the loosest level of the grammar:
//
//	expression  = conjunction { "or" conjunction }
//	conjunction = negated { "and" negated }
//	negated     = { "not" } relation
//	relation    = sum ( membership | parity | chain )
//	membership  = [ "not" ] "in" "{" expression { "," expression } "}"
//	parity      = [ "is" [ "not" ] ] ( "odd" | "even" )
//	chain       = { comparison sum } [ "(" "mod" sum ")" | "mod" sum ]
func (p *parser) expression() value {
	first := p.conjunction()
	if !p.token.is("or") {
		return first
	}
	operands := []value{first}
	for p.accept("or") {
		operands = append(operands, p.conjunction())
	}
	return join[ir.Or](p, operands)
}

func (p *parser) conjunction() value {
	first := p.negated()
	if !p.token.is("and") {
		return first
	}
	operands := []value{first}
	for p.accept("and") {
		operands = append(operands, p.negated())
	}
	return join[ir.And](p, operands)
}

func (p *parser) negated() value {
	nots := 0
	for p.accept("not") {
		nots++
	}
	v := p.relation()
	if nots > 0 {
		v.cond = p.condition(v)
	}
	if nots%2 == 1 {
		return p.negation(v)
	}
	return v
}

func (p *parser) relation() value {
	left := p.sum(modIsRemainder)
	switch {
	case isIn(p.token):
		return p.membership(left)
	case p.token.is("∉"):
		return p.negation(p.membership(left))
	case p.token.is("not") && isIn(p.peek(1)):
		p.take()
		return p.negation(p.membership(left))
	case p.token.isWord("is") || p.token.isWord("odd") || p.token.isWord("even"):
		return p.parity(left)
	case comparisonOf(p.token) != "":
		return p.chain(left)
	}
	return left
}

func isIn(t token) bool { return t.isWord("in") || t.is("∈") }

func (p *parser) membership(left value) value {
	at := p.take().start
	var equations []value
	p.set(func() {
		equations = append(equations, p.compare(ir.Eq, at, left, p.expression(), nil))
	})
	if equations == nil {
		return left // the parser has stopped
	}
	return join[ir.Or](p, equations)
}

// set reads braces, and calls element for each thing that they list.
func (p *parser) set(element func()) {
	if !p.token.is("{") {
		p.expected(`a set in braces, such as "{0, m-1}"`)
		return
	}
	p.open()
	element()
	for p.accept(",") || p.accept(";") {
		element()
	}
	p.close("}")
}

func (p *parser) parity(left value) value {
	at := p.token.start
	op := ir.Eq
	if p.acceptWord("is") && p.accept("not") {
		op = ir.Ne
	}
	remainder := 0
	if p.acceptWord("odd") {
		remainder = 1
	} else if !p.acceptWord("even") {
		p.expected(`"odd" or "even"; numbers compare by "=="`)
	}
	moduloTwo := p.multiply("%", at, left, constant(at, 2))
	return p.checked(p.compare(op, at, moduloTwo, constant(at, remainder), nil))
}

// comparisonOf returns the comparison that t stands for, or "".
func comparisonOf(t token) ir.Op {
	if t.kind != symbol {
		return ""
	}
	switch t.text {
	case "=", "≡":
		return ir.Eq
	case "≢":
		return ir.Ne
	case "==", "!=", "<", "<=", ">", ">=":
		return ir.Op(t.text)
	}
	return ""
}

func isCongruence(t token) bool { return t.is("≡") || t.is("≢") }

// chain reads what follows the first side in "1 <= i <= m-3" or "i ≡ j ≡ 0 (mod 2)".
func (p *parser) chain(first value) value {
	sides := append(make([]value, 0, 2), first)
	var signs []token
	role := modIsRemainder
	for comparisonOf(p.token) != "" {
		sign := p.take()
		if isCongruence(sign) {
			role = modIsModulus
		}
		signs = append(signs, sign)
		sides = append(sides, p.sum(role))
	}

	modulus := p.modulus()
	links := make([]value, len(signs))
	for n, sign := range signs {
		op := comparisonOf(sign)
		isEquation := op == ir.Eq || op == ir.Ne
		switch {
		case modulus == nil && isCongruence(sign):
			p.fail(sign.start, `a congruence needs its modulus, as in "m ≡ 1 (mod 2)"`)
		case modulus != nil && !isEquation:
			p.fail(sign.start, `%q takes no modulus: compare a remainder, as in "(i + j) %% m < 2"`, op)
		case modulus == nil && isEquation && mayMeanCongruence(sides[n], sides[n+1]):
			p.warn(sides[n+1].bareMod, `this "mod" is a remainder of the right side alone; `+
				`for a congruence write "a ≡ b (mod n)"`)
		}
		links[n] = p.compare(op, sign.start, sides[n], sides[n+1], modulus)
	}
	return join[ir.And](p, links)
}

// modulus reads "(mod n)" or "mod n", if one follows.
func (p *parser) modulus() *value {
	switch {
	case p.atModulus():
		p.open()
		p.take()
		n := p.sum(modIsModulus)
		p.close(")")
		return &n
	case p.acceptWord("mod"):
		n := p.sum(modIsModulus)
		return &n
	}
	return nil
}

// atModulus tells "(mod 2)" from "(mod + 2)", in which mod is a name.
func (p *parser) atModulus() bool {
	if !p.token.is("(") || !p.peek(1).isWord("mod") {
		return false
	}
	after := p.peek(2)
	return !p.isName(p.peek(1)) || after.kind == numeral || p.isName(after) || after.is("(")
}

// mayMeanCongruence reports whether "left = x mod n" would say something else
// on paper. It would not if left is a remainder itself.
func mayMeanCongruence(left, right value) bool {
	if right.bareMod == 0 || len(left.numbers) != 1 || len(right.numbers) != 1 || left.known != nil {
		return false
	}
	switch l := unnamed(left.numbers[0]).(type) {
	case ir.Mod, ir.Wrap:
		return false
	case ir.Var:
		_, byM := right.numbers[0].(ir.Wrap)
		return l == ir.M || !byM
	}
	return true
}
