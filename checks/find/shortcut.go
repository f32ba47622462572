package find

import (
	"context"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/incremental"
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

	// Make color 0 one cycle, and then the other two, which leaves color 0 alone.
	t, err = r.connect(ctx, t, kempe.Pair{R: 0, S: 1}, 0)
	if t == nil {
		return nil, err
	}
	return r.connect(ctx, t, kempe.Pair{R: 1, S: 2}, 1, 2)
}

func (r *run) randomColoring(ctx context.Context) (*torus.Table, error) {
	if r.problem.Fix == nil {
		return search.Scramble(ctx, r.problem, r.rng)
	}
	// gophersat stays near the coloring that it starts from, and so mostly keeps
	// its signs. Another solver may not.
	colorings, err := (&run{problem: r.problem, rng: r.rng}).colorings(ctx, nil)
	if err != nil {
		return nil, err
	}
	return colorings.next(ctx)
}

// connect swaps Kempe cycles of the pair, as a solver chooses, until each of
// the colors is a Hamilton cycle. It returns nil if it finds no such choice.
func (r *run) connect(
	ctx context.Context, start *torus.Table, pair kempe.Pair, colors ...torus.Color,
) (*torus.Table, error) {
	choices, err := r.newSwaps(ctx, start, pair)
	if choices == nil {
		return nil, err
	}
	empty := dimacs.Formula{Vars: choices.vars, Clauses: slices.Values([]dimacs.Clause{})}
	solver, err := incremental.New(ctx, r.program, empty)
	if err != nil {
		return nil, err
	}

	// At first nothing is swapped.
	model := make(dimacs.Model, choices.vars+1)
	for v := range model {
		model[v] = dimacs.Lit(-v)
	}

	var cuts []dimacs.Clause
	for range shortcutRounds {
		t := choices.apply(model)
		known := len(cuts)
		for _, c := range colors {
			for _, cycle := range subtours(t, c) {
				cut := choices.cut(model, cycle)
				if len(cut) == 0 { // no swap breaks this cycle
					return nil, nil
				}
				cuts = append(cuts, cut)
				solver.Add(cut)
			}
		}
		if len(cuts) == known {
			return t, nil
		}

		answer, err := solve(ctx, solver)
		if answer == nil {
			return nil, err
		}
		approach(model, answer, cuts)
	}
	return nil, nil
}

// newSwaps gives a variable to each Kempe cycle of odd length that no constraint
// holds. Swapping those keeps the signs, so it returns nil if these are wrong.
func (r *run) newSwaps(ctx context.Context, start *torus.Table, pair kempe.Pair) (*swaps, error) {
	coloring, err := kempe.New(ctx, start)
	if err != nil {
		return nil, err
	}
	signs, err := coloring.Signs(ctx)
	hamiltonian := kempe.SignOf(start.Torus(), 1)
	if err != nil || signs != (kempe.Signs{hamiltonian, hamiltonian, hamiltonian}) {
		return nil, err
	}

	s := &swaps{start: start, pair: pair, at: make([]dimacs.Lit, len(start.Words()))}
	for cycle := range coloring.Cycles(pair) {
		if len(cycle)%2 == 0 || slices.ContainsFunc(cycle, r.pinned) {
			continue
		}
		s.vars++
		for _, p := range cycle {
			s.at[start.Torus().Vertex(p)] = dimacs.Lit(s.vars)
		}
	}
	return s, nil
}

// approach takes over values from the answer until the model satisfies the cuts
// too. Some solvers change far more than that, and so undo the merges so far.
func approach(model, answer dimacs.Model, cuts []dimacs.Clause) {
	for changed := true; changed; {
		changed = false
		for _, cut := range cuts {
			if slices.ContainsFunc(cut, model.Holds) {
				continue
			}
			if n := slices.IndexFunc(cut, answer.Holds); n >= 0 {
				model[cut[n].Var()] = cut[n]
				changed = true
			}
		}
	}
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
	vars  int
	at    []dimacs.Lit // by vertex, or 0
}

func (s swaps) apply(model dimacs.Model) *torus.Table {
	t := s.start.Clone()
	for v, w := range t.Words() {
		if model[s.at[v]] > 0 {
			t.Words()[v] = w.With(s.pair.R, w.Dir(s.pair.S)).With(s.pair.S, w.Dir(s.pair.R))
		}
	}
	return t
}

// cut says that some choice on the subtour differs from the model's.
func (s swaps) cut(model dimacs.Model, subtour []torus.Vertex) (cut dimacs.Clause) {
	for _, v := range subtour {
		if s.at[v] != 0 {
			cut = append(cut, -model[s.at[v]])
		}
	}
	slices.Sort(cut)
	return slices.Compact(cut)
}
