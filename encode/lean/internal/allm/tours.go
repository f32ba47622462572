package allm

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/tour"
)

// Table is the definition of some laps, with the tours that take them.
type Table struct {
	Name, Definition string
	Tours            []Tour
}

// Tour is the definition of a tour.
type Tour struct{ Name, Definition string }

// depth is the number of variables in a scope.
type depth int

const (
	inClass depth = 1 // the index of m
	inLap   depth = 3 // and those of i and j
)

func tables(set *tour.Set) []Table {
	written := make([]Table, len(set.Tables))
	for n, table := range set.Tables {
		name := tableName(n)
		written[n] = Table{Name: name, Definition: strings.Join([]string{
			"noncomputable def " + name + " : Table where",
			fmt.Sprint("  color := ", table.Color),
			fill(2, "known := "+numbers(table.Known)),
			"  laps := " + block(each(table.Laps, lap)),
		}, "\n")}
	}
	for n, t := range set.Tours {
		table := &written[t.Table]
		table.Tours = append(table.Tours, Tour{tourName(n), tourDefinition(tourName(n), t, set.Tables[t.Table])})
	}
	return written
}

func tableName(n int) string { return "table" + strconv.Itoa(n) }
func tourName(n int) string  { return "tour" + strconv.Itoa(n) }

func lap(l tour.Lap) string {
	progression := func(p tour.Progression) string { return tied(fmt.Sprintf("⟨%d, %d⟩", p.Base, p.Step)) }
	path := inline(l.Path, func(stretch tour.Loop[tour.Step]) string { return loop(inLap, stretch, step) })
	return "⟨" + strings.Join([]string{
		progression(l.M), progression(l.I), progression(l.J),
		inline(l.Facts, inLap.form), path, inLap.form(l.End.I), inLap.form(l.End.J),
	}, ", ") + "⟩"
}

func step(_ depth, s tour.Step) string {
	return fmt.Sprintf("⟨%d,"+tie+"%s, %s⟩", s.Direction, numbers(s.Given), numbers(s.Either))
}

func tourDefinition(name string, t tour.Tour, table tour.Table) string {
	call := func(_ depth, id tour.LapID) string { return strconv.Itoa(int(id)) }
	leg := func(d depth, l tour.Leg) string { return loop(d, l, call) }
	stage := func(s tour.Stage) string { return loop(inClass, s, leg) }

	// A cycle that misses the origin has no opening. Lean rejects it with any.
	var opening tour.LapID
	if t.Opening != nil {
		opening = *t.Opening
	}
	class, description := class(t.Class)
	return strings.Join([]string{
		fmt.Sprintf("/-- Color %d, for %s. -/", table.Color, description),
		"noncomputable def " + name + " : Tour where",
		"  range := " + class,
		fmt.Sprint("  opening := ", opening),
		"  stages := " + block(each(t.Stages, stage)),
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

func loop[Item any](d depth, l tour.Loop[Item], write func(depth, Item) string) string {
	body := func(d depth) string { return inline(l.Body, func(item Item) string { return write(d, item) }) }
	if l.Last == nil {
		return ".once" + tie + body(d)
	}
	return tied(fmt.Sprintf(".upTo (%s) ⟨%d, %d, %d⟩", d.form(*l.Last), l.Move.I, l.Move.J, l.Move.S)) + " " + body(d+1)
}

func (d depth) form(f tour.Form) string {
	return fmt.Sprint("f", d) + tie + strings.Join(each(f[:d+1], argument), tie)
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
