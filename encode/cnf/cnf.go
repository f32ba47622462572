// Package cnf states claims about D3(m) as CNF formulas. docs/encodings.md
// gives each clause family, and why the formulas mean what they say.
package cnf

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Version counts changes to the clauses of [Search], [Witness] and [Subtour].
// Stored bundles must stay checkable, so a new version keeps the old encoders.
const Version = 1

// MaxM is the largest m that is encoded: its search formula takes 7 GB.
const MaxM = 100

// Arc returns the variable that says: color c leaves v in direction d.
func Arc(v torus.Vertex, c torus.Color, d torus.Direction) dimacs.Lit {
	return dimacs.Lit(1 + 9*int(v) + 3*int(c) + int(d))
}

// arcs returns the number of [Arc] variables, which come first in every formula.
func arcs(t torus.Torus) int { return 9 * t.Size() }

func checkM(t torus.Torus) error {
	if _, err := torus.New(t.M()); err != nil || t <= MaxM {
		return err
	}
	return &torus.LimitError{What: "a CNF formula", M: t.M(), Max: MaxM}
}

// header returns the comment that opens every formula.
func header(t torus.Torus, encoding string, meaning ...string) []string {
	return slices.Concat([]string{
		fmt.Sprintf("Hamilton decompositions of the directed torus %v", t),
		fmt.Sprintf("m = %d", t.M()),
		fmt.Sprintf("encoding: %s, version %d", encoding, Version),
		"",
		"Vertex (i,j,k) has the index v = i*m*m + j*m + k. Directions 0, 1, 2 add 1 to i, j, k.",
		"Variable 1 + 9*v + 3*c + d says that color c leaves vertex v in direction d.",
	}, meaning)
}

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

// pinned returns f and then one unit clause for each [Arc] variable.
func pinned(f dimacs.Formula, table *torus.Table) dimacs.Formula {
	return f.And(func(yield func(dimacs.Clause) bool) {
		s := sink{yield: yield}
		for v, p := range s.points(table.Torus()) {
			for c, d := range choices {
				if table.Word(p).Dir(c) == d {
					s.add(Arc(v, c, d))
				} else {
					s.add(-Arc(v, c, d))
				}
			}
		}
	}, fmt.Sprintf("The last %d clauses are the pins, which fix the arc variables to one witness.", arcs(table.Torus())))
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

// choices yields the nine pairs of a color and a direction, in the order of [Arc].
func choices(yield func(torus.Color, torus.Direction) bool) {
	for n := range uint8(9) {
		if !yield(torus.Color(n/3), torus.Direction(n%3)) {
			return
		}
	}
}

// sink hands clauses to the consumer of an iterator, until that has had enough.
type sink struct {
	yield   func(dimacs.Clause) bool
	clause  dimacs.Clause
	stopped bool
}

func (s *sink) add(lits ...dimacs.Lit) {
	s.clause = append(s.clause[:0], lits...) // a copy keeps lits off the heap
	s.stopped = s.stopped || !s.yield(s.clause)
}

// points is [torus.Torus.Points], cut short once the sink has stopped.
func (s *sink) points(t torus.Torus) iter.Seq2[torus.Vertex, torus.Point] {
	return func(yield func(torus.Vertex, torus.Point) bool) {
		for v, p := range t.Points() {
			if s.stopped || !yield(v, p) {
				return
			}
		}
	}
}
