// Package discover finds rules that are decompositions for every m of a class.
//
// A SAT solver fills in the unknown words of a sketch so that it holds at a few small m.
// The filling is written as a short rule, and package prove judges that text for all m.
// If it fails, its least failing m joins the others. docs/discover.md has a walk-through.
package discover

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"os/exec"

	"github.com/tricycle/tricycle/checks/discover/internal/shorten"
	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on a sketch.
const (
	// MaxUnknowns is the most unknown words. A combination of classes counts even if it holds no vertex.
	MaxUnknowns = unknowns.Max
	// MaxM is the largest m at which the solver is asked. A sketch must admit some m up to it.
	MaxM = unknowns.MaxM
)

// Options say what to look for. The same options give the same rules.
type Options struct {
	// Sketch is the shape of the rules. If it is nil, ever larger sketches are tried.
	Sketch *rule.Sketch
	// For narrows the m to hold for, as [rule.Sketch.Narrow] does. Without a sketch it is required.
	For  string
	Seed uint64
	// Solver is a DIMACS solver and its arguments, to run in place of gophersat.
	// Nothing that it says is taken on trust.
	Solver []string
	// Shortest, if positive, asks for one rule only: the shortest that is found in
	// so many further calls of the solver on a sketch.
	Shortest int
	// Comment opens each rule.
	Comment string
	// Progress, if set, is called before each call of the solver.
	Progress func(Progress)
}

// Progress is the state of a search.
type Progress struct {
	Unknowns  int // the unknown words of the present sketch that have a vertex
	Rounds    int // the calls of the solver
	Proved    int // the rules that were proved
	Undecided int // the fillings on which prove reached no verdict
}

// Rules yields rules, each with the verdict that it holds for every m that it admits.
// No two are the same at all those m. An error ends the sequence:
//
//   - a [*NoneError], if no filling of the sketch holds;
//   - one that wraps [torus.ErrUndecided], if there may be rules besides those yielded.
//
// With a sketch and without Shortest, an end without an error means that there is no
// further rule: an LRAT proof of that has been checked. If the context ends a search
// for the shortest rule, the best so far comes before the error.
func Rules(ctx context.Context, options Options) iter.Seq2[*replay.Result, error] {
	return func(yield func(*replay.Result, error) bool) {
		s := &search{
			Options: options,
			rng:     rand.New(rand.NewPCG(options.Seed, ^options.Seed)),
			yield:   func(proved *replay.Result) bool { return yield(proved, nil) },
		}
		err := s.run(ctx)
		if s.best != nil && !s.yield(s.best) {
			return
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

var (
	errStopped = errors.New("no more rules are wanted")
	errBudget  = errors.New("the budget for this sketch is spent")
)

// search is one call of [Rules].
type search struct {
	Options
	rng      *rand.Rand
	yield    func(*replay.Result) bool
	progress Progress

	given map[fingerprint]bool // the rules yielded, if they come from several sketches

	best      *replay.Result // for Shortest
	bestLines shorten.Lines
}

func (s *search) run(ctx context.Context) error {
	if len(s.Solver) > 0 {
		_, err := exec.LookPath(s.Solver[0])
		if err != nil {
			return fmt.Errorf("--solver takes one program, and --solver-arg its arguments: %w", err)
		}
	}
	if s.Sketch == nil {
		return s.tryStockSketches(ctx)
	}
	sketch := s.Sketch
	if s.For != "" {
		var err error
		sketch, err = sketch.Narrow(s.For)
		if err != nil {
			return err
		}
	}
	return s.exhaust(ctx, sketch)
}

// exhaust goes through the fillings of one sketch, and confirms that there are no others.
func (s *search) exhaust(ctx context.Context, sketch *rule.Sketch) error {
	a, err := s.newAttempt(ctx, sketch, sketch.Preamble())
	if err != nil {
		return err
	}
	err = a.run(ctx, unlimited, s.Shortest)
	if errors.Is(err, errBudget) {
		return nil
	}
	if err != nil || s.best != nil {
		return err
	}

	// The solver says that no filling is left. That settles the sketch only if it is
	// confirmed, every filling was decided, and the sample saw every unknown word.
	refutation, err := a.refute(ctx)
	if err != nil {
		return err
	}
	switch {
	case s.progress.Undecided > 0:
		return fmt.Errorf("%w: prove could not decide %s; of the last it says: %s",
			torus.ErrUndecided, quantity(s.progress.Undecided, "filling"), a.whyUndecided)
	case a.reach == someCells && a.judged > 0:
		return fmt.Errorf("%w: some unknown words have no vertex at the m tried, but may have one past m = %d",
			torus.ErrUndecided, MaxM)
	case s.progress.Proved > 0:
		return nil
	}
	return a.none(refutation)
}

func quantity(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
