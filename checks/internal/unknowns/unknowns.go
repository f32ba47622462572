// Package unknowns numbers the unknown words of a sketch, and states in clauses
// what a decomposition demands of them. It searches for nothing: the search for
// a rule and the checker of "no rule has this shape" both build on it.
package unknowns

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

const (
	// Max is the most unknown words in a sketch. Combinations of classes that hold no vertex count too.
	Max = 4096
	// MaxM is the largest m at which a sketch is written out.
	MaxM = 100
)

// Cell is a set of vertices, of all m, that must share a word. The first [Known]
// cells hold the vertices at which the sketch itself gives the word 012, 021, … 210.
// The unknown words follow line by line, with the class of the last split counting fastest.
type Cell uint16

// Known is the number of cells whose word is given.
const Known Cell = 6

// Filling has a word for each cell.
type Filling []torus.Word

// Space is the fillings of one sketch.
type Space struct {
	Sketch *rule.Sketch
	Lines  []Line
	Size   Cell // the number of cells
}

// Line is a line of the sketch.
type Line struct {
	rule.SketchLine
	Condition ir.Cond
	Uses      bool      // it hands over to another rule
	first     Cell      // of a line with unknown words
	cases     []ir.Case // of any other line
}

// New numbers the cells of a sketch, or refuses one with more than [Max] unknown words.
func New(sketch *rule.Sketch) (*Space, error) {
	space := &Space{Sketch: sketch, Size: Known}
	for n, written := range sketch.Lines() {
		compiled := sketch.Program().Lines[n]
		line := Line{SketchLine: written, Condition: compiled.Guard, first: space.Size}
		switch {
		case written.Unknown:
			space.Size += combinations(written.By)
		case compiled.Use != nil:
			line.Uses, line.cases = true, compiled.Use.Cases()
		default:
			line.cases = []ir.Case{{Guard: ir.Bool(true), Word: compiled.Word}}
		}
		if space.Size-Known > Max {
			return nil, fmt.Errorf("the sketch has more than the limit of %d unknown words: list fewer classes", Max)
		}
		space.Lines = append(space.Lines, line)
	}
	return space, nil
}

// combinations counts the combinations of classes, but no further than one past the limit.
func combinations(splits []rule.Split) Cell {
	count := 1
	for _, split := range splits {
		count = min(count*(len(split.Classes)+1), Max+1)
	}
	return Cell(count)
}

// Blank returns the filling that has 012 for each unknown word.
func (s *Space) Blank() Filling {
	filling := Filling(slices.Repeat([]torus.Word{torus.Canonical}, int(s.Size)))
	known := torus.Permutations()
	copy(filling, known[:])
	return filling
}

// Questions returns all that the sketch asks of a vertex: each guard, and under it each class.
func (s *Space) Questions() (questions []ir.Cond) {
	for _, line := range s.Lines {
		questions = append(questions, line.Condition)
		for _, split := range line.By {
			for class := range split.Classes {
				questions = append(questions, ir.And{line.Condition, equals(split, class)})
			}
		}
	}
	return questions
}

func equals(split rule.Split, class int) ir.Cond {
	return ir.Compare{Op: ir.Eq, L: split.Value.Expr, R: split.Classes[class].Expr}
}

// Condition returns the condition that a vertex is in the cell of an unknown word.
func (s *Space) Condition(cell Cell) ir.Cond {
	var all ir.And
	for _, line := range s.Lines {
		first, end := line.Cells()
		if !line.Unknown || cell < first || cell >= end {
			all = append(all, ir.Not{C: line.Condition})
			continue
		}

		all = append(all, line.Condition)
		for n, class := range line.Classes(cell) {
			for earlier := range class {
				all = append(all, ir.Not{C: equals(line.By[n], earlier)})
			}
			if class < len(line.By[n].Classes) {
				all = append(all, equals(line.By[n], class))
			}
		}
		break
	}
	return all
}

// Grid is a sketch at one m.
type Grid struct {
	Torus torus.Torus
	Cells []Cell // indexed by [torus.Vertex]
}

// At writes the sketch out at an m that it admits, up to [MaxM].
func (s *Space) At(ctx context.Context, m int) (*Grid, error) {
	err := s.Sketch.Admits(m)
	if err != nil {
		return nil, err
	}
	if m > MaxM {
		return nil, &torus.LimitError{What: "the formula of a sketch", M: m, Max: MaxM}
	}

	t := torus.Torus(m)
	grid := &Grid{Torus: t, Cells: make([]Cell, t.Size())}
	for v, p := range t.Points() {
		if p.K == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		place := PlaceOf(t, p)
		grid.Cells[v] = s.Lines[s.FirstMatch(&place)].Cell(&place)
	}
	return grid, nil
}

// FirstMatch returns the index of the line that decides at a place.
func (s *Space) FirstMatch(place *Place) int {
	n := 0
	for !place.Holds(s.Lines[n].Condition) {
		n++
	}
	return n
}

// Cell returns the cell in which the line puts a place, whatever its guard says.
func (l *Line) Cell(place *Place) Cell {
	for _, c := range l.cases {
		if place.Holds(c.Guard) {
			known := torus.Permutations()
			return Cell(slices.Index(known[:], c.Word))
		}
	}

	combination := 0
	for _, split := range l.By {
		value := place.Number(split.Value.Expr)
		class := 0
		for class < len(split.Classes) && place.Number(split.Classes[class].Expr) != value {
			class++
		}
		combination = combination*(len(split.Classes)+1) + class
	}
	return l.first + Cell(combination)
}

// Cells returns the range of cells of a line with unknown words, without its end.
func (l *Line) Cells() (first, end Cell) { return l.first, l.first + combinations(l.By) }

// Classes returns the class in each split of one of the line's cells.
func (l *Line) Classes(cell Cell) []int {
	classes := make([]int, len(l.By))
	combination := int(cell - l.first)
	for n, split := range slices.Backward(l.By) {
		classes[n] = combination % (len(split.Classes) + 1)
		combination /= len(split.Classes) + 1
	}
	return classes
}
