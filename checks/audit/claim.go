package audit

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// claim is one statement of the paper, with the way to test it.
type claim struct {
	id, says, source string
	rule             string // the built-in that it is about, if any
	domain           domain
	check            check

	// For an erratum: what the paper should say, and the test of that.
	correction string
	corrected  check
}

// check returns a *Mismatch if its claim is false of s.
type check func(ctx context.Context, s *subject) error

// all is the check that each of several holds.
func all(checks ...check) check {
	return func(ctx context.Context, s *subject) error {
		for _, c := range checks {
			if err := c(ctx, s); err != nil {
				return err
			}
		}
		return nil
	}
}

// The built-in rules that the paper speaks of.
const (
	canonical  = "canonical"
	fiveSwap   = "five-swap"
	routeE     = "route-e"
	primary    = "route-e-primary"
	unrepaired = "route-e-unrepaired"
	paper      = "paper"
)

// domain is the set of m that a claim speaks of.
type domain struct {
	name string
	has  func(m int) bool
}

var (
	anyM      = domain{"m ≥ 2", func(m int) bool { return m >= 2 }}
	fromThree = domain{"m ≥ 3", func(m int) bool { return m >= 3 }}
	odd       = domain{"odd m", func(m int) bool { return m >= 3 && m%2 == 1 }}
	even      = domain{"even m ≥ 4", func(m int) bool { return m >= 4 && m%2 == 0 }}
	bothCases = domain{"even m ≥ 6", func(m int) bool { return m >= 6 && m%2 == 0 }}
	caseI     = domain{"m ≡ 0,2 mod 6", func(m int) bool { return m >= 6 && (m%6 == 0 || m%6 == 2) }}
	caseII    = domain{"m ≡ 4 mod 6, m ≥ 10", func(m int) bool { return m >= 10 && m%6 == 4 }}
)

// residue is a class of the m of Route E.
func residue(r, of int) domain {
	name := fmt.Sprintf("m ≡ %d mod %d", r, of)
	if r == 2 || r == 4 { // Route E starts at m = 6
		name += fmt.Sprintf(", m ≥ %d", r+of)
	}
	return domain{name, func(m int) bool { return m >= 6 && m%of == r }}
}

func only(n int) domain { return domain{fmt.Sprintf("m = %d", n), func(m int) bool { return m == n }} }

// cubic keeps a claim that takes m³ steps to the smaller m.
func (d domain) cubic() domain {
	return domain{d.name + ", m ≤ 100", func(m int) bool { return d.has(m) && m <= 100 }}
}

// subject is a built-in rule at one m, with all that is computed from it.
type subject struct {
	m        int
	instance *rule.Instance
	*dynamics.Analysis
	lanes [torus.Colors]dynamics.LaneMap
}

func newSubject(ctx context.Context, name string, m int) (*subject, error) {
	s := &subject{m: m}
	if name == "" {
		return s, nil
	}
	r, err := rule.Builtin(name)
	if err != nil {
		return nil, err
	}
	s.instance, err = r.At(m)
	if err != nil {
		return nil, err
	}
	s.Analysis, err = dynamics.Analyze(ctx, s.instance)
	if err != nil {
		return nil, err
	}
	for c, r := range s.Maps {
		s.lanes[c] = r.Lanes()
	}
	return s, nil
}

func (s *subject) mod(x int) int { return ir.FloorMod(x, s.m) }
func (s *subject) wrap(z pt) pt  { return pt{s.mod(z.x), s.mod(z.y)} }

// vertex is the paper's v(i,k) = (i, -i-k, k).
func (s *subject) vertex(z pt) torus.Point { return torus.Point{I: z.x, J: s.mod(-z.x - z.y), K: z.y} }

// next is the computed R_c(z), with both points in the frame f.
func (s *subject) next(c torus.Color, f frame, z pt) pt {
	from := s.wrap(f.from(z.x, z.y))
	to := s.Maps[c].Next(dynamics.Site{I: from.x, K: from.y})
	return s.wrap(f.to(to.I, to.K))
}

// everywhere returns the first error that test gives on Z_m².
func (s *subject) everywhere(test func(z pt) error) error {
	for x := range s.m {
		for y := range s.m {
			if err := test(pt{x, y}); err != nil {
				return err
			}
		}
	}
	return nil
}

// same reports a difference, at the place that format and args describe.
func same[T comparable](claimed, computed T, format string, args ...any) error {
	if claimed == computed {
		return nil
	}
	return &Mismatch{At: fmt.Sprintf(format, args...), Claimed: fmt.Sprint(claimed), Computed: fmt.Sprint(computed)}
}
