package cnf

import (
	"fmt"
	"iter"
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxUpToSymmetry is the largest m at which a formula compares a table with its
// 36m³ images, which takes about 720m⁶ clauses.
const maxUpToSymmetry = 5

// Constrain returns f, which is [Search] or [Coloring] of p's torus, with
// clauses that keep just the models that p admits. If p is UpToSymmetry they
// keep just the representatives, still with one model each.
func Constrain(f dimacs.Formula, p search.Problem) (dimacs.Formula, error) {
	if err := p.Validate(); err != nil {
		return dimacs.Formula{}, err
	}
	if m := p.Torus.M(); p.UpToSymmetry && m > maxUpToSymmetry {
		return dimacs.Formula{}, &torus.LimitError{
			What: "a formula with one model for each symmetry class", M: m, Max: maxUpToSymmetry,
			Instead: "search --up-to-symmetry needs no such formula",
		}
	}
	asked := constraints(p)
	f = f.And(asked.Clauses, asked.Comment...)
	if !p.UpToSymmetry {
		return f, nil
	}

	// A first run, whose clauses go nowhere, counts the new variables.
	first := f.Vars + 1
	nowhere := &sink{yield: func(dimacs.Clause) bool { return true }}
	f.Vars = leastImage(nowhere, p.Torus, asked, first)
	return f.And(func(yield func(dimacs.Clause) bool) { leastImage(&sink{yield: yield}, p.Torus, asked, first) },
		"Constraint: no image under a symmetry that meets the other constraints comes first in",
		fmt.Sprintf("dictionary order. Variables from %d make these comparisons.", first)), nil
}

// constraints returns the unit and binary clauses of [search.Problem.Admits].
func constraints(p search.Problem) dimacs.Formula {
	f := dimacs.Formula{Vars: arcs(p.Torus), Clauses: slices.Values([]dimacs.Clause{})}
	if p.CanonicalLayers > 0 {
		f = f.And(fixed(p.Torus, func(at torus.Point) (torus.Word, bool) {
			return torus.Canonical, p.Torus.Layer(at) >= p.FreeLayers()
		}), fmt.Sprintf("Constraint: every layer s >= %d is canonical (three unit clauses a vertex).", p.FreeLayers()))
	}
	if p.Fix != nil {
		f = f.And(fixed(p.Torus, p.Fix.Word), "Constraint: some words are fixed (three unit clauses each).")
	}
	for _, g := range p.InvariantUnder {
		f = f.And(invariant(g), fmt.Sprintf("Constraint: invariance under %v (each arc implies its image).", g))
	}
	return f
}

func fixed(t torus.Torus, word func(torus.Point) (torus.Word, bool)) iter.Seq[dimacs.Clause] {
	return func(yield func(dimacs.Clause) bool) {
		s := sink{yield: yield}
		for v, p := range s.points(t) {
			if w, ok := word(p); ok {
				for c := range torus.Colors {
					s.add(Arc(v, c, w.Dir(c)))
				}
			}
		}
	}
}

// invariant needs no converse clauses, as g permutes the variables in cycles.
func invariant(g symmetry.Map) iter.Seq[dimacs.Clause] {
	return func(yield func(dimacs.Clause) bool) {
		s := sink{yield: yield}
		for v := range s.points(g.Torus()) {
			for c, d := range choices {
				if x := Arc(v, c, d); moved(g, x) != x {
					s.add(-x, moved(g, x))
				}
			}
		}
	}
}

// moved returns the image under g of an [Arc] variable or its negation.
func moved(g symmetry.Map, l dimacs.Lit) dimacs.Lit {
	if l < 0 {
		return -moved(g, -l)
	}
	t, n := g.Torus(), l.Var()-1
	v := t.Vertex(g.Point(t.Point(torus.Vertex(n / 9))))
	return Arc(v, g.Color(torus.Color(n%9/3)), g.Direction(torus.Direction(n%3)))
}

// leastImage says that the table comes no later than any of its images that
// satisfies asked. It defines variables from first on, and returns the last.
func leastImage(s *sink, t torus.Torus, asked dimacs.Formula, first int) int {
	last := dimacs.Lit(first - 1)
	// or returns a new variable that is true exactly if one of lits is.
	or := func(lits ...dimacs.Lit) dimacs.Lit {
		last++
		for _, l := range lits {
			s.add(-l, last)
		}
		s.add(append(lits, -last)...)
		return last
	}
	for g := range symmetry.All(t) {
		if s.stopped {
			break
		}
		if g == symmetry.Identity(t) {
			continue
		}

		// The image does not compete if it breaks one of the clauses asked for.
		var broken []dimacs.Lit
		for c := range asked.Clauses {
			image := make([]dimacs.Lit, len(c))
			for n, l := range c {
				image[n] = moved(g, l)
			}
			if len(c) == 1 {
				broken = append(broken, -image[0])
			} else {
				broken = append(broken, -or(image...))
			}
		}
		slices.Sort(broken)

		// tied says that the image competes, and equals the table so far.
		tied := -or(slices.Compact(broken)...)
		for v := range s.points(t) {
			// Two colors and two directions settle a word. The lesser digit has
			// the earlier true variable.
			for _, x := range [...]dimacs.Lit{Arc(v, 0, 0), Arc(v, 0, 1), Arc(v, 1, 0), Arc(v, 1, 1)} {
				y := moved(g, x)
				if x == y {
					continue
				}
				last++
				s.add(-tied, x, -y) // in a tie, the image does not come first here
				// The new variable is true exactly if the tie goes on.
				s.add(-tied, x, last)
				s.add(-tied, -y, last)
				s.add(-last, -x, y)
				s.add(-last, tied)
				tied = last
			}
		}
	}
	return last.Var()
}
