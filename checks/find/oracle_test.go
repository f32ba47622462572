package find_test

import (
	"context"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// labelledM3 is six times the figure in Knuth's "Claude's Cycles".
const labelledM3 = 27_324

// everyM3 is found by plain backtracking and the walk. It owes nothing to an
// engine, or that engine would be compared with itself.
var everyM3 = sync.OnceValue(func() (tables []*torus.Table) {
	const m torus.Torus = 3
	var points []torus.Point
	for _, p := range m.Points() {
		points = append(points, p)
	}
	// Layer by layer, two arcs into one vertex meet soon.
	slices.SortStableFunc(points, func(a, b torus.Point) int { return m.Layer(a) - m.Layer(b) })

	table, err := torus.NewTable(m)
	if err != nil {
		panic(err)
	}
	const size = m * m * m
	var entered [torus.Colors][size]bool
	var filled [size]bool

	// spoils reports whether color c, from p, meets another path or closes too soon.
	spoils := func(c torus.Color, p torus.Point) bool {
		head := table.Next(c, p)
		if entered[c][m.Vertex(head)] {
			return true
		}
		length := 1
		for ; head != p && filled[m.Vertex(head)]; length++ {
			head = table.Next(c, head)
		}
		return head == p && length < int(size)
	}

	var fill func(points []torus.Point)
	fill = func(points []torus.Point) {
		if len(points) == 0 {
			if flaws, err := walk.Check(context.Background(), table); flaws == nil && err == nil {
				tables = append(tables, table.Clone())
			}
			return
		}
		p := points[0]
		for _, w := range torus.Permutations() {
			table.Set(p, w)
			if spoils(0, p) || spoils(1, p) || spoils(2, p) {
				continue
			}
			mark := func(taken bool) {
				filled[m.Vertex(p)] = taken
				for c := range torus.Colors {
					entered[c][m.Vertex(table.Next(c, p))] = taken
				}
			}
			mark(true)
			fill(points[1:])
			mark(false)
		}
	}
	fill(points)
	return tables
})

// key spells a table so that keys sort in dictionary order.
func key(t *torus.Table) string {
	var b strings.Builder
	for _, w := range t.Words() {
		b.WriteString(w.String())
	}
	return b.String()
}

// take returns the keys of the first n tables, or of all for -1.
func take(t *testing.T, tables iter.Seq2[*torus.Table, error], n int) (keys []string) {
	t.Helper()
	for table, err := range tables {
		if err != nil {
			t.Fatal(err)
		}
		keys = append(keys, key(table))
		if len(keys) == n {
			break
		}
	}
	return keys
}

// end runs a search out, and returns its error.
func end(tables iter.Seq2[*torus.Table, error]) (err error) {
	for _, err = range tables {
		if err != nil {
			break
		}
	}
	return err
}

// partial is the words of a table at the vertices that keep chooses.
type partial struct {
	*torus.Table
	keep func(torus.Point) bool
}

func (f partial) Word(p torus.Point) (torus.Word, bool) { return f.Table.Word(p), f.keep(p) }

func fix(t *testing.T, rule string, m int, keep func(torus.Point) bool) partial {
	t.Helper()
	return partial{ruletest.Table(t, rule, m), keep}
}

func under(t *testing.T, m torus.Torus, texts ...string) (group []symmetry.Map) {
	t.Helper()
	for _, text := range texts {
		g, err := symmetry.Parse(m, text)
		if err != nil {
			t.Fatal(err)
		}
		group = append(group, g)
	}
	return group
}

// meets states the constraints again, apart from the code under test.
func meets(p search.Problem, t *torus.Table) bool {
	for _, at := range t.Torus().Points() {
		if t.Torus().Layer(at)+p.CanonicalLayers >= t.Torus().M() && t.Word(at) != torus.Canonical {
			return false
		}
		if p.Fix != nil {
			if w, ok := p.Fix.Word(at); ok && w != t.Word(at) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(p.InvariantUnder, func(g symmetry.Map) bool { return !g.Table(t).Equal(t) })
}

// solutions returns the sorted keys that a problem with m = 3 must yield.
func solutions(t *testing.T, p search.Problem) []string {
	t.Helper()
	least := map[string]string{}
	for _, table := range everyM3() {
		if !meets(p, table) {
			continue
		}
		class := table
		if p.UpToSymmetry {
			var err error
			class, err = symmetry.Canonical(t.Context(), table)
			if err != nil {
				t.Fatal(err)
			}
		}
		if old, ok := least[key(class)]; !ok || key(table) < old {
			least[key(class)] = key(table)
		}
	}
	return slices.Sorted(maps.Values(least))
}

// problemsM3 has each constraint alone and with others. Those named "none" have
// no solution, and the others have some.
func problemsM3(t *testing.T) map[string]search.Problem {
	t.Helper()
	edge := fix(t, "knuth", 3, func(p torus.Point) bool { return p.I == 1 && p.J < 2 })
	line := fix(t, "canonical", 3, func(p torus.Point) bool { return p.J == 0 && p.K == 0 })
	word := fix(t, "five-swap", 3, func(p torus.Point) bool { return p == torus.Point{} })
	stray := fix(t, "otherwise -> 120", 3, func(p torus.Point) bool { return p == torus.Point{K: 2} })
	return map[string]search.Problem{
		"layers":              {Torus: 3, CanonicalLayers: 1},
		"layers, classes":     {Torus: 3, CanonicalLayers: 1, UpToSymmetry: true},
		"fix":                 {Torus: 3, Fix: edge},
		"fix, classes":        {Torus: 3, Fix: edge, UpToSymmetry: true},
		"layers, fix":         {Torus: 3, CanonicalLayers: 1, Fix: word},
		"rotate":              {Torus: 3, InvariantUnder: under(t, 3, "rotate")},
		"rotate, classes":     {Torus: 3, InvariantUnder: under(t, 3, "rotate"), UpToSymmetry: true},
		"two maps":            {Torus: 3, InvariantUnder: under(t, 3, "rotate", "shift=1,1,1")},
		"none: one layer":     {Torus: 3, CanonicalLayers: 2},
		"none: no layer":      {Torus: 3, CanonicalLayers: 3},
		"none: a short cycle": {Torus: 3, Fix: line},
		"none: contradiction": {Torus: 3, CanonicalLayers: 1, Fix: stray},
		"none: colors alone":  {Torus: 3, InvariantUnder: under(t, 3, "colors=120")},
	}
}
