package derivation

import (
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// table is the laps of one color and the tours that take them, as they are
// printed. Laps and tours are numbered from 1, through all tables.
type table struct {
	Color    torus.Color        `json:"color"`
	Assume   []proof.Assumption `json:"assume,omitempty"`
	Provided string             `json:"-"` // the same, to follow a heading
	Laps     []lap              `json:"laps"`
	Tours    []orbit            `json:"tours"`
}

// orbit is a tour as it is printed.
type orbit struct {
	Number int `json:"tour"`
	moduli
	Start      string  `json:"start"`
	Stages     []stage `json:"stages"`
	TotalLaps  string  `json:"lap_sum"`
	Conclusion string  `json:"conclusion"`
}

// stage is a row of an [orbit]. If it has a family, t runs from 0 to Last.
type stage struct {
	Turns string   `json:"-"`
	Last  string   `json:"last,omitempty"`
	Move  string   `json:"move,omitempty"`
	Legs  []string `json:"legs"`
	Laps  string   `json:"laps"`
}

// tables spells the tours that some case of a derivation cites.
func (n notation) tables(r *tour.Rule, d *proof.Certificate) []table {
	set := d.Tours
	tables := make([]table, len(set.Tables))
	named := 0
	for index, t := range set.Tables {
		assumed := proof.ModuliOf(r, tour.Class{}, t.Known).Assume
		tables[index] = table{Color: t.Color, Assume: assumed, Provided: n.provided(assumed)}
		for l := range t.Laps {
			named++
			tables[index].Laps = append(tables[index].Laps, n.lap(fmt.Sprintf(n.lapName, named), &t.Laps[l]))
		}
	}

	isHamilton := map[int]bool{}
	for leaf := range d.Root.Leaves() {
		for _, cited := range leaf.Tours {
			isHamilton[cited.Tour] = cited.Hamilton
		}
	}
	for index := range set.Tours {
		if hamilton, isCited := isHamilton[index]; isCited {
			t := &set.Tours[index]
			o := n.orbit(t, tables[t.Table].Laps, hamilton)
			o.Number = index + 1
			tables[t.Table].Tours = append(tables[t.Table].Tours, o)
		}
	}
	return tables
}

func (n notation) provided(assumed []proof.Assumption) string {
	var guards []string
	for _, a := range assumed {
		guards = append(guards, n.code(a.String()))
	}
	if guards == nil {
		return ""
	}
	return ", if " + list(guards)
}

func (n notation) orbit(t *tour.Tour, laps []lap, hamilton bool) orbit {
	in := frameOfTour(t)
	set := proof.Moduli{First: t.Class.First, Step: t.Class.Step, Last: t.Class.Last}
	o := orbit{moduli: moduli{n.moduli(set), set}, Start: n.point(in, t.Start)}

	var total polynomial
	name := func(id tour.LapID) string { return laps[id].Name }
	for _, s := range stagesOf(t) {
		row := stage{Turns: n.once, Legs: loops(n, in, s.Body, name)}
		if s.Last != nil {
			row.Last = n.linear(in.of(*s.Last, 0), in.names)
			row.Turns = "0" + n.atMost + "t" + n.atMost + row.Last
			row.Move = fmt.Sprintf("(%d,%d)", s.Move.I, s.Move.J)
		}
		count := lapsOf(in, s)
		row.Laps = n.polynomial(count)
		for power := range total {
			total[power].Add(&total[power], &count[power])
		}
		o.Stages = append(o.Stages, row)
	}
	o.TotalLaps = n.polynomial(&total)

	switch {
	case hamilton:
		o.Conclusion = "a Hamilton cycle"
	case t.Opening != nil:
		o.Conclusion = "fewer than " + n.formula("m%s", n.square) + ", so no Hamilton cycle"
	default:
		o.Conclusion = "a cycle that misses the origin"
	}
	return o
}

// stagesOf returns the stages of a tour, with its opening lap among them.
func stagesOf(t *tour.Tour) []tour.Stage {
	if t.Opening == nil {
		return t.Stages
	}
	first, rest := tour.Stage{Body: []tour.Leg{{Body: []tour.LapID{*t.Opening}}}}, t.Stages
	if len(rest) > 0 && rest[0].Last == nil {
		first.Body = append(first.Body, rest[0].Body...)
		rest = rest[1:]
	}
	return append([]tour.Stage{first}, rest...)
}

// lapsOf returns the number of laps in all turns of a stage.
func lapsOf(in frame, s tour.Stage) *polynomial {
	var perTurn linear
	for _, leg := range s.Body {
		perTurn.add(rational(len(leg.Body)), in.turns(leg.Last))
	}
	if s.Last == nil {
		return &perTurn.inM
	}

	// The turns form an arithmetic series, whose mean is at half the last t.
	halfSlope := new(big.Rat).Mul(&perTurn.other[0], big.NewRat(1, 2))
	mean := perTurn.add(halfSlope, in.of(*s.Last, 0))
	var total polynomial
	total.addProduct(&in.turns(s.Last).inM, &mean.inM)
	return &total
}

// touredClass spells a case that tours serve.
func (n notation) touredClass(leaf *proof.Case) class {
	c := class{moduli: moduli{n.moduli(leaf.Moduli), leaf.Moduli}}
	for number := range int(torus.Colors) {
		c.Colors = append(c.Colors, color{Color: number, Verdict: proof.Open, Conclusion: leftOpen})
	}

	var holding, failing []int
	for _, cited := range leaf.Tours {
		of := &c.Colors[cited.Color]
		of.Tour = cited.Tour + 1
		if cited.Hamilton {
			of.Verdict, of.Conclusion = proof.Hamilton, "is a Hamilton cycle"
			holding = append(holding, of.Tour)
		} else {
			of.Verdict, of.Conclusion = proof.Subtours, "has a shorter cycle"
			failing = append(failing, of.Tour)
		}
	}

	c.Outcome = "holds, by " + numbered("tour", holding)
	if failing != nil {
		c.Outcome = "fails, by " + numbered("tour", failing)
	}
	return c
}

// LapRows writes the laps as the lines of a text table.
func (t table) LapRows() []string {
	rows := [][]string{{"lap", "from (i,j) with", "to", "by steps along"}}
	for _, l := range t.Laps {
		rows = append(rows, []string{l.Name, l.Region(), l.End, l.Path()})
	}
	return columns(rows)
}

// StageRows writes the stages as the lines of a text table.
func (o orbit) StageRows() []string {
	rows := [][]string{{"turns", "move", "laps", "legs"}}
	for _, s := range o.Stages {
		rows = append(rows, []string{s.Turns, s.Move, s.Laps, s.Path()})
	}
	return columns(rows)
}

// Region joins the conditions on a lap's start.
func (l lap) Region() string { return strings.Join(l.Where, ", ") }

// Path joins the steps of a lap.
func (l lap) Path() string { return strings.Join(l.Steps, ", ") }

// Path joins the legs of a stage.
func (s stage) Path() string { return strings.Join(s.Legs, ", ") }

// columns pads each cell but the last of its row to the width of its column.
func columns(rows [][]string) (lines []string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		last := len(row) - 1
		for column, cell := range row[:last] {
			fmt.Fprintf(&line, "%-*s   ", widths[column], cell)
		}
		lines = append(lines, line.String()+row[last])
	}
	return lines
}
