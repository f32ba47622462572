package search

import (
	"fmt"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// Problem asks for the decompositions of a torus that meet all of some
// constraints. A constraint's zero value asks nothing.
type Problem struct {
	Torus torus.Torus
	// CanonicalLayers is how many of the last layers hold the word 012 alone.
	CanonicalLayers int
	// Fix gives words that must stand where it has them.
	Fix Partial
	// InvariantUnder lists maps that must take the decomposition to itself.
	InvariantUnder []symmetry.Map
	// UpToSymmetry asks for one solution, its [Problem.Representative], from
	// each symmetry class that holds any.
	UpToSymmetry bool
}

// Partial is a table with blanks.
type Partial interface {
	Torus() torus.Torus
	// Word returns the word at p, and false for a blank.
	Word(p torus.Point) (torus.Word, bool)
}

// Validate reports a problem that is malformed. One whose constraints
// contradict each other is well formed, and has no solution.
func (p Problem) Validate() error {
	if _, err := torus.New(p.Torus.M()); err != nil {
		return err
	}
	if p.CanonicalLayers < 0 || p.CanonicalLayers > p.Torus.M() {
		return fmt.Errorf("%v cannot have %d canonical layers", p.Torus, p.CanonicalLayers)
	}
	if p.Fix != nil && p.Fix.Torus() != p.Torus {
		return fmt.Errorf("the fixed words are a table of %v, but the search is in %v", p.Fix.Torus(), p.Torus)
	}
	for _, g := range p.InvariantUnder {
		if g.Torus() != p.Torus {
			return fmt.Errorf("the symmetry %v acts on %v, but the search is in %v", g, g.Torus(), p.Torus)
		}
	}
	return nil
}

// FreeLayers returns how many layers, from layer 0 on, need not be canonical.
func (p Problem) FreeLayers() int { return p.Torus.M() - p.CanonicalLayers }

// Constrained reports whether p has a constraint other than UpToSymmetry.
func (p Problem) Constrained() bool {
	return p.CanonicalLayers > 0 || p.Fix != nil || len(p.InvariantUnder) > 0
}

// Admits reports whether t meets the constraints other than UpToSymmetry. It
// does not ask whether t is a decomposition.
func (p Problem) Admits(t *torus.Table) bool {
	if t.Torus() != p.Torus {
		return false
	}
	if (p.CanonicalLayers > 0 || p.Fix != nil) && !p.allowsAll(t) {
		return false
	}
	for _, g := range p.InvariantUnder {
		if !g.Fixes(t) {
			return false
		}
	}
	return true
}

func (p Problem) allowsAll(a torus.Assignment) bool {
	for _, at := range p.Torus.Points() {
		if !p.allows(at, a.Word(at)) {
			return false
		}
	}
	return true
}

// allows applies the constraints that speak of one vertex at a time.
func (p Problem) allows(at torus.Point, w torus.Word) bool {
	if w != torus.Canonical && p.Torus.Layer(at) >= p.FreeLayers() {
		return false
	}
	if p.Fix == nil {
		return true
	}
	fixed, ok := p.Fix.Word(at)
	return !ok || w == fixed
}
