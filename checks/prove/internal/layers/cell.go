package layers

import (
	"iter"
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// The columns of a row. Quotients by constants take those from colQ on.
const (
	colC = iota
	colN
	colS
	colI
	colK
	colQ
	columns = colQ + 7
)

// maxRows bounds the growth of Fourier–Motzkin elimination.
const maxRows = 500

// row is a linear form. As a constraint it says that the form is at least 0.
type row [columns]int

func lift(f symbolic.Form) row { return row{colC: f.C, colN: f.N} }

// form returns the part of r that does not depend on the vertex.
func (r row) form() symbolic.Form { return symbolic.Form{C: r[colC], N: r[colN]} }

// endsAt reports whether r has nothing beyond a column.
func (r row) endsAt(col int) bool { return symbolic.Content(r[col+1:]...) == 0 }

// add returns r + c·other.
func (r row) add(c int, other row) row {
	for col, x := range other {
		if x != 0 {
			r[col] = symbolic.Add(r[col], symbolic.Mul(c, x))
		}
	}
	return r
}

func (r row) times(c int) row { return row{}.add(c, r) }
func (r row) plus(c int) row  { return r.add(c, row{colC: 1}) }

// not returns the opposite constraint.
func (r row) not() row { return r.times(-1).plus(-1) }

// polytope is the integer points that meet some constraints.
type polytope []row

// with adds a constraint in place, rounded towards the integer points. It
// reports false if the constraint is absurd.
func (p *polytope) with(r row) bool {
	g := symbolic.Content(r[colN:]...)
	if g == 0 {
		return r[colC] >= 0
	}
	if g > 1 {
		for col := range r {
			r[col] = ir.FloorDiv(r[col], g)
		}
	}

	// Of two parallel constraints, the one with the smaller constant implies the other.
	for n := range *p {
		if old := &(*p)[n]; [columns - 1]int(old[colN:]) == [columns - 1]int(r[colN:]) {
			old[colC] = min(old[colC], r[colC])
			return true
		}
	}
	*p = append(*p, r)
	return true
}

// meet returns p with more constraints, or nil if that is seen to be empty.
func (p polytope) meet(b *symbolic.Budget, rows ...row) polytope {
	q := append(make(polytope, 0, len(p)+len(rows)), p...)
	for _, r := range rows {
		possible := q.with(r)
		if !possible {
			return nil
		}
	}
	if q.shadow(b, colC) == nil {
		return nil
	}
	return q
}

// shadow eliminates the columns beyond last. The result holds the projection
// of p, and is nil if p is seen to be empty.
func (p polytope) shadow(b *symbolic.Budget, last int) polytope {
	for p != nil {
		b.Spend(5 * len(p))
		if zero, col := p.equation(last); col != 0 {
			p = p.substitute(zero, col)
			continue
		}
		col := p.cheapest(last)
		if col == 0 {
			return p
		}
		p = p.eliminate(b, col)
	}
	return nil
}

// eliminate is a step of Fourier–Motzkin: it pairs each lower bound on a column
// with each upper bound. It returns nil if a pair is absurd.
func (p polytope) eliminate(b *symbolic.Budget, col int) polytope {
	next := make(polytope, 0, len(p))
	for _, r := range p {
		if r[col] == 0 {
			next = append(next, r)
		}
	}
	for _, low := range p {
		if low[col] <= 0 {
			continue
		}
		for n := range p {
			high := &p[n]
			if high[col] >= 0 {
				continue
			}
			possible := next.with(low.times(-high[col]).add(low[col], *high))
			if !possible {
				return nil
			}
		}
		// Each new row has been compared with the others, some 16 to a step.
		b.Spend(2*len(p) + len(p)*len(next)/16)
		if len(next) > maxRows {
			symbolic.GiveUp("its guards are too intricate")
		}
	}
	return next
}

// equation finds a row that is 0 throughout p and has 1 in a column beyond last.
func (p polytope) equation(last int) (row, int) {
	for _, r := range p {
		offset := slices.Index(r[last+1:], 1)
		if offset < 0 {
			continue
		}
		col := last + 1 + offset
		for n := range p {
			// The first two tests only spare most rows the third.
			if p[n][colC] == -r[colC] && p[n][col] == -1 && p[n] == r.times(-1) {
				return r, col
			}
		}
	}
	return row{}, 0
}

// substitute eliminates a column exactly, by an equation.
func (p polytope) substitute(zero row, col int) polytope {
	next := make(polytope, 0, len(p))
	for _, r := range p {
		possible := next.with(r.add(-r[col], zero))
		if !possible {
			return nil
		}
	}
	return next
}

// cheapest picks a column to eliminate, or 0 if none is left. It prefers those
// whose lower or upper bounds are all whole, as they lose nothing to rounding.
func (p polytope) cheapest(last int) (best int) {
	least := 0
	for col := columns - 1; col > last; col-- {
		var lows, highs, steepLow, steepHigh int
		for n := range p {
			if c := p[n][col]; c > 0 {
				lows++
				steepLow = max(steepLow, c)
			} else if c < 0 {
				highs++
				steepHigh = max(steepHigh, -c)
			}
		}
		cost := lows * highs
		if min(steepLow, steepHigh) > 1 {
			cost += maxRows * maxRows
		}
		if lows+highs > 0 && (best == 0 || cost < least) {
			best, least = col, cost
		}
	}
	return best
}

// thin returns a constraint of p, among those that fit, which nowhere in p has
// more than width to spare.
func (p polytope) thin(b *symbolic.Budget, width int, fits func(row) bool) (row, bool) {
	// The thinnest is sought first, as it needs the fewest lines.
	for _, spare := range slices.Compact([]int{0, min(2, width), width}) {
		for _, r := range p {
			if fits(r) && p.meet(b, r.plus(-spare-1)) == nil {
				return r, true
			}
		}
	}
	return row{}, false
}

// levels yields r, r-1, r-2, … for a thin constraint r, until their zeros hold p.
func (p polytope) levels(b *symbolic.Budget, r row) iter.Seq[row] {
	return func(yield func(row) bool) {
		for r := r; yield(r) && p.meet(b, r.plus(-1)) != nil; {
			r = r.plus(-1)
		}
	}
}
