package rule

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// value is a checked expression: a number, a tuple of numbers, or a condition.
type value struct {
	pos     lexer.Position
	numbers []ir.Expr
	cond    ir.Cond
	known   *big.Int // set if the value is a constant number
	size    int      // operands, with every name expanded
}

// scope turns syntax into IR. It keeps the first error and goes on with
// harmless values, so that the methods read like the grammar.
type scope struct {
	src   source
	names map[string]value
	err   error
}

func newScope(src source) *scope {
	sc := &scope{src: src, names: map[string]value{}}
	for v := ir.M; v <= ir.S; v++ {
		sc.names[v.String()] = value{numbers: []ir.Expr{v}, size: 1}
	}
	return sc
}

func (sc *scope) fail(pos lexer.Position, format string, args ...any) {
	if sc.err == nil {
		sc.err = sc.src.errorf(pos, format, args...)
	}
}

// made checks the limits on a value that an operator has just made.
func (sc *scope) made(v value) value {
	if v.size > MaxOperands {
		sc.fail(v.pos, "with its names expanded, the rule passes the limit of %d operands", MaxOperands)
		v.size = 1
	}
	if v.known != nil && v.known.BitLen() > 63 {
		sc.fail(v.pos, "this constant overflows 64 bits")
		v.known = big.NewInt(1)
	}
	return v
}

func (sc *scope) number(v value) ir.Expr {
	if len(v.numbers) != 1 {
		sc.fail(v.pos, "expected a number here, not %s", v.kind())
		return ir.Const(1)
	}
	return v.numbers[0]
}

func (sc *scope) condition(v value) ir.Cond {
	if v.cond == nil {
		sc.fail(v.pos, `expected a condition such as "s == 0" here, not %s`, v.kind())
		return ir.Bool(true)
	}
	return v.cond
}

func (v value) kind() string {
	switch n := len(v.numbers); n {
	case 0:
		return "a condition"
	case 1:
		return "a number"
	default:
		return "a tuple of " + strconv.Itoa(n)
	}
}

func (sc *scope) expression(e *expression) value {
	return join[ir.Or](sc, e.Operands, func(c *conjunction) value {
		return join[ir.And](sc, c.Operands, sc.negation)
	})
}

// join lowers the operands of "and" or "or".
func join[J interface {
	ir.And | ir.Or
	ir.Cond
}, Node *conjunction | *comparison](sc *scope, nodes []Node, lower func(Node) value) value {
	first := lower(nodes[0])
	if len(nodes) == 1 {
		return first
	}
	conds, size := J{sc.condition(first)}, first.size
	for _, node := range nodes[1:] {
		v := lower(node)
		conds, size = append(conds, sc.condition(v)), size+v.size
	}
	return sc.made(value{pos: first.pos, cond: conds, size: size})
}

func (sc *scope) negation(c *comparison) value {
	v := sc.comparison(c)
	if len(c.Nots) > 0 {
		if v.cond = sc.condition(v); len(c.Nots)%2 == 1 {
			v.cond = ir.Not{C: v.cond}
		}
	}
	return v
}

func (sc *scope) comparison(c *comparison) value {
	left := sc.sum(c.First)
	if len(c.Rest) == 0 {
		return left
	}
	var chain ir.And
	size := 0
	for _, link := range c.Rest {
		right := sc.sum(link.Right)
		chain, size = append(chain, sc.compare(link, left, right)), size+left.size+right.size
		left = right
	}
	if len(chain) == 1 {
		return sc.made(value{pos: c.Pos, cond: chain[0], size: size})
	}
	return sc.made(value{pos: c.Pos, cond: chain, size: size})
}

func (sc *scope) compare(link *compared, left, right value) ir.Cond {
	op := ir.Op(link.Op)
	switch {
	case left.cond != nil || len(left.numbers) != len(right.numbers):
		sc.fail(link.Pos, "cannot compare %s with %s", left.kind(), right.kind())
		return ir.Bool(true)
	case len(left.numbers) == 1:
		return ir.Compare{Op: op, L: left.numbers[0], R: right.numbers[0]}
	}
	var parts []ir.Cond
	for n, l := range left.numbers {
		parts = append(parts, ir.Compare{Op: op, L: l, R: right.numbers[n]})
	}
	if op == ir.Ne {
		return ir.Or(parts)
	}
	if op != ir.Eq {
		sc.fail(link.Pos, `tuples compare by "==" and "!=" only`)
	}
	return ir.And(parts)
}

