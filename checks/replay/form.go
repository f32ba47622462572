package replay

import (
	"math"
	"math/bits"

	"github.com/tricycle/tricycle/gen/proof"
)

// form is a linear form over the integers. Entry 0 is the constant, and entry 1
// belongs to the index n of m. A [region] or [branch] names the others.
type form [12]int

const unit, index = 0, 1

func constant(c int) form { return form{}.add(c, form{unit: 1}) }

func variable(v int) (f form) {
	f[v] = 1
	return f
}

// add returns f + c·g.
func (f form) add(c int, g form) form {
	for v := range g {
		if g[v] != 0 {
			f[v] = add(f[v], mul(c, g[v]))
		}
	}
	return f
}

func (f form) minus(g form) form { return f.add(-1, g) }
func (f form) times(c int) form  { return form{}.add(c, f) }

func (f form) plus(c int) form {
	f[unit] = add(f[unit], c)
	return f
}

// opposite is at least 0 exactly where f is not.
func (f form) opposite() form { return constant(-1).minus(f) }

// content returns the greatest common divisor of the variables' coefficients.
func (f *form) content() (g int) {
	for _, c := range f[index:] {
		g = gcd(g, c)
	}
	return g
}

// divisibleBy reports whether all values of f are multiples of d > 0.
func (f form) divisibleBy(d int) bool { return f[unit]%d == 0 && f.content()%d == 0 }

const overflow = "its numbers overflow 64 bits"

// add and mul never return the least int, so negation is safe.
func add(a, b int) int {
	require(b <= 0 || a <= math.MaxInt-b, overflow)
	require(b > 0 || a > math.MinInt-b, overflow)
	return a + b
}

func mul(a, b int) int {
	high, low := bits.Mul64(uint64(abs(a)), uint64(abs(b)))
	require(high == 0 && low <= math.MaxInt, overflow)
	return a * b
}

func abs(a int) int { return max(a, -a) }

// gcd is the checker's own, as all its arithmetic is.
func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}

// The variables of a region besides n.
const lane, round = 2, 3

// region is the points with 0 ≤ n ≤ top, 0 ≤ lane ≤ lastLane(n) and
// 0 ≤ round ≤ lastRound(n, lane). A negative top is no bound.
type region struct {
	m                   form
	top                 int
	lastLane, lastRound form
}

// classOf returns the region of a set of moduli, with one lane and one round.
func classOf(set proof.Moduli) region {
	switch set.Last {
	case 0:
		return region{m: form{set.First, set.Step}, top: -1}
	case set.First:
		return region{m: form{set.First}}
	}
	return region{m: form{set.First, set.Step}, top: (set.Last - set.First) / set.Step}
}

// read converts a derivation's form, which may use only variables that vary.
func (r *region) read(f proof.Form) form {
	require((f.N == 0 || r.top != 0) && (f.X == 0 || r.lastLane != form{}), "a form has a stray variable")
	return form{}.add(1, form{unit: f.C, index: f.N, lane: f.X})
}

// proves reports whether f ≥ 0 throughout r, by looking where f is least.
func (r *region) proves(f form) bool {
	// A variable that raises f is left at 0. One that lowers it goes to its last
	// value, which depends only on the variables that are still to come.
	if f[round] < 0 {
		f = f.add(f[round], r.lastRound)
	}
	if f[lane] < 0 {
		f = f.add(f[lane], r.lastLane)
	}
	if f[index] < 0 {
		return r.top >= 0 && f[unit] >= 0 && f[unit]/-f[index] >= r.top
	}
	return f[unit] >= 0
}

// less reports whether f < g throughout r.
func (r *region) less(f, g form) bool { return r.proves(g.minus(f).plus(-1)) }

// between reports whether low ≤ f ≤ high throughout r.
func (r *region) between(low, f, high form) bool {
	return r.proves(f.minus(low)) && r.proves(high.minus(f))
}

// reduce subtracts the multiple of m that puts f in 0..m-1 where all variables
// are 0.
func (r *region) reduce(f form) form {
	q := f[unit] / r.m[unit]
	if f[unit]%r.m[unit] < 0 {
		q--
	}
	return f.add(-q, r.m)
}

// clears reports whether f mod m is at least low throughout r.
func (r *region) clears(f form, low int) bool {
	return r.between(constant(low), r.reduce(f), r.m.plus(-1))
}

// avoids reports whether f is nowhere in r a multiple of m: it stays between
// two of them, or misses a divisor of m.
func (r *region) avoids(f form) bool {
	if r.clears(f, 1) {
		return true
	}
	// This divides every m, and every difference of two values of f.
	divisor := gcd(f.content(), gcd(r.m[unit], r.m[index]))
	return f[unit]%divisor != 0
}
