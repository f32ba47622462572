package dynamics

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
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
	var moves []Site
	cells := map[Site][]Cell{}
	for u := range r.M() {
		for t := range r.M() {
			if move := r.move(r.frame.Site(Cell{u, t})); move != r.bulk {
				if cells[move] == nil {
					moves = append(moves, move)
				}
				cells[move] = append(cells[move], Cell{u, t})
			}
		}
	}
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
	d.Cells = slices.DeleteFunc(d.Cells, func(z Cell) bool { return p.mod(line.U*z.U+line.T*z.T) == line.C })
	return taken
}

func byLane(a, b Cell) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.T, b.T)) }

// cellsOn returns the m points of a line with coprime coefficients, by lane.
func (p plane) cellsOn(l Line) []Cell {
	var u, t big.Int // U·u + T·t = 1
	new(big.Int).GCD(&u, &t, big.NewInt(int64(l.U)), big.NewInt(int64(l.T)))
	cells := make([]Cell, p)
	for n := range cells {
		cells[n] = Cell{p.mod(l.C*int(u.Int64()) + n*l.T), p.mod(l.C*int(t.Int64()) - n*l.U)}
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
	counts := make([]int, p)
	for _, line := range pencils {
		clear(counts)
		for _, z := range cells {
			counts[p.mod(line.U*z.U+line.T*z.T)]++
		}
		if most := slices.Max(counts); most >= need {
			best, need = &Line{line.U, line.T, slices.Index(counts, most)}, most+1
		}
	}
	return best
}

// pencils lists the left sides of the lines that are tried, simplest first.
var pencils = func() []Line {
	lines := []Line{{T: 1}}
	for u := 1; u <= maxCoefficient; u++ {
		for t := -maxCoefficient; t <= maxCoefficient; t++ {
			if gcd(u, max(t, -t)) == 1 {
				lines = append(lines, Line{U: u, T: t})
			}
		}
	}
	slices.SortFunc(lines, simpler)
	return lines
}()

func simpler(a, b Line) int {
	weight := func(l Line) int { return l.U + max(l.T, -l.T) }
	return cmp.Or(cmp.Compare(weight(a), weight(b)), cmp.Compare(a.U, b.U), cmp.Compare(b.T, a.T))
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
