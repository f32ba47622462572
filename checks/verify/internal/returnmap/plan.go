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

// uniform reports whether the whole run has one word.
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
	}
	if err != nil {
		return nil, err
	}
	for r := range cells.Runs(partition) {
		live := liveCases(in.Cases(), r.Cells)
		runs, err = appendRuns(ctx, runs, t, r.From, r.To, live)
		if err != nil {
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
	// The last of them takes all that the others leave.
	live[len(live)-1].Guard = ir.Bool(true)
	return live
}

// appendRuns covers the layers from ≤ s < to.
func appendRuns(ctx context.Context, runs []run, t torus.Torus, from, to int, cases []ir.Case) ([]run, error) {
	for s := from; s < to; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r := longestRun(t, s, to, cases)
		runs = append(runs, r)
		s += r.count
	}
	return runs, nil
}

// longestRun returns the run that starts at layer from, and ends before layer to.
func longestRun(t torus.Torus, from, to int, cases []ir.Case) run {
	// Put in the value of each condition on s alone, and simplify.
	folder := layerFolder{
		upward: ray.Ray{Torus: t, From: torus.Point{K: from}, Step: torus.Point{K: 1}},
		span:   to - from,
	}
	folded := make([]ir.Case, len(cases))
	for n, c := range cases {
		folded[n] = ir.Case{Guard: folder.fold(c.Guard), Word: c.Word}
	}
	r := run{from: from, count: 1, cases: ir.Values{}.Cases(folded)}
	for _, c := range r.cases {
		r.reads |= ir.VarsOf(c.Guard)
	}

	// The layers repeat only if what is left ignores s and one coordinate.
	if r.reads.Has(ir.S) {
		return r
	}
	for axis := range torus.Directions {
		if !r.reads.Has(coordinates[axis]) {
			r.axis = axis
			r.count = folder.span
		}
	}
	return r
}

// layerFolder replaces conditions on s alone by their value in one layer.
type layerFolder struct {
	upward ray.Ray // from that layer through the next ones
	span   int     // the layers from there on in which all values so far stand
}

func (lf *layerFolder) fold(c ir.Cond) ir.Cond {
	if withoutLayer(ir.VarsOf(c)) == 0 {
		holds, span := lf.upward.Holds(c)
		lf.span = min(lf.span, span)
		return ir.Bool(holds)
	}
	switch c := c.(type) {
	case ir.And:
		return ir.And(lf.foldEach(c))
	case ir.Or:
		return ir.Or(lf.foldEach(c))
	case ir.Not:
		return ir.Not{C: lf.fold(c.C)}
	}
	return c
}

func (lf *layerFolder) foldEach(operands []ir.Cond) []ir.Cond {
	folded := make([]ir.Cond, len(operands))
	for n, c := range operands {
		folded[n] = lf.fold(c)
	}
	return folded
}

func only(v ir.Var) ir.VarSet { return 1 << v }

func withoutLayer(vars ir.VarSet) ir.VarSet { return vars &^ only(ir.S) }

// rowAxis picks the coordinate that is constant in a row. A run that reads that
// one alone moves whole rows, and so do all its powers.
func rowAxis(runs []run) torus.Direction {
	var layers [torus.Directions]int // that read each coordinate alone
	var best torus.Direction
	for _, r := range runs {
		for axis := range torus.Directions {
			if withoutLayer(r.reads) != only(coordinates[axis]) {
				continue
			}
			layers[axis] += r.count
			if layers[axis] > layers[best] {
				best = axis
			}
		}
	}
	return best
}
