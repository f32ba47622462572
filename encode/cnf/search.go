package cnf

import (
	"fmt"
	"math/bits"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// Coloring returns the degree constraints alone, over the [Arc] variables: its
// models are the colorings of t, subtours and all.
func Coloring(t torus.Torus) (dimacs.Formula, error) {
	if err := checkM(t); err != nil {
		return dimacs.Formula{}, err
	}
	comment := header(t, "coloring", "These are the degree constraints: a color may have several cycles.")
	return dimacs.Formula{Comment: comment, Vars: arcs(t), Clauses: func(yield func(dimacs.Clause) bool) {
		degrees(&sink{yield: yield}, t)
	}}, nil
}

// Search returns a formula with exactly one model for each decomposition of t.
func Search(t torus.Torus) (dimacs.Formula, error) {
	if err := checkM(t); err != nil {
		return dimacs.Formula{}, err
	}
	counter := laps{t, bits.Len(uint(t*t - 1))}
	comment := header(t, "search",
		fmt.Sprintf("Variables from %d are %d-bit counters: how often a color has crossed layer 0 since (0,0,0).",
			arcs(t)+1, counter.bits),
		"Without pins, the models are the decompositions, one each.")
	return dimacs.Formula{Comment: comment, Vars: counter.vars(), Clauses: func(yield func(dimacs.Clause) bool) {
		s := &sink{yield: yield}
		degrees(s, t)
		counter.carry(s)
		counter.count(s)
	}}, nil
}

// Witness returns [Search] with the pins of a table: it is satisfiable exactly
// if the table is a decomposition.
func Witness(table *torus.Table) (dimacs.Formula, error) {
	f, err := Search(table.Torus())
	if err != nil {
		return f, err
	}
	return pinned(f, table), nil
}

// degrees says that each color leaves and enters each vertex once, and that
// each arc has one color.
func degrees(s *sink, t torus.Torus) {
	exactlyOne := func(a, b, c dimacs.Lit) {
		s.add(a, b, c)
		s.add(-a, -b)
		s.add(-a, -c)
		s.add(-b, -c)
	}
	for v, p := range s.points(t) {
		for c := range torus.Colors {
			entering := func(d torus.Direction) dimacs.Lit { return Arc(t.Vertex(t.Back(p, d)), c, d) }
			exactlyOne(Arc(v, c, 0), Arc(v, c, 1), Arc(v, c, 2))
			exactlyOne(entering(0), entering(1), entering(2))
		}
		for d := range torus.Directions {
			exactlyOne(Arc(v, 0, d), Arc(v, 1, d), Arc(v, 2, d))
		}
	}
}

// laps forbids subtours. Every cycle crosses layer 0 once in m steps, so a
// counter that goes up only there needs the bits of m², not of m³.
//
// A cycle that misses the origin crosses fewer than m² ≤ 2^bits times, but at
// least once, so its counter cannot come back to the value that it began with.
type laps struct {
	t    torus.Torus
	bits int
}

// counter returns the lowest bit of a counter; the others follow it. Slots up
// to m³ are the vertices, and m² more are the departures from layer 0.
func (l laps) counter(slot int, c torus.Color) dimacs.Lit {
	return dimacs.Lit(arcs(l.t) + 1 + (3*slot+int(c))*l.bits)
}

func (l laps) vars() int { return int(l.counter(l.t.Size()+l.t.M()*l.t.M(), 0)) - 1 }

func (l laps) arrival(p torus.Point, c torus.Color) dimacs.Lit {
	return l.counter(int(l.t.Vertex(p)), c)
}

func (l laps) departure(p torus.Point, c torus.Color) dimacs.Lit {
	if l.t.Layer(p) != 0 {
		return l.arrival(p, c)
	}
	return l.counter(l.t.Size()+p.I*l.t.M()+p.J, c)
}

// carry says that an arc brings its color's counter unchanged to its head.
func (l laps) carry(s *sink) {
	for v, p := range s.points(l.t) {
		for c, d := range choices {
			from, to := l.departure(p, c), l.arrival(l.t.Step(p, d), c)
			for bit := range dimacs.Lit(l.bits) {
				s.add(-Arc(v, c, d), -(from + bit), to+bit)
				s.add(-Arc(v, c, d), from+bit, -(to + bit))
			}
		}
	}
}

// count says that a counter leaves the origin as 0, and each other vertex of
// layer 0 one higher than it came.
func (l laps) count(s *sink) {
	for v, p := range s.points(l.t) {
		for c := range torus.Colors {
			if v == 0 {
				for bit := range dimacs.Lit(l.bits) {
					s.add(-(l.departure(p, c) + bit))
				}
			} else if l.t.Layer(p) == 0 {
				l.increment(s, l.arrival(p, c), l.departure(p, c))
			}
		}
	}
}

// increment says w = u+1 modulo 2^bits. It needs no carry variables: a bit
// flips exactly if the bit below it fell from 1 to 0.
func (l laps) increment(s *sink, u, w dimacs.Lit) {
	s.add(u, w)
	s.add(-u, -w)
	for range l.bits - 1 {
		lowU, lowW := u, w
		u, w = u+1, w+1
		s.add(-lowU, lowW, u, w)
		s.add(-lowU, lowW, -u, -w)
		for _, didNotFall := range [...]dimacs.Lit{-lowU, lowW} {
			s.add(-didNotFall, -u, w)
			s.add(-didNotFall, u, -w)
		}
	}
}
