package returnmap

import (
	"context"
	"errors"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/checks/verify/internal/ray"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// run is a range of layers, each of which is the one before it moved one step
// along an axis: the words there do not depend on that coordinate, nor on s.
type run struct {
	from, count int
	axis        torus.Direction
	cases       []ir.Case // nil for a table
	reads       ir.VarSet // the coordinates that the cases mention
}

func (r run) uniform() bool { return len(r.cases) == 1 }

var coordinates = [torus.Directions]ir.Var{ir.I, ir.J, ir.K}

// plan cuts the layers into runs.
func plan(ctx context.Context, a torus.Assignment) ([]run, error) {
	var runs []run
	t := a.Torus()
	in, isRule := a.(*rule.Instance)
	if !isRule {
		for s := range t.M() {
			runs = append(runs, run{from: s, count: 1})
		}
		return runs, nil
	}
	// The cells show which lines of the rule matter in which layers, even if a
	// line such as "(i,j,k) == (1,1,m-2)" does not say. Without them, all may.
	partition, err := cells.Partition(ctx, in)
	if errors.Is(err, torus.ErrUndecided) {
		return appendRuns(ctx, nil, t, 0, t.M(), in.Cases())
	} else if err != nil {
		return nil, err
	}
	for r := range cells.Runs(partition) {
		if runs, err = appendRuns(ctx, runs, t, r.From, r.To, liveCases(in.Cases(), r.Cells)); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// liveCases drops the cases that decide in none of the cells.
func liveCases(cases []ir.Case, present []*cells.Cell) []ir.Case {
	if cells.Uniform(present) {
		return []ir.Case{{Guard: ir.Bool(true), Word: present[0].Word}}
	}
	decides := make([]bool, len(cases))
	for _, c := range present {
		decides[c.Case] = true
	}
	var live []ir.Case
	for n, c := range cases {
		if decides[n] {
			live = append(live, c)
		}
	}
	live[len(live)-1].Guard = ir.Bool(true)
	return live
}

// appendRuns covers the layers from ≤ s < to.
func appendRuns(ctx context.Context, runs []run, t torus.Torus, from, to int, cases []ir.Case) ([]run, error) {
	for s := from; s < to; s += runs[len(runs)-1].count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		layers := settler{ray.Ray{Torus: t, From: torus.Point{K: s}, Step: torus.Point{K: 1}}, to - s}
		settled := make([]ir.Case, len(cases))
		for n, c := range cases {
			settled[n] = ir.Case{Guard: layers.settle(c.Guard), Word: c.Word}
		}
		r := run{from: s, count: 1, cases: ir.Values{}.Cases(settled)}
		for _, c := range r.cases {
			r.reads |= ir.VarsOf(c.Guard)
		}
		for axis, v := range coordinates {
			if !r.reads.Has(ir.S) && !r.reads.Has(v) {
				r.count, r.axis = layers.count, torus.Direction(axis)
			}
		}
		runs = append(runs, r)
	}
	return runs, nil
}

// settler replaces conditions on s alone by their value in one layer, and
// keeps count of the layers from there on in which all these values stand.
type settler struct {
	layers ray.Ray
	count  int
}

func (st *settler) settle(c ir.Cond) ir.Cond {
	if ir.VarsOf(c)&^(1<<ir.S) == 0 {
		holds, span := st.layers.Holds(c)
		st.count = min(st.count, span)
		return ir.Bool(holds)
	}
	each := func(operands []ir.Cond) []ir.Cond {
		settled := make([]ir.Cond, len(operands))
		for n, c := range operands {
			settled[n] = st.settle(c)
		}
		return settled
	}
	switch c := c.(type) {
	case ir.And:
		return ir.And(each(c))
	case ir.Or:
		return ir.Or(each(c))
	case ir.Not:
		return ir.Not{C: st.settle(c.C)}
	}
	return c
}

// rowAxis picks the coordinate that is constant in a row. A run that reads that
// one alone moves whole rows, and so do all its powers.
func rowAxis(runs []run) torus.Direction {
	var best torus.Direction
	var layers [torus.Directions]int
	for _, r := range runs {
		for axis := range torus.Directions {
			if r.reads&^(1<<ir.S) == 1<<coordinates[axis] {
				if layers[axis] += r.count; layers[axis] > layers[best] {
					best = axis
				}
			}
		}
	}
	return best
}
