package tour_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/tour"
)

// Stored derivations have this form.
func TestJSON(t *testing.T) {
	const text = `{"tables":[{"color":1,"known":[3],"laps":[{` +
		`"m":{"base":3,"step":2},"i":{"base":0,"step":1},"j":{"base":1,"step":1},"facts":[[0,1],[2,0,0,-1]],` +
		`"path":[{"last":[2,2],"move":{"j":1,"s":1},"body":[{"direction":1,"given":[4],"either":[0]}]}],` +
		`"end":{"i":[0],"j":[1,0,0,1]}}]}],` +
		`"tours":[{"table":0,"m":{"first":3,"step":2,"last":9},"opening":0,"stages":[{"body":[{"body":[0]}]}]}],` +
		`"cover":{"by":"range","at":1,"parts":[{"by":"excluded"},{"by":"toured","tours":[0]}]}}`
	want := tour.Set{
		Tables: []tour.Table{{Color: 1, Known: []tour.Literal{3}, Laps: []tour.Lap{{
			M: tour.Progression{Base: 3, Step: 2}, I: tour.Progression{Step: 1}, J: tour.Progression{Base: 1, Step: 1},
			Facts: []tour.Form{{0, 1}, {2, 0, 0, -1}},
			Path: []tour.Loop[tour.Step]{{
				Last: &tour.Form{2, 2}, Move: tour.Move{J: 1, S: 1},
				Body: []tour.Step{{Direction: 1, Given: []tour.Literal{4}, Either: []tour.AtomID{0}}},
			}},
			End: tour.Point{J: tour.Form{1, 0, 0, 1}},
		}}}},
		Tours: []tour.Tour{{
			Class: tour.Class{First: 3, Step: 2, Last: 9}, Opening: new(tour.LapID),
			Stages: []tour.Stage{{Body: []tour.Leg{{Body: []tour.LapID{0}}}}},
		}},
		Cover: tour.Cover{By: tour.ByRange, At: 1, Parts: []tour.Cover{
			{By: tour.Excluded}, {By: tour.Toured, Tours: []int{0}},
		}},
	}

	var got tour.Set
	if err := json.Unmarshal([]byte(text), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, %v", got, err)
	}
	if written, err := json.Marshal(want); err != nil || string(written) != text {
		t.Errorf("wrote %s, %v", written, err)
	}
}

func TestBadForms(t *testing.T) {
	for _, text := range []string{
		`[]`, `null`, `[1,2,3,4,5,6]`, `[1,null]`, `[1.5]`, `[9223372036854775808]`, `["1"]`, `[[1]]`, `1`, `{}`,
	} {
		var f tour.Form
		if err := json.Unmarshal([]byte(text), &f); err == nil {
			t.Errorf("%s was read as %v", text, f)
		}
	}
}

