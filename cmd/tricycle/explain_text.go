package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/torus"
)

// explainer prints an explanation for people, in the paper's notation.
type explainer struct {
	*env
	explanation
	full bool
}

func (p explainer) print() {
	p.printf("%v, %s\n\nKempe maps τ_{r,s} = f_s⁻¹∘f_r, and signs\n", torus.Torus(p.M), p.Source)
	p.printKempe()
	for n, c := range p.Colors {
		p.printf("\nColor %d\n", n)
		p.printReturnMap(n, c)
		p.printLanes(n, c)
		p.printSplice(n, c)
		p.printOrbit(c)
	}
	switch {
	case p.Decomposition:
		p.printf("\n%s\n", p.paint(holds, "A decomposition: each color is a Hamilton cycle."))
	case p.Coloring:
		p.printf("\n%s\n", p.paint(isFalse, "A coloring, but no decomposition."))
	default:
		p.printf("\n%s\n", p.paint(isFalse, "No coloring, and so no decomposition."))
	}
}

// field prints lines beside a label.
func (p explainer) field(label string, lines ...string) {
	for _, line := range lines {
		p.printf("  %-9s %s\n", label, line)
		label = ""
	}
}

// atMost keeps the first n items, and says how many more there are.
func (p explainer) atMost(n int, items []string) []string {
	if p.full || len(items) <= n+1 {
		return items
	}
	return append(items[:n:n], fmt.Sprintf("… %d more", len(items)-n))
}

// fill joins items into lines that fit beside a label.
func (explainer) fill(separator string, items []string) []string {
	const width = 84
	var lines []string
	for _, item := range items {
		last := len(lines) - 1
		if last < 0 || utf8.RuneCountInString(lines[last]+item) > width {
			lines = append(lines, item)
		} else {
			lines[last] += separator + item
		}
	}
	return lines
}

func (p explainer) printKempe() {
	switch {
	case p.BadWord != nil:
		p.field("none", fmt.Sprintf("the word at %v repeats a direction", *p.BadWord))
		return
	case !p.Coloring:
		p.field("none", "they need each color to be a permutation")
		return
	case p.Kempe == nil:
		p.field("τ_{r,s}", fmt.Sprintf("not followed past m = %d", dynamics.MaxKempeM))
	}
	for _, tau := range p.Kempe {
		p.field(fmt.Sprintf("τ_{%d,%d}", tau.Colors[0], tau.Colors[1]), p.cycleType(tau.Cycles, tau.Lengths))
	}
	p.field("signs", fmt.Sprintf("%v, %v, %v, with product %v", p.Signs[0], p.Signs[1], p.Signs[2], *p.SignProduct))
	switch {
	case *p.ParityBarrier:
		p.field("parity",
			fmt.Sprintf("swaps keep the product and a decomposition's is %v: the parity barrier", -*p.SignProduct),
			"rules out this coloring's whole Kempe class")
	case p.M%2 == 0:
		p.field("parity", "the product is a decomposition's, so the barrier spares this Kempe class;",
			"the canonical coloring's is +1, so no swaps lead here from it")
	}
}

func (p explainer) cycleType(cycles int, classes []torus.CycleClass) string {
	if cycles == 1 {
		return fmt.Sprint("1 cycle of length ", classes[0].Length)
	}
	if len(classes) == 1 {
		return fmt.Sprintf("%d cycles of length %v", cycles, classes[0].Length)
	}
	var parts []string
	for _, class := range classes {
		parts = append(parts, fmt.Sprintf("%d of length %v", class.Count, class.Length))
	}
	return fmt.Sprintf("%d cycles: %s", cycles, strings.Join(p.atMost(4, parts), ", "))
}

// plus writes x + n as in "u-2".
func (explainer) plus(x string, n int) string {
	if n == 0 {
		return x
	}
	return fmt.Sprintf("%s%+d", x, n)
}

func (p explainer) printReturnMap(n int, c explainedColor) {
	if c.Cycles == nil {
		p.field("cycles", fmt.Sprintf("no permutation: R_%d sends both (i,k) = %v and %v to %v",
			n, c.Collision[0], c.Collision[1], c.Collision[2]))
	} else {
		p.field("cycles", p.cycleType(*c.Cycles, c.CycleLengths))
	}

	// A move counts as the bulk if a third of the points make it.
	size := p.M * p.M
	move := fmt.Sprintf("R_%d(i,k) = (%s, %s) at %d of %d points",
		n, p.plus("i", c.Bulk.I), p.plus("k", c.Bulk.K), c.BulkPoints, size)
	structured := 3*c.BulkPoints >= size
	if !structured {
		move = "none to speak of: the commonest move is " + move
	}
	p.field("bulk", move)

	if c.Frame.Adapted {
		p.field("frame", fmt.Sprintf("(u,t) = %v, in which that move is G(u,t) = (u, t+1)", c.Frame))
	} else {
		p.field("frame", fmt.Sprintf("(u,t) = %v; that move, G, has order less than m and drives no clock", c.Frame))
	}
	switch {
	case c.BulkPoints == size:
		p.field("defects", "none")
	case c.Defects == nil || !structured && !p.full:
		p.field("defects", fmt.Sprintf("the other %d points, which are no thin set", size-c.BulkPoints))
	default:
		p.field("defects", p.defectLines(c.Defects)...)
	}

	if c.Odometer == nil {
		p.field("odometer", "no affine conjugacy")
	} else {
		p.field("odometer", fmt.Sprintf("ψ_%d(i,k) = %v has ψ_%[1]d∘R_%[1]d = O∘ψ_%[1]d", n, c.Odometer))
	}
}

