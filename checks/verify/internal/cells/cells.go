// Package cells cuts the torus into finitely many cells, in each of which one
// line of a rule decides. The cut is exact, and its cost does not depend on m.
//
// It is a cylindrical decomposition over the integers: a cell is a range of
// layers, in each of them a range of rows, and in each of these a range of
// vertices, all with affine bounds and constant strides.
package cells

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on one partition.
const (
	maxCells  = 1 << 16
	maxTrials = 1 << 25 // guards tried on shapes
)

// Cell is a set of vertices at which the same case of a rule is the first match.
type Cell struct {
	Case int // an index into [rule.Instance.Cases]
	Word torus.Word
	shape
}

// refusal unwinds the arithmetic, by a panic that [Partition] recovers.
type refusal string

// Partition returns cells that hold each vertex exactly once. If the rule is
// too intricate for that, the error wraps [torus.ErrUndecided].
func Partition(ctx context.Context, in *rule.Instance) (cells []Cell, err error) {
	defer func() {
		switch why := recover().(type) {
		case nil:
		case refusal:
			cells, err = nil, fmt.Errorf("%w: the rule cannot be cut into cells: %s", torus.ErrUndecided, why)
		default:
			panic(why)
		}
	}()

	// Each case takes its vertices out of those that no earlier case has matched.
	sp := splitter{ctx: ctx, m: in.Torus().M()}
	open := []shape{cube(sp.m)}
	var stillOpen []shape
	for n, c := range in.Cases() {
		guard := ordered(c.Guard)
		for at, sh := range open {
			inUse := len(cells) + len(stillOpen) + len(open[at:])
			sp.reset(maxCells - inUse)
			if err := sp.split(sh, guard); err != nil {
				return nil, err
			}

			for _, part := range sp.matched {
				cells = append(cells, Cell{Case: n, Word: c.Word, shape: part})
			}
			if len(sp.matched) == 0 {
				stillOpen = append(stillOpen, sh) // whole, whatever cuts it took to see that
			} else {
				stillOpen = append(stillOpen, sp.missed...)
			}
		}
		open, stillOpen = stillOpen, open[:0]
	}
	return cells, nil
}

// splitter divides shapes into the parts where a guard holds and those where it
// does not.
type splitter struct {
	ctx             context.Context
	m               int
	trials          int // guards tried on shapes so far
	room            int // for further shapes
	matched, missed []shape
}

// reset makes ready for the next shape.
func (sp *splitter) reset(room int) {
	sp.room = room
	sp.matched = sp.matched[:0]
	sp.missed = sp.missed[:0]
}

// split cuts sh until guard is constant on each part, and adds the parts to
// matched and missed.
func (sp *splitter) split(sh shape, guard ir.Cond) error {
	sp.trials++
	if sp.trials > maxTrials || sp.room < 0 {
		panic(refusal("there are too many"))
	}
	if err := sp.ctx.Err(); err != nil {
		return err
	}

	holds, parts := sp.decide(&sh, guard)
	if parts == nil {
		if holds {
			sp.matched = append(sp.matched, sh)
		} else {
			sp.missed = append(sp.missed, sh)
		}
		return nil
	}

	sp.room -= len(parts) - 1
	for _, part := range parts {
		if err := sp.split(part, guard); err != nil {
			return err
		}
	}
	return nil
}

// decide returns the value that c has on all of sh, or else parts to ask again.
func (sp *splitter) decide(sh *shape, c ir.Cond) (holds bool, parts []shape) {
	switch c := c.(type) {
	case ir.Compare:
		return sp.compare(sh, c)
	case ir.And:
		return sp.junction(sh, c, false)
	case ir.Or:
		return sp.junction(sh, c, true)
	case ir.Not:
		holds, parts = sp.decide(sh, c.C)
		return !holds, parts
	}
	return bool(c.(ir.Bool)), nil
}

// junction decides an And, which one false operand settles, or an Or, which one
// true operand does.
func (sp *splitter) junction(sh *shape, operands []ir.Cond, decisive bool) (holds bool, parts []shape) {
	for _, c := range operands {
		holds, parts = sp.decide(sh, c)
		if parts != nil || holds == decisive {
			return holds, parts
		}
	}
	return !decisive, nil
}

func (sp *splitter) compare(sh *shape, c ir.Compare) (holds bool, parts []shape) {
	left, parts := sp.value(sh, c.L)
	if parts != nil {
		return false, parts
	}
	right, parts := sp.value(sh, c.R)
	if parts != nil {
		return false, parts
	}

	// The answer depends on the sign of the difference alone. Cut only where that
	// sign changes and the operator cares.
	difference := left.minus(right)
	low, high := sh.bounds(difference)
	ifNegative, ifZero, ifPositive := c.Op.Holds(-1, 0), c.Op.Holds(0, 0), c.Op.Holds(1, 0)
	switch {
	case low < 0 && high >= 0 && ifNegative != ifZero:
		return false, sh.cut(difference)
	case low <= 0 && high > 0 && ifZero != ifPositive:
		return false, sh.cut(difference.shift(-1))
	}
	return c.Op.Holds(low, 0), nil
}

// value returns e as an affine form on sh, or else parts to ask again.
func (sp *splitter) value(sh *shape, e ir.Expr) (f affine, parts []shape) {
	switch e := e.(type) {
	case ir.Const:
		return constant(0).shift(int(e)), nil
	case ir.Sum:
		for _, term := range e {
			x, parts := sp.value(sh, term.X)
			if parts != nil {
				return affine{}, parts
			}
			f = f.plus(term.Coef, x)
		}
		return f, nil
	case ir.Div:
		x, parts := sp.value(sh, e.X)
		if parts != nil {
			return affine{}, parts
		}
		return sh.quotient(x, e.By)
	case ir.Mod:
		x, parts := sp.value(sh, e.X)
		if parts != nil {
			return affine{}, parts
		}
		return sh.remainder(x, e.By)
	}

	switch e.(ir.Var) {
	case ir.S:
		return sh.s, nil
	case ir.I:
		return sh.i, nil
	case ir.J:
		return sh.j, nil
	}
	// A shape has no form for k, which is s - i - j mod m.
	return sh.remainder(sh.s.minus(sh.i).minus(sh.j), sp.m)
}
