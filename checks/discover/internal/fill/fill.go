// Package fill finds the fillings of a sketch that are decompositions at a few
// small m, its sample. It asks a solver for a coloring, forbids the short cycles
// that this has, and asks again.
package fill

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// ErrExhausted is the error of [Loop.Next] once there is no further filling.
var ErrExhausted = errors.New("no filling is left")

// signsAfter is the number of fruitless rounds after which the sign product is tried. It ends
// at once many a search that cuts would never end, but a proof without it asks less of its reader.
const signsAfter = 300

// Loop is the search in one sketch.
type Loop struct {
	// Round, if set, is called before each call of the solver. Its error ends the search.
	Round func() error

	space   *unknowns.Space
	program []string
	rng     *rand.Rand

	sample []*unknowns.Grid // by ascending m
	stated []*unknowns.Grid // those of them that the formula speaks of, likewise
	seen   []bool           // for each cell: it has a vertex in the sample
	signs  bool             // the formula speaks of the sign product
	cuts   []dimacs.Clause
	blocks []dimacs.Clause
	solver *solver // nil once the formula has changed by more than a cut or a block

	triedSigns bool
}

// New returns a loop with an empty sample. The program is a DIMACS solver with its
// arguments, or nil for gophersat.
func New(space *unknowns.Space, program []string, rng *rand.Rand) *Loop {
	return &Loop{space: space, program: program, rng: rng, seen: make([]bool, space.Size)}
}

// AddToSample adds a grid to the sample.
func (l *Loop) AddToSample(grid *unknowns.Grid) {
	l.sample = insert(l.sample, grid)
	for _, cell := range grid.Cells {
		l.seen[cell] = true
	}
	l.solver = nil
}

func insert(grids []*unknowns.Grid, grid *unknowns.Grid) []*unknowns.Grid {
	byM := func(a, b *unknowns.Grid) int { return a.Torus.M() - b.Torus.M() }
	at, found := slices.BinarySearchFunc(grids, grid, byM)
	if found {
		return grids
	}
	return slices.Insert(grids, at, grid)
}

// InSample reports whether m is in the sample.
func (l *Loop) InSample(m int) bool {
	return slices.ContainsFunc(l.sample, func(grid *unknowns.Grid) bool { return grid.Torus.M() == m })
}

// Seen reports whether a cell has a vertex in the sample.
func (l *Loop) Seen(cell unknowns.Cell) bool { return l.seen[cell] }

// Unknowns counts the unknown words that have a vertex in the sample.
func (l *Loop) Unknowns() (count int) {
	for _, seen := range l.seen[unknowns.Known:] {
		if seen {
			count++
		}
	}
	return count
}

// Stated returns the m that the formula speaks of. Each joins it when a filling fails there.
func (l *Loop) Stated() (moduli []int) {
	for _, grid := range l.stated {
		moduli = append(moduli, grid.Torus.M())
	}
	return moduli
}

// Next returns a filling that holds throughout the sample and is not blocked.
// [ErrExhausted] is the solver's word, which a refutation of [Loop.Formula] confirms.
func (l *Loop) Next(ctx context.Context) (unknowns.Filling, error) {
	for round := 1; ; round++ {
		if round == signsAfter && !l.triedSigns {
			l.triedSigns = true
			err := l.trySigns(ctx)
			if err != nil {
				return nil, err
			}
		}
		filling, err := l.solve(ctx)
		if err != nil {
			return nil, err
		}
		if !l.learn(filling) {
			return filling, nil
		}
	}
}

// trySigns asks whether any coloring has the sign product of a decomposition, at the last even m
// of the sample and the m before it. If none has, that formula takes the place of all else.
func (l *Loop) trySigns(ctx context.Context) error {
	var grids []*unknowns.Grid
	for n, grid := range l.sample {
		switch m := grid.Torus.M(); {
		case m%2 == 1:
		case l.InSample(m - 1):
			grids = l.sample[n-1 : n+1]
		default:
			grids = l.sample[n : n+1]
		}
	}
	if grids == nil {
		return nil
	}

	aside := &Loop{space: l.space, program: l.program, rng: l.rng, seen: l.seen, stated: grids, signs: true}
	_, err := aside.solve(ctx)
	if errors.Is(err, ErrExhausted) {
		l.stated, l.signs, l.cuts, l.solver = slices.Clone(grids), true, nil, nil
	}
	return err
}

func (l *Loop) solve(ctx context.Context) (_ unknowns.Filling, err error) {
	if l.Round != nil {
		err = l.Round()
	}
	if err == nil && l.solver == nil {
		l.solver, err = l.newSolver(ctx)
	}
	if err != nil {
		return nil, err
	}
	return l.solver.filling(ctx)
}

// learn walks a filling, and reports whether it fails. Then the formula excludes it from now on.
func (l *Loop) learn(filling unknowns.Filling) (fails bool) {
	for _, grid := range l.stated {
		if Holds(grid, filling) {
			continue
		}
		cuts := cutsOf(grid, filling)
		l.cuts = append(l.cuts, cuts...)
		l.solver.add(cuts...)
		return true
	}
	for _, grid := range l.sample {
		if !slices.Contains(l.stated, grid) && !Holds(grid, filling) {
			l.stated = insert(l.stated, grid)
			l.solver = nil
			return true
		}
	}
	return false
}

// Block excludes a filling, and all that agree with it throughout the sample.
func (l *Loop) Block(filling unknowns.Filling) {
	block := dimacs.Clause{}
	for cell := unknowns.Known; cell < l.space.Size; cell++ {
		// Two colors enlargeSample a word.
		for c := torus.Color(0); c < 2 && l.seen[cell]; c++ {
			block = append(block, -unknowns.Arc(cell, c, filling[cell].Dir(c)))
		}
	}
	l.blocks = append(l.blocks, block)
	if l.solver != nil {
		l.solver.add(block)
	}
}

// Restart makes the next filling independent of the last, which it would else resemble.
func (l *Loop) Restart() { l.solver = nil }

// Necessary returns the constraints and the cuts: what is true of every filling that holds.
func (l *Loop) Necessary() dimacs.Formula { return l.formula(nil) }

// Formula returns all that the solver has been told: what is necessary, and the blocks.
func (l *Loop) Formula() dimacs.Formula { return l.formula(l.blocks) }

func (l *Loop) formula(blocks []dimacs.Clause) dimacs.Formula {
	clauses, vars := l.space.Constraints(l.stated, l.signs)
	header := unknowns.Header{Moduli: l.Stated(), Signs: l.signs}
	all := slices.Concat(clauses, l.cuts, blocks)
	return dimacs.Formula{Comment: header.Comment(), Vars: vars, Clauses: slices.Values(all)}
}