func TestAShortFormReplacesALongOne(t *testing.T) {
	f := tour.Form{1, 2, 3, 4, 5}
	if err := json.Unmarshal([]byte(`[7]`), &f); err != nil || f != (tour.Form{7}) {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestLiterals(t *testing.T) {
	yes, no := tour.AtomID(3).Is(true), tour.AtomID(3).Is(false)
	if yes != 7 || no != 6 || yes.Not() != no || no.Not() != yes {
		t.Errorf("atom 3 has the literals %d and %d", yes, no)
	}
	if yes.Atom() != 3 || no.Atom() != 3 || !yes.Outcome() || no.Outcome() {
		t.Error("a literal does not give back its atom and outcome")
	}
}

// Stored tours name atoms by these numbers.
func TestNumbering(t *testing.T) {
	r := tour.NewRule(ruletest.Rule(t, `requires m >= 3
		let x = i
		when i != 0 and not j > 1 -> 120
		when m % 2 == 0 -> use canonical
		when x == 0 or 1 < j or j >= 1 or 0 == i -> 201
		otherwise -> use five-swap`).Program())
	want := []ir.Compare{
		{Op: ir.Eq, L: ir.I, R: ir.Const(0)},
		{Op: ir.Lt, L: ir.Const(1), R: ir.J},
		{Op: ir.Eq, L: ir.Mod{X: ir.M, By: 2}, R: ir.Const(0)},
		{Op: ir.Le, L: ir.Const(1), R: ir.J},
		{Op: ir.Eq, L: ir.Const(0), R: ir.I},
		{Op: ir.Eq, L: ir.S, R: ir.Const(0)},
		{Op: ir.Eq, L: ir.K, R: ir.Const(0)},
		{Op: ir.Eq, L: ir.S, R: ir.Const(1)},
		{Op: ir.Le, L: ir.Const(3), R: ir.M},
	}
	if len(r.Atoms) != len(want) {
		t.Fatalf("got %v", r.Atoms)
	}
	for n, atom := range r.Atoms {
		if !reflect.DeepEqual(atom.Compare, want[n]) || atom.OnlyM != (n == 2 || n == 8) {
			t.Errorf("atom %d is %v, want %v", n, atom, want[n])
		}
	}
}

// Comparisons that differ must not share an atom.
func TestALiteralMeansItsComparison(t *testing.T) {
	for seed := range uint64(100) {
		program := ruletest.Rule(t, ruletest.FreeRule(seed)).Program()
		r := tour.NewRule(program)
		for _, line := range program.Lines {
			for _, c := range comparisonsOf(line.Guard) {
				l := r.Literal(c)
				for n := range 20 {
					at := ir.Values{ir.M: 7 + n%5, ir.I: n % 7, ir.J: n % 3, ir.K: n / 3, ir.S: n % 4}
					if (at.Cond(c) == at.Cond(r.Atoms[l.Atom()].Compare)) != l.Outcome() {
						t.Fatalf("seed %d: %v is not literal %d at %v", seed, c, l, at)
					}
				}
			}
		}
	}
}

func comparisonsOf(conditions ...ir.Cond) (found []ir.Compare) {
	for _, c := range conditions {
		switch c := c.(type) {
		case ir.Compare:
			found = append(found, c)
		case ir.And:
			found = append(found, comparisonsOf(c...)...)
		case ir.Or:
			found = append(found, comparisonsOf(c...)...)
		case ir.Not:
			found = append(found, comparisonsOf(c.C)...)
		}
	}
	return found
}

// A theorem assumes Admits of a natural number, which may be 0 or 1.
func TestAdmits(t *testing.T) {
	for text, asWritten := range map[string]bool{
		"paper":                                    true,
		"route-e":                                  true,
		"otherwise -> 012":                         false,
		"requires m % 2 == 1 otherwise -> 012":     false,
		"requires m % 2 == 0 otherwise -> 012":     false,
		"requires 30 % m == 0 otherwise -> 012":    false,
		"requires m >= 4 otherwise -> use route-e": false,
		"requires m >= 3 when m == 1499 -> use route-e otherwise -> use knuth":               false,
		"requires m >= 3 when m == 999 -> use route-e otherwise -> use knuth":                false,
		"requires m >= 3 when m % 30 == 29 and m % 31 == 30 -> use route-e otherwise -> 012": false,
		"requires m >= 3 when m/2 == 700 -> use route-e otherwise -> use knuth":              false,
	} {
		compiled := ruletest.Rule(t, text)
		r := tour.NewRule(compiled.Program())
		if reflect.DeepEqual(r.Admits, compiled.Program().Requires) != asWritten {
			t.Errorf("%s: admits %v", text, r.Admits)
		}
		for m := 1; m <= 1500; m++ {
			_, err := compiled.At(m)
			if got := (ir.Values{ir.M: m}).Cond(r.Admits); got != ir.Bool(err == nil) {
				t.Fatalf("%s: at m = %d, Admits is %v and the rule says %v", text, m, got, err)
			}
		}
	}
}
