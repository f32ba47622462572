package find

import (
	"context"
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// On a large torus a solver spends its time on the degree constraints, not on
// the cuts. The shortcut holds one color still, which leaves the other two one
// choice for each of their Kempe cycles and no degree constraints at all. It
// can miss solutions, so the full formula takes over when it stops finding any.
const (
	shortcutPatience = 10  // tries in a row with nothing new
	shortcutRounds   = 300 // of cuts, in each half of a try
)

// hasShortcut is false where swaps would break a constraint, and where the
// full formula is easy anyway.
func hasShortcut(p search.Problem) bool {
	return len(p.InvariantUnder) == 0 && p.Torus.M() > 4 && p.FreeLayers() > 1
}

// shortcut returns a solution near a random coloring, or nil.
func (r *run) shortcut(ctx context.Context) (*torus.Table, error) {
	t, err := r.randomColoring(ctx)
	if err != nil {
		return nil, err
	}
	if t, err = r.connect(ctx, t, kempe.Pair{R: 0, S: 1}, 0); t == nil {
		return nil, err
	}
	return r.connect(ctx, t, kempe.Pair{R: 1, S: 2}, 1, 2)
}

func (r *run) randomColoring(ctx context.Context) (*torus.Table, error) {
	if r.problem.Fix == nil {
		return search.Scramble(ctx, r.problem, r.rng)
	}
	colorings, err := r.colorings(ctx, nil)
	if err != nil {
		return nil, err
	}
	return colorings.next(ctx)
}

// connect swaps Kempe cycles of the pair, as a solver chooses, until each of
// the colors is a Hamilton cycle. It returns nil if it finds no such choice.
func (r *run) connect(ctx context.Context, start *torus.Table, pair kempe.Pair, colors ...torus.Color) (*torus.Table, error) {
	coloring, err := kempe.New(ctx, start)
	if err != nil {
		return nil, err
	}
	// Only cycles of odd length are swapped. They keep the signs, so those must
	// be right already.
	want := kempe.SignOf(start.Torus(), 1)
	if signs, err := coloring.Signs(ctx); err != nil || signs != (kempe.Signs{want, want, want}) {
		return nil, err
	}
	swaps := swaps{start, pair, make([]dimacs.Lit, len(start.Words()))}
	var vars dimacs.Lit
	for cycle := range coloring.Cycles(pair) {
		if len(cycle)%2 == 1 && !slices.ContainsFunc(cycle, r.pinned) {
			vars++
			for _, p := range cycle {
				swaps.at[start.Torus().Vertex(p)] = vars
			}
		}
	}
	solver, err := r.newSolver(ctx, dimacs.Formula{Vars: int(vars), Clauses: slices.Values([]dimacs.Clause{})})
	if err != nil {
		return nil, err
	}
	model := make(dimacs.Model, vars+1)
	for range shortcutRounds {
		t, hamilton := swaps.apply(model), true
		for _, c := range colors {
			for _, cycle := range subtours(t, c) {
				cut := swaps.cut(model, cycle)
				if len(cut) == 0 {
					return nil, nil
				}
				hamilton = false
				solver.Add(cut)
			}
		}
		if hamilton {
			return t, nil
		}
		if model, err = solver.Solve(ctx); model == nil {
			return nil, err
		}
	}
	return nil, nil
}

// pinned reports whether a constraint gives the word at p.
func (r *run) pinned(p torus.Point) (pinned bool) {
	if r.problem.Fix != nil {
		_, pinned = r.problem.Fix.Word(p)
	}
	return pinned || r.problem.Torus.Layer(p) >= r.problem.FreeLayers()
}

// swaps gives some Kempe cycles of a coloring a variable, true if it is swapped.
type swaps struct {
	start *torus.Table
	pair  kempe.Pair
	at    []dimacs.Lit // by vertex, or 0
}

func (s swaps) apply(model dimacs.Model) *torus.Table {
	t := s.start.Clone()
	for v, w := range t.Words() {
		if s.at[v] != 0 && model.Holds(s.at[v]) {
			t.Words()[v] = w.With(s.pair.R, w.Dir(s.pair.S)).With(s.pair.S, w.Dir(s.pair.R))
		}
	}
	return t
}

// cut says that some choice on the subtour differs from the model's.
func (s swaps) cut(model dimacs.Model, subtour []torus.Vertex) (cut dimacs.Clause) {
	for _, v := range subtour {
		if l := s.at[v]; l != 0 && model.Holds(l) {
			cut = append(cut, -l)
		} else if l != 0 {
			cut = append(cut, l)
		}
	}
	slices.Sort(cut)
	return slices.Compact(cut)
}
