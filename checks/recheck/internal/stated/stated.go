// Package stated reads what the formula of a search claims to be, and holds its
// clauses against that. It shares the encoder with the search, and nothing else.
package stated

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// Claim is a formula that is a problem's clauses, and then some alleged cuts.
type Claim struct {
	Problem search.Problem
	Cuts    []dimacs.Clause
	before  int // the number of the problem's clauses
}

// pollEvery is the number of clauses between two looks at a context.
const pollEvery = 1 << 14

// Read returns the claim of f. The comment only suggests the problem. What counts
// is that the encoder, given that problem, writes this very comment and these clauses.
func Read(ctx context.Context, f dimacs.Formula) (Claim, error) {
	p, err := problem(f)
	if err != nil {
		return Claim{}, err
	}
	want, err := encode(p)
	if err != nil {
		return Claim{}, err
	}
	if f.Vars != want.Vars {
		return Claim{}, fmt.Errorf("it has %d variables, not %d", f.Vars, want.Vars)
	}

	var clauses []dimacs.Clause
	for c := range f.Clauses {
		clauses = append(clauses, slices.Clone(c))
	}
	n := 0
	for wanted := range want.Clauses {
		if n == len(clauses) || !slices.Equal(clauses[n], wanted) {
			return Claim{}, fmt.Errorf("clause %d differs", n+1)
		}
		n++
		if n%pollEvery == 0 && ctx.Err() != nil {
			return Claim{}, ctx.Err()
		}
	}

	cuts := clauses[n:]
	if !slices.Equal(f.Comment, cnf.WithCuts(want, cuts).Comment) {
		return Claim{}, fmt.Errorf("its comment is not that of these constraints and %d cuts", len(cuts))
	}
	return Claim{Problem: p, Cuts: cuts, before: n}, nil
}

func encode(p search.Problem) (dimacs.Formula, error) {
	degrees, err := cnf.Coloring(p.Torus)
	if err != nil {
		return dimacs.Formula{}, err
	}
	return cnf.Constrain(degrees, p)
}

// problem returns the problem that the comment of f speaks of.
func problem(f dimacs.Formula) (search.Problem, error) {
	t, err := cnf.Torus(f)
	if err != nil {
		return search.Problem{}, err
	}
	p := search.Problem{Torus: t}
	hasFixedWords := false
	for _, line := range f.Comment {
		var version, free int
		var name string
		switch {
		case matches(line, "encoding: coloring, version %d", &version) && version > cnf.Version:
			return p, fmt.Errorf("%w: version %d of the CNF encodings is unknown to this tricycle",
				torus.ErrUndecided, version)
		case matches(line, "Constraint: every layer s >= %d", &free):
			p.CanonicalLayers = t.M() - free
		case strings.HasPrefix(line, "Constraint: some words are fixed"):
			hasFixedWords = true
		case matches(line, "Constraint: invariance under %s", &name):
			g, err := symmetry.Parse(t, name)
			if err != nil {
				return p, err
			}
			p.InvariantUnder = append(p.InvariantUnder, g)
		}
	}
	if hasFixedWords {
		p.Fix = fixedWords(f, p)
	}
	return p, p.Validate()
}

func matches[T int | string](line, format string, value *T) bool {
	_, err := fmt.Sscanf(line, format, value)
	return err == nil
}

// words is a table with blanks.
type words struct {
	torus torus.Torus
	at    map[torus.Point]torus.Word
}

func (w words) Torus() torus.Torus { return w.torus }

func (w words) Word(p torus.Point) (torus.Word, bool) {
	word, ok := w.at[p]
	return word, ok
}

// fixedWords reads the words that the comment does not list. They are the unit
// clauses after those of the canonical layers, which have three for each vertex.
func fixedWords(f dimacs.Formula, p search.Problem) words {
	t := p.Torus
	fixed := words{t, map[torus.Point]torus.Word{}}
	ofLayers := 3 * p.CanonicalLayers * t.M() * t.M()
	units := 0
	for c := range f.Clauses {
		if len(c) != 1 {
			continue
		}
		units++
		if a, ok := arcOf(t, c[0]); ok && units > ofLayers {
			fixed.at[a.tail] = fixed.at[a.tail].With(a.color, a.direction)
		}
	}
	return fixed
}

// arc is a color that leaves a vertex in a direction.
type arc struct {
	tail      torus.Point
	color     torus.Color
	direction torus.Direction
}

// arcOf undoes [cnf.Arc].
func arcOf(t torus.Torus, l dimacs.Lit) (_ arc, ok bool) {
	n := int(l) - 1
	if n < 0 || n >= 9*t.Size() {
		return arc{}, false
	}
	return arc{t.Point(torus.Vertex(n / 9)), torus.Color(n % 9 / 3), torus.Direction(n % 3)}, true
}

// CheckCuts returns nil if every decomposition satisfies all the cuts.
func (c Claim) CheckCuts(ctx context.Context) error {
	for n, cut := range c.Cuts {
		if err := checkCut(c.Problem.Torus, cut); err != nil {
			return fmt.Errorf("clause %d is no cut: %w", c.before+n+1, err)
		}
		if n%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// checkCut wants the negated arcs of a closed walk, in one color, of fewer than m³
// steps. A Hamilton cycle takes all m³ to come back, so it lacks one of those arcs.
func checkCut(t torus.Torus, cut dimacs.Clause) error {
	if len(cut) == 0 || len(cut) >= t.Size() {
		return fmt.Errorf("it has %d arcs, and a short cycle has 1 to %d", len(cut), t.Size()-1)
	}
	arcs := make([]arc, len(cut))
	for n, l := range cut {
		a, ok := arcOf(t, -l)
		if !ok {
			return fmt.Errorf("the literal %d is no negated arc", l)
		}
		arcs[n] = a
	}
	for n, a := range arcs {
		next := arcs[(n+1)%len(arcs)]
		if next.color != a.color {
			return errors.New("its arcs have several colors")
		}
		if head := t.Step(a.tail, a.direction); head != next.tail {
			return fmt.Errorf("an arc ends at %v, but the next starts at %v", head, next.tail)
		}
	}
	return nil
}
