package allm

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Table is the definition of some laps, with the tours that take them.
type Table struct {
	Name, Definition string
	Tours            []Tour
}

// Tour is the definition of a tour.
type Tour struct{ Name, Definition string }

func (f forms) tables(set *tour.Set) []Table {
	written := make([]Table, len(set.Tables))
	for n, table := range set.Tables {
		name := tableName(n)
		written[n] = Table{Name: name, Definition: strings.Join([]string{
			"noncomputable def " + name + " : Table where",
			fmt.Sprint("  color := ", table.Color),
			fill(2, "known := "+numbers(table.Known)),
			"  laps := " + block(each(table.Laps, f.lap)),
		}, "\n")}
	}
	for n, t := range set.Tours {
		table := &written[t.Table]
		table.Tours = append(table.Tours, Tour{tourName(n), f.tour(tourName(n), t, set.Tables[t.Table].Color)})
	}
	return written
}

func tableName(n int) string { return "table" + strconv.Itoa(n) }
func tourName(n int) string  { return "tour" + strconv.Itoa(n) }

func (f forms) lap(l tour.Lap) string {
	form := func(form tour.Form) string { return f.name(inLap, form) }
	stretch := func(s tour.Loop[tour.Step]) string { return f.loop(inLap, s.Last, s.Move, inline(s.Body, step)) }

	progressions := each([]int{l.M.Base, l.M.Step, l.I.Base, l.I.Step, l.J.Base, l.J.Step}, argument)
	return strings.Join([]string{
		"lap", strings.Join(progressions, " "),
		inline(l.Facts, form), inline(l.Path, stretch), form(l.End.I), form(l.End.J),
	}, " ")
}

func step(s tour.Step) string {
	if len(s.Either) > 0 {
		return fmt.Sprintf("⟨%d, %s, %s⟩", s.Direction, numbers(s.Given), numbers(s.Either))
	}
	return tied(fmt.Sprint("go ", s.Direction, " ")) + numbers(s.Given)
}

func (f forms) stage(stage tour.Stage) string {
	inside := inStage
	if stage.Last == nil {
		inside = inClass
	}
	leg := func(l tour.Leg) string { return f.loop(inside, l.Last, l.Move, numbers(l.Body)) }
	return f.loop(inClass, stage.Last, stage.Move, inline(stage.Body, leg))
}

func (f forms) tour(name string, t tour.Tour, color torus.Color) string {
	// A cycle that misses the origin has no opening. Lean rejects it with any.
	var opening tour.LapID
	if t.Opening != nil {
		opening = *t.Opening
	}
	class, description := class(t.Class)
	return strings.Join([]string{
		fmt.Sprintf("/-- Color %d, for %s. -/", color, description),
		"noncomputable def " + name + " : Tour where",
		"  range := " + class,
		fmt.Sprint("  opening := ", opening),
		"  stages := " + block(each(t.Stages, f.stage)),
	}, "\n")
}

func class(c tour.Class) (term, description string) {
	description = fmt.Sprintf("m = %d + %dn", c.First, c.Step)
	if c.Step == 1 {
		description = fmt.Sprintf("m = %d + n", c.First)
	}
	switch c.Last {
	case 0:
		return fmt.Sprintf("⟨%d, %d, none⟩", c.First, c.Step), description
	case c.First:
		description = fmt.Sprint("m = ", c.First)
	default:
		description += fmt.Sprint(" up to ", c.Last)
	}
	return fmt.Sprintf("⟨%d, %d, some %d⟩", c.First, c.Step, (c.Last-c.First)/c.Step), description
}

func (f forms) loop(s scope, last *tour.Form, move tour.Move, body string) string {
	if last == nil {
		return "once" + tie + body
	}
	by := each([]int{move.I, move.J, move.S}, argument)
	return tied("upTo "+f.name(s, *last)+" "+strings.Join(by, " ")) + " " + body
}

func numbers[Number ~int](items []Number) string {
	return inline(items, func(n Number) string { return strconv.Itoa(int(n)) })
}

// cover writes a line for each part, indented by its depth in the tree.
func cover(set *tour.Set, c tour.Cover, indent int) string {
	parts := each(c.Parts, func(part tour.Cover) string { return cover(set, part, indent+2) })
	var term string
	switch {
	case c.By == tour.ByRange:
		term = fmt.Sprint(".range ", c.At) + strings.Join(parts, "")
	case c.By == tour.ByAtom:
		term = fmt.Sprint(".atom ", c.Atom) + strings.Join(parts, "")
	case c.By == tour.ByResidue:
		term = ".residues " + list(parts, "")
	case c.By == tour.Toured && len(c.Tours) > 0:
		term = ".toured " + strings.Join(cycles(set, c.Tours), " ")
		return "\n" + fill(indent, "("+term+")")
	default:
		return "\n" + fill(indent, ".excluded")
	}
	return "\n" + strings.Repeat(" ", indent) + "(" + term + ")"
}

// cycles names the proofs of a tour for each color. Where a rule fails there may
// be fewer tours, and the last stands in.
func cycles(set *tour.Set, tours []int) []string {
	return each([]int{0, 1, 2}, func(color int) string {
		n := tours[min(color, len(tours)-1)]
		return tied(fmt.Sprintf("⟨%s_checked, %s_checked⟩", tableName(set.Tours[n].Table), tourName(n)))
	})
}
