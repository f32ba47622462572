package refute

import (
	"cmp"
	"math"
	"slices"
)

// variable is m, i, j or k, or stands for a quotient or a remainder modulo m.
type variable int

const (
	varM variable = iota
	varI
	varJ
	varK
	firstDefined
)

type term struct {
	v    variable
	coef int
}

// linear is a sum of terms, in the order of their variables and none of them
// zero, and a constant. Its terms are never changed once it is made.
type linear struct {
	terms    []term
	constant int
}

func only(v variable) linear { return linear{terms: []term{{v, 1}}} }

func (x linear) coef(v variable) int {
	for _, t := range x.terms {
		if t.v == v {
			return t.coef
		}
	}
	return 0
}

func compareTerms(a, b []term) int {
	return slices.CompareFunc(a, b, func(s, t term) int {
		return cmp.Or(cmp.Compare(s.v, t.v), cmp.Compare(s.coef, t.coef))
	})
}

// work does arithmetic on a budget. Once it has given up, for want of steps or
// at an overflow, its results mean nothing.
type work struct {
	steps  int // that are left
	gaveUp bool
}

func (w *work) spend(steps int) {
	w.steps -= steps
	if w.steps < 0 {
		w.gaveUp = true
	}
}

// largest bounds all results, so that two of them can be added, or one negated.
const largest = math.MaxInt / 2

// mulAdd returns a*b + c, for c within the bound.
func (w *work) mulAdd(a, b, c int) int {
	const safe = 1 << 15 // most factors are this small, and need no division
	isSmall := -safe < a && a < safe && -safe < b && b < safe
	if !isSmall && a != 0 && (a == math.MinInt || b == math.MinInt || abs(b) > largest/abs(a)) {
		w.gaveUp = true
		return 0
	}
	result := a*b + c
	if abs(result) > largest {
		w.gaveUp = true
		return 0
	}
	return result
}

// combine returns a*x + b*y.
func (w *work) combine(a int, x linear, b int, y linear) linear {
	const allocation = 8 // steps
	w.spend(allocation + len(x.terms) + len(y.terms))
	sum := linear{
		terms:    make([]term, 0, len(x.terms)+len(y.terms)),
		constant: w.mulAdd(a, x.constant, w.mulAdd(b, y.constant, 0)),
	}
	for xs, ys := x.terms, y.terms; len(xs)+len(ys) > 0; {
		var next term
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].v < ys[0].v:
			next = term{xs[0].v, w.mulAdd(a, xs[0].coef, 0)}
			xs = xs[1:]
		case len(xs) == 0 || ys[0].v < xs[0].v:
			next = term{ys[0].v, w.mulAdd(b, ys[0].coef, 0)}
			ys = ys[1:]
		default:
			next = term{xs[0].v, w.mulAdd(a, xs[0].coef, w.mulAdd(b, ys[0].coef, 0))}
			xs, ys = xs[1:], ys[1:]
		}
		if next.coef != 0 {
			sum.terms = append(sum.terms, next)
		}
	}
	return sum
}

func (w *work) minus(x, y linear) linear { return w.combine(1, x, -1, y) }

func (w *work) plus(x linear, n int) linear { return linear{x.terms, w.mulAdd(1, n, x.constant)} }

func abs(n int) int { return max(n, -n) }
