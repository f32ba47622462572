// Package verify decides whether an assignment is a decomposition, by the walk
// or by a faster method that is tested against it. docs/verifiers.md says why
// each method is sound, and how far it reaches.
package verify

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Method is a way to reach a verdict.
type Method string

// The methods.
const (
	Auto Method = "auto" // the fastest that applies
	Walk Method = "walk" // follow each color through all m³ vertices
)

// Verdict says whether an assignment is a decomposition, and if not, why.
type Verdict struct {
	M      int          `json:"m"`
	Valid  bool         `json:"valid"`
	Method Method       `json:"method"` // never [Auto]
	Flaws  []torus.Flaw `json:"flaws,omitempty"`
}

// Check returns the verdict on a. An m too large for the method is a
// [*torus.LimitError], and an assignment outside its reach is an error that
// wraps [torus.ErrUndecided].
func Check(ctx context.Context, a torus.Assignment, method Method) (Verdict, error) {
	if method != Auto && method != Walk {
		return Verdict{}, fmt.Errorf("no method is called %.20q", method)
	}
	table, err := tabulate(ctx, a)
	if err != nil {
		return Verdict{}, err
	}
	flaws, err := walk.Check(ctx, table)
	if err != nil {
		return Verdict{}, err
	}
	return Verdict{M: a.Torus().M(), Valid: len(flaws) == 0, Method: Walk, Flaws: flaws}, nil
}

func tabulate(ctx context.Context, a torus.Assignment) (*torus.Table, error) {
	switch a := a.(type) {
	case *torus.Table:
		return a, nil
	case *rule.Instance:
		return a.Table(ctx)
	}
	table, err := torus.NewTable(a.Torus())
	if err != nil {
		return nil, err
	}
	for v, p := range a.Torus().Points() {
		if p.K == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		table.Words()[v] = a.Word(p)
	}
	return table, nil
}
