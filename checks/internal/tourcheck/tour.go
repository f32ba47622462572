package tourcheck

import (
	"errors"

	"github.com/tricycle/tricycle/checks/internal/affine"
	"github.com/tricycle/tricycle/gen/tour"
)

// tour confirms that t is a closed orbit which does not pass the origin on its
// way, and reports whether it is a Hamilton cycle. The answer holds for each m
// of its class.
func (c *checker) tour(t *tour.Tour) (hamilton bool, err error) {
	if t.Table < 0 || t.Table >= len(c.set.Tables) || !wellFormed(t.Class) {
		return false, errors.New("there is no such table or class")
	}
	s, laps := ClassScope(t.Class), c.set.Tables[t.Table].Laps

	// A tour is stages of legs of laps, and none of those laps may start at the origin.
	lap := func(s Scope, id tour.LapID, at affine.Position) (affine.Position, error) {
		if id < 0 || int(id) >= len(laps) {
			return at, errors.New("there is no such lap")
		}
		if err := c.ctx.Err(); err != nil {
			return at, err
		}
		return TakeLap(s, &laps[id], at)
	}
	lapOffOrigin := func(s Scope, id tour.LapID, at affine.Position) (affine.Position, error) {
		if !s.noMultiple(at.I) && !s.noMultiple(at.J) {
			return at, errors.New("it is not shown to start off the origin")
		}
		return lap(s, id, at)
	}
	stages := inTurn("stage", looped(inTurn("leg", looped(inTurn("lap", lapOffOrigin)))))

	// Only the opening lap leaves the origin, and only a tour that starts there has one.
	if !s.binds(t.Start.I, t.Start.J) {
		return false, errors.New("its start has a variable too many")
	}
	start := affine.InLayerZero(t.Start)
	at := start
	if t.Opening != nil {
		if start != (affine.Position{}) {
			return false, errors.New("it has an opening lap, but does not start at the origin")
		}
		at, err = lap(s, *t.Opening, start)
		if err != nil {
			return false, err
		}
	}

	at, err = stages(s, t.Stages, at)
	if err != nil {
		return false, err
	}
	if !at.Same(start, s.M) {
		return false, errors.New("it does not end where it starts")
	}
	return judge(t)
}

// judge says whether a checked tour is a Hamilton cycle, by its length.
func judge(t *tour.Tour) (hamilton bool, _ error) {
	if t.Opening == nil {
		// It is a cycle that misses the origin, unless it is empty. Once a
		// stage has a lap, it takes it for each m.
		if Laps(t, 0).Sign() == 0 {
			return false, errors.New("it has no lap")
		}
		return false, nil
	}

	// A first return after m³ steps has repeated no vertex, and so has met all.
	missing := MissingLaps(t)
	if missing.IsZero() {
		return true, nil
	}
	if _, found := missing.Root(); found {
		return false, errors.New("it has m² laps for only some m of its class")
	}
	return false, nil
}

func wellFormed(class tour.Class) bool {
	if class.First < 2 || class.Step < 1 {
		return false
	}
	return class.Last == 0 || class.Last >= class.First && (class.Last-class.First)%class.Step == 0
}
