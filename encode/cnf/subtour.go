package cnf

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Subtour returns a formula that is unsatisfiable exactly if the table is a
// decomposition. It says that some word is no permutation, or that some color
// has a closed, proper, nonempty set of vertices.
func Subtour(table *torus.Table) (dimacs.Formula, error) {
	t := table.Torus()
	if err := checkM(t); err != nil {
		return dimacs.Formula{}, err
	}
	x := subtour{t}
	comment := header(t, "subtour",
		fmt.Sprintf("Variable %d + 3*v + c says that vertex v is in the set of color c.", x.member(0, 0)),
		fmt.Sprintf("Variable %d + 3*v + d says that no color leaves vertex v in direction d.", x.unused(0, 0)),
		fmt.Sprintf("Variable %d + c says that the closed set of color c is proper and nonempty.", x.split(0)),
		"The formula is unsatisfiable exactly if the pinned witness is a decomposition.")
	return pinned(dimacs.Formula{Comment: comment, Vars: int(x.split(2)), Clauses: x.clauses}, table), nil
}

// subtour numbers the variables and clauses of [Subtour].
type subtour struct{ t torus.Torus }

func (x subtour) member(v torus.Vertex, c torus.Color) dimacs.Lit {
	return dimacs.Lit(9*x.t.Size() + 1 + 3*int(v) + int(c))
}

func (x subtour) unused(v torus.Vertex, d torus.Direction) dimacs.Lit {
	return dimacs.Lit(12*x.t.Size() + 1 + 3*int(v) + int(d))
}

func (x subtour) split(c torus.Color) dimacs.Lit { return dimacs.Lit(15*x.t.Size() + 1 + int(c)) }

// The clause numbers, in the order of the file. A family of 9m³ clauses is
// numbered like the arc variables.
func (x subtour) closedID(arc dimacs.Lit) int  { return int(arc) }
func (x subtour) unusedID(arc dimacs.Lit) int  { return arcs(x.t) + int(arc) }
func (x subtour) nonemptyID(c torus.Color) int { return 2*arcs(x.t) + 1 + 2*int(c) }
func (x subtour) properID(c torus.Color) int   { return x.nonemptyID(c) + 1 }
func (x subtour) flawID() int                  { return x.properID(2) + 1 }
func (x subtour) pinID(arc dimacs.Lit) int     { return x.flawID() + int(arc) }

func (x subtour) clauses(yield func(dimacs.Clause) bool) {
	s := sink{yield: yield}
	for v, p := range s.points(x.t) {
		for c, d := range choices {
			s.add(-Arc(v, c, d), -x.member(v, c), x.member(x.t.Vertex(x.t.Step(p, d)), c))
		}
	}
	for v := range s.points(x.t) {
		for c, d := range choices {
			s.add(-Arc(v, c, d), -x.unused(v, d))
		}
	}
	for c := range torus.Colors {
		for _, sign := range [...]dimacs.Lit{1, -1} { // nonempty, then proper
			some := dimacs.Clause{-x.split(c)}
			for v := range s.points(x.t) {
				some = append(some, sign*x.member(v, c))
			}
			s.add(some...)
		}
	}
	var flaw dimacs.Clause
	for l := x.unused(0, 0); l <= x.split(2); l++ {
		flaw = append(flaw, l)
	}
	s.add(flaw...)
}

// WriteSubtourProof writes an LRAT refutation of [Subtour], in seven steps of
// unit propagation along the cycles. For a table that is no decomposition it
// writes the same steps, which no sound checker accepts.
func WriteSubtourProof(ctx context.Context, w io.Writer, table *torus.Table) error {
	t := table.Torus()
	if err := checkM(t); err != nil {
		return err
	}
	x := subtour{t}
	out := bufio.NewWriter(w)

	// derive writes a step, and returns its id. The ids go on from the last pin.
	id := x.pinID(dimacs.Lit(arcs(t)))
	derive := func(clause dimacs.Clause, hints []int) int {
		id++
		line := append(strconv.AppendInt(nil, int64(id), 10), ' ')
		line = append(dimacs.AppendList(line, clause), ' ')
		out.Write(append(dimacs.AppendList(line, hints), '\n'))
		return id
	}

	var noFlaw []int
	for c := range torus.Colors {
		if err := ctx.Err(); err != nil {
			return err
		}
		cycle := slices.Collect(table.Orbit(c))
		along := func(hints []int, points []torus.Point) []int {
			for _, p := range points {
				arc := Arc(t.Vertex(p), c, table.Word(p).Dir(c))
				hints = append(hints, x.pinID(arc), x.closedID(arc))
			}
			return hints
		}

		// A closed set that holds the origin holds all that comes after it.
		forward := along(nil, cycle[:len(cycle)-1])
		lacksOrigin := derive(dimacs.Clause{-x.split(c), -x.member(0, c)}, append(forward, x.properID(c)))
		// One that lacks the origin lacks all that comes before it.
		slices.Reverse(cycle)
		backward := along([]int{lacksOrigin}, cycle[:len(cycle)-1])
		noFlaw = append(noFlaw, derive(dimacs.Clause{-x.split(c)}, append(backward, x.nonemptyID(c))))
	}

	// Each direction is taken by some color, so no flaw is left.
	for v, p := range t.Points() {
		for c := range torus.Colors {
			arc := Arc(v, c, table.Word(p).Dir(c))
			noFlaw = append(noFlaw, x.pinID(arc), x.unusedID(arc))
		}
	}
	derive(nil, append(noFlaw, x.flawID()))
	return out.Flush()
}
