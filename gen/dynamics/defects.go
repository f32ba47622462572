package dynamics

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

const (
	maxDefectsPerLane = 32 // beyond it the defects are no thin set
	maxLines          = 32 // that are looked for
	maxCoefficient    = 6  // of a line's equation
	longLine          = 8  // so many points make a line at any m
)

// Line is the set U·u + T·t = C, modulo m.
type Line struct {
	U int `json:"u"`
	T int `json:"t"`
	C int `json:"c"` // in 0..m-1
}

// String writes l as in "u+2t = 9".
func (l Line) String() string {
	return fmt.Sprintf("%s = %d", spell(term{l.U, "u"}, term{l.T, "t"}), l.C)
}

// Defect is a set of points at which a return map makes one move that is not
// the bulk's: most of a line, or isolated points.
type Defect struct {
	Move  Site   `json:"move"` // in (i,k)
	Step  Cell   `json:"step"` // the same in (u,t)
	Line  *Line  `json:"line"` // nil for isolated points
	Cells []Cell `json:"points"`
	Gaps  []Cell `json:"gaps,omitempty"` // the other points of the line
}

// Defects partitions the points at which R leaves the bulk: lines first, then
// the isolated points of each move. It reports false if there are more than 32m
// such points, which are then no thin set.
//
// A line has coefficients from -6 to 6, and makes one move at 8 points or more,
// or for small m at half of its points and at least 3. What is left after 32
// lines counts as isolated.
func (r *ReturnMap) Defects() ([]Defect, bool) {
	p := r.plane
	if p.size()-r.bulkSize > maxDefectsPerLane*r.M() {
		return nil, false
	}

	// Sort the defects by their move, and keep the moves in order of appearance.
	var moves []Site
	cells := map[Site][]Cell{}
	for u := range r.M() {
		for t := range r.M() {
			z := Cell{u, t}
			move := r.move(r.frame.Site(z))
			if move == r.bulk {
				continue
			}
			if cells[move] == nil {
				moves = append(moves, move)
			}
			cells[move] = append(cells[move], z)
		}
	}

	// Take lines out of each move's points, the fullest first, while there are any.
	var lines, points []Defect
	for _, move := range moves {
		rest := Defect{Move: p.vector(move), Step: r.frame.step(move), Cells: cells[move]}
		for len(lines) < maxLines {
			line := p.fullestLine(rest.Cells)
			if line == nil {
				break
			}
			lines = append(lines, rest.take(p, line))
		}
		if len(rest.Cells) > 0 {
			points = append(points, rest)
		}
	}
	slices.SortStableFunc(lines, func(a, b Defect) int {
		return cmp.Or(simpler(*a.Line, *b.Line), cmp.Compare(a.Line.C, b.Line.C))
	})
	return append(lines, points...), true
}

// take moves the cells on a line from d to a defect of their own.
func (d *Defect) take(p plane, line *Line) Defect {
	taken := Defect{Move: d.Move, Step: d.Step, Line: line}
	for _, z := range p.cellsOn(*line) {
		if _, found := slices.BinarySearchFunc(d.Cells, z, byLane); found {
			taken.Cells = append(taken.Cells, z)
		} else {
			taken.Gaps = append(taken.Gaps, z)
		}
	}
	d.Cells = slices.DeleteFunc(d.Cells, func(z Cell) bool { return p.leftSide(*line, z) == line.C })
	return taken
}

func byLane(a, b Cell) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.T, b.T)) }

// leftSide returns U·u + T·t at z.
func (p plane) leftSide(l Line, z Cell) int { return p.mod(l.U*z.U + l.T*z.T) }

// cellsOn returns the m points of a line with coprime coefficients, by lane.
func (p plane) cellsOn(l Line) []Cell {
	// C times a solution of U·u + T·t = 1 is one point, and (T,-U) leads to the next.
	var u, t big.Int
	new(big.Int).GCD(&u, &t, big.NewInt(int64(l.U)), big.NewInt(int64(l.T)))
	first := Cell{l.C * int(u.Int64()), l.C * int(t.Int64())}

	cells := make([]Cell, p)
	for n := range cells {
		cells[n] = Cell{p.mod(first.U + n*l.T), p.mod(first.T - n*l.U)}
	}
	slices.SortFunc(cells, byLane)
	return cells
}

// fullestLine returns the simplest line through the most cells, if they are
// enough to make one.
func (p plane) fullestLine(cells []Cell) *Line {
	need := max(3, min(longLine, int(p)/2))
	if len(cells) < need {
		return nil
	}

	var best *Line
	counts := make([]int, p) // of the cells, by the right side of their line
	for _, slope := range slopes() {
		clear(counts)
		for _, z := range cells {
			counts[p.leftSide(slope, z)]++
		}
		most := slices.Max(counts)
		if most >= need {
			best = &Line{U: slope.U, T: slope.T, C: slices.Index(counts, most)}
			need = most + 1 // a less simple line has to do better
		}
	}
	return best
}

// slopes lists the left sides of the lines that are tried, simplest first.
func slopes() []Line {
	lines := []Line{{T: 1}}
	for u := 1; u <= maxCoefficient; u++ {
		for t := -maxCoefficient; t <= maxCoefficient; t++ {
			if torus.GCD(u, t) == 1 {
				lines = append(lines, Line{U: u, T: t})
			}
		}
	}
	slices.SortFunc(lines, simpler)
	return lines
}

// simpler orders lines by the size of their coefficients.
func simpler(a, b Line) int {
	weight := func(l Line) int { return l.U + max(l.T, -l.T) }
	return cmp.Or(cmp.Compare(weight(a), weight(b)), cmp.Compare(a.U, b.U), cmp.Compare(b.T, a.T))
}
