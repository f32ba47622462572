package derivation

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
)

// class is a derived case as it is printed.
type class struct {
	moduli
	Layers  []string `json:"layers,omitempty"`
	Colors  []color  `json:"colors"`
	Outcome string   `json:"-"` // what tours show, in a phrase
}

const leftOpen = "is left open, since another color fails"

type color struct {
	Color      int           `json:"color"`
	Verdict    proof.Verdict `json:"verdict"`
	Conclusion string        `json:"conclusion"`
	Tour       int           `json:"tour,omitempty"`
	Lane       string        `json:"transversal,omitempty"`
	Families   []family      `json:"families,omitempty"`
	Table      []string      `json:"-"` // the families, aligned
	TotalTime  string        `json:"return_time_sum,omitempty"`
	Blocks     []block       `json:"blocks,omitempty"`
	Splice     string        `json:"splice,omitempty"`
}

type family struct {
	Lanes string `json:"lanes"`
	First string `json:"first"`
	Step  int    `json:"step"`
	Last  string `json:"last"`
	Image string `json:"lane_map"`
	Time  string `json:"return_time"`
}

type block struct {
	Number int    `json:"block"`
	Lanes  string `json:"lanes"`
	Next   int    `json:"next"`
}

// printer spells the forms of one class.
type printer struct {
	notation
	set proof.Moduli
}

func (p printer) form(f proof.Form) string { return p.polynomial(inM(p.set, f)) }

// plus returns f + c·g. The checker has met all these values, so they fit.
func plus(f proof.Form, c int, g proof.Form) proof.Form {
	return proof.Form{C: f.C + c*g.C, N: f.N + c*g.N}
}

var one = proof.Form{C: 1}

// lastOf returns the last term of a progression.
func lastOf(first proof.Form, step int, count proof.Form) proof.Form {
	return plus(first, step, plus(count, -1, one))
}

// joinLayers unites neighboring runs that have one and the same word.
func joinLayers(runs []proof.Layers) (joined []proof.Layers) {
	isPlain := func(l proof.Layers) bool { return len(l.Then)+len(l.Lines)+len(l.Points) == 0 }
	for _, run := range runs {
		if len(slices.Compact(run.Words())) == 1 {
			run.Then = nil
		}
		n := len(joined) - 1
		if n >= 0 && isPlain(run) && isPlain(joined[n]) && run.Word == joined[n].Word {
			joined[n].Last = run.Last
		} else {
			joined = append(joined, run)
		}
	}
	return joined
}

func (p printer) layers(l proof.Layers) string {
	if l.First != l.Last {
		words := fmt.Sprint("the word ", l.Word)
		if len(l.Then) > 0 {
			words = fmt.Sprint("in turn the words ", l.Word)
			for _, word := range l.Then {
				words += fmt.Sprint(", ", word)
			}
		}
		first, last := p.formula("%s", p.form(l.First)), p.formula("%s", p.form(l.Last))
		return fmt.Sprintf("layers %s to %s have %s", first, last, words)
	}
	var lines, points, exceptions []string
	for _, line := range l.Lines {
		left := sum(p.multiple(line.I, "i"), p.multiple(line.K, "k"))
		right := p.form(plus(proof.Form{}, -1, line.Offset))
		lines = append(lines, p.formula("%s = %s", left, right))
	}
	for _, point := range l.Points {
		points = append(points, p.vertex(l.First, point))
	}
	if lines != nil {
		exceptions = append(exceptions, " on "+strings.Join(lines, ", "))
	}
	if points != nil {
		exceptions = append(exceptions, " at "+strings.Join(points, ", "))
	}
	s := fmt.Sprintf("layer %s has the word %v", p.formula("%s", p.form(l.First)), l.Word)
	if exceptions != nil {
		s += ", with defects" + strings.Join(exceptions, " and")
	}
	return s
}

// vertex writes a point of a layer, with small coordinates that count mod m.
func (p printer) vertex(layer proof.Form, at proof.Point) string {
	j := plus(plus(layer, -1, at.I), -1, at.K)
	if 2*j.N > p.set.Step { // write -1, not m-1
		j = plus(j, -1, proof.Form{C: p.set.First, N: p.set.Step})
	}
	return p.formula("(%s,%s,%s)", p.form(at.I), p.form(j), p.form(at.K))
}

func (p printer) color(n int, a proof.Argument) color {
	c := color{Color: n, Verdict: a.Verdict, Conclusion: leftOpen}
	if hit := a.Collision; hit != nil {
		c.Conclusion = fmt.Sprintf("is no permutation: it enters %s in directions %d and %d",
			p.vertex(plus(hit.Layer, 1, one), hit.Head), hit.First, hit.Second)
	}
	t := a.LaneMap
	if t == nil {
		return c
	}
	c.Lane = p.transversal(t)
	var total polynomial
	var missed proof.Form // the number of lanes in no block
	for _, piece := range t.Pieces {
		c.Families = append(c.Families, p.family(piece))
		total.addProduct(inM(p.set, piece.Lanes.Count), inM(p.set, piece.Time))
		missed = plus(missed, 1, piece.Lanes.Count)
	}
	c.Table = aligned(c.Families)
	c.TotalTime = p.polynomial(&total)

	for b, runs := range t.Blocks {
		c.Blocks = append(c.Blocks, block{b + 1, p.block(runs), t.Splice[b] + 1})
		for _, run := range runs {
			missed = plus(missed, -len(run.Strands), run.Count)
		}
	}
	cycles := cyclesOf(t.Splice)
	c.Splice = strings.Join(cycles, "")
	switch {
	case a.Verdict == proof.Hamilton:
		c.Conclusion = "is a Hamilton cycle"
	case missed != proof.Form{}:
		c.Conclusion = "has subtours: the blocks close up without all lanes"
	case len(cycles) > 1:
		c.Conclusion = fmt.Sprintf("has subtours: its lane map has %d cycles", len(cycles))
	default:
		c.Conclusion = "has subtours: its return times do not sum to " + p.formula("m%s", p.square)
	}
	return c
}

