package derivation

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/proof"
)

// notation is how one output language spells mathematics.
type notation struct {
	times, square, dots string
	atLeast, atMost     string
	equals, cross, once string // cross stands between a count and what is repeated
	lapName             string // a format for the number of a lap
	congruent           string // a format for a value, its residue and the modulus
	math                string // a format for a formula within prose
	code                func(string) string
}

var (
	plain = notation{
		square: "²", dots: "…", atLeast: " ≥ ", atMost: " ≤ ", congruent: "%s ≡ %d mod %d",
		equals: " = ", cross: " × ", once: "once", lapName: "L%d", math: "%s", code: text.Line,
	}
	// ascii writes formulas as a program would.
	ascii = notation{
		times: "*", square: "*m", dots: "...", atLeast: " >= ", atMost: " <= ", congruent: "%s %% %[3]d == %[2]d",
		equals: " == ", cross: " times ", once: "once", lapName: "L%d", math: "%s", code: text.Line,
	}
	latex = notation{
		square: "^2", dots: `\dots`, atLeast: ` \ge `, atMost: ` \le `, congruent: `%s \equiv %d \pmod{%d}`,
		equals: " = ", cross: ` \times `, once: `\mbox{once}`, lapName: "L_{%d}", math: "$%s$", code: typewriter,
	}
)

// typewriter quotes a user's text for LaTeX. No character of it stays active.
func typewriter(s string) string {
	var b strings.Builder
	for _, r := range text.Line(s) {
		switch {
		case r > '~':
			b.WriteByte('?')
		case strings.ContainsRune(`\{}$&#^_%~"<>|`+"`", r):
			fmt.Fprintf(&b, `\symbol{%d}`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `\texttt{` + b.String() + `}`
}

func (n notation) formula(format string, args ...any) string {
	return fmt.Sprintf(n.math, fmt.Sprintf(format, args...))
}

// moduli describes a set, whose First must be its least member.
func (n notation) moduli(set proof.Moduli) string {
	if set.First == set.Last {
		return n.formula("m = %d", set.First)
	}
	s := n.formula("m%s%d", n.atLeast, set.First)
	if set.Last != 0 {
		s = n.formula("%d%sm%[2]s%d", set.First, n.atMost, set.Last)
	}
	if set.Step == 2 {
		s = [...]string{"even ", "odd "}[set.First%2] + s
	} else if set.Step > 2 {
		s = n.formula(n.congruent, "m", set.First%set.Step, set.Step) + ", " + s
	}
	for _, a := range set.Assume {
		s += ", " + n.code(a.String())
	}
	return s
}

// polynomial has rational coefficients, of 1, m and m².
type polynomial [3]big.Rat

// inM restates a form in the index of a class as a polynomial in m itself.
func inM(set proof.Moduli, f proof.Form) *polynomial {
	var p polynomial

	// The index is (m - First)/Step.
	p[1].SetFrac64(int64(f.N), int64(set.Step))
	p[0].Mul(&p[1], big.NewRat(int64(-set.First), 1))
	p[0].Add(&p[0], big.NewRat(int64(f.C), 1))
	return &p
}

// addProduct adds the product of two linear polynomials.
func (p *polynomial) addProduct(f, g *polynomial) {
	for a := range 2 {
		for b := range 2 {
			p[a+b].Add(&p[a+b], new(big.Rat).Mul(&f[a], &g[b]))
		}
	}
}

// polynomial writes m/2+1, but (m-1)/2.
func (n notation) polynomial(p *polynomial) string {
	if !p[0].IsInt() {
		scale := new(big.Rat).SetInt(p[0].Denom())
		sign := ""
		if p[2].Sign() < 0 || p[2].Sign() == 0 && p[1].Sign() < 0 {
			sign = "-"
			scale.Neg(scale)
		}
		var scaled polynomial
		for power := range p {
			scaled[power].Mul(&p[power], scale)
		}
		return fmt.Sprintf("%s(%s)/%v", sign, n.polynomial(&scaled), p[0].Denom())
	}
	var terms []string
	for power := 2; power >= 0; power-- {
		term := n.term(p[power].Num(), [...]string{"", "m", "m" + n.square}[power])
		if !p[power].IsInt() {
			term += "/" + p[power].Denom().String()
		}
		terms = append(terms, term)
	}
	return sum(terms...)
}

// term writes a multiple of a variable.
func (n notation) term(c *big.Int, variable string) string {
	number := c.String()
	switch {
	case variable == "" || number == "0":
		return number
	case number == "1" || number == "-1":
		return strings.TrimSuffix(number, "1") + variable
	default:
		return number + n.times + variable
	}
}

func (n notation) multiple(c int, variable string) string {
	return n.term(big.NewInt(int64(c)), variable)
}

// sum joins signed terms, and leaves out zeros.
func sum(terms ...string) string {
	s := ""
	for _, term := range terms {
		if term == "0" {
			continue
		}
		if s != "" && term[0] != '-' {
			s += "+"
		}
		s += term
	}
	if s == "" {
		return "0"
	}
	return s
}

// list writes "a, b and c".
func list(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// numbered writes "color 1" or "colors 0 and 2".
func numbered(noun string, numbers []int) string {
	if len(numbers) > 1 {
		noun += "s"
	}
	return noun + " " + list(numerals(numbers))
}

func numerals(numbers []int) (texts []string) {
	for _, number := range numbers {
		texts = append(texts, strconv.Itoa(number))
	}
	return texts
}
