package proof

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Moduli is the set of m = First + Step·n, for n = 0, 1, 2, …, that meet some
// assumptions. It ends with Last, which is such an m, or never if Last is 0.
type Moduli struct {
	First  int          `json:"first"`
	Step   int          `json:"step"`
	Last   int          `json:"last,omitempty"`
	Assume []Assumption `json:"assume,omitempty"`
}

// maxWork bounds the operands that one [Moduli.Least] evaluates.
const maxWork = 1 << 25

// Least returns the least member of s that is at least from, or 0 if there is
// none. The assumptions are those of r, whose requirement plays no part.
func (s Moduli) Least(ctx context.Context, r *rule.Rule, from int) (int, error) {
	if s.Step < 1 || s.First < 2 || max(s.First, s.Step, s.Last, from) > math.MaxInt/4 {
		return 0, fmt.Errorf("%w: the moduli from %d in steps of %d are out of range",
			torus.ErrUndecided, s.First, s.Step)
	}
	guards, err := s.guards(r)
	if err != nil {
		return 0, err
	}
	m := s.termFrom(from)
	last := cmp.Or(s.Last, math.MaxInt)

	// Guards can be evaluated only up to a limit. If they repeat, one period shows all.
	limit := math.MaxInt
	if len(guards) > 0 {
		limit = r.Program().MaxM()
		if p := period(guards, s.Step, m, limit); p > 0 {
			last = min(last, m+p-1)
		}
	}

	operands := 0
	for _, guard := range guards {
		ir.Inspect(guard, func(ir.Expr) { operands++ })
	}
	for work := 0; m <= last; work += operands {
		if m > limit || work > maxWork {
			return 0, fmt.Errorf("%w: no m below %d meets %.200v, and larger ones were not tried",
				torus.ErrUndecided, m, s.Assume)
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		skip := s.ruledOut(guards, m)
		switch skip {
		case 0:
			return m, nil
		case forever:
			return 0, nil
		}
		m = s.termFrom(m + int(min(skip, torus.MaxM)))
	}
	return 0, nil
}

// termFrom returns the least First + Step·n that is at least m.
func (s Moduli) termFrom(m int) int {
	n := max(0, m-s.First+s.Step-1) / s.Step
	return s.First + n*s.Step
}

// ruledOut returns a number of consecutive moduli from m on that miss an
// assumption. It is 0 only if m meets them all.
func (s Moduli) ruledOut(guards []ir.Compare, m int) (count uint64) {
	for n, guard := range guards {
		at := probe{m, forever}
		holds := at.test(guard)
		if holds != s.Assume[n].Holds {
			count = max(count, at.steady)
		}
	}
	return count
}

// Has reports whether m is a member of s, as [Moduli.Least] sees it.
func (s Moduli) Has(ctx context.Context, r *rule.Rule, m int) (bool, error) {
	if m < s.First || s.Last != 0 && m > s.Last || s.Step > 0 && (m-s.First)%s.Step != 0 {
		return false, nil
	}
	s.Last = m
	least, err := s.Least(ctx, r, m)
	return least == m, err
}

// guards returns the comparisons of r that s assumes.
func (s Moduli) guards(r *rule.Rule) ([]ir.Compare, error) {
	if len(s.Assume) == 0 {
		return nil, nil
	}
	all := ir.And{r.Program().Domain()}
	for _, c := range r.Program().Cases() {
		all = append(all, c.Guard)
	}
	all = append(all, written(r.Program()))
	guards := make([]ir.Compare, len(s.Assume))
	for n, a := range s.Assume {
		guard, ok := findGuard(all, a.Guard)
		if !ok {
			return nil, fmt.Errorf("the rule has no guard %.80q on m alone", a.Guard)
		}
		guards[n] = guard
	}
	return guards, nil
}

// period returns a multiple of step after which all guards repeat, or 0 if it
// finds none with m + period ≤ limit.
func period(guards []ir.Compare, step, m, limit int) int {
	// Adding a multiple of a guard's product of divisors to m adds a constant
	// to each side, so one sample shows whether that constant is 0.
	p := step

	// times returns 0 for a product that would pass the limit.
	times := func(a, b int) int {
		if a == 0 || b > (limit-m)/a {
			return 0
		}
		return a * b
	}
	for _, guard := range guards {
		product := 1
		ir.Inspect(guard, func(e ir.Expr) {
			switch e := e.(type) {
			case ir.Div:
				product = times(product, e.By)
			case ir.Mod:
				product = times(product, e.By)
			case ir.Wrap:
				product = 0
			}
		})
		p = times(product, p/torus.GCD(p, product))
		if p == 0 {
			return 0
		}
	}
	here, there := ir.Values{ir.M: m}, ir.Values{ir.M: m + p}
	for _, guard := range guards {
		if here.Expr(guard.L) != there.Expr(guard.L) || here.Expr(guard.R) != there.Expr(guard.R) {
			return 0
		}
	}
	return p
}
