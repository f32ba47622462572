package census_test

import (
	"slices"
	"testing"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

func mustParse(t *testing.T, m torus.Torus, text string) symmetry.Map {
	t.Helper()
	g, err := symmetry.Parse(m, text)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestInvarianceKeepsExactlyWhatIsFixed(t *testing.T) {
	var all []*torus.Table
	for table, err := range census.All(t.Context(), 3, nil, census.Shard{}) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, table)
	}
	allow := func(p torus.Point, w torus.Word) bool { return p != torus.Point{I: 2} || w.Dir(0) != 0 }
	rotate := mustParse(t, 3, "rotate")
	pairs := 0
	for g := range symmetry.All(3) {
		fixed := slices.DeleteFunc(slices.Clone(all), func(table *torus.Table) bool { return !g.Fixes(table) })
		var want, wantNarrow, parts []string
		for _, table := range fixed {
			pairs++
			want = append(want, key(table))
			if rotate.Fixes(table) && passes(table, allow) {
				wantNarrow = append(wantNarrow, key(table))
			}
		}
		for k := 1; k <= 2; k++ {
			parts = append(parts, take(t, census.All(t.Context(), 3, nil, census.Shard{K: k, N: 2}, g), nil, every)...)
		}
		if !sameSet(parts, want) || !sameSet(take(t, census.Sample(t.Context(), 3, nil, 1, g), nil, every), want) {
			t.Errorf("%v: not the %d decompositions that it fixes", g, len(want))
		}
		if !sameSet(take(t, census.All(t.Context(), 3, allow, census.Shard{}, g, rotate), allow, every), wantNarrow) {
			t.Errorf("%v with a second map and a filter: want %d decompositions", g, len(wantNarrow))
		}
	}
	if classes := 33; pairs != classes*36*27 {
		t.Errorf("the maps fix %d in all, against Burnside's lemma", pairs)
	}
}

// A lift of 2 leaves two layers of D3(4) to decide the other two.
func TestInvarianceEndsInD4(t *testing.T) {
	for text, want := range map[string]int{"rotate": 672, "shift=2,2,0": 0, "shift=2,0,0": 0} {
		g := mustParse(t, 4, text)
		listed := take(t, census.All(t.Context(), 4, nil, census.Shard{}, g), nil, every)
		if len(listed) != want || !sameSet(listed, take(t, census.Sample(t.Context(), 4, nil, 1, g), nil, every)) {
			t.Errorf("%v: %d are listed, want %d, and the same drawn", g, len(listed), want)
		}
	}
}

func TestInvarianceRefusesAnotherTorus(t *testing.T) {
	g := mustParse(t, 4, "rotate")
	for _, seq := range []tables{
		census.All(t.Context(), 3, nil, census.Shard{}, g), census.Sample(t.Context(), 3, nil, 1, g),
	} {
		if firstError(seq) == nil {
			t.Error("a map of D3(4) is accepted")
		}
	}
}
