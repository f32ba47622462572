package derivation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// lap is a lap of a tour as it is printed.
type lap struct {
	Name  string   `json:"lap"`
	Where []string `json:"where"`
	Steps []string `json:"steps"`
	End   string   `json:"end"`
}

func (n notation) lap(name string, l *tour.Lap) lap {
	in := frameOfLap(l)
	axis := func(step tour.Step) string { return [torus.Directions]string{"i", "j", "k"}[step.Direction] }
	return lap{Name: name, Where: n.region(l), Steps: loops(n, in, l.Path, axis), End: n.point(in, l.End)}
}

// point writes a vertex of layer 0 by its coordinates i and j.
func (n notation) point(in frame, p tour.Point) string {
	i, j := in.of(p.I, 0).modM(), in.of(p.J, 0).modM()
	return fmt.Sprintf("(%s,%s)", n.linear(i, in.names), n.linear(j, in.names))
}

// repetition is some items, and how often they are taken in turn.
type repetition struct {
	items []string
	count *linear
}

// loops writes each item that is taken once, and each loop as "count × body".
func loops[Item any](n notation, in frame, all []tour.Loop[Item], spell func(Item) string) []string {
	var joined []repetition
	add := func(items []string, count *linear) {
		if last := len(joined) - 1; last >= 0 && slices.Equal(joined[last].items, items) {
			joined[last].count.add(rational(1), count)
		} else {
			joined = append(joined, repetition{items, count})
		}
	}
	for _, loop := range all {
		var body []string
		for _, item := range loop.Body {
			body = append(body, spell(item))
		}
		if loop.Last != nil {
			add(body, in.turns(loop.Last))
			continue
		}
		for _, item := range body {
			add([]string{item}, in.turns(nil))
		}
	}

	terms := make([]string, len(joined))
	for at, r := range joined {
		terms[at] = n.repetition(n.linear(r.count, in.names), r.items)
	}
	return terms
}

func (n notation) repetition(count string, items []string) string {
	body := strings.Join(items, ", ")
	if count == "1" {
		return body
	}
	if isSum(count) {
		count = "(" + count + ")"
	}
	if len(items) != 1 {
		body = "(" + body + ")"
	}
	return count + n.cross + body
}

// isSum reports whether a formula has a sign outside all parentheses.
func isSum(formula string) bool {
	depth := 0
	for _, r := range formula {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && (r == '+' || r == '-'):
			return true
		}
	}
	return false
}
