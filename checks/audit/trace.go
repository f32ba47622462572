package audit

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// arrow is one arrow of a displayed orbit: a branch taken some number of times,
// and the point after it where that is printed.
type arrow struct {
	name  string
	step  pt
	count int
	open  bool // as often as the branch applies
	end   *pt
}

func branch(name string, dx, dy int) arrow { return arrow{name: name, step: pt{dx, dy}, count: 1} }

func (a arrow) times(n int) arrow {
	a.count = n
	return a
}

// on is "the orbit runs generically": the paper gives no count.
func (a arrow) on() arrow {
	a.open = true
	return a
}

func (a arrow) to(x, y int) arrow {
	a.end = &pt{x, y}
	return a
}

// orbits gives the displayed orbit from (x,0) to its first return, or nil.
type orbits func(m, x int) []arrow

// orbitsAre follows the orbit of each lane, step by step. In every frame of the
// paper the transversal is where the second coordinate is 0.
func orbitsAre(c torus.Color, f frame, displayed orbits) check {
	return func(_ context.Context, s *subject) error {
		for x := range s.m {
			if err := s.follow(c, f, x, displayed(s.m, x)); err != nil {
				return err
			}
		}
		return nil
	}
}

// follow checks that the arrows are the orbit from (lane,0) to its first return.
func (s *subject) follow(c torus.Color, f frame, lane int, arrows []arrow) error {
	z := pt{lane, 0}
	returned := false
	differ := func(claimed, computed string) error {
		return same(claimed, computed, "color %d from lane %d, at %s = %v", c, lane, f.name, z)
	}
	for _, a := range arrows {
		if a.count < 0 {
			return differ(fmt.Sprintf("%s^%d", a.name, a.count), "no negative number of steps")
		}
		for n := 0; a.open || n < a.count; n++ {
			step := s.step(c, f, z)
			// An arrow with no count ends where its branch does, within one turn of the clock.
			if a.open && (returned || step != s.wrap(a.step) || n > s.m) {
				break
			}
			if returned {
				return differ("a step "+a.name, "the first return")
			}
			if step != s.wrap(a.step) {
				return differ(fmt.Sprintf("the step %s = %v", a.name, s.wrap(a.step)), "the step "+step.String())
			}
			z = s.next(c, f, z)
			returned = z.y == 0
		}
		if a.end != nil && s.wrap(*a.end) != z {
			return differ(s.wrap(*a.end).String()+" after "+a.name, z.String())
		}
	}
	if arrows != nil && !returned {
		return differ("the first return", "none yet")
	}
	return nil
}
