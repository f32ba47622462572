// Package symbolic computes with integers that depend linearly on m and on a
// lane. Every question must have one answer for all the m and lanes in play;
// where it has not, the computation is abandoned with a signal that says how to
// split them, and is run again on each part.
//
// Signals travel as panics, since any comparison may raise one. [Catch] takes
// them, and none leaves package derive.
package symbolic

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
)

// Form is C + N·n + X·x + T·t, for the index n of m in its class, the index x
// of a lane in its family, and the round t of a repeated move.
type Form struct{ C, N, X, T int }

// Int returns the constant c.
func Int(c int) Form { return Form{C: c} }

// One is the constant 1.
var One = Int(1)

// From converts a derivation's form.
func From(f proof.Form) Form { return Form{C: f.C, N: f.N, X: f.X} }

// Proof converts f, which must not depend on t, for a derivation.
func (f Form) Proof() proof.Form { return proof.Form{C: f.C, N: f.N, X: f.X} }

// IsConst reports whether f depends on nothing.
func (f Form) IsConst() bool { return f == Int(f.C) }

// Add returns f + g.
func (f Form) Add(g Form) Form {
	return Form{Add(f.C, g.C), Add(f.N, g.N), Add(f.X, g.X), Add(f.T, g.T)}
}

// Sub returns f - g.
func (f Form) Sub(g Form) Form { return f.Add(g.Neg()) }

// Neg returns -f.
func (f Form) Neg() Form { return Form{-f.C, -f.N, -f.X, -f.T} }

// Plus returns f + c.
func (f Form) Plus(c int) Form {
	f.C = Add(f.C, c)
	return f
}

// Times returns c·f.
func (f Form) Times(c int) Form { return Form{Mul(f.C, c), Mul(f.N, c), Mul(f.X, c), Mul(f.T, c)} }

// AtLane returns f at the lane of index x.
func (f Form) AtLane(x Form) Form { return Form{C: f.C, N: f.N, T: f.T}.Add(x.Times(f.X)) }

// AtRound returns f in round t.
func (f Form) AtRound(t Form) Form { return Form{C: f.C, N: f.N, X: f.X}.Add(t.Times(f.T)) }

const overflow = "its numbers overflow 64 bits"

// Add returns a + b, or gives up. Like [Mul] it never returns the least int, so
// negation is safe.
func Add(a, b int) int {
	sum := a + b
	wrapped := (sum > a) != (b > 0)
	if wrapped || sum == math.MinInt {
		GiveUp(overflow)
	}
	return sum
}

// Mul returns a·b, or gives up.
func Mul(a, b int) int {
	high, low := bits.Mul64(uint64(Abs(a)), uint64(Abs(b)))
	if high != 0 || low > math.MaxInt {
		GiveUp(overflow)
	}
	return a * b
}

// Abs returns |a|.
func Abs(a int) int { return max(a, -a) }

// Content returns the greatest common divisor of some numbers, or 0 if all are.
func Content(numbers ...int) (g int) {
	for _, n := range numbers {
		g = torus.GCD(g, n)
	}
	return g
}

// Signal is why a class of m has no single argument.
type Signal interface{ signal() }

// The signals.
type (
	// Threshold parts the n below At from the rest.
	Threshold struct{ At int }
	// Residues parts n by its residue mod By.
	Residues struct{ By int }
	// Guard parts m by the outcome of the comparison that is spelled as Text.
	Guard struct{ Text string }
	// Stuck says why the method does not apply.
	Stuck struct{ Reason string }
)

func (Threshold) signal() {}
func (Residues) signal()  {}
func (Guard) signal()     {}
func (Stuck) signal()     {}

// Halt carries an error, such as that of a context, past all splitting.
type Halt struct{ Err error }

// GiveUp raises [Stuck].
func GiveUp(format string, args ...any) { panic(Stuck{fmt.Sprintf(format, args...)}) }

// Catch runs f, and returns the signal of type S if f raises one.
func Catch[S any](f func()) (signal S, raised bool) {
	defer func() {
		if r := recover(); r != nil {
			signal, raised = r.(S)
			if !raised {
				panic(r)
			}
		}
	}()
	f()
	return signal, false
}
