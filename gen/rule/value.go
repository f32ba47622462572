package rule

import (
	"math/big"
	"strconv"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// value is a checked expression: a number, a tuple of numbers, or a condition.
// The grammar has one kind of expression, since a "(" may open any of the three.
type value struct {
	at      int
	numbers []ir.Expr
	cond    ir.Cond
	known   *big.Int // set if the value is a constant number
	size    int      // operands, with every name expanded
	bareMod int      // the place of a "mod" outside all parentheses, or 0
}

func constant(at, n int) value {
	return value{at: at, numbers: []ir.Expr{ir.Const(n)}, known: big.NewInt(int64(n)), size: 1}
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

// checked holds a value that an operator has just made to the limits.
func (p *parser) checked(v value) value {
	if v.size > MaxOperands {
		p.fail(v.at, "with its names expanded, the rule passes the limit of %d operands", MaxOperands)
		v.size = 1
	}
	if v.known != nil && v.known.BitLen() > 63 {
		p.fail(v.at, "this constant overflows 64 bits")
		v.known = big.NewInt(1)
	}
	return v
}

// number returns v, which must be a number.
func (p *parser) number(v value) ir.Expr {
	if len(v.numbers) != 1 {
		p.fail(v.at, "expected a number here, not %s", v.kind())
		return ir.Const(1)
	}
	return v.numbers[0]
}

// condition returns v, which must be a condition.
func (p *parser) condition(v value) ir.Cond {
	if v.cond == nil {
		p.fail(v.at, `expected a condition such as "s == 0" or "i in {0, 1}" here, not %s`, v.kind())
		return ir.Bool(true)
	}
	return v.cond
}

// fold applies op if both operands are constants.
func fold(op func(z, x, y *big.Int) *big.Int, x, y *big.Int) *big.Int {
	if x == nil || y == nil {
		return nil
	}
	return op(new(big.Int), x, y)
}

func scale(by *big.Int, x ir.Expr) ir.Expr { return ir.Sum{{Coef: int(by.Int64()), X: x}} }

func (p *parser) negative(v value) value {
	minusOne := big.NewInt(-1)
	v.numbers = []ir.Expr{scale(minusOne, p.number(v))}
	v.known = fold((*big.Int).Mul, v.known, minusOne)
	return v
}

// multiply applies "*", "/" or "%", whose place is at.
func (p *parser) multiply(op string, at int, left, right value) value {
	x, y := p.number(left), p.number(right)
	var result ir.Expr
	var known *big.Int
	switch {
	case op == "*" && left.known != nil:
		result = scale(left.known, y)
		known = fold((*big.Int).Mul, left.known, right.known)
	case op == "*" && right.known != nil:
		result = scale(right.known, x)
	case op == "*":
		p.fail(at, `one side of "*" must be a constant`)
		return left
	case op == "%" && isVariable(y, ir.M):
		result = ir.Wrap{X: x}
	case right.known == nil || right.known.Sign() <= 0:
		p.fail(right.at, `"/" takes a positive constant on its right, and "%%" or "mod" that or m`)
		return left
	case op == "/":
		result = ir.Div{X: x, By: int(right.known.Int64())}
		known = fold((*big.Int).Div, left.known, right.known)
	default:
		result = ir.Mod{X: x, By: int(right.known.Int64())}
		known = fold((*big.Int).Mod, left.known, right.known)
	}
	return p.checked(value{at: left.at, numbers: []ir.Expr{result}, known: known, size: left.size + right.size})
}

// unnamed returns what e stands for, if it is a name.
func unnamed(e ir.Expr) ir.Expr {
	for {
		let, isLet := e.(*ir.Let)
		if !isLet {
			return e
		}
		e = let.Value
	}
}

func isVariable(e ir.Expr, v ir.Var) bool {
	found, ok := unnamed(e).(ir.Var)
	return ok && found == v
}

// compare relates two numbers or two tuples. With a modulus, it relates the
// remainder of their difference to zero.
func (p *parser) compare(op ir.Op, at int, left, right value, modulus *value) value {
	result := value{at: left.at, cond: ir.Bool(true), size: left.size + right.size}
	if left.cond != nil || len(left.numbers) != len(right.numbers) {
		p.fail(at, "cannot compare %s with %s", left.kind(), right.kind())
		return result
	}

	// A name for a long tuple makes many comparisons of little text, even in a
	// "let" that no guard uses.
	p.comparisons += len(left.numbers)
	p.checked(value{at: at, size: p.comparisons})
	if p.err != nil {
		return result
	}

	parts := make([]ir.Cond, len(left.numbers))
	for n, l := range left.numbers {
		r := right.numbers[n]
		if modulus != nil {
			difference := value{at: left.at, numbers: []ir.Expr{ir.Sum{{Coef: 1, X: l}, {Coef: -1, X: r}}}}
			l = p.number(p.multiply("%", at, difference, *modulus))
			r = ir.Const(0)
			result.size += modulus.size + 1
		}
		parts[n] = ir.Compare{Op: op, L: l, R: r}
	}

	switch {
	case len(parts) == 1:
		result.cond = parts[0]
	case op == ir.Eq:
		result.cond = ir.And(parts)
	case op == ir.Ne:
		result.cond = ir.Or(parts)
	default:
		p.fail(at, `tuples compare by "==" and "!=" only`)
	}
	return result
}

// junction is "and" or "or".
type junction interface {
	ir.And | ir.Or
	ir.Cond
}

// join makes one condition of several. A single operand may be of any kind.
func join[J junction](p *parser, operands []value) value {
	if len(operands) == 1 {
		return p.checked(operands[0])
	}
	conds := make(J, len(operands))
	size := 0
	for n, v := range operands {
		conds[n] = p.condition(v)
		size += v.size
	}
	return p.checked(value{at: operands[0].at, cond: conds, size: size})
}

func (p *parser) negation(v value) value {
	v.cond = ir.Not{C: p.condition(v)}
	return v
}