func (p explainer) defectLines(defects []dynamics.Defect) []string {
	cells := func(cells []dynamics.Cell) string {
		return strings.Join(p.atMost(5, strings.Fields(strings.Trim(fmt.Sprint(cells), "[]"))), " ")
	}
	var lines []string
	for _, d := range defects {
		var where string
		switch {
		case d.Line == nil:
			where = "at " + cells(d.Cells)
		case len(d.Gaps) == 0:
			where = fmt.Sprint("on ", d.Line)
		case len(d.Gaps) <= len(d.Cells):
			where = fmt.Sprintf("on %v but for %s", d.Line, cells(d.Gaps))
		default:
			where = fmt.Sprintf("on %v at %s", d.Line, cells(d.Cells))
		}
		lines = append(lines, fmt.Sprintf("%-11s %s", "("+p.plus("u", d.Step.U)+", "+p.plus("t", d.Step.T)+")", where))
	}
	return p.atMost(12, lines)
}

// laneList writes lanes with each long progression as in "2,5,…,41".
func (p explainer) laneList(lanes []int) string {
	var items []string
	for len(lanes) > 0 {
		// Measure the progression at the front. Of a short one, only the first lane is taken.
		n := 1
		for n < len(lanes) && lanes[n]-lanes[n-1] == lanes[1]-lanes[0] {
			n++
		}
		item := fmt.Sprint(lanes[0])
		if n < 6 {
			n = 1
		} else {
			item = fmt.Sprintf("%d,%d,…,%d", lanes[0], lanes[1], lanes[n-1])
		}
		items = append(items, item)
		lanes = lanes[n:]
	}
	return strings.Join(p.atMost(12, items), ",")
}

func (p explainer) printLanes(n int, c explainedColor) {
	rows := [][3]string{{"x", fmt.Sprintf("T_%d(x)", n), fmt.Sprintf("ρ_%d(x)", n)}}
	for _, f := range c.Families {
		row := [3]string{p.laneList(f.Lanes), p.plus("x", f.Shift), strconv.Itoa(f.Time)}
		if next := c.LaneMap[f.Lanes[0]]; next == nil {
			row[1], row[2] = "none", "never"
		} else if len(f.Lanes) == 1 {
			row[1] = strconv.Itoa(*next)
		}
		rows = append(rows, row)
	}

	width := 0
	for _, row := range rows {
		width = max(width, utf8.RuneCountInString(row[0]))
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("%-*s  %-6s  %s", width, row[0], row[1], row[2]))
	}
	p.field("lanes", p.atMost(13, lines)...)

	// The return times have a sum only if every lane returns.
	if !slices.Contains(c.LaneMap, nil) {
		total, relation := c.lanes.TotalTime(), "="
		if total != p.M*p.M {
			relation = "≠"
		}
		p.field("", fmt.Sprintf("Σρ_%d = %d %s m²", n, total, relation))
	}
}

func (p explainer) printSplice(n int, c explainedColor) {
	if c.Splice == nil {
		p.field("splice", fmt.Sprintf("none: T_%d is no permutation", n))
		return
	}

	var blocks []string
	for j, block := range c.Splice.Blocks {
		blocks = append(blocks, fmt.Sprintf("F_{%d,%d} = (%s)", n, j+1, p.laneList(block)))
	}
	p.field("blocks", p.fill("; ", p.atMost(8, blocks))...)

	var cycles []string
	for _, cycle := range c.Splice.Cycles() {
		var labels []string
		for _, j := range cycle {
			labels = append(labels, strconv.Itoa(j+1))
		}
		cycles = append(cycles, "("+strings.Join(p.atMost(12, labels), " ")+")")
	}
	result := fmt.Sprintf("has %d cycles", len(cycles))
	if len(cycles) == 1 {
		result = "is one cycle"
	}
	p.field("splice", fmt.Sprintf("π_%d = %s, so T_%[1]d %[3]s", n, strings.Join(p.atMost(8, cycles), ""), result))
}

func (p explainer) printOrbit(c explainedColor) {
	arrows := []string{c.Itinerary[0].From.String()}
	for _, leg := range c.Itinerary {
		label := fmt.Sprintf("%+d", leg.Step.U) // the paper names a stall by its change of lane
		if leg.Bulk && leg.Count > 1 {
			label = fmt.Sprint("G^", leg.Count)
		} else if leg.Bulk {
			label = "G"
		}
		arrows = append(arrows, fmt.Sprintf("─[%s]→ %v", label, leg.To))
	}
	arrows = p.atMost(14, arrows)
	if c.LaneMap[c.Itinerary[0].From.U] == nil {
		arrows = append(arrows, "and round a loop that misses t = 0")
	}
	p.field("orbit", p.fill(" ", arrows)...)
}
