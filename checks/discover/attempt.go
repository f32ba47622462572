package discover

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tricycle/tricycle/checks/discover/internal/fill"
	"github.com/tricycle/tricycle/checks/discover/internal/shorten"
	"github.com/tricycle/tricycle/checks/internal/undecided"
	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	unlimited = math.MaxInt
	// walkUpTo bounds the walks that come before prove, which takes longer over a false rule.
	walkUpTo = 32
	// effort is spent on shortening each filling, and topEffort on one that may be the shortest yet.
	effort, topEffort = 4, 24
	// restartEvery is how many related fillings a search for the shortest takes in a row.
	restartEvery = 16
)

// attempt is the search in one sketch.
type attempt struct {
	*search
	space    *unknowns.Space
	preamble []string // of the rules that are written
	loop     *fill.Loop
	writer   *shorten.Writer
	reach    reach
	empty    map[unknowns.Cell]bool // short of everyKind, the cells that are proved to have no vertex

	judged       int    // the fillings that were blocked, for any reason
	farM         []int  // the m past MaxM at which some of them fail
	whyUndecided string // why prove left the last of them undecided
}

func (s *search) newAttempt(ctx context.Context, sketch *rule.Sketch, preamble []string) (*attempt, error) {
	space, err := unknowns.New(sketch)
	if err != nil {
		return nil, err
	}
	a := &attempt{
		search:   s,
		space:    space,
		preamble: preamble,
		loop:     fill.New(space, s.Solver, s.rng),
		writer:   shorten.New(space),
	}
	return a, a.sample(ctx)
}

// run judges fillings until none is left. It gives up, with errBudget, after more calls
// of the solver than patience without a rule, or than share in a search for a shorter one.
func (a *attempt) run(ctx context.Context, patience, share int) error {
	left := patience
	if a.best != nil {
		left = share
	}
	a.loop.Round = func() error {
		if left == 0 {
			return errBudget
		}
		left--
		a.report()
		return ctx.Err()
	}

	for {
		filling, err := a.loop.Next(ctx)
		if errors.Is(err, fill.ErrExhausted) {
			return nil
		}
		if err != nil {
			return err
		}

		// A sketch without a filling is spared this. The sample may grow, so the solver is asked again.
		if a.reach == unexamined {
			a.reach, err = a.enlargeSample(ctx)
			if err != nil {
				return err
			}
			continue
		}

		provedBefore := a.progress.Proved
		err = a.consider(ctx, filling)
		if err != nil {
			return err
		}
		if a.progress.Proved == provedBefore {
			continue
		}

		// Each new rule renews the budget, but in a search for the shortest only the first does.
		if a.Shortest <= 0 {
			left = patience
		} else if provedBefore == 0 {
			left = share
		}
	}
}

func (a *attempt) report() {
	a.progress.Rounds++
	if a.Progress != nil {
		a.Progress(a.progress)
	}
}

// consider writes a filling as a rule and judges that. Afterwards the filling is
// blocked, or else the sample has a new m at which the rule fails.
func (a *attempt) consider(ctx context.Context, filling unknowns.Filling) error {
	lines, err := a.shorten(ctx, filling)
	if err != nil {
		return err
	}

	// A rule that is no shorter than the best is not worth judging.
	if a.best != nil && lines.Compare(a.bestLines) >= 0 {
		a.block(filling)
		return nil
	}
	r, err := rule.Parse("the rule found", lines.Source(a.Comment, a.name(), a.preamble))
	if err != nil {
		return err
	}

	proved, failing, err := a.judge(ctx, r)
	switch {
	case errors.Is(err, torus.ErrUndecided):
		a.progress.Undecided++
		a.whyUndecided = undecided.Reason(err.Error())
	case err != nil:
		return err
	case failing > MaxM:
		// The solver cannot be asked at such an m, so only this filling is excluded.
		a.farM = append(a.farM, failing)
	case failing > 0 && a.loop.InSample(failing):
		return fmt.Errorf("%w: a filling holds at m = %d, but its rule does not:\n%s",
			torus.ErrUndecided, failing, r.Source())
	case failing > 0:
		return a.addToSample(ctx, failing)
	default:
		err = a.accept(ctx, proved, lines)
		if err != nil {
			return err
		}
	}
	a.block(filling)
	return nil
}

// shorten writes a filling, and takes more care over one that may be the shortest yet.
func (a *attempt) shorten(ctx context.Context, filling unknowns.Filling) (shorten.Lines, error) {
	if a.reach < everyKind {
		return shorten.Literal(a.space, filling, a.empty), nil
	}
	lines, err := a.writer.Lines(ctx, filling, effort)
	if err != nil || a.Shortest <= 0 || a.best != nil && len(lines) > len(a.bestLines) {
		return lines, err
	}
	polished, err := a.writer.Lines(ctx, filling, topEffort)
	if polished.Compare(lines) < 0 {
		return polished, err
	}
	return lines, nil
}

func (a *attempt) name() string {
	if name := a.space.Sketch.Name(); name != "unnamed" {
		return name
	}
	return "discovered"
}

func (a *attempt) block(filling unknowns.Filling) {
	a.loop.Block(filling)
	a.judged++
	if a.Shortest > 0 && a.judged%restartEvery == 0 {
		a.loop.Restart()
	}
}

// judge returns the verdict on a rule that holds, or else an m at which it fails.
func (a *attempt) judge(ctx context.Context, r *rule.Rule) (proved *replay.Result, failing int, err error) {
	// Most false rules fail at a small m, where the walk is quicker than prove.
	for m := 2; m <= walkUpTo; m++ {
		instance, excluded := r.At(m)
		if excluded != nil || a.loop.InSample(m) {
			continue
		}
		table, err := instance.Table(ctx)
		if err != nil {
			return nil, 0, err
		}
		flaws, err := walk.Check(ctx, table)
		if err != nil || len(flaws) > 0 {
			return nil, m, err
		}
	}

	verdict, err := prove.Rule(ctx, r)
	if err != nil {
		return nil, 0, err
	}
	failing, fails := verdict.Counterexample()
	if fails {
		return nil, failing, nil
	}
	return verdict, 0, nil
}

// accept passes on a proved rule, or keeps it as the shortest yet.
func (s *search) accept(ctx context.Context, proved *replay.Result, lines shorten.Lines) error {
	if s.given != nil {
		mark, err := fingerprintOf(ctx, proved.Rule())
		if err != nil || s.given[mark] {
			return err
		}
		s.given[mark] = true
	}

	s.progress.Proved++
	if s.Shortest > 0 {
		s.best, s.bestLines = proved, lines
	} else if !s.yield(proved) {
		return errStopped
	}
	return nil
}
