package discover

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	// The sample starts with the admitted m up to smallM, and with two at least.
	smallM = 18
	// maxHorizon and maxPeriod bound the look for vertices that the small m lack.
	maxHorizon, maxPeriod = 48, 30
)

// sample chooses the m that every filling is walked at.
func (a *attempt) sample(ctx context.Context) error {
	sketch := a.space.Sketch
	moduli := admitted(sketch, MaxM)
	if len(moduli) == 0 {
		return errNoSmallM(ctx, sketch)
	}
	for n, m := range moduli {
		if n >= 2 && m > smallM {
			break
		}
		err := a.watch(ctx, m)
		if err != nil {
			return err
		}
	}

	witnesses, complete := typical(ctx, a.space)
	for _, m := range witnesses {
		err := a.watch(ctx, m)
		if err != nil {
			return err
		}
	}
	a.writer.SawAll = complete
	a.settled = complete || a.progress.Unknowns == int(a.space.Size-unknowns.Known)
	return ctx.Err()
}

// watch adds an m to the sample.
func (a *attempt) watch(ctx context.Context, m int) error {
	if a.loop.Watches(m) {
		return nil
	}
	grid, err := a.space.At(ctx, m)
	if err != nil {
		return err
	}
	a.loop.Watch(grid)

	a.progress.Unknowns = 0
	for cell := unknowns.Known; cell < a.space.Size; cell++ {
		if a.loop.Seen(cell) {
			a.progress.Unknowns++
		}
	}
	return a.writer.Observe(ctx, grid)
}

// admitted returns the m up to last that a sketch admits.
func admitted(sketch *rule.Sketch, last int) (moduli []int) {
	for m := 2; m <= last; m++ {
		if sketch.Admits(m) == nil {
			moduli = append(moduli, m)
		}
	}
	return moduli
}

func errNoSmallM(ctx context.Context, sketch *rule.Sketch) error {
	if !mayAdmit(ctx, sketch, "m >= 2") {
		return errors.New("the sketch admits no m at all")
	}
	return fmt.Errorf("the sketch admits no m up to the limit of %d: let it admit some small m as well", MaxM)
}

// mayAdmit reports false only if no m meets both a guard and the "requires" of a sketch.
func mayAdmit(ctx context.Context, sketch *rule.Sketch, guard string) bool {
	statements := append(sketch.Preamble(), "otherwise -> "+torus.Canonical.String())
	r, err := rule.Parse("requires", strings.Join(statements, "\n"))
	if err != nil {
		return true
	}
	r, err = r.Narrow(guard)
	if err != nil {
		return false // the guard is well formed, so no m is left
	}
	verdict, err := prove.Rule(ctx, r)
	return err != nil || !verdict.Vacuous()
}

// typical returns admitted m at which every kind of vertex occurs that any admitted m has,
// and whether it could find them all within the limits.
//
// Lines and classes are linear, so past a horizon the way in which they meet repeats
// with a period. The horizon is an estimate with room to spare: the four coordinates
// are tied by one equation, to which each brings the largest constant at most.
func typical(ctx context.Context, space *unknowns.Space) (moduli []int, complete bool) {
	s := scale{factor: 1, period: 1}
	for _, line := range space.Sketch.Program().Cases() {
		s.condition(line.Guard)
	}
	for _, line := range space.Lines {
		for _, split := range line.By {
			for _, class := range split.Classes {
				s.condition(ir.Compare{Op: ir.Eq, L: split.Value.Expr, R: class.Expr})
			}
		}
	}
	horizon := 4 * (s.constant + 1) * s.factor
	if horizon > maxHorizon || s.period > maxPeriod {
		moduli = admitted(space.Sketch, MaxM)
		few := len(moduli) <= 2 || slices.Max(moduli) <= smallM
		return nil, few && !mayAdmit(ctx, space.Sketch, fmt.Sprint("m > ", MaxM))
	}

	complete = true
	met := make([]bool, s.period)
	for _, m := range admitted(space.Sketch, MaxM) {
		if m <= horizon || !met[m%s.period] {
			moduli = append(moduli, m)
			met[m%s.period] = m > horizon
		}
	}
	for residue := range s.period {
		guard := fmt.Sprintf("m > %d and m %% %d == %d", MaxM, s.period, residue)
		if !met[residue] && mayAdmit(ctx, space.Sketch, guard) {
			complete = false
		}
	}
	return moduli, complete
}

// scale measures the numbers in conditions. Each field stops growing once it is past its limit.
type scale struct {
	constant int // the largest sum of constants in one comparison
	factor   int // the largest coefficient or divisor
	period   int // the least common multiple of the coefficients, divisors and moduli
}

func (s *scale) condition(c ir.Cond) {
	switch c := c.(type) {
	case ir.Compare:
		s.constant = max(s.constant, s.expression(c.L)+s.expression(c.R))
	case ir.Not:
		s.condition(c.C)
	case ir.And:
		for _, operand := range c {
			s.condition(operand)
		}
	case ir.Or:
		s.condition(ir.And(c))
	}
}

// expression returns the sum of the constants in e.
func (s *scale) expression(e ir.Expr) (constant int) {
	switch e := e.(type) {
	case ir.Const:
		return magnitude(int(e))
	case *ir.Let:
		return s.expression(e.Value)
	case ir.Wrap:
		return s.expression(e.X)
	case ir.Mod:
		s.repeatEvery(e.By)
		return s.expression(e.X)
	case ir.Div:
		s.stretch(e.By)
		return s.expression(e.X)
	case ir.Sum:
		for _, term := range e {
			s.stretch(term.Coef)
			constant = magnitude(constant + magnitude(term.Coef)*s.expression(term.X))
		}
	}
	return constant
}

func (s *scale) stretch(by int) {
	s.factor = max(s.factor, magnitude(by))
	s.repeatEvery(by)
}

func (s *scale) repeatEvery(n int) {
	n = max(1, magnitude(n))
	s.period = magnitude(s.period / torus.GCD(s.period, n) * n)
}

// magnitude is |n|, but no more than a number that is past every limit here.
func magnitude(n int) int {
	const large = 1000
	n = max(n, -large)
	return min(max(n, -n), large)
}
