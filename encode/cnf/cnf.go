// Package cnf states claims about D3(m) as CNF formulas. docs/encodings.md
// gives each clause family, and why the formulas mean what they say.
package cnf

import (
	"fmt"
	"iter"
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Version counts changes to the text of [Search], [Witness] and [Subtour].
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

// pinned returns f and then one unit clause for each [Arc] variable.
func pinned(f dimacs.Formula, table *torus.Table) dimacs.Formula {
	comment := fmt.Sprintf("The last %d clauses are the pins, which fix the arc variables to one witness.",
		arcs(table.Torus()))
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
	}, comment)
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
	// A copy keeps lits off the heap, and for so few a loop is the fastest copy.
	s.clause = s.clause[:0]
	for _, l := range lits { //nolint:staticcheck // see above
		s.clause = append(s.clause, l)
	}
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
