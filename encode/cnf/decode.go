package cnf

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Torus returns the torus that a formula's comment names.
func Torus(f dimacs.Formula) (torus.Torus, error) {
	for _, line := range f.Comment {
		var t torus.Torus
		if _, err := fmt.Sscanf(strings.ToLower(line), "m = %d", &t); err != nil {
			continue
		}
		if err := checkM(t); err != nil {
			return 0, err
		}
		if f.Vars < arcs(t) {
			return 0, fmt.Errorf("the comment says m = %d, but the formula has fewer than its %d arc variables", t.M(), arcs(t))
		}
		return t, nil
	}
	return 0, errors.New(`no comment "c m = M" stands before the "p" line: was this formula written by tricycle?`)
}

// Decode returns the table that the [Arc] variables of a model describe. Only
// the true ones are needed.
func Decode(t torus.Torus, model dimacs.Model) (*torus.Table, error) {
	table, err := torus.NewTable(t)
	if err != nil {
		return nil, err
	}
	for v, p := range t.Points() {
		var taken [torus.Colors]int
		for c, d := range choices {
			if model.Holds(Arc(v, c, d)) {
				table.Set(p, table.Word(p).With(c, d))
				taken[c]++
			}
		}
		if c := slices.IndexFunc(taken[:], func(n int) bool { return n != 1 }); c >= 0 {
			return nil, fmt.Errorf("%w: color %d leaves %v in %d directions", dimacs.ErrNoModel, c, p, taken[c])
		}
	}
	return table, nil
}

// ReadAnswer returns the table in a solver's answer to f, a formula about t.
// The answer must be a model of f, but may list its true variables alone, or
// the [Arc] variables alone. Errors wrap those of [dimacs.ReadAnswer].
func ReadAnswer(ctx context.Context, r io.Reader, f dimacs.Formula, t torus.Torus) (*torus.Table, error) {
	model, err := dimacs.ReadAnswer(ctx, r, f.Vars)
	if err != nil {
		return nil, err
	}
	err = model.Check(f)
	if errors.Is(err, dimacs.ErrIncomplete) {
		onlyArcs := len(model) == arcs(t)+1 && !slices.Contains(model[1:], 0)
		if onlyArcs || restFalse(model, f.Vars).Check(f) == nil {
			err = nil
		}
	}
	if err != nil {
		return nil, err
	}
	return Decode(t, model)
}

// restFalse completes a model that lists only true variables.
func restFalse(model dimacs.Model, vars int) dimacs.Model {
	if slices.Min(model) < 0 {
		return model
	}
	full := make(dimacs.Model, vars+1)
	for v := range dimacs.Lit(len(full)) {
		if full[v] = -v; model.Holds(v) {
			full[v] = v
		}
	}
	return full
}
