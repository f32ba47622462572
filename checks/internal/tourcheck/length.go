package tourcheck

import (
	"math/big"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// Laps returns the number of laps in a tour, at the m of index n in its class.
// It is a polynomial in n of degree 2 at most.
func Laps(t *tour.Tour, n int) *big.Int {
	total := new(big.Int)
	if t.Opening != nil {
		total.SetInt64(1)
	}
	for _, stage := range t.Stages {
		perTurn := length(stage.Body)
		firstTurn := valueAt(perTurn, n)
		if stage.Last == nil {
			total.Add(total, firstTurn)
			continue
		}

		// The turns form an arithmetic series.
		last := valueAt(affine.Form(*stage.Last), n)
		lastTurn := sum(firstTurn, product(last, number(perTurn[affine.N+1])))
		twice := product(sum(last, number(1)), sum(firstTurn, lastTurn))
		total.Add(total, twice.Rsh(twice, 1))
	}
	return total
}

// Missing is m² less the laps of a tour, as a function of the index n of m.
type Missing struct {
	tour *tour.Tour
	// Twice the function is a·n² + b·n + c.
	a, b, c *big.Int
}

// MissingLaps returns what t lacks to be a Hamilton cycle.
func MissingLaps(t *tour.Tour) Missing {
	missing := Missing{tour: t}
	at0, at1, at2 := missing.at(0), missing.at(1), missing.at(2)
	firstDifference := difference(at1, at0)
	missing.a = difference(difference(at2, at1), firstDifference)
	missing.b = difference(sum(firstDifference, firstDifference), missing.a)
	missing.c = sum(at0, at0)
	return missing
}

func (f Missing) at(n int) *big.Int {
	m := valueAt(ClassScope(f.tour.Class).M, n)
	return difference(product(m, m), Laps(f.tour, n))
}

// IsZero reports whether the function is the zero polynomial.
func (f Missing) IsZero() bool { return f.a.Sign() == 0 && f.b.Sign() == 0 && f.c.Sign() == 0 }

// Root returns an index in the class at which a checked tour from the origin
// lacks nothing. As it cannot have more than m² laps, such an index is a minimum:
// an end of the class, or next to the vertex of the parabola.
func (f Missing) Root() (n *big.Int, found bool) {
	class := f.tour.Class
	last := number((class.Last - class.First) / class.Step)
	candidates := []*big.Int{number(0), last}
	if f.a.Sign() > 0 {
		vertex := new(big.Int).Div(difference(number(0), f.b), sum(f.a, f.a))
		candidates = append(candidates, vertex, sum(vertex, number(1)))
	}

	for _, n := range candidates {
		inClass := n.Sign() >= 0 && (class.Last == 0 || n.Cmp(last) <= 0)
		value := sum(product(sum(product(f.a, n), f.b), n), f.c)
		if inClass && value.Sign() == 0 {
			return n, true
		}
	}
	return nil, false
}

// valueAt returns f at an index n of m, with each loop in its first turn.
func valueAt(f affine.Form, n int) *big.Int {
	return sum(number(f[affine.One]), product(number(f[affine.N]), number(n)))
}

func number(n int) *big.Int             { return big.NewInt(int64(n)) }
func sum(a, b *big.Int) *big.Int        { return new(big.Int).Add(a, b) }
func difference(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func product(a, b *big.Int) *big.Int    { return new(big.Int).Mul(a, b) }
