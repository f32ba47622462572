package tourcheck

import (
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// MaxEither is the most atoms whose outcomes one step may try in turn.
const MaxEither = 16

// table checks each lap of a table.
func (c *checker) table(table *tour.Table) error {
	if table.Color >= torus.Colors {
		return errors.New("there is no such color")
	}
	for _, l := range table.Known {
		if !c.isOnM(l.Atom()) {
			return fmt.Errorf("literal %d is none on m alone", l)
		}
	}

	step := func(s Scope, step tour.Step, at affine.Position) (affine.Position, error) {
		return at.Next(step.Direction), c.step(s, table, step, at)
	}
	path := inTurn("stretch", looped(inTurn("step", step)))

	for n := range table.Laps {
		if err := checkLap(&table.Laps[n], path); err != nil {
			return fmt.Errorf("lap %d: %w", n, err)
		}
	}
	return nil
}

// checkLap confirms that, wherever its facts hold, a lap leads to its end in m steps.
func checkLap(lap *tour.Lap, path follower[[]tour.Loop[tour.Step]]) error {
	s := lapScope(lap)
	if min(lap.M.Base, lap.M.Step, lap.I.Step, lap.J.Step) < 1 {
		return errors.New("its m, or the step of a progression, is not positive")
	}
	if !s.binds(lap.Facts...) || !s.binds(lap.End.I, lap.End.J) {
		return errors.New("a form has a variable too many")
	}

	start := affine.Position{
		I: affine.Linear(lap.I.Base, lap.I.Step, affine.X),
		J: affine.Linear(lap.J.Base, lap.J.Step, affine.Y),
	}
	end, err := path(s, lap.Path, start)
	if err != nil {
		return err
	}

	if !s.zero(length(lap.Path).Minus(s.M)) || !s.zero(end.S.Minus(s.M)) {
		return errors.New("it is not shown to have m steps")
	}
	if !(affine.Position{I: end.I, J: end.J}).Same(affine.InLayerZero(lap.End), s.M) {
		return errors.New("it does not lead to its end")
	}
	return nil
}

// step confirms that the table's color leaves a position in the step's direction.
func (c *checker) step(s Scope, table *tour.Table, step tour.Step, at affine.Position) error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	for _, l := range step.Given {
		if !c.hasAtom(l.Atom()) || !s.shows(c.rule.Atoms[l.Atom()], l.Outcome(), at) {
			return fmt.Errorf("literal %d is not shown", l)
		}
	}

	for n, atom := range step.Either {
		if n == MaxEither || !c.hasAtom(atom) {
			return fmt.Errorf("atom %d cannot be tried", atom)
		}
	}
	if !c.lines.Give(table.Color, step.Direction, Known(table.Known).With(step.Given...), step.Either) {
		return fmt.Errorf("the rule is not shown to give direction %d", step.Direction)
	}
	return nil
}

func (c *checker) hasAtom(atom tour.AtomID) bool { return 0 <= atom && int(atom) < len(c.rule.Atoms) }

func (c *checker) isOnM(atom tour.AtomID) bool { return c.hasAtom(atom) && c.rule.Atoms[atom].OnlyM }

// TakeLap returns where a checked lap leads from a position in layer 0, if its
// facts hold there throughout the scope.
func TakeLap(s Scope, lap *tour.Lap, at affine.Position) (affine.Position, error) {
	at = at.Reduce(s.M)
	n, mFits := s.M.Index(lap.M)
	x, iFits := at.I.Index(lap.I)
	y, jFits := at.J.Index(lap.J)
	if !mFits || !iFits || !jFits || at.S != (affine.Form{}) {
		return at, errOffProgression
	}

	arguments := &affine.Arguments{n, x, y}
	for _, fact := range lap.Facts {
		if !s.NonNegative(affine.Form(fact).At(arguments)) {
			return at, errFactNotShown
		}
	}
	end := affine.InLayerZero(lap.End)
	return affine.Position{I: end.I.At(arguments), J: end.J.At(arguments)}, nil
}

var (
	errOffProgression = errors.New("it does not start in the lap's progressions")
	errFactNotShown   = errors.New("a fact of the lap is not shown")
)
