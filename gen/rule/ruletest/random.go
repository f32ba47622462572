package ruletest

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// LanesRule returns the text of a random rule whose layers are uniform but for
// lines and points in a few of them: a built-in rule, mutated and then moved by
// a symmetry. Decompositions, colorings with subtours and rules that are no
// coloring each make up a good share. The same seed gives the same text.
func LanesRule(seed uint64) string {
	d := newDraft(seed)
	d.start(d.oneOf(
		"paper", "paper", "five-swap", "route-e", "route-e", "route-e-primary", "route-e-unrepaired", "canonical",
	))

	harmless := []func(){func() { d.split(d.alongLine()) }, d.shadow}
	swaps := []func(){d.swapLines, d.swapLines, d.swapShortCycle, d.swapShortCycle, d.replaceLayers}
	damage := []func(){d.moveEndpoint, d.strayPoint, d.straySegment, d.zigzag}
	switch d.IntN(10) {
	case 0, 1, 2:
		d.apply(d.IntN(3), harmless)
	case 3, 4, 5, 6:
		d.apply(1+d.IntN(3), swaps)
		d.apply(d.IntN(2), harmless)
	default:
		d.apply(d.IntN(2), swaps)
		d.apply(1+d.IntN(2), damage)
	}
	return d.moved()
}

// FreeRule returns the text of a random rule that may use the whole language.
// Its verdicts are as mixed as those of [LanesRule].
func FreeRule(seed uint64) string {
	d := newDraft(seed)
	d.lets = []string{"let h = m/2", "let e = " + d.number(1, "m")}
	everything := []string{"i", "j", "k", "s", "m", "h", "e"}
	switch d.IntN(3) {
	case 0:
		d.start(d.oneOf("paper", "knuth", "knuth", "route-e"))
		for range 1 + d.IntN(2) {
			d.split(d.condition(2, everything...))
		}
		if d.IntN(4) == 0 {
			d.straySegment()
		}
		return d.moved()
	case 1:
		d.start(d.oneOf("paper", "knuth", "canonical"))
		for range 1 + d.IntN(3) {
			axis := d.axis()
			d.swapWhere(d.condition(1, "s", "m", "h"), axis, d.condition(2, coordinates[axis], d.oneOf("s", "m"), "e"))
		}
		return d.moved()
	}
	d.start("canonical")
	d.lets = append(d.lets, "let f = "+d.number(2, everything...))
	for range 1 + d.IntN(5) {
		d.prepend(d.word(), "%s", d.condition(3, append(everything, "f")...))
	}
	if d.IntN(3) == 0 {
		d.lets = append(d.lets, "when "+d.condition(1, "m", "h")+" -> use "+d.oneOf("knuth", "five-swap", "paper"))
	}
	return d.text()
}

// From returns a rule at the least m ≥ from that it admits. Every random rule
// admits one of any ten consecutive m ≥ 3.
func From(tb testing.TB, nameOrText string, from int) *rule.Instance {
	tb.Helper()
	r := Rule(tb, nameOrText)
	for m := from; m < from+10; m++ {
		if in, err := r.At(m); err == nil {
			return in
		}
	}
	tb.Fatalf("no m from %d to %d is admitted by\n%s", from, from+9, nameOrText)
	return nil
}

// draft is a rule in the making. Its last line matches every vertex.
type draft struct {
	*rand.Rand
	requires string
	lets     []string
	lines    []line
}

type line struct {
	guard string
	word  torus.Word
}

var (
	coordinates  = [torus.Directions]string{"i", "j", "k"}
	variable     = regexp.MustCompile(`\b[ijks]\b`)
	requiresLine = regexp.MustCompile(`(?m)^requires (.*)$`)
	resultLine   = regexp.MustCompile(`(?m)^(?:when (.*?)|otherwise) +-> (?:use )?(\S+)`)
)

func newDraft(seed uint64) *draft { return &draft{Rand: rand.New(rand.NewPCG(seed, 0))} }

func (d *draft) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }
func (d *draft) word() torus.Word               { return torus.Permutations()[d.IntN(6)] }
func (d *draft) axis() torus.Direction          { return torus.Direction(d.IntN(3)) }

func (d *draft) apply(times int, mutations []func()) {
	for range times {
		mutations[d.IntN(len(mutations))]()
	}
}

func (d *draft) prepend(w torus.Word, format string, args ...any) {
	d.lines = slices.Insert(d.lines, 0, line{fmt.Sprintf(format, args...), w})
}

