package find_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// subject is an engine, and what it promises.
type subject struct {
	seeded              func(seed uint64) search.Engine
	sizes               []torus.Torus
	tooLarge            torus.Torus
	random, constrained bool
}

var subjects = map[string]subject{
	"sample": {
		seeded: func(seed uint64) search.Engine { return search.Sample{Seed: seed} },
		sizes:  []torus.Torus{3, 4, 5}, tooLarge: 6, random: true, constrained: true,
	},
	"list": {
		seeded: func(uint64) search.Engine { return search.List{} },
		sizes:  []torus.Torus{3, 4}, tooLarge: 5, constrained: true,
	},
	"kempe": {
		seeded: func(seed uint64) search.Engine { return search.Kempe{Seed: seed} },
		sizes:  []torus.Torus{3, 4, 5, 6, 9, 16, 17}, tooLarge: 1001, random: true,
	},
	"sat": {
		seeded: func(seed uint64) search.Engine { return find.SAT{Seed: seed} },
		sizes:  []torus.Torus{3, 4, 5, 6, 9, 16}, tooLarge: 33, random: true, constrained: true,
	},
}

func TestConformance(t *testing.T) {
	for name, s := range subjects {
		t.Run(name+"/finds", s.finds)
		t.Run(name+"/exhausts", s.exhausts)
		t.Run(name+"/refuses", s.refuses)
		t.Run(name+"/stops", s.stops)
	}
}

// finds looks at the engine's own output, with no driver to mend it.
func (s subject) finds(t *testing.T) {
	const n = 5
	for _, m := range s.sizes {
		p := search.Problem{Torus: m}
		var tables []*torus.Table
		for table, err := range s.seeded(1).Search(t.Context(), p) {
			if err != nil {
				t.Fatal(err)
			}
			tables = append(tables, table)
			if len(tables) == n {
				break
			}
		}
		var keys []string
		for _, table := range tables {
			if flaws, err := walk.Check(t.Context(), table); flaws != nil || err != nil || table.Torus() != m {
				t.Errorf("m = %d: a table of %v: %v, %v", m, table.Torus(), flaws, err)
			}
			keys = append(keys, key(table))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(keys)))) != n {
			t.Errorf("m = %d: not %d distinct tables", m, n)
		}
		if !slices.Equal(keys, take(t, s.seeded(1).Search(t.Context(), p), n)) {
			t.Errorf("m = %d: one seed gives two sequences", m)
		}
		if s.random && keys[0] == take(t, s.seeded(2).Search(t.Context(), p), 1)[0] {
			t.Errorf("m = %d: two seeds give one table", m)
		}
	}
}

func (s subject) exhausts(t *testing.T) {
	engine := s.seeded(3)
	if got := take(t, engine.Search(t.Context(), search.Problem{Torus: 2}), -1); got != nil {
		t.Errorf("m = 2: %v", got)
	}
	for name, p := range problemsM3(t) {
		if !s.constrained && (p.Fix != nil || p.InvariantUnder != nil) {
			if !errors.Is(engine.Check(p), errors.ErrUnsupported) ||
				!errors.Is(end(engine.Search(t.Context(), p)), errors.ErrUnsupported) {
				t.Errorf("%s: not refused", name)
			}
			continue
		}
		got, want := take(t, find.Witnesses(t.Context(), p, engine), -1), solutions(t, p)
		slices.Sort(got)
		if !slices.Equal(got, want) || (want == nil) != strings.HasPrefix(name, "none") {
			t.Errorf("%s: %d witnesses, which are not the %d solutions", name, len(got), len(want))
		}
	}
}

func (s subject) refuses(t *testing.T) {
	engine := s.seeded(0)
	if _, ok := errors.AsType[*torus.LimitError](engine.Check(search.Problem{Torus: s.tooLarge})); !ok {
		t.Errorf("m = %d is not past a limit", s.tooLarge)
	}
	for name, p := range map[string]search.Problem{
		"no torus":        {},
		"too large":       {Torus: s.tooLarge},
		"too many layers": {Torus: 3, CanonicalLayers: 4},
		"negative layers": {Torus: 3, CanonicalLayers: -1},
		"another table":   {Torus: 3, Fix: fix(t, "paper", 4, nil)},
		"another map":     {Torus: 3, InvariantUnder: under(t, 4, "rotate")},
	} {
		if engine.Check(p) == nil || end(engine.Search(t.Context(), p)) == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// stops cancels in mid-search, which must not pass for "there are no more".
func (s subject) stops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var err error
	for _, err = range s.seeded(0).Search(ctx, search.Problem{Torus: 4}) {
		cancel()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the search ends with %v", err)
	}
}