func (sc *scope) sum(s *sum) value {
	first := sc.product(s.First)
	if len(s.Rest) == 0 {
		return first
	}
	terms := ir.Sum{{Coef: 1, X: sc.number(first)}}
	total := value{pos: first.pos, known: first.known, size: first.size}
	for _, next := range s.Rest {
		v, sign := sc.product(next.Right), 1
		if next.Op == "-" {
			sign = -1
		}
		terms = append(terms, ir.Term{Coef: sign, X: sc.number(v)})
		total.size += v.size
		total.known = fold((*big.Int).Add, total.known, fold((*big.Int).Mul, v.known, big.NewInt(int64(sign))))
		total = sc.made(total)
	}
	total.numbers = []ir.Expr{terms}
	return total
}

// fold applies op if both operands are constants.
func fold(op func(z, x, y *big.Int) *big.Int, x, y *big.Int) *big.Int {
	if x == nil || y == nil {
		return nil
	}
	return op(new(big.Int), x, y)
}

func (sc *scope) product(p *product) value {
	v := sc.operand(p.First)
	for _, f := range p.Rest {
		right := sc.operand(f.Right)
		next := value{pos: v.pos, size: v.size + right.size}
		x, y := sc.number(v), sc.number(right)
		var e ir.Expr
		switch {
		case f.Op == "*" && v.known != nil:
			e, next.known = scale(v.known, y), fold((*big.Int).Mul, v.known, right.known)
		case f.Op == "*" && right.known != nil:
			e = scale(right.known, x)
		case f.Op == "*":
			sc.fail(f.Pos, `one side of "*" must be a constant`)
			return v
		case f.Op == "%" && isModulus(y):
			e = ir.Wrap{X: x}
		case right.known == nil || right.known.Sign() <= 0:
			sc.fail(right.pos, `"/" takes a positive constant on its right, and "%%" that or m`)
			return v
		case f.Op == "/":
			e, next.known = ir.Div{X: x, By: int(right.known.Int64())}, fold((*big.Int).Div, v.known, right.known)
		default:
			e, next.known = ir.Mod{X: x, By: int(right.known.Int64())}, fold((*big.Int).Mod, v.known, right.known)
		}
		next.numbers = []ir.Expr{e}
		v = sc.made(next)
	}
	return v
}

func scale(by *big.Int, x ir.Expr) ir.Expr { return ir.Sum{{Coef: int(by.Int64()), X: x}} }

func isModulus(e ir.Expr) bool {
	if let, ok := e.(*ir.Let); ok {
		return isModulus(let.Value)
	}
	v, ok := e.(ir.Var)
	return ok && v == ir.M
}

func (sc *scope) operand(o *operand) value {
	v := sc.unsigned(o)
	v.pos = o.Pos
	if len(o.Signs) > 0 {
		x, minusOne := sc.number(v), big.NewInt(-1)
		if len(o.Signs)%2 == 1 {
			v.numbers, v.known = []ir.Expr{scale(minusOne, x)}, fold((*big.Int).Mul, v.known, minusOne)
		}
	}
	return v
}

func (sc *scope) unsigned(o *operand) value {
	switch {
	case o.Number != nil:
		n, err := strconv.Atoi(*o.Number)
		if err != nil {
			sc.fail(o.Pos, "this constant overflows 64 bits")
		}
		return value{numbers: []ir.Expr{ir.Const(n)}, known: big.NewInt(int64(n)), size: 1}
	case o.Name != nil:
		v, ok := sc.names[strings.ToLower(*o.Name)]
		if !ok {
			sc.fail(o.Pos, `unknown name %.40q: there are m, i, j, k, s and the names of earlier "let" lines`, *o.Name)
			return sc.names["m"]
		}
		return v
	case len(o.Group) == 1:
		return sc.expression(o.Group[0])
	}
	tuple := value{pos: o.Pos}
	for _, e := range o.Group {
		v := sc.expression(e)
		tuple.numbers, tuple.size = append(tuple.numbers, sc.number(v)), tuple.size+v.size
	}
	return sc.made(tuple)
}