// start makes the draft a copy of a built-in rule, less the table for m = 4.
func (d *draft) start(name string) {
	d.requires = requiresLine.FindStringSubmatch(builtinText(name))[1]
	if name == "paper" {
		d.requires += " and m != 4"
	}
	d.lines = builtinLines(name, "")
}

func builtinText(name string) string {
	r, err := rule.Builtin(name)
	if err != nil {
		panic(err) // the names are this file's own
	}
	return r.Source()
}

// builtinLines reads a built-in rule's lines, each under one more condition.
func builtinLines(name, under string) []line {
	var lines []line
	for _, match := range resultLine.FindAllStringSubmatch(builtinText(name), -1) {
		guard := both(under, match[1])
		if w, err := torus.ParseWord(match[2]); err == nil {
			lines = append(lines, line{guard, w})
		} else if match[2] != "paper-m4" {
			lines = append(lines, builtinLines(match[2], guard)...)
		}
	}
	return lines
}

// both joins two conditions, of which an empty one is true.
func both(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + " and " + b
}

// moved returns the text of the draft's image under a random symmetry.
func (d *draft) moved() string {
	axes, colors := d.word(), d.word()
	names := map[string]string{"s": "s"}
	for axis, name := range coordinates {
		names[name] = coordinates[axes.Dir(torus.Color(axis))]
	}
	if d.IntN(2) == 0 {
		var shifts []string
		for axis, name := range coordinates {
			shifts = append(shifts, d.oneOf("0", "0", "1", "2", "3", "m-1", "m-2", "m/2"))
			d.lets = append(d.lets, fmt.Sprintf("let %c = (%s + %s) %% m", 'x'+axis, names[name], shifts[axis]))
			names[name] = string(rune('x' + axis))
		}
		d.lets = append(d.lets, fmt.Sprintf("let t = (s + %s) %% m", strings.Join(shifts, " + ")))
		names["s"] = "t"
	}
	for n, old := range d.lines {
		d.lines[n].guard = variable.ReplaceAllStringFunc(old.guard, func(name string) string { return names[name] })
		for c := range torus.Colors {
			direction := axes.Dir(torus.Color(old.word.Dir(c)))
			d.lines[n].word = d.lines[n].word.With(torus.Color(colors.Dir(c)), direction)
		}
	}
	return d.text()
}

func (d *draft) text() string {
	lines := append([]string{"rule random", "requires " + d.requires}, d.lets...)
	last := len(d.lines) - 1
	for _, l := range d.lines[:last] {
		lines = append(lines, fmt.Sprintf("when %s -> %v", l.guard, l.word))
	}
	return fmt.Sprintf("%s\notherwise -> %v\n", strings.Join(lines, "\n"), d.lines[last].word)
}

// number returns a random expression in the given names.
func (d *draft) number(depth int, names ...string) string {
	if depth == 0 {
		if d.IntN(4) == 0 {
			return fmt.Sprint(d.IntN(7))
		}
		return d.oneOf(names...)
	}
	x, y, n := d.number(depth-1, names...), d.number(d.IntN(depth), names...), 2+d.IntN(4)
	return d.oneOf(
		fmt.Sprintf("(%s + %s)", x, y), fmt.Sprintf("(%s - %s)", x, y), "-"+x,
		fmt.Sprintf("(%d*%s)", n, x), fmt.Sprintf("(%s / %d)", x, n), fmt.Sprintf("(%s %% %d)", x, n),
		fmt.Sprintf("((%s - %s*%d) %% m)", x, y, n-1),
	)
}

// condition returns a random condition on the given names.
func (d *draft) condition(depth int, names ...string) string {
	number := func() string { return d.number(d.IntN(3), names...) }
	if depth == 0 {
		switch d.IntN(6) {
		case 0:
			return fmt.Sprintf("%s <= %s < %s", number(), number(), number())
		case 1:
			return fmt.Sprintf("(%s, %s) %s (%s, %s)", number(), number(), d.oneOf("==", "!="), number(), number())
		}
		return fmt.Sprintf("%s %s %s", number(), d.oneOf("==", "!=", "<", "<=", ">", ">="), number())
	}
	a, b := d.condition(d.IntN(depth), names...), d.condition(d.IntN(depth), names...)
	return d.oneOf(a, "not ("+a+")", a+" and "+b, "("+a+" or "+b+")")
}
