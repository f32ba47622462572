// Package orderly counts the decompositions of D3(m), for m ≤ 4, by visiting
// one from each symmetry class. It exists to confirm the count by layers, so it
// imports the torus model alone and uses no layers, return maps, signs or
// Burnside's lemma.
//
// A Hamilton cycle is a cyclic sequence of m³ directions. A translation moves
// the start of that sequence and a permutation of the axes renames its letters.
// The search grows the cycles whose sequence is the least of all such readings
// (hamilton.go), splits the other arcs into two cycles in every way (split.go),
// and keeps a decomposition if no reading of it comes earlier (least.go).
package orderly

import (
	"context"

	"github.com/tricycle/tricycle/gen/torus"
)

// Tally counts what a search met.
type Tally struct {
	Hamilton  int // Hamilton cycles
	Unordered int // decompositions, up to permutations of the colors
	Classes   int // decompositions, up to all symmetries
}

// Part is the share of the search in which the first cycle starts a certain way.
type Part struct {
	graph *graph
	start path
}

// Split divides the search on t into disjoint parts, in a fixed order.
func Split(t torus.Torus) (parts []Part) {
	g := newGraph(t)
	prefix := g.size/6 + 1 // for m = 4 this makes a few thousand parts
	g.grow(g.emptyPath(), prefix, func(p *path) bool {
		parts = append(parts, Part{graph: g, start: *p})
		return true
	})
	return parts
}

// Count searches the part. Only ctx can make it fail.
func (p Part) Count(ctx context.Context) (Tally, error) {
	s := search{graph: p.graph, splitter: splitter{empty: singletons()}}
	p.graph.grow(p.start, p.graph.size, func(cycle *path) bool {
		s.visit(&cycle.steps)
		return ctx.Err() == nil
	})
	return s.tally, ctx.Err()
}

// search completes Hamilton cycles and counts the outcomes.
type search struct {
	*graph
	splitter
	tally Tally
}

// visit counts the classes whose least reading starts with the cycle first.
func (s *search) visit(first *sequence) {
	var ties [renamings]set
	if s.precedes(first, first, &ties) {
		return
	}

	// An orbit is as large as the group, divided by the maps that fix a member.
	maps := renamings * s.size
	s.tally.Hamilton += maps / count(&ties)

	dirs := s.directions(first)
	s.split(s.graph, &dirs, func(second, third *directions) {
		fixing := s.fixing(first, &ties, [3]*directions{&dirs, second, third})
		if fixing > 0 {
			s.tally.Classes++
			s.tally.Unordered += maps / fixing
		}
	})
}
