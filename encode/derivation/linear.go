package derivation

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/tricycle/tricycle/gen/tour"
)

// linear is a form of a tour as a reader wants it: in m and two more variables,
// not in their indices.
type linear struct {
	inM   polynomial // of degree 1
	other [2]big.Rat
}

// frame says how the variables of a form follow from their indices. A step of 0
// means that the variable has one value, its base.
type frame struct {
	m     tour.Progression
	other [2]tour.Progression
	names [2]string
}

func frameOfLap(lap *tour.Lap) frame {
	return frame{lap.M, [2]tour.Progression{lap.I, lap.J}, [2]string{"i", "j"}}
}

// frameOfTour calls the index of a stage t. That of a leg is in none of its counts.
func frameOfTour(t *tour.Tour) frame {
	m := tour.Progression{Base: t.Class.First, Step: t.Class.Step}
	if t.Class.First == t.Class.Last {
		m.Step = 0
	}
	return frame{m: m, other: [2]tour.Progression{{Step: 1}}, names: [2]string{"t"}}
}

// of returns f + c.
func (in frame) of(f tour.Form, c int) *linear {
	var l linear
	constant := &l.inM[0]
	constant.Add(rational(f[0]), rational(c))

	// An index is (variable - Base)/Step.
	restate := func(coefficient *big.Rat, ofIndex int, p tour.Progression) {
		if p.Step != 0 {
			coefficient.SetFrac64(int64(ofIndex), int64(p.Step))
			constant.Sub(constant, new(big.Rat).Mul(coefficient, rational(p.Base)))
		}
	}
	restate(&l.inM[1], f[1], in.m)
	restate(&l.other[0], f[2], in.other[0])
	restate(&l.other[1], f[3], in.other[1])
	return &l
}

// turns returns how often a loop with that last index takes its body.
func (in frame) turns(last *tour.Form) *linear {
	if last == nil {
		return in.of(tour.Form{}, 1)
	}
	return in.of(*last, 1)
}

func rational(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func (l *linear) coefficients() []*big.Rat {
	return []*big.Rat{&l.inM[0], &l.inM[1], &l.other[0], &l.other[1]}
}

// add adds k·g to l, and returns l.
func (l *linear) add(k *big.Rat, g *linear) *linear {
	from := g.coefficients()
	for n, c := range l.coefficients() {
		c.Add(c, new(big.Rat).Mul(k, from[n]))
	}
	return l
}

func (l *linear) times(k *big.Rat) *linear { return new(linear).add(k, l) }

func (l *linear) minus(g *linear) *linear { return l.times(rational(1)).add(rational(-1), g) }

func (l *linear) equal(g *linear) bool {
	return slices.EqualFunc(l.coefficients(), g.coefficients(), func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// isInM reports whether l has no variable but m.
func (l *linear) isInM() bool { return l.other[0].Sign() == 0 && l.other[1].Sign() == 0 }

func floor(q *big.Rat) *big.Int { return new(big.Int).Div(q.Num(), q.Denom()) }

// modM drops the whole multiples of m from a coordinate.
func (l *linear) modM() *linear {
	ofM := &l.inM[1]
	ofM.Sub(ofM, new(big.Rat).SetInt(floor(ofM)))
	return l
}

// linear writes m-t-1, i+m/2 or (i+m-1)/2.
func (n notation) linear(l *linear, names [2]string) string {
	if l.isInM() {
		return n.polynomial(&l.inM)
	}
	if !l.other[0].IsInt() || !l.other[1].IsInt() {
		scale := big.NewRat(1, 1)
		for _, c := range l.coefficients() {
			scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(scale, c).Denom()))
		}
		return fmt.Sprintf("(%s)/%s", n.linear(l.times(scale), names), scale.RatString())
	}

	terms := []string{n.term(l.other[0].Num(), names[0]), n.term(l.other[1].Num(), names[1]), n.polynomial(&l.inM)}
	if sum(terms...)[0] == '-' && l.inM[1].Sign() > 0 {
		terms = []string{terms[2], terms[0], terms[1]}
	}
	return sum(terms...)
}
