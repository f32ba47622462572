package proof

import (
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
		return 0, fmt.Errorf("%w: the moduli from %d in steps of %d are out of range", torus.ErrUndecided, s.First, s.Step)
	}
	atLeast := func(m int) int { return s.First + max(0, m-s.First+s.Step-1)/s.Step*s.Step }
	m, last := atLeast(from), s.Last
	if last == 0 {
		last = math.MaxInt
	}
	guards, err := s.guards(r)
	if err != nil {
		return 0, err
	}
	limit, operands := math.MaxInt, 0
	for _, guard := range guards {
		ir.Inspect(guard, func(ir.Expr) { operands++ })
	}
	if len(guards) > 0 {
		limit = r.Program().MaxM()
		if p := period(guards, s.Step, m, limit); p > 0 {
			last = min(last, m+p-1)
		}
	}
	for work := 0; m <= last; work += operands {
		if m > limit || work > maxWork {
			return 0, fmt.Errorf("%w: no m below %d meets %.200v, and larger ones were not tried", torus.ErrUndecided, m, s.Assume)
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		var skip uint64
		for n, guard := range guards {
			if at := (probe{m, forever}); at.test(guard) != s.Assume[n].Holds {
				skip = max(skip, at.steady)
			}
		}
		switch skip {
		case 0:
			return m, nil
		case forever:
			return 0, nil
		}
		m = atLeast(m + int(min(skip, torus.MaxM)))
	}
	return 0, nil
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

func (s Moduli) guards(r *rule.Rule) ([]ir.Compare, error) {
	if len(s.Assume) == 0 {
		return nil, nil
	}
	all := ir.And{r.Program().Domain()}
	for _, c := range r.Program().Cases() {
		all = append(all, c.Guard)
	}
	guards := make([]ir.Compare, len(s.Assume))
	for n, a := range s.Assume {
		var ok bool
		if guards[n], ok = findGuard(all, a.Guard); !ok {
			return nil, fmt.Errorf("the rule has no guard %.80q on m alone", a.Guard)
		}
	}
	return guards, nil
}

// period returns a multiple of step after which all guards repeat, or 0 if it
// finds none with m + period ≤ limit.
func period(guards []ir.Compare, step, m, limit int) int {
	// Adding a multiple of a guard's product of divisors to m adds a constant
	// to each side, so one sample shows whether that constant is 0.
	p := step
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
		a, b := p, product
		for b != 0 {
			a, b = b, a%b
		}
		if p = times(product, p/a); p == 0 {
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

const forever = math.MaxUint64

// probe evaluates at m, and learns for how many consecutive moduli from m on
// all that it has seen stays linear and keeps its sign. Up to the rule's MaxM
// neither a value nor a slope overflows.
type probe struct {
	m      int
	steady uint64
}

func (p *probe) test(c ir.Compare) bool {
	l, dl := p.number(c.L)
	r, dr := p.number(c.R)
	distance := func(a, b int) uint64 { return uint64(max(a, b)) - uint64(min(a, b)) }
	switch {
	case dl == dr:
	case l == r:
		p.steady = 1
	case l < r == (dl > dr):
		p.steady = min(p.steady, (distance(l, r)-1)/distance(dl, dr)+1)
	}
	return c.Op.Holds(l, r)
}

func (p *probe) number(e ir.Expr) (value, slope int) {
	switch e := e.(type) {
	case ir.Const:
		return int(e), 0
	case *ir.Let:
		return p.number(e.Value)
	case ir.Sum:
		for _, t := range e {
			v, s := p.number(t.X)
			value, slope = value+t.Coef*v, slope+t.Coef*s
		}
		return value, slope
	case ir.Div:
		v, s := p.dividend(e.X, e.By)
		return ir.FloorDiv(v, e.By), s / e.By
	case ir.Mod:
		v, s := p.dividend(e.X, e.By)
		return ir.FloorMod(v, e.By), s % e.By
	case ir.Wrap:
		v, s := p.number(e.X)
		if 0 <= v && v < p.m && (s == 0 || s == 1) {
			return v, s
		}
		if -p.m <= v && v < 0 && (s == 0 || s == -1) {
			return v + p.m, s + 1
		}
		p.steady = 1
		return ir.FloorMod(v, p.m), 0
	}
	return p.m, 1
}

// dividend evaluates x, which is steady until its remainder mod by wraps.
func (p *probe) dividend(x ir.Expr, by int) (value, slope int) {
	value, slope = p.number(x)
	switch rest, drift := ir.FloorMod(value, by), slope%by; {
	case drift > 0:
		p.steady = min(p.steady, uint64((by-1-rest)/drift+1))
	case drift < 0:
		p.steady = min(p.steady, uint64(rest/-drift+1))
	}
	return value, slope
}