func (p printer) transversal(t *proof.LaneMap) string {
	along, across := t.Along, t.Across
	if t.Rows == 1 {
		across = proof.Vector{}
	}
	coordinate := func(x, r int) string { return sum(p.multiple(x, "x"), p.multiple(r, "r")) }
	var coordinates [torus.Directions]string
	coordinates[0] = coordinate(along.I, across.I)
	coordinates[1] = coordinate(-along.I-along.K, -across.I-across.K) // as the layer is 0
	coordinates[2] = coordinate(along.K, across.K)
	vertex := p.formula("(%s)", strings.Join(coordinates[:], ","))
	if t.Rows == 1 {
		return fmt.Sprintf("lane %s starts at %s", p.formula("x"), vertex)
	}
	return fmt.Sprintf("lane %s starts at %s, for %s and %s",
		p.formula("x+r%sm", p.times), vertex, p.formula("x < m"), p.formula("r < %d", t.Rows))
}

func (p printer) family(piece proof.Piece) family {
	lanes := piece.Lanes
	f := family{
		First: p.form(lanes.First),
		Step:  max(1, lanes.Step),
		Last:  p.form(lastOf(lanes.First, lanes.Step, lanes.Count)),
		Image: sum("x", p.form(piece.Shift)),
		Time:  p.form(piece.Time),
	}
	switch lanes.Step {
	case 0:
		f.Lanes = "x = " + f.First
		f.Image = p.form(plus(lanes.First, 1, piece.Shift))
	case 1:
		f.Lanes = f.First + p.atMost + "x" + p.atMost + f.Last
	default:
		f.Lanes = "x = " + strings.Join(p.progression(lanes.First, lanes.Step, lanes.Count), ", ")
	}
	return f
}

func (p printer) progression(first proof.Form, step int, count proof.Form) (terms []string) {
	if count.N != 0 || count.C > 4 {
		return []string{p.form(first), p.form(plus(first, step, one)), p.dots, p.form(lastOf(first, step, count))}
	}
	for n := range count.C {
		terms = append(terms, p.form(plus(first, n*step, one)))
	}
	return terms
}

// joinRuns unites the runs that make one progression. Runs end where ρ changes,
// which a list of lanes need not show.
func joinRuns(runs proof.Block) (joined proof.Block) {
	for _, run := range runs {
		// A run that has grown may now continue the one before that, too.
		for len(joined) > 0 {
			union, ok := unite(joined[len(joined)-1], run)
			if !ok {
				break
			}
			run = union
			joined = joined[:len(joined)-1]
		}
		joined = append(joined, run)
	}
	return joined
}

// unite returns a and b as one run, if b continues a. Two single lanes make none.
func unite(a, b proof.Run) (union proof.Run, ok bool) {
	step := cmp.Or(a.Step, b.Step)
	if len(a.Strands) != 1 || len(b.Strands) != 1 || step == 0 || b.Step != 0 && b.Step != step {
		return union, false
	}
	union = proof.Run{Strands: a.Strands, Step: step, Count: plus(a.Count, 1, b.Count)}
	return union, plus(a.Strands[0].Lane, step, a.Count) == b.Strands[0].Lane
}

func (p printer) block(runs proof.Block) string {
	var terms []string
	for _, run := range joinRuns(runs) {
		if len(run.Strands) == 1 {
			terms = append(terms, p.progression(run.Strands[0].Lane, run.Step, run.Count)...)
			continue
		}
		// Several strands take turns: the first two rounds, and the last.
		var first, second, last []string
		for _, strand := range run.Strands {
			first = append(first, p.form(strand.Lane))
			second = append(second, p.form(plus(strand.Lane, run.Step, one)))
			last = append(last, p.form(lastOf(strand.Lane, run.Step, run.Count)))
		}
		terms = slices.Concat(terms, first, second, []string{p.dots}, last)
	}
	return "(" + strings.Join(terms, ", ") + ")"
}

// cyclesOf writes the cycles of a permutation, counting from 1.
func cyclesOf(next []int) (cycles []string) {
	seen := make([]bool, len(next))
	for start := range next {
		var cycle []int
		for b := start; !seen[b]; b = next[b] {
			seen[b] = true
			cycle = append(cycle, b+1)
		}
		if cycle != nil {
			cycles = append(cycles, "("+strings.Join(numerals(cycle), " ")+")")
		}
	}
	return cycles
}

// aligned writes the families as the lines of a table.
func aligned(families []family) []string {
	rows := [][]string{{"lanes", "T(x)", "ρ(x)"}}
	for _, f := range families {
		rows = append(rows, []string{f.Lanes, f.Image, f.Time})
	}
	return columns(rows)
}
