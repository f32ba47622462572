package dynamics

import (
	"fmt"
	"iter"
	"math/big"
	"strings"
)

// Site is the vertex (i, -i-k, k) of P0, or a vector between two such.
type Site struct{ I, K int }

// Cell is a point of P0 in a [Frame], by lane u and clock t, or a vector.
type Cell struct{ U, T int }

func (z Site) String() string { return fmt.Sprintf("(%d,%d)", z.I, z.K) }
func (z Cell) String() string { return fmt.Sprintf("(%d,%d)", z.U, z.T) }

// MarshalJSON writes z as [i,k].
func (z Site) MarshalJSON() ([]byte, error) { return fmt.Appendf(nil, "[%d,%d]", z.I, z.K), nil }

// MarshalJSON writes z as [u,t].
func (z Cell) MarshalJSON() ([]byte, error) { return fmt.Appendf(nil, "[%d,%d]", z.U, z.T), nil }

// Form is the function I·i + K·k + C on P0, modulo m.
type Form struct {
	I int `json:"i"`
	K int `json:"k"`
	C int `json:"c"`
}

// String writes f as in "i+2k".
func (f Form) String() string { return spell(term{f.I, "i"}, term{f.K, "k"}, term{f.C, ""}) }

type term struct {
	coef int
	name string
}

// spell writes a sum as a person would: no zero terms, and no coefficient 1.
func spell(terms ...term) string {
	var b strings.Builder
	for _, t := range terms {
		switch {
		case t.coef == 0:
		case t.coef == 1 && t.name != "":
			b.WriteString("+" + t.name)
		case t.coef == -1 && t.name != "":
			b.WriteString("-" + t.name)
		default:
			fmt.Fprintf(&b, "%+d%s", t.coef, t.name)
		}
	}
	if b.Len() == 0 {
		return "0"
	}
	return strings.TrimPrefix(b.String(), "+")
}

// plane is Z_m², known by m. Points have coordinates in 0..m-1; the vectors and
// coefficients that the package hands out have the least absolute value.
type plane int

func (p plane) size() int        { return int(p * p) }
func (p plane) index(z Site) int { return z.I*int(p) + z.K }
func (p plane) site(n int) Site  { return Site{n / int(p), n % int(p)} }
func (p plane) mod(x int) int    { return p.reduce(x%int(p) + int(p)) }

// reduce is x mod m for 0 ≤ x < 2m.
func (p plane) reduce(x int) int {
	if x >= int(p) {
		return x - int(p)
	}
	return x
}

// signed returns the residue of x that is nearest to 0.
func (p plane) signed(x int) int {
	x = p.mod(x)
	if 2*x > int(p) {
		return x - int(p)
	}
	return x
}

func (p plane) add(a, b Site) Site { return Site{p.reduce(a.I + b.I), p.reduce(a.K + b.K)} }

func (p plane) sub(a, b Site) Site { return p.add(a, Site{int(p) - b.I, int(p) - b.K}) }

func (p plane) vector(z Site) Site { return Site{p.signed(z.I), p.signed(z.K)} }

func (p plane) sites() iter.Seq2[int, Site] {
	return func(yield func(int, Site) bool) {
		for i := range int(p) {
			for k := range int(p) {
				if !yield(i*int(p)+k, Site{i, k}) {
					return
				}
			}
		}
	}
}

// inverse returns 1/x mod m, if x is a unit.
func (p plane) inverse(x int) (int, bool) {
	inverse := new(big.Int).ModInverse(big.NewInt(int64(p.mod(x))), big.NewInt(int64(p)))
	if inverse == nil {
		return 0, false
	}
	return int(inverse.Int64()), true
}

func (p plane) eval(f Form, z Site) int { return p.mod(f.I*z.I + f.K*z.K + f.C) }

// linear returns the form scale·(i·I + k·K).
func (p plane) linear(scale, i, k int) Form {
	return Form{I: p.signed(scale * i), K: p.signed(scale * k)}
}
