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
			return 0, fmt.Errorf("the comment says m = %d, but the formula has fewer than its %d arc variables",
				t.M(), arcs(t))
		}
		return t, nil
	}
	return 0, errors.New(`no comment "c m = M" stands before the "p" line: ` +
		"was this formula written by tricycle, and with its comments?")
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

// ReadAnswer returns the table of [DecodeAnswer] for the answer in r. Errors wrap
// those of [dimacs.ParseAnswer].
func ReadAnswer(ctx context.Context, r io.Reader, f dimacs.Formula, t torus.Torus) (*torus.Table, error) {
	answer, err := dimacs.ParseAnswer(ctx, r, f.Vars)
	if err != nil {
		return nil, err
	}
	table, _, err := DecodeAnswer(answer, f, t)
	return table, err
}

// DecodeAnswer returns the table in a solver's answer to f, a formula about t.
// The answer must be a model of f, but may list its true variables alone, or the
// [Arc] variables alone. The notes tell a user of that, and of a title.
func DecodeAnswer(answer dimacs.Answer, f dimacs.Formula, t torus.Torus) (_ *torus.Table, notes []string, _ error) {
	if answer.Title != "" {
		notes = append(notes, fmt.Sprintf("%.80q was read as a title", answer.Title))
	}
	model := answer.Model
	err := model.Check(f)
	switch {
	case err == nil:
	case !errors.Is(err, dimacs.ErrIncomplete):
		return nil, nil, err
	case len(model) == arcs(t)+1 && !slices.Contains(model[1:], 0):
		notes = append(notes, "it gives the arc variables alone, so the clauses that need others were not checked")
	case listsOnlyTrue(model) && restFalse(model, f.Vars).Check(f) == nil:
		notes = append(notes, "it lists only true variables, so the others were taken as false")
	default:
		return nil, nil, err
	}
	table, err := Decode(t, model)
	return table, notes, err
}

func listsOnlyTrue(model dimacs.Model) bool {
	return !slices.ContainsFunc(model, func(l dimacs.Lit) bool { return l < 0 })
}

// restFalse makes false each variable that the model does not make true.
func restFalse(model dimacs.Model, vars int) dimacs.Model {
	full := make(dimacs.Model, vars+1)
	for v := range dimacs.Lit(len(full)) {
		full[v] = -v
		if model.Holds(v) {
			full[v] = v
		}
	}
	return full
}
