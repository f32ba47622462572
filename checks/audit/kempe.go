package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/walk"
	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

func kempeClaims() []claim {
	return []claim{
		{
			id:     "canonical",
			says:   "each canonical color has m² cycles of length m",
			source: `example "Canonical coloring"`,
			rule:   canonical,
			domain: fromThree,
			check:  canonicalCycles,
		},
		{
			id:     "sign-invariant",
			says:   "swapping one Kempe cycle keeps the sign product",
			source: `theorem "Sign-product invariant"`,
			rule:   paper,
			domain: fromThree.cubic(),
			check:  signInvariant,
		},
		{
			id:     "parity-barrier",
			says:   "the canonical sign product is +1, a decomposition's -1",
			source: `corollary "Parity barrier"`,
			rule:   paper,
			domain: even,
			check:  parityBarrier,
		},
		{
			id:     "return-cycles",
			says:   "a color's cycles are its return map's, m times as long",
			source: `lemma "Return maps control cycle structure"`,
			rule:   fiveSwap,
			domain: fromThree.cubic(),
			check:  returnCycles,
		},
		{
			id:     "five-swaps",
			says:   "the five swaps are valid and give the closed form",
			source: `theorem "Five-swap witness"`,
			rule:   canonical,
			domain: fromThree.cubic(),
			check:  fiveSwaps,
		},
	}
}

// cyclesAre checks the computed cycles of color c against a list of counts and
// lengths in the torus, shortest first.
func (s *subject) cyclesAre(c torus.Color, claimed ...[2]int) error {
	var computed [][2]int
	for _, class := range s.Maps[c].CycleClasses() {
		computed = append(computed, [2]int{class.Count, int(class.Length.Int64())})
	}
	return same(fmt.Sprint(claimed), fmt.Sprint(computed), "the cycles of color %d, as [count length]", c)
}

func canonicalCycles(_ context.Context, s *subject) error {
	cycles := [2]int{s.m * s.m, s.m}
	return cmp.Or(s.cyclesAre(0, cycles), s.cyclesAre(1, cycles), s.cyclesAre(2, cycles))
}

func (s *subject) coloring(ctx context.Context) (*kempe.Coloring, error) {
	table, err := s.instance.Table(ctx)
	if err != nil {
		return nil, err
	}
	coloring, err := kempe.New(ctx, table)
	if errors.Is(err, kempe.ErrNotColoring) {
		return nil, same("a coloring", err.Error(), "rule %s", s.instance.Rule().Name())
	}
	return coloring, err
}

func swap(coloring *kempe.Coloring, pair kempe.Pair, support []torus.Point) error {
	if err := coloring.Swap(pair, support); err != nil {
		return same("a valid swap", err.Error(), "the swap of colors %v at %v", pair, support[0])
	}
	return nil
}

// signInvariant swaps each pair in turn, on its cycle through a vertex of one of
// the low layers.
func signInvariant(ctx context.Context, s *subject) error {
	coloring, err := s.coloring(ctx)
	if err != nil {
		return err
	}
	for layer, pair := range kempe.Pairs() {
		p := torus.Point{K: layer}
		if err := swap(coloring, pair, coloring.Cycle(pair, p)); err != nil {
			return err
		}
		signs, err := coloring.Signs(ctx)
		if err != nil {
			return err
		}
		if err := same(s.signProduct(), signs.Product(), "the product after swapping %v at %v", pair, p); err != nil {
			return err
		}
	}
	return nil
}

// signProduct is 0 for what is no coloring.
func (s *subject) signProduct() kempe.Sign {
	signs, _ := s.Signs()
	return signs.Product()
}

func parityBarrier(ctx context.Context, s *subject) error {
	start, err := newSubject(ctx, canonical, s.m)
	if err != nil {
		return err
	}
	return cmp.Or(
		same(+1, start.signProduct(), "the canonical sign product"),
		same(-1, s.signProduct(), "the decomposition's sign product"),
	)
}

func (s *subject) walk(ctx context.Context) ([]torus.Flaw, error) {
	table, err := s.instance.Table(ctx)
	if err != nil {
		return nil, err
	}
	return walk.Check(ctx, table)
}

func returnCycles(ctx context.Context, s *subject) error {
	flaws, err := s.walk(ctx)
	if err != nil {
		return err
	}
	for c := range torus.Colors {
		// A color in which the walk finds no flaw is one cycle of m² laps.
		walked := torus.Torus(s.m).CycleClasses(map[int]int{s.m * s.m: 1})
		for _, flaw := range flaws {
			if flaw.Color == c {
				walked = flaw.Cycles
			}
		}
		derived := s.Maps[c].CycleClasses()
		if err := same(fmt.Sprint(derived), fmt.Sprint(walked), "the cycles of color %d", c); err != nil {
			return err
		}
	}
	return nil
}

func fiveSwaps(ctx context.Context, s *subject) error {
	coloring, err := s.coloring(ctx)
	if err != nil {
		return err
	}
	plane := func(layer int) []torus.Point { return kempe.Plane(coloring.Torus(), layer) }
	line := func(layer int) []torus.Point {
		return slices.DeleteFunc(plane(layer), func(p torus.Point) bool { return p.K != 0 })
	}
	colors01 := kempe.Pair{R: 0, S: 1}
	colors02 := kempe.Pair{R: 0, S: 2}

	// The swaps are made in this order, and the first mismatch is reported.
	return cmp.Or(
		swap(coloring, colors01, line(0)),
		swap(coloring, colors02, plane(0)),
		swap(coloring, colors01, plane(0)),
		swap(coloring, colors01, line(1)),
		swap(coloring, colors02, plane(1)),
		wordsAre(coloring, closedForm),
	)
}

// wordsAre checks the word at every vertex.
func wordsAre(a torus.Assignment, claimed func(t torus.Torus, p torus.Point) torus.Word) error {
	t := a.Torus()
	for _, p := range t.Points() {
		if want, got := claimed(t, p), a.Word(p); want != got {
			return same(want, got, "the word at %v", p)
		}
	}
	return nil
}
