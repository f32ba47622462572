package discover

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// smallM is the m up to which the sample has all that are admitted.
const smallM = 18

// sample chooses the first m that every filling is walked at: the small ones, and two at least.
func (a *attempt) sample(ctx context.Context) error {
	sketch := a.space.Sketch
	moduli := admitted(sketch, MaxM)
	if len(moduli) == 0 && sketch.Excludes(ir.Bool(true)) {
		return errors.New("the sketch admits no m at all")
	}
	if len(moduli) == 0 {
		return fmt.Errorf("the sketch admits no m up to the limit of %d: let it admit some small m as well", MaxM)
	}

	for n, m := range moduli {
		if n >= 2 && m > smallM {
			break
		}
		err := a.addToSample(ctx, m)
		if err != nil {
			return err
		}
	}
	return nil
}

// addToSample has every further filling walked at m.
func (a *attempt) addToSample(ctx context.Context, m int) error {
	grid, err := a.space.At(ctx, m)
	if err != nil {
		return err
	}
	a.loop.AddToSample(grid)
	a.progress.Unknowns = a.loop.Unknowns()
	return a.writer.Observe(ctx, grid)
}

// admitted returns the m up to last that a sketch admits.
func admitted(sketch *rule.Sketch, last int) (moduli []int) {
	for m := 2; m <= last; m++ {
		if sketch.Admits(m) == nil {
			moduli = append(moduli, m)
		}
	}
	return moduli
}

// reach is what the sample is proved to tell of all admitted m.
type reach int

const (
	unexamined reach = iota
	// someCells: an unknown word may have its vertices at larger m alone, so not all fillings are tried.
	someCells
	// everyCell: fillings that agree on the sample agree everywhere.
	everyCell
	// everyKind: so does the short rule that is written for a filling.
	everyKind
)

// enlargeSample adds m to the sample as far as that helps, and returns its reach.
func (a *attempt) enlargeSample(ctx context.Context) (reach, error) {
	complete, err := a.gatherKinds(ctx)
	if complete || err != nil {
		return everyKind, err
	}

	result := everyCell
	a.empty = map[unknowns.Cell]bool{}
	for cell := unknowns.Known; cell < a.space.Size && ctx.Err() == nil; cell++ {
		if a.loop.Seen(cell) {
			continue
		}
		a.empty[cell] = a.space.Sketch.Excludes(a.space.Condition(cell))
		if !a.empty[cell] {
			result = someCells
		}
	}
	return result, ctx.Err()
}

// gatherKinds adds m to the sample until it has every kind of vertex that any admitted m has,
// and reports whether that is proved.
func (a *attempt) gatherKinds(ctx context.Context) (complete bool, _ error) {
	for {
		places := a.writer.Places()
		gap, err := a.firstGap(ctx, nil, a.space.Questions(), places)
		if gap == nil {
			return err == nil, err
		}

		m := a.leastWith(ctx, gap)
		if m == 0 {
			return false, ctx.Err()
		}
		err = a.addToSample(ctx, m)
		if err != nil || len(a.writer.Places()) == len(places) {
			return false, err // without a new kind, the gap is only beyond the prover
		}
	}
}

// firstGap returns a condition on vertices that answer the questions as none of the places does,
// or nil if it is certain that there are none. It looks only at those that give the answers so far.
func (a *attempt) firstGap(
	ctx context.Context, soFar ir.And, questions []ir.Cond, places []unknowns.Place,
) (ir.Cond, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	// Up to the first question on which the places differ, every vertex must answer as they do.
	var agreed ir.And
	var yes, no []unknowns.Place
	for _, question := range questions {
		yes, no = partition(places, question)
		if len(yes) > 0 && len(no) > 0 {
			break
		}
		agreed = append(agreed, answer(question, len(yes) > 0))
	}
	gap := ir.And{soFar, ir.Not{C: agreed}}
	if len(agreed) > 0 && !a.space.Sketch.Excludes(gap) {
		return gap, nil
	}
	if len(agreed) == len(questions) {
		return nil, nil
	}

	soFar = slices.Clip(slices.Concat(soFar, agreed))
	question, rest := questions[len(agreed)], questions[len(agreed)+1:]
	found, err := a.firstGap(ctx, append(soFar, question), rest, yes)
	if found != nil || err != nil {
		return found, err
	}
	return a.firstGap(ctx, append(soFar, ir.Not{C: question}), rest, no)
}

func partition(places []unknowns.Place, question ir.Cond) (yes, no []unknowns.Place) {
	for _, place := range places {
		if place.Holds(question) {
			yes = append(yes, place)
		} else {
			no = append(no, place)
		}
	}
	return yes, no
}

func answer(question ir.Cond, yes bool) ir.Cond {
	if yes {
		return question
	}
	return ir.Not{C: question}
}

// leastWith returns the least m outside the sample, up to [MaxM], at which a condition may hold, or 0.
func (a *attempt) leastWith(ctx context.Context, c ir.Cond) int {
	for _, m := range admitted(a.space.Sketch, MaxM) {
		isM := ir.Compare{Op: ir.Eq, L: ir.M, R: ir.Const(m)}
		if ctx.Err() == nil && !a.loop.InSample(m) && !a.space.Sketch.Excludes(ir.And{isM, c}) {
			return m
		}
	}
	return 0
}
