package dimacs

import (
	"errors"
	"fmt"
	"slices"
)

// Model is an assignment, perhaps partial: entry v is v, -v, or 0 for no value.
type Model []Lit

// Holds reports whether the model makes l true.
func (m Model) Holds(l Lit) bool { return l.Var() < len(m) && m[l.Var()] == l }

// The answers that hold no model, and the one that holds a wrong one.
var (
	ErrUnsatisfiable = errors.New("the solver's answer is that the formula is unsatisfiable")
	ErrUnknown       = errors.New("the solver gave up: its answer is unknown")
	ErrIncomplete    = errors.New("the answer is incomplete")
	ErrNoModel       = errors.New("the answer is no model of the formula")
)

// Check returns nil if m satisfies every clause of f. Otherwise it wraps
// [ErrNoModel] if m falsifies one, and else [ErrIncomplete].
func (m Model) Check(f Formula) (err error) {
	n := 0
	for c := range f.Clauses {
		n++
		if slices.ContainsFunc(c, m.Holds) {
			continue
		}
		open := slices.IndexFunc(c, func(l Lit) bool { return !m.Holds(-l) })
		if open < 0 {
			return fmt.Errorf("%w: it falsifies clause %d", ErrNoModel, n)
		}
		if err == nil {
			err = fmt.Errorf("%w: variable %d has no value", ErrIncomplete, c[open].Var())
		}
	}
	return err
}
