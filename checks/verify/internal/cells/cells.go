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
	"slices"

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
	p := partition{ctx: ctx, m: in.Torus().M()}
	open, next := []shape{cube(p.m)}, []shape(nil)
	for n, c := range in.Cases() {
		guard := ordered(c.Guard)
		for at, sh := range open {
			p.room = maxCells - len(cells) - len(next) - (len(open) - at)
			p.matched, p.missed = p.matched[:0], p.missed[:0]
			if err := p.sort(sh, guard); err != nil {
				return nil, err
			}
			for _, part := range p.matched {
				cells = append(cells, Cell{n, c.Word, part})
			}
			if len(p.matched) == 0 {
				next = append(next, sh) // whole, whatever cuts it took to see that
			} else {
				next = append(next, p.missed...)
			}
		}
		open, next = next, open[:0]
	}
	return cells, nil
}

// partition is the state of [Partition].
type partition struct {
	ctx             context.Context
	m               int
	room, trials    int
	matched, missed []shape
}

// sort splits sh until guard is constant on each part, and files the parts.
func (p *partition) sort(sh shape, guard ir.Cond) error {
	if p.trials++; p.trials > maxTrials || p.room < 0 {
		panic(refusal("there are too many"))
	}
	if err := p.ctx.Err(); err != nil {
		return err
	}
	holds, parts := p.decide(&sh, guard)
	switch {
	case parts == nil && holds:
		p.matched = append(p.matched, sh)
	case parts == nil:
		p.missed = append(p.missed, sh)
	default:
		p.room -= len(parts) - 1
	}
	for _, part := range parts {
		if err := p.sort(part, guard); err != nil {
			return err
		}
	}
	return nil
}

func (p *partition) decide(sh *shape, c ir.Cond) (holds bool, parts []shape) {
	switch c := c.(type) {
	case ir.Compare:
		return p.compare(sh, c)
	case ir.And:
		return p.junction(sh, c, false)
	case ir.Or:
		return p.junction(sh, c, true)
	case ir.Not:
		holds, parts = p.decide(sh, c.C)
		return !holds, parts
	}
	return bool(c.(ir.Bool)), nil
}

func (p *partition) junction(sh *shape, operands []ir.Cond, decisive bool) (bool, []shape) {
	for _, c := range operands {
		if holds, parts := p.decide(sh, c); parts != nil || holds == decisive {
			return holds, parts
		}
	}
	return !decisive, nil
}

func (p *partition) compare(sh *shape, c ir.Compare) (bool, []shape) {
	l, parts := p.value(sh, c.L)
	if parts != nil {
		return false, parts
	}
	r, parts := p.value(sh, c.R)
	if parts != nil {
		return false, parts
	}
	f := l.plus(-1, r)
	low, high := sh.bounds(f)
	switch {
	case low < 0 && high >= 0 && c.Op.Holds(-1, 0) != c.Op.Holds(0, 0):
		return false, sh.cut(f)
	case low <= 0 && high > 0 && c.Op.Holds(0, 0) != c.Op.Holds(1, 0):
		return false, sh.cut(f.shift(-1))
	}
	return c.Op.Holds(low, 0), nil
}

// value returns e as an affine form on sh.
func (p *partition) value(sh *shape, e ir.Expr) (f affine, parts []shape) {
	switch e := e.(type) {
	case ir.Const:
		return constant(0).shift(int(e)), nil
	case ir.Sum:
		for _, t := range e {
			x, parts := p.value(sh, t.X)
			if parts != nil {
				return f, parts
			}
			f = f.plus(t.Coef, x)
		}
		return f, nil
	case ir.Div:
		if f, parts = p.value(sh, e.X); parts != nil {
			return f, parts
		}
		return sh.quotient(f, e.By)
	case ir.Mod:
		if f, parts = p.value(sh, e.X); parts != nil {
			return f, parts
		}
		return sh.remainder(f, e.By)
	}
	switch e.(ir.Var) {
	case ir.S:
		return sh.s, nil
	case ir.I:
		return sh.i, nil
	case ir.J:
		return sh.j, nil
	}
	return sh.remainder(sh.s.plus(-1, sh.i).plus(-1, sh.j), p.m)
}

// ordered puts first the operands that leave the least to be cut by the others.
func ordered(c ir.Cond) ir.Cond {
	sorted := func(operands []ir.Cond) []ir.Cond {
		var byRank [ranks][]ir.Cond
		for _, c := range operands {
			r := rank(c)
			byRank[r] = append(byRank[r], ordered(c))
		}
		return slices.Concat(byRank[:]...)
	}
	switch c := c.(type) {
	case ir.And:
		return ir.And(sorted(c))
	case ir.Or:
		return ir.Or(sorted(c))
	case ir.Not:
		return ir.Not{C: ordered(c.C)}
	}
	return c
}

const ranks = 4

// rank orders: conditions on the layer, equations, ranges, then residues.
func rank(c ir.Cond) int {
	const smallModulus = 16
	onlyLayer, residue := true, false
	ir.Inspect(c, func(e ir.Expr) {
		switch e := e.(type) {
		case ir.Var:
			onlyLayer = onlyLayer && e == ir.S
		case ir.Mod:
			residue = residue || e.By <= smallModulus
		}
	})
	compare, _ := c.(ir.Compare)
	switch {
	case onlyLayer:
		return 0
	case residue:
		return 3
	case compare.Op == ir.Eq:
		return 1
	}
	return 2
}
